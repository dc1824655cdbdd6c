// The control path of the folded polar processor. It takes frames in, runs the program, and carries
// each step's control signals and table along three stages:
//   s0  Issue. The word's addresses go to the memories.
//   s1  Read. The units order their pairs of inputs.
//   s2  Compute. The units finish an f or a g, and the results are written.
//
// Nothing here detects hazards. The program pauses wherever a step needs the one before it.
`default_nettype none

module ibfec_polar_pipeline #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    // With 1, the root's halves are a sliding window's buffer and one window. Each step just below
    // the root then waits for a window, and its g releases that window.
    parameter WINDOWED = 0,
    parameter STEPS = 2,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    // The width of a step's action, which is its fields {leaf, skip, count}.
    parameter ACTION_BITS = 8,
    parameter TAG_BITS = 1
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       enable_i,
    // While this is high, nothing is issued, but the later stages go on.
    input  wire                       hold_i,

    // This is the input stream's handshake, and where its word is to be stored.
    input  wire                       valid_i,
    output wire                       ready_o,
    input  wire                       last_i,
    input  wire [TAG_BITS-1:0]        tag_i,
    output wire                       load_o,
    output wire                       load_slot_o,
    output wire [LOG_N-LOG_UNITS-1:0] load_index_o,

    output wire                       slot_s0_o,
    // The length of the vertex whose messages the step computes. It is one-hot.
    output wire [LOG_N:0]             length_s0_o,
    output wire [LOG_N-LOG_UNITS-1:0] index_s0_o,
    // This is the step's last word.
    output wire                       step_end_s0_o,
    output wire [ACTION_BITS-1:0]     action_s0_o,

    output reg                        valid_s1_o,
    output reg  [LOG_N:0]             length_s1_o,
    output reg  [LOG_N-LOG_UNITS-1:0] index_s1_o,
    // These have a bit for each level, and ibfec_polar_partial_sums describes them.
    output reg  [LOG_N-1:0]           store_s1_o,
    output reg  [LOG_N-1:0]           clear_s1_o,
    output wire [TABLE_BITS-1:0]      table_s1_o,

    output reg                        valid_s2_o,
    output reg  [LOG_N:0]             length_s2_o,
    output reg  [LOG_N-LOG_UNITS-1:0] index_s2_o,
    output reg  [LOG_N-1:0]           store_s2_o,
    output reg  [LOG_N-1:0]           clear_s2_o,
    output reg                        step_end_s2_o,
    output reg                        last_step_s2_o,
    output reg                        is_g_s2_o,
    // The vertex is shorter than a word.
    output reg                        subword_s2_o,
    output reg  [ACTION_BITS-1:0]     action_s2_o,
    output reg  [TAG_BITS-1:0]        tag_s2_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam TABLE_ADDRESS_BITS = bits_for(TABLES - 1);
  localparam [INDEX_BITS-1:0] LAST_WINDOW_WORD = {INDEX_BITS{1'b1}} >> 1;

  wire loaded, valid_s0, last_word_s0, last_step_s0, is_g_s0;
  wire [LOG_N-1:0] mask_s0;
  wire [TABLE_ADDRESS_BITS-1:0] table_address_s0;
  wire [TAG_BITS-1:0] tag_s0;

  assign length_s0_o = {mask_s0, 1'b1} & ~{1'b0, mask_s0};
  // Steps at the root's level only read the finished codeword, so only the last of them counts.
  assign step_end_s0_o = valid_s0 && last_word_s0 && (!length_s0_o[LOG_N] || last_step_s0);
  wire stores_s0 = valid_s0 && is_g_s0;
  wire needs_input_s0 = WINDOWED == 0 || length_s0_o[LOG_N-1];
  wire releases_s0 = WINDOWED != 0 ? is_g_s0 && length_s0_o[LOG_N-1] : last_step_s0;

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni), .valid_i(valid_i), .ready_o(ready_o),
      .last_i(WINDOWED != 0 ? load_index_o == LAST_WINDOW_WORD : last_i), .tag_i(tag_i),
      .write_o(load_o), .write_slot_o(load_slot_o), .write_index_o(load_index_o),
      .loaded_o(loaded), .read_slot_o(slot_s0_o), .tag_o(tag_s0),
      .release_i(enable_i && step_end_s0_o && releases_s0)
  );

  ibfec_polar_sequencer #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .STEPS(STEPS),
      .FIELD_BITS(1 + TABLE_ADDRESS_BITS + ACTION_BITS)
  ) u_sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .run_i((loaded || !needs_input_s0) && !hold_i),
      .valid_o(valid_s0), .mask_o(mask_s0), .index_o(index_s0_o), .last_word_o(last_word_s0),
      .last_step_o(last_step_s0), .fields_o({is_g_s0, table_address_s0, action_s0_o})
  );

  ibfec_polar_tables u_tables (
      .clk_i(clk_i), .enable_i(enable_i), .address_i(table_address_s0), .data_o(table_s1_o)
  );

  reg step_end_s1, last_step_s1, is_g_s1;
  reg [ACTION_BITS-1:0] action_s1;
  reg [TAG_BITS-1:0] tag_s1;

  always @(posedge clk_i) begin
    // A flip-flop's reset input does the gating, which would otherwise take a LUT for each bit.
    if (!rst_ni || enable_i && !stores_s0) store_s1_o <= 0;
    else if (enable_i) store_s1_o <= length_s0_o[LOG_N-1:0];

    if (!rst_ni || enable_i && !step_end_s0_o) begin
      step_end_s1 <= 1'b0;
      clear_s1_o <= 0;
    end else if (enable_i) begin
      step_end_s1 <= 1'b1;
      clear_s1_o <= mask_s0 | {LOG_N{last_step_s0}};
    end

    valid_s1_o <= rst_ni && (enable_i ? valid_s0 : valid_s1_o);
    if (enable_i) begin
      last_step_s1 <= last_step_s0;
      is_g_s1 <= is_g_s0;
      length_s1_o <= length_s0_o;
      index_s1_o <= index_s0_o;
      action_s1 <= action_s0_o;
      if (needs_input_s0) tag_s1 <= tag_s0;
    end
  end

  always @(posedge clk_i) begin
    // Clearing also keeps these out of shift-register cells, whose enable Yosys up to 0.67 drops.
    if (!rst_ni || enable_i && !valid_s1_o) begin
      valid_s2_o <= 1'b0;
      step_end_s2_o <= 1'b0;
      store_s2_o <= 0;
      clear_s2_o <= 0;
      last_step_s2_o <= 1'b0;
      action_s2_o <= 0;
      tag_s2_o <= 0;
    end else if (enable_i) begin
      valid_s2_o <= 1'b1;
      step_end_s2_o <= step_end_s1;
      store_s2_o <= store_s1_o;
      clear_s2_o <= clear_s1_o;
      last_step_s2_o <= last_step_s1;
      action_s2_o <= action_s1;
      tag_s2_o <= tag_s1;
    end

    if (enable_i) begin
      is_g_s2_o <= is_g_s1;
      length_s2_o <= length_s1_o;
      index_s2_o <= index_s1_o;
      subword_s2_o <= ~|length_s1_o[LOG_N:LOG_UNITS];
    end
  end
endmodule

`default_nettype wire
