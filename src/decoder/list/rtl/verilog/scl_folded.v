// A successive-cancellation list (SCL) decoder. It has a copy of the folded datapath for each of
// its 2^LOG_PATHS paths, and one program drives them all.
//
// Paths never copy messages or partial sums. They reach each other's through pointers.
// A signal's suffix is its stage in ibfec_polar_pipeline.
`default_nettype none

module ibfec_scl_folded #(
    // The code has 2^LOG_N bits.
    parameter LOG_N = 7,
    // Each path has 2^LOG_UNITS units, and a word has as many messages.
    parameter LOG_UNITS = 2,
    // With 1, the message bits are read from the codeword x. With 0, they are read from u.
    parameter SYSTEMATIC = 0,
    // The width of a channel message, with its sign.
    parameter CHANNEL_BITS = 4,
    // The width of every other message, with its sign.
    parameter BITS = 4,
    // The number of steps in ibfec_polar_program.
    parameter STEPS = 2,
    // The number of words in ibfec_polar_tables.
    parameter TABLES = 1,
    // The width of each of those words.
    parameter TABLE_BITS = 1,
    // The node type of an f, as ibfec_magnitudes names it.
    parameter [71:0] CHECK_KIND = "min",
    // The node type of a g.
    parameter [71:0] VARIABLE_KIND = "uniform",
    // The list has 2^LOG_PATHS paths.
    parameter LOG_PATHS = 2,
    // The longest leaf that updates the path metrics has 2^LOG_LEAF bits.
    parameter LOG_LEAF = 2,
    // The width of a label in the one alphabet that all leaves' magnitudes are mapped to.
    parameter LABEL_BITS = 4,
    // The path metric increments, with two bytes for each label and label 0 lowest. The upper byte
    // is for a bit that disagrees with its message's sign, and the lower for one that agrees.
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0,
    // An output word has up to 2^LOG_RUN bits.
    parameter LOG_RUN = 2,
    // The number of information bits, which are the message bits and the CRC.
    parameter INFORMATION_BITS = 64,
    // The width of the CRC. Without a CRC it is 1, and every path passes.
    parameter CRC_BITS = 1,
    // The width of the tag, which leaves with a frame as it came.
    parameter TAG_BITS = 1
) (
    input  wire                                 clk_i,
    input  wire                                 rst_ni,

    input  wire [(CHANNEL_BITS<<LOG_UNITS)-1:0] messages_i,
    input  wire                                 valid_i,
    output wire                                 ready_o,
    input  wire                                 last_i,
    input  wire [TAG_BITS-1:0]                  tag_i,

    output wire [(1<<LOG_RUN)-1:0]              bits_o,
    output wire [LOG_RUN:0]                     count_o,
    output wire                                 valid_o,
    input  wire                                 ready_i,
    output wire                                 last_o,
    output wire [TAG_BITS-1:0]                  tag_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam PATHS = 1 << LOG_PATHS;
  localparam WORD_BITS = UNITS * BITS;
  localparam ACTION_BITS = 3 + 2 * (LOG_UNITS + 1);
  // A unit's inputs are wide enough for either kind of message.
  localparam UNIT_BITS = CHANNEL_BITS > BITS ? CHANNEL_BITS : BITS;

  wire enable, load, load_slot, slot_s0, step_end_s0, valid_s1;
  wire valid_s2, step_end_s2, last_step_s2, is_g_s2, subword_s2;
  wire rate1_s2, updates_metrics_s2, splits_s2, last_split_s5, split_s6;
  wire [INDEX_BITS-1:0] load_index, index_s0, index_s1, index_s2;
  wire [LOG_N:0] length_s0, length_s1, length_s2;
  wire [LOG_N-1:0] store_s1, store_s2, clear_s1, clear_s2;
  wire [ACTION_BITS-1:0] action_s0;
  wire [TABLE_BITS-1:0] table_s1;
  wire [2*UNITS*UNIT_BITS-1:0] root_pairs_s1;
  wire [2*PATHS*WORD_BITS-1:0] own_pairs_s1, used_pairs_s1;
  wire [LOG_UNITS:0] skip_s2, count_s2;
  wire [TAG_BITS-1:0] tag_s2;
  wire [PATHS*WORD_BITS-1:0] unused_f_messages, messages_s2;
  wire [PATHS*UNITS-1:0] partial_sums_s2, decoded_s2;
  wire [PATHS*(2*UNITS-1)-1:0] leaves;
  wire [PATHS*LOG_PATHS-1:0] parent_pointers_s1, origins_s6;
  wire [LOG_N*PATHS*LOG_PATHS-1:0] pointers;
  wire [8*PATHS-1:0] metrics;
  wire unused = ^{action_s0, length_s1};

  // After a leaf that splits, the next step waits for the survivors' pointers.
  wire splits_s0 = action_s0[ACTION_BITS-3];
  reg hold_q;
  always @(posedge clk_i) begin
    if (!rst_ni || enable && last_split_s5) hold_q <= 1'b0;
    else if (enable && step_end_s0 && splits_s0) hold_q <= 1'b1;
  end

  ibfec_polar_pipeline #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .WINDOWED(0), .STEPS(STEPS), .TABLES(TABLES),
      .TABLE_BITS(TABLE_BITS), .ACTION_BITS(ACTION_BITS), .TAG_BITS(TAG_BITS)
  ) u_pipeline (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .hold_i(hold_q),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .load_o(load), .load_slot_o(load_slot), .load_index_o(load_index),
      .slot_s0_o(slot_s0), .length_s0_o(length_s0), .index_s0_o(index_s0),
      .step_end_s0_o(step_end_s0), .action_s0_o(action_s0),
      .valid_s1_o(valid_s1), .length_s1_o(length_s1), .index_s1_o(index_s1),
      .store_s1_o(store_s1), .clear_s1_o(clear_s1), .table_s1_o(table_s1),
      .valid_s2_o(valid_s2), .length_s2_o(length_s2), .index_s2_o(index_s2),
      .store_s2_o(store_s2), .clear_s2_o(clear_s2), .step_end_s2_o(step_end_s2),
      .last_step_s2_o(last_step_s2), .is_g_s2_o(is_g_s2), .subword_s2_o(subword_s2),
      .action_s2_o({rate1_s2, updates_metrics_s2, splits_s2, skip_s2, count_s2}), .tag_s2_o(tag_s2)
  );

  ibfec_polar_channel_memory #(
      .UNITS(UNITS), .INDEX_BITS(INDEX_BITS), .CHANNEL_BITS(CHANNEL_BITS), .UNIT_BITS(UNIT_BITS)
  ) u_channel (
      .clk_i(clk_i), .enable_i(enable),
      .load_i(load), .load_slot_i(load_slot), .load_index_i(load_index), .messages_i(messages_i),
      .slot_s0_i(slot_s0), .index_s0_i(index_s0), .pairs_s1_o(root_pairs_s1)
  );

  ibfec_scl_pointers #(.LEVELS(LOG_N), .LOG_PATHS(LOG_PATHS)) u_pointers (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .valid_i(valid_s1), .level_i(length_s1[LOG_N-1:0]),
      .split_i(split_s6), .origins_i(origins_s6),
      .pointers_o(pointers), .parent_pointers_o(parent_pointers_s1)
  );

  // Each path reads the parent vertex from the memory that its pointer names.
  ibfec_lookup #(.LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(2 * WORD_BITS)) u_crossbar (
      .table_i(own_pairs_s1), .index_i(parent_pointers_s1), .value_o(used_pairs_s1)
  );

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      ibfec_polar_path #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .BITS(BITS), .UNIT_BITS(UNIT_BITS),
          .CHECK_KIND(CHECK_KIND), .VARIABLE_KIND(VARIABLE_KIND), .TABLE_BITS(TABLE_BITS)
      ) u_path (
          .clk_i(clk_i), .enable_i(enable), .length_s0_i(length_s0), .index_s0_i(index_s0),
          .pairs_s1_o(own_pairs_s1[2*path*WORD_BITS+:2*WORD_BITS]),
          .pairs_s1_i(used_pairs_s1[2*path*WORD_BITS+:2*WORD_BITS]),
          .from_root_s1_i(length_s1[LOG_N-1]), .root_pairs_s1_i(root_pairs_s1),
          .table_s1_i(table_s1),
          .valid_s2_i(valid_s2), .length_s2_i(length_s2), .index_s2_i(index_s2),
          .is_g_s2_i(is_g_s2), .partial_sums_s2_i(partial_sums_s2[path*UNITS+:UNITS]),
          .f_messages_s2_o(unused_f_messages[path*WORD_BITS+:WORD_BITS]),
          .messages_s2_o(messages_s2[path*WORD_BITS+:WORD_BITS])
      );
    end

    // A systematic code's message bits are read from the finished codeword. Any other code needs a
    // second set of memories, whose words each give a word of u by the polar transform.
    if (SYSTEMATIC != 0) begin : g_systematic
      assign decoded_s2 = partial_sums_s2;
    end else begin : g_nonsystematic
      ibfec_scl_partial_sums #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .KEEP_ROOT(1),
          .CONCATENATE(1)
      ) u_decoded (
          .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
          .index_s0_i(index_s0), .index_s1_i(index_s1), .index_s2_i(index_s2),
          .store_s1_i(store_s1), .clear_s1_i(clear_s1),
          .store_s2_i(store_s2), .clear_s2_i(clear_s2), .subword_s2_i(subword_s2),
          .pointers_i(pointers), .leaves_i(leaves), .partial_sums_s2_o(decoded_s2)
      );
    end
  endgenerate

  ibfec_scl_partial_sums #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .KEEP_ROOT(SYSTEMATIC)
  ) u_partial_sums (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .index_s0_i(index_s0), .index_s1_i(index_s1), .index_s2_i(index_s2),
      .store_s1_i(store_s1), .clear_s1_i(clear_s1),
      .store_s2_i(store_s2), .clear_s2_i(clear_s2), .subword_s2_i(subword_s2),
      .pointers_i(pointers), .leaves_i(leaves), .partial_sums_s2_o(partial_sums_s2)
  );

  ibfec_scl_leaf_decoder #(
      .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .LOG_LEAF(LOG_LEAF), .BITS(BITS),
      .LABEL_BITS(LABEL_BITS), .INCREMENTS(INCREMENTS)
  ) u_leaf (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .labels_s1_i(table_s1[TABLE_BITS-1-:8<<(BITS-1)]),
      .step_end_s2_i(step_end_s2), .last_step_s2_i(last_step_s2),
      .length_s2_i(length_s2[LOG_UNITS:0]), .rate1_s2_i(rate1_s2),
      .updates_metrics_s2_i(updates_metrics_s2), .splits_s2_i(splits_s2),
      .messages_s2_i(messages_s2),
      .last_split_s5_o(last_split_s5), .split_s6_o(split_s6), .origins_s6_o(origins_s6),
      .leaves_o(leaves), .metrics_o(metrics)
  );

  ibfec_scl_output #(
      .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .LOG_RUN(LOG_RUN), .SYSTEMATIC(SYSTEMATIC),
      .INFORMATION_BITS(INFORMATION_BITS), .CRC_BITS(CRC_BITS), .TAG_BITS(TAG_BITS)
  ) u_output (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_o(enable),
      .valid_i(valid_s2), .skip_i(skip_s2), .count_i(count_s2), .last_i(last_step_s2),
      .words_i(decoded_s2), .metrics_i(metrics), .tag_i(tag_s2),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o),
      .tag_o(tag_o)
  );
endmodule

`default_nettype wire
