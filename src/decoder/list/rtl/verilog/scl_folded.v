// A list decoder: 2^LOG_PATHS copies of the folded datapath, which run one program in step.
// Paths never copy messages or partial sums; they reach each other's through pointers.
`default_nettype none

module ibfec_scl_folded #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter SYSTEMATIC = 0,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    // Of a unit's inputs.
    parameter UNIT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter STEPS = 2,
    parameter STEP_ADDRESS_BITS = 1,
    parameter LEVEL_BITS = 3,
    parameter TABLE_ADDRESS_BITS = 1,
    parameter TABLE_BITS = 1,
    parameter LOG_PATHS = 2,
    // These are as for ibfec_scl_leaves, and for ibfec_scl_output.
    parameter LOG_LEAF = 2,
    parameter LABEL_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0,
    parameter LOG_RUN = 2,
    parameter ADDRESS_BITS = 4,
    parameter LAST_WORD_BITS = 4,
    parameter CRC_BITS = 1,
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
  localparam RESULT_BITS = 3 + 2 * (LOG_UNITS + 1);

  wire load, load_slot, slot, ends, valid_r, valid_c, ends_c, last_step_c, variable_c, below_word_c;
  wire [INDEX_BITS-1:0] load_index, index, index_r, index_c;
  wire [LOG_N:0] length, length_r, length_c;
  wire [LOG_N-1:0] store_r, store_c, forget_r, forget_c;
  wire [TABLE_ADDRESS_BITS-1:0] table_address;
  wire [TABLE_BITS-1:0] node_table;
  wire [RESULT_BITS-1:0] result;
  wire [LOG_UNITS:0] skip_c, count_c;
  wire [TAG_BITS-1:0] tag_c;
  wire [2*UNITS*UNIT_BITS-1:0] root_pairs;
  wire [2*PATHS*WORD_BITS-1:0] own_pairs, used_pairs;
  wire [PATHS*WORD_BITS-1:0] unused_checks, messages;
  wire [PATHS*(2*UNITS-1)-1:0] leaves;
  wire [PATHS*UNITS-1:0] sums, words;
  wire [PATHS*LOG_PATHS-1:0] origins, parents;
  wire [LOG_N*PATHS*LOG_PATHS-1:0] pointers;
  wire [8*PATHS-1:0] metrics;
  wire enable, by_signs_c, weighs_c, splits_c, split, ending;
  wire unused = ^{result, length_r};

  // After a leaf that splits, the next step waits for the survivors' pointers.
  reg holding_q;
  always @(posedge clk_i) begin
    if (!rst_ni || enable && ending) holding_q <= 1'b0;
    else if (enable && ends && result[RESULT_BITS-3]) holding_q <= 1'b1;
  end

  ibfec_sc_pipeline #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .WINDOWED(0), .STEPS(STEPS),
      .STEP_ADDRESS_BITS(STEP_ADDRESS_BITS), .LEVEL_BITS(LEVEL_BITS),
      .TABLE_ADDRESS_BITS(TABLE_ADDRESS_BITS), .RESULT_BITS(RESULT_BITS), .TAG_BITS(TAG_BITS)
  ) u_pipeline (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .hold_i(holding_q),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .load_o(load), .load_slot_o(load_slot), .load_index_o(load_index),
      .slot_o(slot), .length_o(length), .index_o(index), .table_address_o(table_address),
      .ends_o(ends), .result_o(result),
      .valid_r(valid_r), .length_r(length_r), .index_r(index_r), .store_r(store_r), .forget_r(forget_r),
      .valid_c(valid_c), .length_c(length_c), .index_c(index_c), .store_c(store_c), .forget_c(forget_c),
      .ends_c(ends_c), .last_step_c(last_step_c), .variable_c(variable_c), .below_word_c(below_word_c),
      .result_c({by_signs_c, weighs_c, splits_c, skip_c, count_c}), .tag_c(tag_c)
  );

  ibfec_sc_tables u_tables (
      .clk_i(clk_i), .enable_i(enable), .address_i(table_address), .data_o(node_table)
  );

  ibfec_sc_channel #(
      .UNITS(UNITS), .INDEX_BITS(INDEX_BITS), .CHANNEL_BITS(CHANNEL_BITS), .UNIT_BITS(UNIT_BITS)
  ) u_channel (
      .clk_i(clk_i), .enable_i(enable),
      .load_i(load), .load_slot_i(load_slot), .load_index_i(load_index), .messages_i(messages_i),
      .slot_i(slot), .index_i(index), .pairs_o(root_pairs)
  );

  ibfec_scl_pointers #(.LEVELS(LOG_N), .LOG_PATHS(LOG_PATHS)) u_pointers (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .valid_i(valid_r), .level_i(length_r[LOG_N-1:0]),
      .split_i(split), .origins_i(origins), .pointers_o(pointers), .parents_o(parents)
  );

  ibfec_lookup #(
      .LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(2 * WORD_BITS), .SLOT_BITS(2 * WORD_BITS)
  ) u_crossbar (
      .table_i(own_pairs), .index_i(parents), .value_o(used_pairs)
  );

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      ibfec_sc_path #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .BITS(BITS), .UNIT_BITS(UNIT_BITS),
          .CHECK_KIND(CHECK_KIND), .VARIABLE_KIND(VARIABLE_KIND), .TABLE_BITS(TABLE_BITS)
      ) u_path (
          .clk_i(clk_i), .enable_i(enable), .length_i(length), .index_i(index),
          .pairs_o(own_pairs[2*path*WORD_BITS+:2*WORD_BITS]),
          .pairs_i(used_pairs[2*path*WORD_BITS+:2*WORD_BITS]),
          .from_root_i(length_r[LOG_N-1]), .root_pairs_i(root_pairs), .table_i(node_table),
          .write_i(valid_c), .write_length_i(length_c), .write_index_i(index_c),
          .variable_i(variable_c), .sums_i(sums[path*UNITS+:UNITS]),
          .checks_o(unused_checks[path*WORD_BITS+:WORD_BITS]),
          .messages_o(messages[path*WORD_BITS+:WORD_BITS])
      );
    end

    // The message is read from the finished codeword, or else from words that are kept for it.
    if (SYSTEMATIC != 0) begin : g_codeword
      assign words = sums;
    end else begin : g_words
      ibfec_scl_sums #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .KEEP_ROOT(1), .CONCATENATES(1)
      ) u_words (
          .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
          .issue_index_i(index), .read_index_i(index_r), .index_i(index_c),
          .read_store_i(store_r), .read_forget_i(forget_r), .store_i(store_c), .forget_i(forget_c),
          .below_word_i(below_word_c), .pointers_i(pointers), .leaves_i(leaves), .sums_o(words)
      );
    end
  endgenerate

  ibfec_scl_sums #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .KEEP_ROOT(SYSTEMATIC)
  ) u_sums (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .issue_index_i(index), .read_index_i(index_r), .index_i(index_c),
      .read_store_i(store_r), .read_forget_i(forget_r), .store_i(store_c), .forget_i(forget_c),
      .below_word_i(below_word_c), .pointers_i(pointers), .leaves_i(leaves), .sums_o(sums)
  );

  ibfec_scl_leaves #(
      .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .LOG_LEAF(LOG_LEAF), .BITS(BITS),
      .LABEL_BITS(LABEL_BITS), .INCREMENTS(INCREMENTS)
  ) u_leaves (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .labels_i(node_table[TABLE_BITS-1-:8<<(BITS-1)]),
      .ends_i(ends_c), .last_step_i(last_step_c), .length_i(length_c[LOG_UNITS:0]),
      .by_signs_i(by_signs_c), .weighs_i(weighs_c), .splits_i(splits_c), .messages_i(messages),
      .leaves_o(leaves), .split_o(split), .origins_o(origins), .ending_o(ending), .metrics_o(metrics)
  );

  ibfec_scl_output #(
      .LOG_UNITS(LOG_UNITS), .LOG_PATHS(LOG_PATHS), .LOG_RUN(LOG_RUN), .SYSTEMATIC(SYSTEMATIC),
      .ADDRESS_BITS(ADDRESS_BITS), .LAST_WORD_BITS(LAST_WORD_BITS), .CRC_BITS(CRC_BITS),
      .TAG_BITS(TAG_BITS)
  ) u_output (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_o(enable),
      .valid_i(valid_c), .skip_i(skip_c), .count_i(count_c), .last_i(last_step_c),
      .words_i(words), .metrics_i(metrics), .tag_i(tag_c),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o),
      .tag_o(tag_o)
  );
endmodule

`default_nettype wire
