// An encoder for any matrix, with one bit in each cycle. The message bits that start the codeword
// leave at once. Each message bit that is set also adds its row of ibfec_generator_matrix to the
// rest of the codeword, which then follows.
`default_nettype none

module ibfec_generator_rows #(
    parameter MESSAGE_BITS = 16,
    // The number of the codeword's bits after those that leave at once.
    parameter REST_BITS = 16,
    parameter TAG_BITS = 9
) (
    input  wire                clk_i,
    input  wire                rst_ni,

    input  wire [7:0]          bits_i,
    input  wire                valid_i,
    output wire                ready_o,
    input  wire                last_i,
    input  wire [TAG_BITS-1:0] tag_i,

    output wire                bits_o,
    output wire                valid_o,
    input  wire                ready_i,
    output wire                last_o,
    output wire [TAG_BITS-1:0] tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam ADDRESS_BITS = bits_for(MESSAGE_BITS - 1), COUNT_BITS = bits_for(REST_BITS - 1);
  localparam LAST_BYTE_BITS = (MESSAGE_BITS - 1) % 8 + 1, LAST_BIT = REST_BITS - 1;

  reg [REST_BITS-1:0] rest_q;
  reg [COUNT_BITS-1:0] sent_q;
  reg [TAG_BITS-1:0] tag_q;
  reg sending_q, was_reset_q;
  wire [ADDRESS_BITS-1:0] address;
  wire [REST_BITS:0] stored;
  wire [REST_BITS-1:0] row;
  wire [TAG_BITS-1:0] tag;
  wire message_bit, valid, last, enable, is_direct, room, unused_fetched;

  wire ready = room && !sending_q;
  wire take = valid && ready, send = room && sending_q;
  wire is_last = sent_q == LAST_BIT[COUNT_BITS-1:0];

  ibfec_gearbox #(.IN_ITEMS(8), .OUT_ITEMS(1), .TAG_BITS(TAG_BITS)) u_serialize (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .items_i(bits_i), .count_i(last_i ? LAST_BYTE_BITS[3:0] : 4'd8),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .items_o(message_bit), .valid_o(valid), .ready_i(ready), .last_o(last), .tag_o(tag)
  );

  ibfec_generator_matrix u_matrix (
      .clk_i(clk_i), .enable_i(enable), .address_i(address), .data_o(stored)
  );

  // The first row is ready before the first bit.
  ibfec_rom_reader #(.WIDTH(1 + REST_BITS), .WORDS(MESSAGE_BITS)) u_reader (
      .clk_i(clk_i), .rst_ni(rst_ni), .first_i({ADDRESS_BITS{1'b0}}),
      .enable_o(enable), .address_o(address), .stored_i(stored),
      .data_o({is_direct, row}), .valid_o(unused_fetched), .ready_i(take)
  );

  always @(posedge clk_i) begin
    was_reset_q <= !rst_ni;
    sending_q <= rst_ni && (take && last || sending_q && !(send && is_last));
    if (!sending_q) sent_q <= 0;
    else if (send) sent_q <= sent_q + 1'b1;
    if (take) tag_q <= tag;
    // Sending leaves zeros behind, for the next frame.
    if (was_reset_q) rest_q <= 0;
    else if (send || take && message_bit) rest_q <= sending_q ? rest_q >> 1 : rest_q ^ row;
  end

  ibfec_fifo #(.WIDTH(2 + TAG_BITS)) u_queue (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .data_i(sending_q ? {is_last, tag_q, rest_q[0]} : {1'b0, tag, message_bit}),
      .push_i(send || take && is_direct), .room_o(room),
      .data_o({last_o, tag_o, bits_o}), .valid_o(valid_o), .ready_i(ready_i)
  );
endmodule

`default_nettype wire
