// A layered LDPC decoder that visits one circulant of UNITS edges in each cycle.
//
// A word of posteriors stays rotated as its last check left it, so one rotator serves. An edge passes
// these stages: 0, the program names it; 1, its word is read; 2, that is rotated, and the old message
// is taken out; 3, its check gathers it. Once the check is whole: 4, a second program names the edge
// again; 5, its new message is put in, and the word is written. A signal's name ends in its stage.
`default_nettype none

module ibfec_layered_folded #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter COUNT_BITS = 3,
    // Words in a block column. Word w has its columns w, w + PARTS, and so on.
    parameter PARTS = 1,
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    // A posterior is stored in SUM_BITS, which may be one too few. It then wraps, and is right again
    // once an old message is taken out.
    parameter SUM_BITS = 8,
    parameter POSTERIOR_BITS = 8,
    parameter NEAR_BITS = 6,
    // Each phase of the iterations has its own tables of values.
    parameter PHASES = 1,
    parameter PHASE_BITS = 1,
    parameter TABLE_BITS = 1,
    // A byte each, the first lowest.
    parameter [(8<<(CHANNEL_BITS-1))-1:0] CHANNEL_VALUES = 0,
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    parameter [(8*PHASES<<(TABLE_BITS+BITS-1))-1:0] VALUES = 0,
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    parameter WORD_BITS = 4,
    parameter SENT_WORD_BITS = 4,
    // Those of a shift's bits that act in stage 1, and all of them.
    parameter EARLY_BITS = 2,
    parameter SHIFT_BITS = 3,
    parameter REPEATS = 0,
    // The program has the steps of a pass, and then those that unload a result.
    parameter PASS_STEPS = 16,
    parameter STEPS = 20,
    parameter STEP_BITS = 5,
    parameter EDGES = 12,
    parameter EDGE_BITS = 4,
    parameter ROW_BITS = 2,
    parameter PLACE_BITS = 2,
    parameter RESULT_BITS = 2,
    parameter RUN_BITS = 2,
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter TAG_BITS = 18
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,

    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,
    input  wire                          valid_i,
    output wire                          ready_o,
    input  wire                          last_i,
    input  wire [TAG_BITS-1:0]           tag_i,

    output wire [UNITS-1:0]              bits_o,
    output wire [COUNT_BITS-1:0]         count_o,
    output wire                          valid_o,
    input  wire                          ready_i,
    output wire                          last_o,
    output wire [TAG_BITS-1:0]           tag_o
);
  localparam PASS_END = PASS_STEPS - 1, UNLOAD_END = STEPS - 1, LAST_EDGE = EDGES - 1;

  wire loaded, releases, start_0, first_pass_0, slot_0, holds_2, unload;
  wire [TAG_BITS-1:0] tag;
  wire [PHASE_BITS-1:0] phase, last_phase;

  // The program rests at its first step.
  reg [STEP_BITS-1:0] step_0;
  reg running_q, unloading_0;
  wire active_0 = running_q || start_0;
  wire ends_pass_0 = step_0 == PASS_END[STEP_BITS-1:0];
  wire ends_unload_0 = step_0 == UNLOAD_END[STEP_BITS-1:0];
  wire goes_on = active_0 && !ends_pass_0 && !ends_unload_0;
  wire [STEP_BITS-1:0] next_step = unload ? PASS_STEPS[STEP_BITS-1:0] : goes_on ? step_0 + 1'b1 : 0;

  ibfec_layered_control #(
      .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP),
      .PHASES(PHASES), .PHASE_BITS(PHASE_BITS), .PHASE_ENDS(PHASE_ENDS), .TAG_BITS(TAG_BITS)
  ) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .loaded_i(loaded), .tag_i(tag), .release_o(releases),
      .start_o(start_0), .first_o(first_pass_0), .slot_o(slot_0), .ended_i(ends_pass_0), .holds_i(holds_2),
      .phase_o(phase), .last_phase_o(last_phase),
      .unload_o(unload), .unloaded_i(ends_unload_0), .tag_o(tag_o), .sent_i(valid_o && ready_i && last_o)
  );

  wire reads_0, is_check_0, last_0, is_fresh_0, is_punctured_0, is_handed_0;
  wire [WORD_BITS-1:0] word_0;
  wire [SHIFT_BITS-1:0] shift_0, final_shift_0;
  wire [EDGE_BITS-1:0] edge_0;
  wire [PLACE_BITS-1:0] place_0;
  wire [TABLE_BITS-1:0] table_0;

  ibfec_layered_reads u_reads (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(next_step),
      .data_o({reads_0, is_check_0, last_0, is_fresh_0, is_punctured_0, is_handed_0,
               word_0, shift_0, final_shift_0, edge_0, place_0, table_0})
  );

  // The second program rests at the first edge of the next row to be whole.
  wire last_4;
  wire [WORD_BITS-1:0] word_4;
  wire [PLACE_BITS-1:0] place_4;
  wire [TABLE_BITS-1:0] table_4;
  wire [SHIFT_BITS-1:0] handing_4;
  reg [EDGE_BITS-1:0] edge_4, edge_5;
  reg whole_4, answering_q;
  wire valid_4 = whole_4 || answering_q;
  wire ends_4 = edge_4 == LAST_EDGE[EDGE_BITS-1:0];
  wire [EDGE_BITS-1:0] next_edge = !valid_4 ? edge_4 : ends_4 ? 0 : edge_4 + 1'b1;

  ibfec_layered_writes u_writes (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(next_edge),
      .data_o({last_4, word_4, place_4, table_4, handing_4})
  );

  reg valid_1, valid_2, valid_3, valid_5, last_1, last_2, last_3, first_3, unloads_1, unloads_2, ends_1, ends_2;
  reg is_check_1, silent_1, from_channel_1, is_zero_1, is_handed_1, is_handed_2, slot_4, slot_5;
  reg [ROW_BITS-1:0] row_0, row_4, row_5;
  reg [WORD_BITS-1:0] word_5;
  reg [SHIFT_BITS-1:0] shift_1, final_shift_1, handing_5;
  reg [SHIFT_BITS-1:EARLY_BITS] shift_2;
  reg [PLACE_BITS-1:0] place_1, place_2, place_3;
  reg [TABLE_BITS-1:0] table_1, table_5;
  reg [PHASE_BITS-1:0] phase_4, phase_5;
  wire valid_0 = active_0 && reads_0 && !unloading_0;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {step_0, running_q, unloading_0, edge_4, answering_q, row_0, row_4, slot_4} <= 0;
      {valid_1, valid_2, valid_3, whole_4, valid_5, unloads_1, unloads_2} <= 7'd0;
      first_3 <= 1'b1;
    end else begin
      {step_0, running_q, edge_4} <= {next_step, unload || goes_on, next_edge};
      unloading_0 <= unload || unloading_0 && goes_on;
      answering_q <= valid_4 && !last_4;
      if (valid_0 && last_0) row_0 <= ends_pass_0 ? 0 : row_0 + 1'b1;
      if (valid_4 && last_4) {row_4, slot_4} <= ends_4 ? {{ROW_BITS{1'b0}}, !slot_4} : {row_4 + 1'b1, slot_4};
      {valid_1, valid_2, valid_3, whole_4, valid_5} <= {valid_0, valid_1, valid_2, valid_3 && last_3, valid_4};
      {unloads_1, unloads_2} <= {unloading_0 && reads_0, unloads_1};
      if (valid_3) first_3 <= last_3;
    end
    {last_1, is_check_1, is_handed_1, ends_1} <= {last_0, is_check_0, is_handed_0, ends_unload_0};
    {silent_1, from_channel_1, is_zero_1} <= first_pass_0 ? {1'b1, is_fresh_0, is_punctured_0} : 3'd0;
    shift_1 <= is_fresh_0 && !first_pass_0 ? final_shift_0 : shift_0;
    {final_shift_1, place_1, table_1} <= {final_shift_0, place_0, table_0};
    {last_2, is_handed_2, ends_2, shift_2, place_2} <=
        {last_1, is_handed_1, ends_1, shift_1[SHIFT_BITS-1:EARLY_BITS], place_1};
    {last_3, place_3} <= {last_2, place_2};
    // A pass's last row is written after the next pass has begun.
    if (valid_3 && last_3) phase_4 <= phase;
    phase_5 <= phase_4;
    {edge_5, row_5, slot_5, word_5, table_5, handing_5} <= {edge_4, row_4, slot_4, word_4, table_4, handing_4};
  end

  wire [UNITS*SUM_BITS-1:0] received_1, stored_1, turned_1, posteriors_2, posteriors_5;
  reg [UNITS*SUM_BITS-1:0] turned_2;
  wire [UNITS-1:0] decisions_5;

  ibfec_layered_channel #(
      .UNITS(UNITS), .PARTS(PARTS), .WORD_BITS(SENT_WORD_BITS), .BITS(CHANNEL_BITS), .SUM_BITS(SUM_BITS),
      .VALUES(CHANNEL_VALUES), .TAG_BITS(TAG_BITS)
  ) u_channel (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .messages_i(messages_i), .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .loaded_o(loaded), .tag_o(tag), .release_i(releases),
      .word_i(word_0[SENT_WORD_BITS-1:0]), .posteriors_o(received_1)
  );

  ibfec_ram #(
      .WIDTH(UNITS * SUM_BITS), .ADDRESS_BITS(WORD_BITS), .WRITE_FIRST(1)
  ) u_posteriors (
      .clk_i(clk_i), .write_i(valid_5), .write_address_i(word_5), .write_data_i(posteriors_5),
      .read_i(1'b1), .read_address_i(word_0), .read_data_o(stored_1)
  );

  ibfec_rotator #(
      .LANES(UNITS), .BITS(SUM_BITS), .SHIFT_BITS(EARLY_BITS)
  ) u_early (
      .items_i(from_channel_1 ? received_1 : stored_1), .shift_i(shift_1[EARLY_BITS-1:0]), .items_o(turned_1)
  );

  always @(posedge clk_i) turned_2 <= is_zero_1 ? 0 : turned_1;

  ibfec_rotator #(
      .LANES(UNITS), .BITS(SUM_BITS), .SHIFT_BITS(SHIFT_BITS - EARLY_BITS), .STEP(1 << EARLY_BITS)
  ) u_late (
      .items_i(turned_2), .shift_i(shift_2), .items_o(posteriors_2)
  );

  ibfec_layered_units #(
      .LANES(UNITS), .BITS(BITS), .SUM_BITS(SUM_BITS), .POSTERIOR_BITS(POSTERIOR_BITS),
      .NEAR_BITS(NEAR_BITS), .THRESHOLDS(THRESHOLDS),
      .TABLES(PHASES << TABLE_BITS), .TABLE_BITS(PHASE_BITS + TABLE_BITS), .VALUES(VALUES),
      .ROW_BITS(ROW_BITS), .EDGE_BITS(EDGE_BITS), .PLACE_BITS(PLACE_BITS), .REPEATS(REPEATS), .SHIFT_BITS(SHIFT_BITS)
  ) u_units (
      .clk_i(clk_i), .row_0(row_0), .edge_0(edge_0), .table_1({last_phase, table_1}), .silent_1(silent_1),
      .posteriors_2(posteriors_2), .is_handed_2(is_handed_2),
      .valid_3(valid_3), .first_3(first_3), .place_3(place_3), .whole_4(whole_4), .place_4(place_4),
      .valid_5(valid_5), .row_5(row_5), .edge_5(edge_5), .table_5({phase_5, table_5}), .handing_5(handing_5),
      .posteriors_5(posteriors_5), .decisions_5(decisions_5)
  );

  ibfec_layered_decisions #(
      .UNITS(UNITS), .UNIT_BITS(UNIT_BITS), .COUNT_BITS(COUNT_BITS), .PARTS(PARTS), .WORD_BITS(WORD_BITS),
      .EARLY_BITS(EARLY_BITS), .SHIFT_BITS(SHIFT_BITS), .RESULT_BITS(RESULT_BITS), .RUN_BITS(RUN_BITS)
  ) u_decisions (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .write_i(valid_5), .write_address_i({slot_5, word_5}), .decisions_i(decisions_5),
      .start_0(start_0), .address_0({slot_0 == unloading_0, word_0}), .shift_1(final_shift_1),
      .checks_1(valid_1 && is_check_1), .last_1(last_1), .holds_2(holds_2),
      .unloads_2(unloads_2), .ends_2(ends_2),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
