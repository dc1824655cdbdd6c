// Follows one frame after another through their passes, and decides when each ends.
//
// A pass is one iteration of a frame. It also computes the syndrome of the decisions of the pass
// before it. So a frame's last iteration is checked during the next frame's first, if that frame is
// there, and otherwise in a pass that only checks. ibfec_layered_control describes the parameters.
`default_nettype none

module ibfec_layered_frame_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter PHASES = 1,
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    parameter PHASE_BITS = 1,
    parameter TAG_BITS = 18
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    // A frame may start. It is not yet known whether one may while undecided_i is high.
    input  wire                  offered_i,
    input  wire                  undecided_i,
    input  wire [TAG_BITS-1:0]   tag_i,
    output wire                  take_o,

    // The sequencer has fetched all of its lists, and the other frame has none that is undecided.
    input  wire                  idle_i,
    input  wire                  other_busy_i,
    // No older result is still to leave, and the other frame's result is about to.
    input  wire                  my_turn_i,
    input  wire                  other_unloads_i,
    output wire                  busy_o,
    output wire                  wants_unload_o,
    output wire                  empty_o,

    // Each of these asks the sequencer for a list. What follows describes the pass.
    output reg                   start_o,
    output reg                   unload_o,
    output reg                   first_iteration_o,
    // A pass writes its decisions to this bank, and checks the other. Unloading reads the other.
    output reg                   bank_o,
    output reg  [PHASE_BITS-1:0] phase_o,
    output reg  [TAG_BITS-10:0]  pass_tag_o,

    input  wire                  check_failed_i,
    input  wire                  checked_i,
    input  wire                  unloaded_i,
    output reg  [TAG_BITS-1:0]   tag_o,
    input  wire                  sent_i
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam COUNT_BITS = bits_for(ITERATIONS);
  localparam [1:0] READY = 2'd0, PASS = 2'd1, RESULT = 2'd2, UNLOAD = 2'd3;

  reg [1:0] state_q;
  // These describe the newest pass. One that is not decoding only checks the pass before it.
  reg decoding_q, last_iteration_q;
  reg [COUNT_BITS-1:0] iterations_q, limit_q;
  // These describe the pass before the newest, whose decisions are being checked.
  reg checking_q, checked_last_iteration_q;
  reg [COUNT_BITS-1:0] checked_iterations_q;
  reg [TAG_BITS-10:0] checked_tag_q;
  // The number of passes whose syndrome is not complete, which is at most two.
  reg [1:0] unchecked_q;
  // The oldest of those has failed a check. The newest one that is complete has not.
  reg failed_q, syndrome_zero_q;
  // The newest result is being unloaded, and it has left.
  reg unloading_q, sent_q;

  wire [7:0] limit = tag_i[TAG_BITS-1-:8];
  wire unused = tag_i[TAG_BITS-9];

  wire same_frame = decoding_q && !last_iteration_q;
  wire may_start = state_q == READY && !other_busy_i && !other_unloads_i;
  wire start = may_start && (same_frame || offered_i || decoding_q && !undecided_i);
  wire unload = wants_unload_o && !other_busy_i;
  assign take_o = may_start && !same_frame && offered_i;
  assign busy_o = state_q == PASS || state_q == UNLOAD;
  assign wants_unload_o = state_q == RESULT && my_turn_i && sent_q;
  assign empty_o = state_q == READY && !decoding_q && !unloading_q;

  // The next pass follows as soon as one check has failed, but an early stop waits for all of them.
  wire issued = idle_i && !start_o && !unload_o && !unchecked_q[1];
  wire has_failed = unchecked_q[0] ? failed_q : !syndrome_zero_q;
  wire at_limit = checking_q && checked_last_iteration_q;
  wire may_stop = checking_q && EARLY_STOP != 0 && !has_failed;

  reg phase_end;
  integer phase;
  always @* begin
    phase_end = 1'b0;
    for (phase = 0; phase < PHASES - 1; phase = phase + 1) begin
      if (iterations_q == PHASE_ENDS[8*phase+:COUNT_BITS]) phase_end = 1'b1;
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= READY;
      start_o <= 1'b0;
      unload_o <= 1'b0;
      bank_o <= 1'b0;
      decoding_q <= 1'b0;
      unchecked_q <= 2'd0;
      unloading_q <= 1'b0;
      sent_q <= 1'b1;
    end else begin
      if (start) begin
        state_q <= PASS;
        bank_o <= !bank_o;
        decoding_q <= same_frame || offered_i;
      end
      if (state_q == PASS && issued) begin
        if (at_limit) begin
          state_q <= RESULT;
        end else if (!may_stop) begin
          state_q <= READY;
        end else if (!unchecked_q[0]) begin
          // An early stop discards the iteration that ran meanwhile.
          state_q <= RESULT;
          decoding_q <= 1'b0;
        end
      end
      if (unload) state_q <= UNLOAD;
      if (state_q == UNLOAD && issued) state_q <= READY;
      start_o <= start;
      unload_o <= unload;
      unchecked_q <= unchecked_q + {1'b0, start_o} - {1'b0, checked_i};
      unloading_q <= unload || unloading_q && !unloaded_i;
      sent_q <= !unload && (sent_q || sent_i);
    end
  end

  always @(posedge clk_i) begin
    failed_q <= rst_ni && !checked_i && (failed_q || check_failed_i);
    if (checked_i) syndrome_zero_q <= !failed_q && !check_failed_i;
    last_iteration_q <= iterations_q == ITERATIONS[COUNT_BITS-1:0] || iterations_q == limit_q;

    if (start) begin
      checking_q <= decoding_q;
      checked_last_iteration_q <= last_iteration_q;
      first_iteration_o <= take_o;
      phase_o <= PHASES == 1 || !same_frame ? 0 : phase_end ? phase_o + 1'b1 : phase_o;
      iterations_q <= same_frame ? iterations_q + 1'b1 : 1;
    end
    if (state_q == READY) begin
      checked_iterations_q <= iterations_q;
      checked_tag_q <= pass_tag_o;
    end
    if (take_o) begin
      limit_q <= limit >> COUNT_BITS == 0 ? limit[COUNT_BITS-1:0] : 0;
      pass_tag_o <= tag_i[TAG_BITS-10:0];
    end
    if (sent_q) begin
      tag_o[TAG_BITS-1-:8] <= 8'd0;
      tag_o[TAG_BITS-8+:COUNT_BITS] <= checked_iterations_q;
      tag_o[TAG_BITS-10:0] <= checked_tag_q;
    end
    if (unloaded_i) tag_o[TAG_BITS-9] <= syndrome_zero_q;
  end
endmodule

`default_nettype wire
