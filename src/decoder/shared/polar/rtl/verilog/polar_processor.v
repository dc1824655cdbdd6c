// The folded polar processor. It computes the f and g nodes of 2^LOG_PATHS paths, and keeps their
// messages and partial sums. The root's memory, the leaves and the output are outside.
//
// ibfec_polar_pipeline describes the stages. A signal's suffix is its stage there, and the module
// that takes a parameter or a port describes it.
`default_nettype none

module ibfec_polar_processor #(
    parameter LOG_N = 7, LOG_UNITS = 2, LOG_PATHS = 0, FRAMES = 1,
    parameter LOG_SHORTEST = 0, LOG_LEAF_WORDS = 0, SYSTEMATIC = 0,
    parameter BITS = 4, UNIT_BITS = 4, ORDERED = 1,
    parameter [71:0] CHECK_KIND = "min", VARIABLE_KIND = "uniform",
    parameter STEPS = 2, ACTION_BITS = 1, TABLE_ADDRESS_BITS = 1, TABLE_BITS = 1,
    // With 1, ibfec_polar_tables is one constant, whose table for an f starts at CHECK_OFFSET.
    parameter WIRED = 0, CHECK_OFFSET = 0,
    // What follows is derived. Do not set it.
    parameter INDEX_BITS = LOG_N - LOG_UNITS,
    parameter LANES = 1 << LOG_UNITS << LOG_PATHS,
    parameter POINTERS_BITS = LOG_PATHS > 0 ? LOG_PATHS << LOG_PATHS : 1
) (
    input  wire                                clk_i, rst_ni, may_start_i,
    output wire                                start_o, valid_s0_o, turn_s0_o, release_s0_o,
    output wire [LOG_N:0]                      length_s0_o, length_s1_o, length_s3_o,
    output wire [INDEX_BITS-1:0]               index_s0_o, index_s1_o, index_s3_o,
    output wire                                adds_left_s0_o,

    output wire [TABLE_BITS-1:0]               table_s2_o,
    input  wire [(2*UNIT_BITS<<LOG_UNITS)-1:0] root_pairs_s2_i,
    input  wire [POINTERS_BITS-1:0]            parent_pointers_s2_i, left_pointers_s2_i,
    input  wire [3*FRAMES-1:0]                 flipped_words_i,

    output wire                                valid_s3_o, turn_s3_o, last_word_s3_o,
    output wire [ACTION_BITS-1:0]              action_s3_o,
    output wire [LANES*BITS-1:0]               messages_s3_o,
    // A word to emit is of the codeword if the code is systematic, and else of the newest leaf.
    output wire                                emit_s3_o, commit_s3_o,
    output wire [LANES-1:0]                    decided_s3_o,

    input  wire                                leaf_write_i, leaf_turn_i,
    input  wire [LANES-1:0]                    leaves_i,
    input  wire [LOG_UNITS:0]                  leaf_length_i, leaf_joins_i, leaf_keeps_i,
    input  wire [POINTERS_BITS-1:0]            leaf_sources_i
);
  wire reads_leaf_s0, is_g_s3, adds_head_s3;
  wire [TABLE_ADDRESS_BITS-1:0] table_address_s1;
  wire [LANES*UNIT_BITS-1:0] first_s2, second_s2;
  wire [LANES-1:0] decisions_s3, head_s3, partial_sums_s3;

  ibfec_polar_pipeline #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .FRAMES(FRAMES), .STEPS(STEPS),
      .TABLE_ADDRESS_BITS(TABLE_ADDRESS_BITS), .ACTION_BITS(ACTION_BITS),
      .EMITS_ALL(SYSTEMATIC != 0 || LOG_PATHS > 0 ? 1 : 0),
      .HAS_LONG_SPC(LOG_LEAF_WORDS > 0 && LOG_PATHS == 0 ? 1 : 0)
  ) u_pipeline (
      .clk_i(clk_i), .rst_ni(rst_ni), .may_start_i(may_start_i), .start_o(start_o),
      .valid_s0_o(valid_s0_o), .turn_s0_o(turn_s0_o), .release_s0_o(release_s0_o),
      .length_s0_o(length_s0_o), .index_s0_o(index_s0_o),
      .adds_left_s0_o(adds_left_s0_o), .reads_leaf_s0_o(reads_leaf_s0),
      .length_s1_o(length_s1_o), .index_s1_o(index_s1_o), .table_s1_o(table_address_s1),
      .flipped_words_i(flipped_words_i),
      .valid_s3_o(valid_s3_o), .turn_s3_o(turn_s3_o), .last_word_s3_o(last_word_s3_o),
      .is_g_s3_o(is_g_s3), .adds_head_s3_o(adds_head_s3),
      .emit_s3_o(emit_s3_o), .commit_s3_o(commit_s3_o),
      .length_s3_o(length_s3_o), .index_s3_o(index_s3_o), .action_s3_o(action_s3_o)
  );

  ibfec_polar_tables u_tables (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(table_address_s1), .data_o(table_s2_o)
  );

  reg [TABLE_BITS-1:0] table_q;
  always @(posedge clk_i) table_q <= table_s2_o;
  wire [TABLE_BITS-1:0] table_s3 = WIRED != 0 ? table_s2_o : table_q;

  ibfec_polar_operands #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .FRAMES(FRAMES),
      .LOG_SHORTEST(LOG_SHORTEST), .BITS(BITS), .UNIT_BITS(UNIT_BITS)
  ) u_operands (
      .clk_i(clk_i), .turn_s0_i(turn_s0_o), .turn_s3_i(turn_s3_o),
      .length_s0_i(length_s0_o), .length_s3_i(length_s3_o),
      .index_s0_i(index_s0_o), .index_s3_i(index_s3_o), .root_pairs_s2_i(root_pairs_s2_i),
      .pointers_s2_i(parent_pointers_s2_i), .pairs_s2_o({second_s2, first_s2}),
      .messages_s3_i(messages_s3_o)
  );

  generate
    if (ORDERED != 0) begin : g_ordered
      ibfec_polar_units #(
          .LANES(LANES), .IN_BITS(UNIT_BITS), .OUT_BITS(BITS), .CHECK_KIND(CHECK_KIND),
          .VARIABLE_KIND(VARIABLE_KIND), .TABLE_BITS(TABLE_BITS)
      ) u_units (
          .clk_i(clk_i), .first_s2_i(first_s2), .second_s2_i(second_s2), .is_g_s3_i(is_g_s3),
          .check_table_s3_i(table_s3 >> CHECK_OFFSET), .variable_table_s3_i(table_s3),
          .partial_sums_s3_i(partial_sums_s3), .messages_s3_o(messages_s3_o)
      );
    end else begin : g_unordered
      ibfec_polar_lookup_units #(
          .LANES(LANES), .IN_BITS(UNIT_BITS), .OUT_BITS(BITS), .CHECK_KIND(CHECK_KIND),
          .TABLE_BITS(TABLE_BITS)
      ) u_units (
          .clk_i(clk_i), .first_s2_i(first_s2), .second_s2_i(second_s2), .is_g_s3_i(is_g_s3),
          .check_table_i(table_s3 >> CHECK_OFFSET), .variable_table_i(table_s3),
          .partial_sums_s3_i(partial_sums_s3), .messages_s3_o(messages_s3_o)
      );
    end
  endgenerate

  ibfec_hard_decision #(.LANES(LANES), .BITS(BITS)) u_decisions (
      .messages_i(messages_s3_o), .bits_o(decisions_s3)
  );

  ibfec_polar_short_sums #(
      .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .FRAMES(FRAMES), .LOG_SHORTEST(LOG_SHORTEST)
  ) u_short_sums (
      .clk_i(clk_i), .write_i(leaf_write_i), .write_turn_i(leaf_turn_i), .leaves_i(leaves_i),
      .length_i(leaf_length_i), .joins_i(leaf_joins_i), .keeps_i(leaf_keeps_i),
      .sources_i(leaf_sources_i), .read_i(adds_head_s3), .read_turn_i(turn_s3_o), .head_o(head_s3)
  );

  ibfec_polar_partial_sums #(
      .INDEX_BITS(INDEX_BITS), .UNITS(1 << LOG_UNITS), .LOG_PATHS(LOG_PATHS), .FRAMES(FRAMES),
      .KEEP_ROOT(SYSTEMATIC), .LOG_LEAF_WORDS(LOG_LEAF_WORDS)
  ) u_partial_sums (
      .clk_i(clk_i), .turn_s0_i(turn_s0_o), .index_s0_i(index_s0_o),
      .adds_left_s0_i(adds_left_s0_o), .reads_leaf_s0_i(reads_leaf_s0),
      .pointers_s2_i(left_pointers_s2_i), .valid_s3_i(valid_s3_o), .turn_s3_i(turn_s3_o),
      .words_s3_i(length_s3_o[LOG_N-1:LOG_UNITS]), .index_s3_i(index_s3_o), .head_s3_i(head_s3),
      .decisions_s3_i(decisions_s3), .partial_sums_s3_o(partial_sums_s3)
  );

  ibfec_polar_word_transform #(
      .LANES(LANES), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS),
      .STAGES(SYSTEMATIC != 0 ? 0 : LOG_LEAF_WORDS)
  ) u_transform (
      .clk_i(clk_i), .early_index_i(index_s1_o), .word_i(partial_sums_s3), .word_o(decided_s3_o)
  );
endmodule

`default_nettype wire
