// A successive-cancellation decoder as a small processor, with 2^LOG_UNITS units.
// A word passes three stages: issue; read, where units order their pairs; and compute. The program
// pauses wherever a step needs the one before, so only a stalled output ever holds the pipeline.
`default_nettype none

module ibfec_sc_folded #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter SYSTEMATIC = 0,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter PARITY_LENGTH = 4,
    parameter STEPS = 2,
    parameter STEP_ADDRESS_BITS = 1,
    parameter LEVEL_BITS = 3,
    parameter TABLE_ADDRESS_BITS = 1,
    parameter TABLE_BITS = 1,
    parameter TAG_BITS = 1
) (
    input  wire                                 clk_i,
    input  wire                                 rst_ni,

    input  wire [(CHANNEL_BITS<<LOG_UNITS)-1:0] messages_i,
    input  wire                                 valid_i,
    output wire                                 ready_o,
    input  wire                                 last_i,
    input  wire [TAG_BITS-1:0]                  tag_i,

    output wire [(1<<LOG_UNITS)-1:0]            bits_o,
    output wire [LOG_UNITS:0]                   count_o,
    output wire                                 valid_o,
    input  wire                                 ready_i,
    output wire                                 last_o,
    output wire [TAG_BITS-1:0]                  tag_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam UNIT_BITS = CHANNEL_BITS > BITS ? CHANNEL_BITS : BITS;
  localparam RESULT_BITS = 2 + 2 * (LOG_UNITS + 1);

  wire enable = !valid_o || ready_i;

  // Issue.
  wire load, load_slot, loaded, slot, issue, last_word, last_step, variable;
  wire [INDEX_BITS-1:0] load_index, index;
  wire [LOG_N-1:0] mask;
  wire [TABLE_ADDRESS_BITS-1:0] table_address;
  wire [RESULT_BITS-1:0] result;
  wire [TAG_BITS-1:0] tag;

  wire [LOG_N:0] length = {mask, 1'b1} & ~{1'b0, mask};
  // Steps at the root's level only read the finished codeword.
  wire ends = issue && last_word && (!length[LOG_N] || last_step);
  wire [LOG_N-1:0] store = issue && variable ? length[LOG_N-1:0] : {LOG_N{1'b0}};
  wire [LOG_N-1:0] forget = ends ? mask | {LOG_N{last_step}} : {LOG_N{1'b0}};

  ibfec_frame_slots #(
      .INDEX_BITS(INDEX_BITS),
      .TAG_BITS  (TAG_BITS)
  ) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_index),
      .loaded_o(loaded), .read_slot_o(slot), .tag_o(tag), .release_i(enable && ends && last_step)
  );

  ibfec_sc_sequencer #(
      .LOG_N(LOG_N),
      .LOG_UNITS(LOG_UNITS),
      .LEVEL_BITS(LEVEL_BITS),
      .STEPS(STEPS),
      .ADDRESS_BITS(STEP_ADDRESS_BITS),
      .ACTION_BITS(1 + TABLE_ADDRESS_BITS + RESULT_BITS)
  ) u_sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .loaded_i(loaded),
      .valid_o(issue), .mask_o(mask), .index_o(index), .last_word_o(last_word),
      .last_step_o(last_step), .action_o({variable, table_address, result})
  );

  // The same word in the read stage (_r), and in the compute stage (_c).
  reg valid_r, valid_c, ends_r, ends_c, last_step_r, last_step_c, variable_r, variable_c;
  reg [LOG_N:0] length_r, length_c;
  reg [LOG_N-1:0] store_r, store_c, forget_r, forget_c;
  reg [INDEX_BITS-1:0] index_r, index_c;
  reg [RESULT_BITS-1:0] result_r;
  reg [LOG_UNITS:0] skip_c, count_c;
  reg [TAG_BITS-1:0] tag_r, tag_c;
  reg by_signs_c, by_parity_c, below_word_c;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_r, ends_r, store_r, forget_r} <= 0;
      {valid_c, ends_c, store_c, forget_c} <= 0;
    end else if (enable) begin
      {valid_r, ends_r, store_r, forget_r} <= {issue, ends, store, forget};
      {valid_c, ends_c, store_c, forget_c} <= {valid_r, ends_r, store_r, forget_r};
    end
    if (enable) begin
      {last_step_r, variable_r, length_r, index_r} <= {last_step, variable, length, index};
      {last_step_c, variable_c, length_c, index_c} <= {last_step_r, variable_r, length_r, index_r};
      {result_r, tag_r} <= {result, tag};
      {by_signs_c, by_parity_c, skip_c, count_c, tag_c} <= {result_r, tag_r};
      below_word_c <= ~|length_r[LOG_N:LOG_UNITS];
    end
  end

  wire [TABLE_BITS-1:0] node_table;
  wire [2*UNITS*UNIT_BITS-1:0] pairs;
  wire [UNITS*BITS-1:0] checks, messages;
  wire [2*UNITS-1:1] leaf;
  wire [UNITS-1:0] sums;

  ibfec_sc_tables u_tables (
      .clk_i(clk_i), .enable_i(enable), .address_i(table_address), .data_o(node_table)
  );

  ibfec_sc_messages #(
      .LOG_N(LOG_N),
      .LOG_UNITS(LOG_UNITS),
      .CHANNEL_BITS(CHANNEL_BITS),
      .BITS(BITS),
      .UNIT_BITS(UNIT_BITS)
  ) u_messages (
      .clk_i(clk_i), .enable_i(enable),
      .load_i(load), .load_slot_i(load_slot), .load_index_i(load_index), .load_messages_i(messages_i),
      .read_slot_i(slot), .read_length_i(length), .read_index_i(index), .pairs_o(pairs),
      .write_i(valid_c), .write_length_i(length_c), .write_index_i(index_c),
      .write_messages_i(messages)
  );

  ibfec_sc_units #(
      .UNITS(UNITS),
      .IN_BITS(UNIT_BITS),
      .OUT_BITS(BITS),
      .CHECK_KIND(CHECK_KIND),
      .VARIABLE_KIND(VARIABLE_KIND),
      .TABLE_BITS(TABLE_BITS)
  ) u_units (
      .clk_i(clk_i), .enable_i(enable), .pairs_i(pairs), .table_i(node_table),
      .variable_i(variable_c), .sums_i(sums), .checks_o(checks), .messages_o(messages)
  );

  ibfec_sc_leaves #(
      .LOG_UNITS(LOG_UNITS),
      .BITS(BITS),
      .PARITY_LENGTH(PARITY_LENGTH)
  ) u_leaves (
      .clk_i(clk_i), .rst_ni(rst_ni), .step_ends_i(enable && ends_c),
      .length_i(length_c[LOG_UNITS:0]), .by_signs_i(by_signs_c), .by_parity_i(by_parity_c),
      .messages_i(messages), .checks_i(checks), .leaf_o(leaf)
  );

  ibfec_sc_sums #(
      .LOG_N(LOG_N),
      .LOG_UNITS(LOG_UNITS),
      .KEEP_ROOT(SYSTEMATIC)
  ) u_sums (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .issue_index_i(index), .read_index_i(index_r), .index_i(index_c),
      .read_store_i(store_r), .read_forget_i(forget_r), .store_i(store_c), .forget_i(forget_c),
      .below_word_i(below_word_c), .leaf_i(leaf), .sums_o(sums)
  );

  ibfec_sc_emitter #(
      .LOG_UNITS(LOG_UNITS),
      .SYSTEMATIC(SYSTEMATIC),
      .TAG_BITS(TAG_BITS)
  ) u_emitter (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .valid_i(valid_c), .skip_i(skip_c), .count_i(count_c), .last_i(last_step_c), .tag_i(tag_c),
      .sums_i(sums), .leaf_i(leaf),
      .valid_o(valid_o), .bits_o(bits_o), .count_o(count_o), .last_o(last_o), .tag_o(tag_o)
  );
endmodule

`default_nettype wire
