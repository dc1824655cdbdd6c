// Decodes the leaf whose messages the units compute, and gives it to ibfec_polar_short_sums.
//
// A rate-0 or rate-1 leaf is done in stage s4. SPC and repetition leaves go through a leaf unit,
// and take longer the more lanes that has. So a wide core has a second unit for the last levels.
// The program lets one leaf end before the next one starts.
`default_nettype none

module ibfec_sc_leaf_decoder #(
    parameter LOG_UNITS = 3,
    parameter FRAMES = 1,
    parameter BITS = 4,
    // ibfec_sc_folded describes the rest.
    parameter HAS_SPC = 1,
    parameter HAS_REPETITION = 1,
    parameter LOG_SHORTEST_LEAF = 1,
    parameter LOG_LANES = 3,
    parameter HAS_SHORT_UNIT = 0,
    parameter HAS_LONG_SPC = 0,
    parameter HAS_LONG_REPETITION = 0,
    parameter VALUE_BITS = 5,
    parameter [(8<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire                         clk_i,

    input  wire                         turn_s3_i,
    input  wire                         last_word_s3_i,
    // These are the leaf's flags in ibfec_polar_program. They are zero while the stage is empty.
    input  wire                         ends_s3_i, signs_s3_i, sums_s3_i, weakest_s3_i,
    input  wire [LOG_UNITS:0]           length_s3_i, joins_s3_i, keeps_s3_i,
    input  wire [3:0]                   index_s3_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_s3_i,

    output wire                         write_o,
    output wire                         turn_o,
    output wire [(1<<LOG_UNITS)-1:0]    leaf_o,
    output reg  [LOG_UNITS:0]           length_o, joins_o, keeps_o,
    output wire [3*FRAMES-1:0]          flipped_words_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam LANES = 1 << LOG_LANES;
  localparam SUM_BITS = VALUE_BITS + LOG_LANES;
  localparam HAS_WORDS = HAS_LONG_SPC + HAS_LONG_REPETITION;
  localparam LOG_SHORT = HAS_SHORT_UNIT != 0 ? 2 : 0;

  wire [UNITS-1:0] decisions_s3;
  wire is_spc_s3 = HAS_SPC != 0 && weakest_s3_i;
  wire is_repetition_s3 = HAS_REPETITION != 0 && sums_s3_i;
  wire is_slow_s3 = is_spc_s3 || is_repetition_s3;
  wire is_short_s3 = HAS_SHORT_UNIT != 0 && |length_s3_i[LOG_SHORT:0];

  ibfec_hard_decision #(.LANES(UNITS), .BITS(BITS)) u_decisions (
      .messages_i(messages_s3_i), .bits_o(decisions_s3)
  );

  reg [UNITS*BITS-1:0] messages_s4;
  reg [UNITS-1:0] signs_s4;
  reg [2:0] index_s4;
  reg is_spc_q, is_repetition_q, quick_s4, short_s4, long_s4, turn_s4, first_s4, last_s4;

  always @(posedge clk_i) begin
    if (ends_s3_i) begin
      {length_o, joins_o, keeps_o} <= {length_s3_i, joins_s3_i, keeps_s3_i};
      {is_spc_q, is_repetition_q} <= {is_spc_s3, is_repetition_s3};
    end
    {quick_s4, short_s4, long_s4} <=
        {ends_s3_i && !is_slow_s3, is_slow_s3 && is_short_s3, is_slow_s3 && !is_short_s3};
    {turn_s4, first_s4, last_s4} <= {turn_s3_i, HAS_WORDS == 0 || index_s3_i == 0, last_word_s3_i};
    {index_s4, messages_s4} <= {index_s3_i[2:0], messages_s3_i};
    signs_s4 <= signs_s3_i && !is_slow_s3 ? decisions_s3 : 0;
  end

  wire long_valid, long_turn, first, last, parity, short_valid, short_turn, words_valid;
  wire [2:0] index;
  wire [LANES-1:0] weakest, long_leaf;
  wire [BITS-2:0] magnitude;
  wire [SUM_BITS-1:0] sum;
  wire [UNITS-1:0] short_leaf, head;

  ibfec_sc_leaf_unit #(
      .LOG_UNITS(LOG_UNITS), .LOG_LANES(LOG_LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
      .LOG_SHORTEST(HAS_SHORT_UNIT != 0 ? 3 : LOG_SHORTEST_LEAF), .VALUES(VALUES), .TAG_BITS(6)
  ) u_long (
      .clk_i(clk_i), .length_i(length_o), .is_spc_i(is_spc_q), .is_repetition_i(is_repetition_q),
      .valid_i(long_s4), .first_i(first_s4), .messages_i(messages_s4),
      .tag_i({turn_s4, first_s4, last_s4, index_s4}), .valid_o(long_valid),
      .tag_o({long_turn, first, last, index}), .parity_o(parity), .weakest_o(weakest),
      .magnitude_o(magnitude), .sum_o(sum), .codeword_o(long_leaf)
  );

  generate
    if (HAS_SHORT_UNIT != 0) begin : g_short
      wire [BITS+VALUE_BITS+5:0] unused;
      wire [3:0] codeword;

      ibfec_sc_leaf_unit #(
          .LOG_UNITS(LOG_UNITS), .LOG_LANES(2), .LOG_SHORTEST(LOG_SHORTEST_LEAF), .BITS(BITS),
          .VALUE_BITS(VALUE_BITS), .VALUES(VALUES)
      ) u_short (
          .clk_i(clk_i), .length_i(length_o), .is_spc_i(is_spc_q),
          .is_repetition_i(is_repetition_q), .valid_i(short_s4), .first_i(1'b1),
          .messages_i(messages_s4), .tag_i(turn_s4), .valid_o(short_valid), .tag_o(short_turn),
          .parity_o(unused[0]), .weakest_o(unused[4:1]), .magnitude_o(unused[5+:BITS-1]),
          .sum_o(unused[BITS+4+:VALUE_BITS+2]), .codeword_o(codeword)
      );
      assign short_leaf = {(UNITS / 4) {codeword}};
    end else begin : g_no_short
      wire unused = short_s4;
      assign {short_valid, short_turn, short_leaf} = 0;
    end

    if (HAS_WORDS != 0) begin : g_words
      ibfec_sc_leaf_words #(
          .LOG_UNITS(LOG_UNITS), .FRAMES(FRAMES), .MAGNITUDE_BITS(BITS - 1), .SUM_BITS(SUM_BITS),
          .TOTAL_BITS(VALUE_BITS + 4)
      ) u_words (
          .clk_i(clk_i), .is_spc_i(HAS_LONG_SPC != 0 && is_spc_q),
          .is_repetition_i(HAS_LONG_REPETITION != 0 && is_repetition_q),
          .turn_i(long_turn), .first_i(first), .last_i(long_valid && last && length_o == 0),
          .index_i(index), .parity_i(parity), .weakest_i(weakest), .magnitude_i(magnitude),
          .sum_i(sum), .valid_o(words_valid), .head_o(head), .flipped_words_o(flipped_words_o)
      );
    end else begin : g_no_words
      wire unused = ^{first, last, index, parity, weakest, magnitude, sum};
      assign {words_valid, head, flipped_words_o} = 0;
    end
  endgenerate

  wire long_ends = long_valid && (HAS_WORDS == 0 || length_o != 0);
  assign write_o = quick_s4 || short_valid || long_ends || words_valid;
  assign turn_o = FRAMES == 2 &&
      (quick_s4 ? turn_s4 : short_valid ? short_turn : long_turn != words_valid);
  assign leaf_o = signs_s4 | short_leaf | {(UNITS / LANES) {long_leaf}} | head;
endmodule

`default_nettype wire
