// Delays a word by CYCLES enabled cycles. A long delay is a ring in memory, not a row of registers.
`default_nettype none

module ibfec_delay #(
    parameter WIDTH = 8,
    parameter CYCLES = 1,
    // Enough to count to CYCLES - 1.
    parameter ADDRESS_BITS = 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             enable_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  generate
    if (CYCLES <= 4) begin : g_row
      reg [CYCLES*WIDTH-1:0] row_q;
      wire [(CYCLES+1)*WIDTH-1:0] row = {row_q, data_i};

      // Clearing keeps the row out of shift-register cells, whose enable Yosys up to 0.67 drops.
      always @(posedge clk_i) begin
        if (enable_i && !rst_ni) row_q <= 0;
        else if (enable_i) row_q <= row[CYCLES*WIDTH-1:0];
      end

      assign data_o = row[CYCLES*WIDTH+:WIDTH];
    end else begin : g_ring
      localparam LEAD = CYCLES - 1;
      reg [ADDRESS_BITS-1:0] read_q, write_q;

      always @(posedge clk_i) begin
        if (!rst_ni) begin
          read_q  <= {ADDRESS_BITS{1'b0}};
          write_q <= LEAD[ADDRESS_BITS-1:0];
        end else if (enable_i) begin
          read_q  <= read_q + 1'b1;
          write_q <= write_q + 1'b1;
        end
      end

      ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_ring (
          .clk_i(clk_i), .write_i(enable_i), .write_address_i(write_q), .write_data_i(data_i),
          .read_i(enable_i), .read_address_i(read_q), .read_data_o(data_o)
      );
    end
  endgenerate
endmodule

`default_nettype wire
