// An LDPC decoder with the layered schedule, for a quasi-cyclic code. It visits one circulant of
// UNITS edges in each cycle. Here that is called an edge, a row is UNITS check nodes, and a word is
// the posteriors of UNITS variable nodes.
//
// A word stays rotated as the last row left it, so one rotator serves, and none rotates it back.
//
// A signal's suffix is its pipeline stage. An edge enters s4 once its row has passed s3.
//   s0  The read program names the edge.
//   s1  Its word is read, and rotated by the low bits of its shift.
//   s2  The rotation is finished, and the old check-to-variable (c2v) message is subtracted.
//   s3  The variable-to-check (v2c) value is quantized, and its row's minima are updated.
//   s4  The write program names the edge again.
//   s5  The new c2v message is added, and the word is written.
`default_nettype none

module ibfec_layered_folded #(
    // The number of check nodes that work at once. It divides the lifting size.
    parameter UNITS = 4,
    // The number of words in a block column. Word w has its columns w, w + COLUMN_WORDS, and so on.
    parameter COLUMN_WORDS = 1,
    // The width of a c2v message, with its sign.
    parameter BITS = 4,
    // The width of a channel message, with its sign.
    parameter CHANNEL_BITS = 4,
    // The width of a v2c value. A posterior is stored in as many bits, which may be one too few. It
    // then wraps around, and is right again once an old c2v message has been subtracted.
    parameter V2C_BITS = 8,
    // The width that holds every posterior. The hard decisions are taken at this width.
    parameter POSTERIOR_BITS = 8,
    // The number of phases, which are ranges of iterations that each have their own tables.
    parameter PHASES = 1,
    // The number of translation tables in each phase. A row's degree decides which one it uses.
    parameter TABLES = 1,
    // The number of words of posteriors.
    parameter WORDS = 16,
    // The number of words that a frame has. Any later ones are punctured.
    parameter SENT_WORDS = 16,
    // With 1, a row may have several edges in one word. Each then forwards its sum to the next.
    parameter FORWARDING = 0,
    // The number of steps in one pass over the layers. They come first in the read program.
    parameter PASS_STEPS = 16,
    // The number of all steps in the read program. Those after a pass unload a result.
    parameter STEPS = 20,
    // The number of edges, which is also the length of the write program.
    parameter EDGES = 12,
    // The number of rows.
    parameter ROWS = 4,
    // The number of entries in the buffer where v2c values wait between s3 and s5.
    parameter BUFFER_ENTRIES = 4,
    // The number of words in the block columns that have message bits.
    parameter RESULT_WORDS = 4,
    // The number of runs of message bits in ibfec_message_runs.
    parameter RUNS = 4,
    // The most iterations that a frame may take.
    parameter ITERATIONS = 10,
    // With 1, a frame ends once its syndrome is zero.
    parameter EARLY_STOP = 1,
    // The translated value of each channel magnitude, as bytes with the first lowest.
    parameter [(8<<(CHANNEL_BITS-1))-1:0] CHANNEL_VALUES = 0,
    // The thresholds that quantize the absolute value of a v2c, as bytes with the first lowest.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    // The translated value of each c2v magnitude, as bytes with the first lowest, for each table of
    // each phase. Each phase is padded to a power of two of tables, and to at least two.
    parameter [(8*PHASES<<(bits_for(TABLES-1)+BITS-1))-1:0] VALUES = 0,
    // The last iteration of each phase, as bytes with the first lowest. The last phase has a 0.
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    // The width of the tag. Its top 8 bits bring the iteration limit in, and take the iterations
    // used out. The next bit takes out whether the syndrome is zero, and the rest passes through.
    parameter TAG_BITS = 18,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(UNITS)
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
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam PHASE_BITS = bits_for(PHASES - 1);
  localparam TABLE_BITS = bits_for(TABLES - 1);
  localparam INDEX_BITS = bits_for(WORDS - 1);
  localparam SENT_INDEX_BITS = bits_for(SENT_WORDS - 1);
  localparam STEP_BITS = bits_for(STEPS - 1);
  localparam EDGE_BITS = bits_for(EDGES - 1);
  localparam ROW_BITS = bits_for(ROWS - 1);
  localparam ENTRY_BITS = bits_for(BUFFER_ENTRIES - 1);
  // A shift has at least 3 bits, so that each of the rotator's two stages has some.
  localparam SHIFT_BITS = UNITS > 8 ? bits_for(UNITS - 1) : 3;
  // Its low FINE_BITS act in s1. That number is even, since two bits make one six-input LUT.
  localparam integer FINE_BITS = (SHIFT_BITS + 1) / 4 * 2;
  localparam LAST_PASS_STEP = PASS_STEPS - 1;
  localparam LAST_STEP = STEPS - 1;
  localparam LAST_EDGE = EDGES - 1;

  wire loaded, release_frame, start_s0, first_iteration_s0, bank_s0, syndrome_zero_s2, unload;
  wire [TAG_BITS-1:0] tag;
  wire [PHASE_BITS-1:0] phase, previous_phase;

  // Between passes, the read program waits at its first step.
  reg [STEP_BITS-1:0] step_s0;
  reg running_q, unloading_s0;
  wire active_s0 = running_q || start_s0;
  wire pass_end_s0 = step_s0 == LAST_PASS_STEP[STEP_BITS-1:0];
  wire unload_end_s0 = step_s0 == LAST_STEP[STEP_BITS-1:0];
  wire advance = active_s0 && !pass_end_s0 && !unload_end_s0;
  wire [STEP_BITS-1:0] next_step =
      unload ? PASS_STEPS[STEP_BITS-1:0] : advance ? step_s0 + 1'b1 : 0;

  ibfec_layered_control #(
      .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP), .PHASES(PHASES), .PHASE_ENDS(PHASE_ENDS),
      .TAG_BITS(TAG_BITS)
  ) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .loaded_i(loaded), .tag_i(tag), .release_o(release_frame),
      .start_o(start_s0), .first_iteration_o(first_iteration_s0), .bank_o(bank_s0),
      .phase_o(phase), .previous_phase_o(previous_phase),
      .pass_end_i(pass_end_s0), .syndrome_zero_i(syndrome_zero_s2),
      .unload_o(unload), .unloaded_i(unload_end_s0), .tag_o(tag_o),
      .sent_i(valid_o && ready_i && last_o)
  );

  wire reads_s0, is_check_s0, last_s0, is_first_use_s0, is_punctured_s0, is_forwarded_s0;
  wire [INDEX_BITS-1:0] word_s0;
  wire [SHIFT_BITS-1:0] shift_s0, final_shift_s0;
  wire [EDGE_BITS-1:0] edge_s0;
  wire [ENTRY_BITS-1:0] entry_s0;
  wire [TABLE_BITS-1:0] table_s0;

  ibfec_layered_read_program u_read_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(next_step),
      .data_o({reads_s0, is_check_s0, last_s0, is_first_use_s0, is_punctured_s0, is_forwarded_s0,
               word_s0, shift_s0, final_shift_s0, edge_s0, entry_s0, table_s0})
  );

  // The write program waits at the first edge of a row until that row is complete.
  wire last_s4;
  wire [INDEX_BITS-1:0] word_s4;
  wire [ENTRY_BITS-1:0] entry_s4;
  wire [TABLE_BITS-1:0] table_s4;
  wire [SHIFT_BITS-1:0] forward_shift_s4;
  reg [EDGE_BITS-1:0] edge_s4, edge_s5;
  reg row_complete_s4, writing_row_q;
  wire valid_s4 = row_complete_s4 || writing_row_q;
  wire pass_end_s4 = edge_s4 == LAST_EDGE[EDGE_BITS-1:0];
  wire [EDGE_BITS-1:0] next_edge = !valid_s4 ? edge_s4 : pass_end_s4 ? 0 : edge_s4 + 1'b1;

  ibfec_layered_write_program u_write_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(next_edge),
      .data_o({last_s4, word_s4, entry_s4, table_s4, forward_shift_s4})
  );

  reg valid_s1, valid_s2, valid_s3, valid_s5, last_s1, last_s2, last_s3, first_s3;
  reg unload_s1, unload_s2, unload_end_s1, unload_end_s2, bank_s4, bank_s5;
  reg is_check_s1, first_iteration_s1, from_channel_s1, is_punctured_s1;
  reg is_forwarded_s1, is_forwarded_s2;
  reg [ROW_BITS-1:0] row_s0, row_s4, row_s5;
  reg [INDEX_BITS-1:0] word_s5;
  reg [SHIFT_BITS-1:0] shift_s1, final_shift_s1, forward_shift_s5;
  reg [SHIFT_BITS-1:FINE_BITS] shift_s2;
  reg [ENTRY_BITS-1:0] entry_s1, entry_s2, entry_s3;
  reg [TABLE_BITS-1:0] table_s1, table_s5;
  reg [PHASE_BITS-1:0] phase_s4, phase_s5;
  wire valid_s0 = active_s0 && reads_s0 && !unloading_s0;

  // These are the counters of the two programs.
  always @(posedge clk_i) begin
    if (!rst_ni) begin
      step_s0 <= 0;
      running_q <= 1'b0;
      unloading_s0 <= 1'b0;
      row_s0 <= 0;
      edge_s4 <= 0;
      writing_row_q <= 1'b0;
      row_s4 <= 0;
      bank_s4 <= 1'b0;
    end else begin
      step_s0 <= next_step;
      running_q <= unload || advance;
      unloading_s0 <= unload || unloading_s0 && advance;
      if (valid_s0 && last_s0) row_s0 <= pass_end_s0 ? 0 : row_s0 + 1'b1;
      edge_s4 <= next_edge;
      writing_row_q <= valid_s4 && !last_s4;
      if (valid_s4 && last_s4) begin
        row_s4 <= pass_end_s4 ? {ROW_BITS{1'b0}} : row_s4 + 1'b1;
        if (pass_end_s4) bank_s4 <= !bank_s4;
      end
    end
  end

  // These say what each stage holds.
  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_s1 <= 1'b0;
      unload_s1 <= 1'b0;
      valid_s2 <= 1'b0;
      unload_s2 <= 1'b0;
      valid_s3 <= 1'b0;
      first_s3 <= 1'b1;
      row_complete_s4 <= 1'b0;
      valid_s5 <= 1'b0;
    end else begin
      valid_s1 <= valid_s0;
      unload_s1 <= unloading_s0 && reads_s0;
      valid_s2 <= valid_s1;
      unload_s2 <= unload_s1;
      valid_s3 <= valid_s2;
      if (valid_s3) first_s3 <= last_s3;
      row_complete_s4 <= valid_s3 && last_s3;
      valid_s5 <= valid_s4;
    end
  end

  // These carry an edge's fields along, and need no reset.
  always @(posedge clk_i) begin
    last_s1 <= last_s0;
    is_check_s1 <= is_check_s0;
    is_forwarded_s1 <= is_forwarded_s0;
    unload_end_s1 <= unload_end_s0;
    first_iteration_s1 <= first_iteration_s0;
    from_channel_s1 <= first_iteration_s0 ? is_first_use_s0 : 1'b0;
    is_punctured_s1 <= first_iteration_s0 ? is_punctured_s0 : 1'b0;
    // At its first use in a later iteration, a word is still rotated as the pass before left it.
    shift_s1 <= is_first_use_s0 && !first_iteration_s0 ? final_shift_s0 : shift_s0;
    final_shift_s1 <= final_shift_s0;
    entry_s1 <= entry_s0;
    table_s1 <= table_s0;

    last_s2 <= last_s1;
    is_forwarded_s2 <= is_forwarded_s1;
    unload_end_s2 <= unload_end_s1;
    shift_s2 <= shift_s1[SHIFT_BITS-1:FINE_BITS];
    entry_s2 <= entry_s1;

    last_s3 <= last_s2;
    entry_s3 <= entry_s2;

    // A pass's last row is written after the next pass has begun, so each row keeps its phase.
    if (valid_s3 && last_s3) phase_s4 <= phase;

    phase_s5 <= phase_s4;
    edge_s5 <= edge_s4;
    row_s5 <= row_s4;
    bank_s5 <= bank_s4;
    word_s5 <= word_s4;
    table_s5 <= table_s4;
    forward_shift_s5 <= forward_shift_s4;
  end

  wire [UNITS*V2C_BITS-1:0] channel_s1, stored_s1, fine_rotated_s1, posteriors_s2, posteriors_s5;
  reg [UNITS*V2C_BITS-1:0] fine_rotated_s2;
  wire [UNITS-1:0] decisions_s5;

  ibfec_layered_channel_memory #(
      .UNITS(UNITS), .COLUMN_WORDS(COLUMN_WORDS), .INDEX_BITS(SENT_INDEX_BITS), .BITS(CHANNEL_BITS),
      .VALUE_BITS(V2C_BITS), .VALUES(CHANNEL_VALUES), .TAG_BITS(TAG_BITS)
  ) u_channel (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .messages_i(messages_i), .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .loaded_o(loaded), .tag_o(tag), .release_i(release_frame),
      .word_s0_i(word_s0[SENT_INDEX_BITS-1:0]), .llrs_s1_o(channel_s1)
  );

  ibfec_ram #(.WIDTH(UNITS * V2C_BITS), .ADDRESS_BITS(INDEX_BITS), .WRITE_FIRST(1)) u_posteriors (
      .clk_i(clk_i), .write_i(valid_s5), .write_address_i(word_s5), .write_data_i(posteriors_s5),
      .read_i(1'b1), .read_address_i(word_s0), .read_data_o(stored_s1)
  );

  ibfec_rotator #(.LANES(UNITS), .BITS(V2C_BITS), .SHIFT_BITS(FINE_BITS)) u_fine_rotator (
      .items_i(from_channel_s1 ? channel_s1 : stored_s1), .shift_i(shift_s1[FINE_BITS-1:0]),
      .items_o(fine_rotated_s1)
  );

  always @(posedge clk_i) fine_rotated_s2 <= is_punctured_s1 ? 0 : fine_rotated_s1;

  ibfec_rotator #(
      .LANES(UNITS), .BITS(V2C_BITS), .SHIFT_BITS(SHIFT_BITS - FINE_BITS), .STEP(1 << FINE_BITS)
  ) u_coarse_rotator (
      .items_i(fine_rotated_s2), .shift_i(shift_s2), .items_o(posteriors_s2)
  );

  ibfec_layered_units #(
      .LANES(UNITS), .BITS(BITS), .V2C_BITS(V2C_BITS), .POSTERIOR_BITS(POSTERIOR_BITS),
      .THRESHOLDS(THRESHOLDS), .TABLES(PHASES << TABLE_BITS), .SELECT_BITS(PHASE_BITS + TABLE_BITS),
      .VALUES(VALUES), .ROW_BITS(ROW_BITS), .EDGE_BITS(EDGE_BITS), .ENTRY_BITS(ENTRY_BITS),
      .FORWARDING(FORWARDING), .SHIFT_BITS(SHIFT_BITS)
  ) u_units (
      .clk_i(clk_i), .row_s0_i(row_s0), .edge_s0_i(edge_s0),
      .table_s1_i({previous_phase, table_s1}), .first_iteration_s1_i(first_iteration_s1),
      .posteriors_s2_i(posteriors_s2), .is_forwarded_s2_i(is_forwarded_s2),
      .valid_s3_i(valid_s3), .first_s3_i(first_s3), .entry_s3_i(entry_s3),
      .row_complete_s4_i(row_complete_s4), .entry_s4_i(entry_s4),
      .valid_s5_i(valid_s5), .row_s5_i(row_s5), .edge_s5_i(edge_s5),
      .table_s5_i({phase_s5, table_s5}), .forward_shift_s5_i(forward_shift_s5),
      .posteriors_s5_o(posteriors_s5), .decisions_s5_o(decisions_s5)
  );

  // A pass checks the bank that it does not write. Unloading reads the bank that was just checked.
  wire read_bank_s0 = bank_s0 == unloading_s0;

  ibfec_layered_decisions #(
      .UNITS(UNITS), .COLUMN_WORDS(COLUMN_WORDS), .INDEX_BITS(INDEX_BITS), .SHIFT_BITS(SHIFT_BITS),
      .FINE_BITS(FINE_BITS), .RESULT_WORDS(RESULT_WORDS), .RUNS(RUNS)
  ) u_decisions (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .write_i(valid_s5), .write_address_i({bank_s5, word_s5}), .decisions_i(decisions_s5),
      .start_s0_i(start_s0), .address_s0_i({read_bank_s0, word_s0}),
      .shift_s1_i(final_shift_s1), .check_s1_i(valid_s1 && is_check_s1), .last_s1_i(last_s1),
      .syndrome_zero_s2_o(syndrome_zero_s2),
      .unload_s2_i(unload_s2), .unload_end_s2_i(unload_end_s2),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
