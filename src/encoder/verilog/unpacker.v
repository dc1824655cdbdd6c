// Cuts a stream of words into pieces of the lengths that are asked for, with the first bit lowest.
// A piece's other bits hold any value. The requests keep their spacing, or get further apart.
`default_nettype none

module ibfec_unpacker #(
    parameter WORD_BITS = 8,
    // The most bits in a piece, which is no more than a word has.
    parameter PIECE_BITS = 8,
    parameter FIELDS_BITS = 1,
    parameter TAG_BITS = 1,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(PIECE_BITS)
) (
    input  wire                   clk_i,
    input  wire                   rst_ni,

    input  wire [WORD_BITS-1:0]   word_i,
    input  wire                   valid_i,
    output wire                   ready_o,
    input  wire [TAG_BITS-1:0]    tag_i,

    // A request is for count_i bits, which may be 0. Its fields come back with its piece.
    input  wire                   request_i,
    input  wire [COUNT_BITS-1:0]  count_i,
    // The rest of the word is dropped after this piece.
    input  wire                   ends_i,
    input  wire [FIELDS_BITS-1:0] fields_i,
    output wire                   advance_o,

    output reg  [PIECE_BITS-1:0]  piece_o,
    output wire [FIELDS_BITS-1:0] fields_o,
    output wire                   valid_o,
    input  wire                   ready_i,
    // The tag of the newest word.
    output reg  [TAG_BITS-1:0]    tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam USED_BITS = bits_for(WORD_BITS - 1), LAST_BIT = WORD_BITS - 1;
  localparam REACH_BITS = bits_for(WORD_BITS) + 1;

  // A piece starts after bit last_used of the word that is held, and may go on into the next.
  reg [USED_BITS-1:0] last_used_q, last_used_s1;
  reg [WORD_BITS-1:0] held_q;
  reg needs_word_s1;

  wire [REACH_BITS-1:0] reach = {{(REACH_BITS - USED_BITS) {1'b0}}, last_used_q} +
      {{(REACH_BITS - COUNT_BITS) {1'b0}}, count_i};
  wire needs_word = reach >= WORD_BITS[REACH_BITS-1:0];
  wire output_free = !valid_o || ready_i;
  assign ready_o = output_free && needs_word_s1;
  assign advance_o = output_free && (valid_i || !needs_word_s1);

  reg [2*WORD_BITS-1:0] window;
  integer position;
  always @* begin
    window = {word_i, held_q} >> 1;
    for (position = USED_BITS - 1; position >= 0; position = position - 1) begin
      if (last_used_s1[position]) window = window >> (1 << position);
    end
  end

  wire unused = ^window;
  wire [FIELDS_BITS-1:0] fields_s1;
  wire valid_s1;

  ibfec_stages #(.WIDTH(1 + FIELDS_BITS)) u_s1 (
      .clk_i(clk_i), .enable_i(advance_o || !rst_ni), .clear_i(!rst_ni),
      .data_i({request_i, fields_i}), .data_o({valid_s1, fields_s1})
  );

  ibfec_stages #(.WIDTH(1 + FIELDS_BITS)) u_output (
      .clk_i(clk_i), .enable_i(output_free || !rst_ni), .clear_i(!rst_ni),
      .data_i({valid_s1 && advance_o, fields_s1}), .data_o({valid_o, fields_o})
  );

  always @(posedge clk_i) begin
    if (!rst_ni || advance_o && request_i && ends_i) last_used_q <= LAST_BIT[USED_BITS-1:0];
    else if (advance_o && request_i)
      last_used_q <= reach[USED_BITS-1:0] - (needs_word ? WORD_BITS[USED_BITS-1:0] : 0);
    if (!rst_ni) needs_word_s1 <= 1'b0;
    else if (advance_o) needs_word_s1 <= request_i && needs_word;
    if (advance_o) last_used_s1 <= last_used_q;

    if (output_free) piece_o <= window[PIECE_BITS-1:0];
    if (valid_i && ready_o) begin
      held_q <= word_i;
      tag_o <= tag_i;
    end
  end
endmodule

`default_nettype wire
