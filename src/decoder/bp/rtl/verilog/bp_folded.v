// A belief-propagation (BP) decoder for a polar code, folded onto 2^LOG_UNITS blocks.
//
// ibfec_bp_program is one iteration: a sweep left, from the channel to u, and then one right, to x.
// The decisions on u go right with the messages, and each stage of the graph encodes them further.
//
// A signal's suffix is its pipeline stage. The program waits wherever a step needs an earlier one.
//   s0  The step is fetched.
//   s1  The message memory is read.
//   s2  The incoming and the opposing messages are chosen.
//   s3  The blocks compute their inner nodes.
//   s4  The blocks compute their outer nodes.
//   s5  The results are written.
`default_nettype none

module ibfec_bp_folded #(
    // The code has 2^LOG_N bits, and its factor graph has LOG_N stages.
    parameter LOG_N = 7,
    // There are 2^LOG_UNITS blocks, and a word has as many messages.
    parameter LOG_UNITS = 2,
    // With 1, the message bits are read from the codeword x. With 0, they are read from u.
    parameter SYSTEMATIC = 0,
    // The width of a channel message, with its sign.
    parameter CHANNEL_BITS = 4,
    // The width of every other message, with its sign.
    parameter BITS = 4,
    // The number of steps in ibfec_bp_program.
    parameter STEPS = 2,
    // The number of runs of message bits in ibfec_message_runs.
    parameter RUNS = 4,
    // The most iterations that a frame may take.
    parameter ITERATIONS = 10,
    // With 1, a frame ends once its decisions on u and on x agree, and pass any CRC.
    parameter EARLY_STOP = 1,
    // The width of the tag. Its top 8 bits bring the iteration limit in, and take the iterations
    // used out. The next bit takes the result of the CRC out, and the rest passes through.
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
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam UNITS = 1 << LOG_UNITS;
  // A step handles a pair of words, with one lane for each of their messages.
  localparam LANES = 2 * UNITS;
  localparam PAIRS = (1 << LOG_N) / LANES;
  localparam PAIR_BITS = bits_for(PAIRS - 1);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam STAGE_BITS = bits_for(LOG_N);
  localparam STEP_BITS = bits_for(STEPS - 1);
  localparam TOP_STAGE = LOG_N - 1;
  localparam LAST_STEP = STEPS - 1;
  localparam THROUGH_BITS = TAG_BITS - 9;

  wire load, load_slot, loaded, slot, idle, running, done, crc_ok;
  wire [INDEX_BITS-1:0] load_index;
  wire [TAG_BITS-1:0] tag;
  wire [7:0] iterations;
  reg match_q, crc_ok_q, first_iteration_q;

  // Bit i says that pipeline stage i has a step, and that this step is an iteration's last.
  reg [5:1] valid_q;
  reg [6:1] last_q;
  reg [STEP_BITS-1:0] step_s0;
  reg all_issued_q;
  // Eight iterations make a phase.
  reg [2:0] phase_q;

  wire iteration_end = last_q[6];
  wire sent = valid_o && ready_i && last_o;
  assign tag_o = {iterations, crc_ok_q, tag[THROUGH_BITS-1:0]};

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_index),
      .loaded_o(loaded), .read_slot_o(slot), .tag_o(tag), .release_i(sent)
  );

  ibfec_bp_control #(.ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP)) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .start_i(loaded), .limit_i(tag[TAG_BITS-1-:8]),
      .iteration_end_i(iteration_end), .converged_i(match_q && crc_ok), .release_i(sent),
      .idle_o(idle), .running_o(running), .done_o(done), .iterations_o(iterations)
  );

  wire valid_s0 = running && !all_issued_q;
  wire last_s0 = valid_s0 && step_s0 == LAST_STEP[STEP_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni || idle) begin
      valid_q <= 0;
      last_q <= 0;
      all_issued_q <= 1'b0;
    end else begin
      valid_q <= {valid_q[4:1], valid_s0};
      last_q <= {last_q[5:1], last_s0};
      all_issued_q <= last_s0 || all_issued_q && !iteration_end;
    end
    step_s0 <= valid_s0 && !last_s0 ? step_s0 + 1'b1 : 0;
    first_iteration_q <= idle || first_iteration_q && !iteration_end;
    if (iteration_end) crc_ok_q <= crc_ok;
    if (idle || iteration_end) phase_q <= idle ? 3'd0 : iterations[5:3];
  end

  // These are the fields of a step. `stage` is a stage of the factor graph.
  wire left_s1, right_s1;
  wire [STAGE_BITS-1:0] stage_s1;
  wire [2*INDEX_BITS-1:0] indices_s1;
  wire [1:0] unknown_s1;
  wire [LANES-1:0] frozen_s1;
  // Bit i belongs to pipeline stage i.
  reg [5:2] left_q, right_q;
  reg [STAGE_BITS-1:0] stage_s2, stage_s3, stage_s4, stage_s5;
  reg [2*INDEX_BITS-1:0] indices_s2, indices_s3, indices_s4, indices_s5;
  reg [1:0] unknown_s2;
  reg [LANES-1:0] frozen_s2;

  ibfec_bp_program u_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(step_s0),
      .data_o({left_s1, right_s1, stage_s1, indices_s1, unknown_s1, frozen_s1})
  );

  wire [LANES*BITS-1:0] upper_s2, stored_lower_s2, lower_s2, outgoing_s5;
  wire [LANES-1:0] bits_s2, signs_s5, stored_bits_s5;
  reg [LANES*BITS-1:0] incoming_s3, opposing_s3, opposing_s4, opposing_s5;
  // Going right, these are the encoded decisions. Going left, they mark where a sign is a decision.
  reg [LANES-1:0] bits_s3, bits_s4, bits_s5;

  wire left_s5 = valid_q[5] && left_q[5];
  wire right_s5 = valid_q[5] && right_q[5];
  wire reaches_x_s5 = right_s5 && stage_s5 == TOP_STAGE[STAGE_BITS-1:0];

  ibfec_bp_message_memory #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .CHANNEL_BITS(CHANNEL_BITS), .BITS(BITS)
  ) u_memory (
      .clk_i(clk_i), .load_i(load), .load_slot_i(load_slot), .load_index_i(load_index),
      .load_messages_i(messages_i),
      .slot_i(slot), .phase_i(phase_q), .stage_i(stage_s1), .indices_i(indices_s1),
      .upper_o(upper_s2), .lower_o(stored_lower_s2), .lower_bits_o(bits_s2),
      .write_lower_i(left_s5), .write_upper_i(right_s5 && !reaches_x_s5),
      .write_stage_i(stage_s5), .write_indices_i(indices_s5), .write_messages_i(outgoing_s5),
      .write_bits_i(left_q[5] ? signs_s5 & bits_s5 : bits_s5), .stored_bits_o(stored_bits_s5)
  );

  ibfec_bp_priors #(.LANES(LANES), .BITS(BITS)) u_priors (
      .frozen_i(frozen_s2), .unknown_i({{UNITS{unknown_s2[1]}}, {UNITS{unknown_s2[0]}}}),
      .messages_i(stored_lower_s2), .messages_o(lower_s2)
  );

  always @(posedge clk_i) begin
    left_q <= {left_q[4:2], left_s1};
    right_q <= {right_q[4:2], right_s1};

    stage_s2 <= stage_s1;
    indices_s2 <= indices_s1;
    // No message has gone right before the first sweep.
    unknown_s2 <= unknown_s1 | {2{first_iteration_q && left_s1}};
    frozen_s2 <= frozen_s1;

    stage_s3 <= stage_s2;
    indices_s3 <= indices_s2;
    incoming_s3 <= left_q[2] ? upper_s2 : lower_s2;
    opposing_s3 <= left_q[2] ? lower_s2 : upper_s2;
    bits_s3 <= left_q[2] ? ~frozen_s2 : bits_s2 ^ bits_s2 >> UNITS;

    stage_s4 <= stage_s3;
    indices_s4 <= indices_s3;
    opposing_s4 <= opposing_s3;
    bits_s4 <= bits_s3;

    stage_s5 <= stage_s4;
    indices_s5 <= indices_s4;
    opposing_s5 <= opposing_s4;
    bits_s5 <= bits_s4;
  end

  ibfec_bp_blocks #(.LANES(UNITS), .BITS(BITS), .PIPELINED(1)) u_blocks (
      .clk_i(clk_i), .incoming_i(incoming_s3), .opposing_i(opposing_s3), .outgoing_o(outgoing_s5)
  );

  ibfec_hard_decision #(.LANES(LANES), .BITS(BITS)) u_signs (
      .messages_i(outgoing_s5), .bits_o(signs_s5)
  );

  // Where a step reaches x, the messages that oppose it are the channel's.
  wire match_s5;
  ibfec_bp_stop_check #(.LANES(LANES), .BITS(BITS)) u_stop_check (
      .channel_i(opposing_s5), .extrinsic_i(outgoing_s5), .encoded_i(bits_s5), .match_o(match_s5)
  );

  wire restart = idle || iteration_end;
  always @(posedge clk_i) match_q <= restart || match_q && (match_s5 || !reaches_x_s5);

  // The message bits are part of x or of u, which is decided a pair of words at a time.
  wire decides_s5 = SYSTEMATIC != 0 ? reaches_x_s5 : left_s5 && stage_s5 == 0;
  wire [INDEX_BITS-1:0] pair_s4 = indices_s4[INDEX_BITS-1:0] >> (SYSTEMATIC != 0 ? 0 : 1);
  reg [PAIR_BITS-1:0] pair_s5;
  always @(posedge clk_i) pair_s5 <= pair_s4[PAIR_BITS-1:0];
  wire unused = ^{pair_s4, tag[THROUGH_BITS]};

  ibfec_bp_crc u_crc (
      .clk_i(clk_i), .clear_i(restart), .pair_i(pair_s4[PAIR_BITS-1:0]),
      .add_i(decides_s5), .bits_i(stored_bits_s5), .ok_o(crc_ok)
  );

  ibfec_run_emitter #(.LANES(LANES), .WORDS(PAIRS), .RUNS(RUNS)) u_emitter (
      .clk_i(clk_i), .write_i(decides_s5), .address_i(pair_s5), .decisions_i(stored_bits_s5),
      .send_i(done), .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i),
      .last_o(last_o)
  );
endmodule

`default_nettype wire
