// The control of a folded polar decoder. A word passes three stages: issue; read (_r), where units
// order their pairs; and compute (_c). The program pauses wherever a step needs the one before.
//
// With WINDOWED, the root's halves are the buffer and one window. Each step just below the root then
// waits for a window, and its g lets that window go.
`default_nettype none

module ibfec_sc_pipeline #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter WINDOWED = 0,
    parameter STEPS = 2,
    parameter STEP_ADDRESS_BITS = 1,
    parameter LEVEL_BITS = 3,
    parameter TABLE_ADDRESS_BITS = 1,
    // The fields of a step that say what becomes of its messages.
    parameter RESULT_BITS = 8,
    parameter TAG_BITS = 1
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          enable_i,
    // Issues nothing, and lets the later stages go on.
    input  wire                          hold_i,

    input  wire                          valid_i,
    output wire                          ready_o,
    input  wire                          last_i,
    input  wire [TAG_BITS-1:0]           tag_i,
    output wire                          load_o,
    output wire                          load_slot_o,
    output wire [LOG_N-LOG_UNITS-1:0]    load_index_o,

    output wire                          slot_o,
    // Of the vertex whose messages the step computes. It has one bit set.
    output wire [LOG_N:0]                length_o,
    output wire [LOG_N-LOG_UNITS-1:0]    index_o,
    output wire [TABLE_ADDRESS_BITS-1:0] table_address_o,
    // This is the step's last word.
    output wire                          ends_o,
    output wire [RESULT_BITS-1:0]        result_o,

    output reg                           valid_r, valid_c,
    output reg  [LOG_N:0]                length_r, length_c,
    output reg  [LOG_N-LOG_UNITS-1:0]    index_r, index_c,
    // By level, for ibfec_sc_sums.
    output reg  [LOG_N-1:0]              store_r, store_c, forget_r, forget_c,
    output reg                           ends_c,
    output reg                           last_step_c,
    output reg                           variable_c,
    output reg                           below_word_c,
    output reg  [RESULT_BITS-1:0]        result_c,
    output reg  [TAG_BITS-1:0]           tag_c
);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam [INDEX_BITS-1:0] LAST_WINDOW_WORD = {INDEX_BITS{1'b1}} >> 1;

  wire loaded, issue, last_word, last_step, variable;
  wire [LOG_N-1:0] mask;
  wire [TAG_BITS-1:0] tag;

  assign length_o = {mask, 1'b1} & ~{1'b0, mask};
  // Steps at the root's level only read the finished codeword.
  assign ends_o = issue && last_word && (!length_o[LOG_N] || last_step);
  wire stores = issue && variable;
  wire needs_input = WINDOWED == 0 || length_o[LOG_N-1];

  ibfec_frame_slots #(
      .INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)
  ) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni), .valid_i(valid_i), .ready_o(ready_o),
      .last_i(WINDOWED != 0 ? load_index_o == LAST_WINDOW_WORD : last_i), .tag_i(tag_i),
      .write_o(load_o), .write_slot_o(load_slot_o), .write_index_o(load_index_o),
      .loaded_o(loaded), .read_slot_o(slot_o), .tag_o(tag),
      .release_i(enable_i && ends_o && (WINDOWED != 0 ? variable && length_o[LOG_N-1] : last_step))
  );

  ibfec_sc_sequencer #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .LEVEL_BITS(LEVEL_BITS), .STEPS(STEPS),
      .ADDRESS_BITS(STEP_ADDRESS_BITS), .ACTION_BITS(1 + TABLE_ADDRESS_BITS + RESULT_BITS)
  ) u_sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .loaded_i((loaded || !needs_input) && !hold_i),
      .valid_o(issue), .mask_o(mask), .index_o(index_o), .last_word_o(last_word),
      .last_step_o(last_step), .action_o({variable, table_address_o, result_o})
  );

  reg ends_r, last_step_r, variable_r;
  reg [RESULT_BITS-1:0] result_r;
  reg [TAG_BITS-1:0] tag_r;

  always @(posedge clk_i) begin
    // A flip-flop's reset input does the gating, where a LUT for each bit would otherwise.
    if (!rst_ni || enable_i && !stores) store_r <= 0;
    else if (enable_i) store_r <= length_o[LOG_N-1:0];
    if (!rst_ni || enable_i && !ends_o) {ends_r, forget_r} <= 0;
    else if (enable_i) {ends_r, forget_r} <= {1'b1, mask | {LOG_N{last_step}}};
    valid_r <= rst_ni && (enable_i ? issue : valid_r);
    // Clearing also keeps these out of shift-register cells, whose enable Yosys up to 0.67 drops.
    if (!rst_ni || enable_i && !valid_r) begin
      {valid_c, ends_c, store_c, forget_c} <= 0;
      {last_step_c, result_c, tag_c} <= 0;
    end else if (enable_i) begin
      {valid_c, ends_c, store_c, forget_c} <= {1'b1, ends_r, store_r, forget_r};
      {last_step_c, result_c, tag_c} <= {last_step_r, result_r, tag_r};
    end

    if (enable_i) begin
      {last_step_r, variable_r, length_r, index_r} <= {last_step, variable, length_o, index_o};
      {variable_c, length_c, index_c} <= {variable_r, length_r, index_r};
      result_r <= result_o;
      if (needs_input) tag_r <= tag;
      below_word_c <= ~|length_r[LOG_N:LOG_UNITS];
    end
  end
endmodule

`default_nettype wire
