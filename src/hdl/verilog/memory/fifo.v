// A queue for a source that cannot stop at once. The source watches room_o, which is a register.
`default_nettype none

module ibfec_fifo #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 3,
    // This many words may still be pushed after the last cycle in which room_o is high.
    parameter MARGIN = 0
) (
    input  wire             clk_i,
    input  wire             rst_ni,

    input  wire [WIDTH-1:0] data_i,
    input  wire             push_i,
    output reg              room_o,

    output wire [WIDTH-1:0] data_o,
    output reg              valid_o,
    input  wire             ready_i
);
  // room_o lags by two words, and one entry stays free so that a full queue differs from an empty
  // one.
  localparam MOST_WITH_ROOM = (1 << ADDRESS_BITS) - MARGIN - 3;

  reg [ADDRESS_BITS-1:0] write_q, read_q;
  wire [ADDRESS_BITS-1:0] stored = write_q - read_q;
  wire fetch = !valid_o || ready_i;

  ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_words (
      .clk_i(clk_i), .write_i(push_i), .write_address_i(write_q), .write_data_i(data_i),
      .read_i(fetch), .read_address_i(read_q), .read_data_o(data_o)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      write_q <= 0;
      read_q <= 0;
      valid_o <= 1'b0;
      room_o <= 1'b1;
    end else begin
      if (push_i) write_q <= write_q + 1'b1;
      if (fetch && write_q != read_q) read_q <= read_q + 1'b1;
      if (fetch) valid_o <= write_q != read_q;
      room_o <= stored <= MOST_WITH_ROOM[ADDRESS_BITS-1:0];
    end
  end
endmodule

`default_nettype wire
