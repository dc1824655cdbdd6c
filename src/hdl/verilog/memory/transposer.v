// Takes WORDS words of LANES items, and then gives WORDS words. Together they are one sequence.
// With SPREAD = 1 it arrives in order, and word w of the output has its items w, w + WORDS, and so on.
// With SPREAD = 0 it arrives like that, and leaves in order.
`default_nettype none

module ibfec_transposer #(
    parameter LANES = 4,
    parameter BITS = 1,
    parameter WORDS = 2,
    parameter SPREAD = 1,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [LANES*BITS-1:0] items_i,
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output wire [LANES*BITS-1:0] items_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o,
    output wire [TAG_BITS-1:0]   tag_o
);
  localparam WIDTH = LANES * BITS, LAST_WORD = WORDS - 1;

  generate
    if (WORDS == 1 || LANES == 1) begin : g_same_order
      wire unused = ^{clk_i, rst_ni, SPREAD != 0};
      assign {items_o, valid_o, ready_o, last_o, tag_o} = {items_i, valid_i, ready_i, last_i, tag_i};
    end else begin : g_buffer
      reg [WORDS*WIDTH-1:0] sequence_q, by_item;
      reg [WIDTH-1:0] spread;
      reg [15:0] word_q;
      reg giving_q, last_q;
      reg [TAG_BITS-1:0] tag_q;

      wire moves = giving_q ? ready_i : valid_i;
      wire turns = word_q == LAST_WORD[15:0];
      assign {valid_o, ready_o, last_o, tag_o} = {giving_q, !giving_q, last_q && turns, tag_q};
      assign items_o = SPREAD != 0 ? spread : sequence_q[WIDTH-1:0];

      // The sequence shifts by a word on the side that is in order, and by an item on the other.
      integer lane;
      always @* begin
        by_item = sequence_q >> BITS;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          by_item[(lane*WORDS+LAST_WORD)*BITS+:BITS] = items_i[lane*BITS+:BITS];
          spread[lane*BITS+:BITS] = sequence_q[lane*WORDS*BITS+:BITS];
        end
      end

      always @(posedge clk_i) begin
        if (!rst_ni) {giving_q, word_q} <= 17'd0;
        else if (moves) {giving_q, word_q} <= turns ? {!giving_q, 16'd0} : {giving_q, word_q + 16'd1};
        if (moves) begin
          sequence_q <= giving_q == (SPREAD != 0) ? by_item : {items_i, sequence_q[WORDS*WIDTH-1:WIDTH]};
        end
        if (!giving_q) {last_q, tag_q} <= {last_i, tag_i};
      end
    end
  endgenerate
endmodule

`default_nettype wire
