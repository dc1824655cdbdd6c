// Belief propagation on a polar code, with 2^LOG_UNITS blocks. ibfec_bp_program is one iteration: a
// sweep left, from the channel to u, and one right. The decisions on u go right with the messages,
// and each stage encodes them a level further.
//
// A step passes these stages: 0, it is fetched; 1, the levels are read; 2, its messages are chosen;
// 3 and 4, the blocks work; 5, the results are written. The program waits wherever it needs those.
`default_nettype none

module ibfec_bp_folded #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter STAGE_BITS = 3,
    parameter SYSTEMATIC = 0,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    parameter STEPS = 2,
    parameter STEP_BITS = 1,
    // Enough to count half of a level's words, and at least 1.
    parameter PAIR_BITS = 4,
    parameter RUN_BITS = 2,
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter TAG_BITS = 18
) (
    input  wire                                 clk_i,
    input  wire                                 rst_ni,

    input  wire [(CHANNEL_BITS<<LOG_UNITS)-1:0] messages_i,
    input  wire                                 valid_i,
    output wire                                 ready_o,
    input  wire                                 last_i,
    input  wire [TAG_BITS-1:0]                  tag_i,

    output wire [(2<<LOG_UNITS)-1:0]            bits_o,
    output wire [LOG_UNITS+1:0]                 count_o,
    output wire                                 valid_o,
    input  wire                                 ready_i,
    output wire                                 last_o,
    output wire [TAG_BITS-1:0]                  tag_o
);
  localparam UNITS = 1 << LOG_UNITS, LANES = 2 * UNITS, WORD_BITS = LOG_N - LOG_UNITS;
  localparam TOP = LOG_N - 1, LAST_STEP = STEPS - 1;

  wire load, load_slot, loaded, slot, idle, running, done, crc_holds;
  wire [WORD_BITS-1:0] load_word;
  wire [TAG_BITS-1:0] tag;
  wire [7:0] iterations;
  reg agrees_q, crc_held_q, is_first_q;

  // By stage: whether it holds a step, and whether that is an iteration's last.
  reg [5:1] valid_q;
  reg [6:1] last_q;
  reg [STEP_BITS-1:0] step_q;
  reg issued_q;
  // Eight iterations make a phase.
  reg [2:0] phase_q;

  wire has_left = valid_o && ready_i && last_o;
  assign tag_o = {iterations, crc_held_q, tag[TAG_BITS-10:0]};

  ibfec_frame_slots #(
      .INDEX_BITS(WORD_BITS), .TAG_BITS(TAG_BITS)
  ) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_word),
      .loaded_o(loaded), .read_slot_o(slot), .tag_o(tag), .release_i(has_left)
  );

  ibfec_iteration_control #(
      .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP)
  ) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .start_i(loaded), .limit_i(tag[TAG_BITS-1-:8]),
      .step_i(last_q[6]), .converged_i(agrees_q && crc_holds), .release_i(has_left),
      .idle_o(idle), .running_o(running), .done_o(done), .iterations_o(iterations)
  );

  wire valid_0 = running && !issued_q;
  wire last_0 = valid_0 && step_q == LAST_STEP[STEP_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni || idle) begin
      {valid_q, last_q, issued_q} <= 0;
    end else begin
      {valid_q, last_q} <= {valid_q[4:1], valid_0, last_q[5:1], last_0};
      issued_q <= last_0 || issued_q && !last_q[6];
    end
    step_q <= valid_0 && !last_0 ? step_q + 1'b1 : 0;
    is_first_q <= idle || is_first_q && !last_q[6];
    if (last_q[6]) crc_held_q <= crc_holds;
    if (idle || last_q[6]) phase_q <= idle ? 3'd0 : iterations[5:3];
  end

  // The fields of a step.
  wire left_1, right_1;
  wire [STAGE_BITS-1:0] stage_1;
  wire [2*WORD_BITS-1:0] words_1;
  wire [1:0] unknown_1;
  wire [LANES-1:0] frozen_1;
  reg [5:2] left_q, right_q;
  reg [STAGE_BITS-1:0] stage_2, stage_3, stage_4, stage_5;
  reg [2*WORD_BITS-1:0] words_2, words_3, words_4, words_5;
  reg [1:0] unknown_2;
  reg [LANES-1:0] frozen_2;

  ibfec_bp_program u_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(step_q),
      .data_o({left_1, right_1, stage_1, words_1, unknown_1, frozen_1})
  );

  wire [LANES*BITS-1:0] upper_2, stored_2, lower_2, results_5;
  wire [LANES-1:0] bits_2, signs_5, stored_bits_5;
  reg [LANES*BITS-1:0] moving_3, opposing_3, opposing_4, opposing_5;
  // Going right, the encoded decisions. Going left, where a sign is a decision.
  reg [LANES-1:0] bits_3, bits_4, bits_5;

  wire goes_left_5 = valid_q[5] && left_q[5];
  wire reaches_x_5 = valid_q[5] && right_q[5] && stage_5 == TOP[STAGE_BITS-1:0];

  ibfec_bp_levels #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .CHANNEL_BITS(CHANNEL_BITS), .BITS(BITS),
      .STAGE_BITS(STAGE_BITS)
  ) u_levels (
      .clk_i(clk_i),
      .load_i(load), .load_slot_i(load_slot), .load_word_i(load_word), .load_messages_i(messages_i),
      .slot_i(slot), .phase_i(phase_q), .stage_i(stage_1), .words_i(words_1),
      .upper_o(upper_2), .lower_o(stored_2), .lower_bits_o(bits_2),
      .write_lower_i(goes_left_5), .write_upper_i(valid_q[5] && right_q[5] && !reaches_x_5),
      .write_stage_i(stage_5), .write_words_i(words_5), .write_messages_i(results_5),
      .write_bits_i(left_q[5] ? signs_5 & bits_5 : bits_5), .stored_bits_o(stored_bits_5)
  );

  ibfec_bp_priors #(.LANES(LANES), .BITS(BITS)) u_priors (
      .frozen_i(frozen_2), .unknown_i({{UNITS{unknown_2[1]}}, {UNITS{unknown_2[0]}}}),
      .messages_i(stored_2), .messages_o(lower_2)
  );

  always @(posedge clk_i) begin
    {left_q, right_q} <= {left_q[4:2], left_1, right_q[4:2], right_1};
    {stage_5, stage_4, stage_3, stage_2} <= {stage_4, stage_3, stage_2, stage_1};
    {words_5, words_4, words_3, words_2} <= {words_4, words_3, words_2, words_1};
    // Nothing has gone right before the first sweep.
    {unknown_2, frozen_2} <= {unknown_1 | {2{is_first_q && left_1}}, frozen_1};
    {moving_3, opposing_3} <= left_q[2] ? {upper_2, lower_2} : {lower_2, upper_2};
    bits_3 <= left_q[2] ? ~frozen_2 : bits_2 ^ bits_2 >> UNITS;
    {opposing_5, opposing_4, bits_5, bits_4} <= {opposing_4, opposing_3, bits_4, bits_3};
  end

  ibfec_bp_blocks #(.LANES(UNITS), .BITS(BITS), .PIPELINED(1)) u_blocks (
      .clk_i(clk_i), .moving_i(moving_3), .opposing_i(opposing_3), .moving_o(results_5)
  );

  ibfec_signs #(.LANES(LANES), .BITS(BITS)) u_signs (.messages_i(results_5), .bits_o(signs_5));

  wire agrees_5;
  ibfec_bp_agreement #(.LANES(LANES), .BITS(BITS)) u_agreement (
      .channel_i(opposing_5), .answers_i(results_5), .bits_i(bits_5), .agrees_o(agrees_5)
  );

  wire restarts = idle || last_q[6];
  always @(posedge clk_i) agrees_q <= restarts || agrees_q && (agrees_5 || !reaches_x_5);

  // The message is part of x or of u, which comes a pair of words at a time.
  wire decides_5 = SYSTEMATIC != 0 ? reaches_x_5 : goes_left_5 && stage_5 == 0;
  wire [WORD_BITS-1:0] pair_4 = words_4[WORD_BITS-1:0] >> (SYSTEMATIC != 0 ? 0 : 1);
  reg [PAIR_BITS-1:0] pair_5;
  always @(posedge clk_i) pair_5 <= pair_4[PAIR_BITS-1:0];
  wire unused = ^{pair_4, tag[TAG_BITS-9]};

  ibfec_bp_crc u_crc (
      .clk_i(clk_i), .clear_i(restarts), .word_i(pair_4[PAIR_BITS-1:0]),
      .add_i(decides_5), .bits_i(stored_bits_5), .holds_o(crc_holds)
  );

  ibfec_run_emitter #(
      .UNITS(LANES), .UNIT_BITS(LOG_UNITS + 1), .COUNT_BITS(LOG_UNITS + 2), .WORD_BITS(PAIR_BITS),
      .RUN_BITS(RUN_BITS)
  ) u_emitter (
      .clk_i(clk_i), .write_i(decides_5), .word_i(pair_5), .decisions_i(stored_bits_5), .send_i(done),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
