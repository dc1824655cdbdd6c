// Starts each pass over the layers, and decides when a frame ends.
//
// A pass is one iteration of a frame. It also computes the syndrome of the decisions of the pass
// before it. So a frame's last iteration is checked during the next frame's first.
`default_nettype none

module ibfec_layered_control #(
    // ibfec_layered_folded describes these.
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter PHASES = 1,
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    parameter TAG_BITS = 18,
    // What follows is derived. Do not set it.
    parameter PHASE_BITS = bits_for(PHASES - 1)
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    // A frame is waiting. The top of its tag is its iteration limit, where 0 means ITERATIONS.
    input  wire                  loaded_i,
    input  wire [TAG_BITS-1:0]   tag_i,
    output wire                  release_o,

    // The program waits at a pass's first step, and takes it when this is high.
    output wire                  start_o,
    // The pass that starts or runs is a frame's first.
    output wire                  first_iteration_o,
    // A pass writes its decisions to this bank. Between passes, it has those that were checked.
    output reg                   bank_o,
    // From the cycle after a pass starts, these are its phase and that of the pass before.
    output reg  [PHASE_BITS-1:0] phase_o,
    output reg  [PHASE_BITS-1:0] previous_phase_o,
    // The last step of a pass is issued. Two cycles later, syndrome_zero_i is its result.
    input  wire                  pass_end_i,
    input  wire                  syndrome_zero_i,

    // This starts the steps that copy the checked decisions out. They last until unloaded_i.
    output wire                  unload_o,
    input  wire                  unloaded_i,
    // The result's tag is valid from the cycle after unload_o until sent_i.
    output reg  [TAG_BITS-1:0]   tag_o,
    input  wire                  sent_i
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam THROUGH_BITS = TAG_BITS - 9;
  localparam [1:0] READY = 2'd0, PASS = 2'd1, RESULT = 2'd2, UNLOAD = 2'd3;

  reg [1:0] state_q;
  reg pass_end_s1, pass_end_s2;
  // These describe the newest pass. One that is not decoding only checks the pass before it.
  reg decoding_q, first_iteration_q, last_iteration_q;
  reg [7:0] iterations_q, limit_q;
  reg [THROUGH_BITS-1:0] tag_q;
  // These describe the pass before the newest, whose decisions are being checked.
  reg checking_q, checked_last_iteration_q;
  reg [7:0] checked_iterations_q;
  reg [THROUGH_BITS-1:0] checked_tag_q;
  reg sending_q, syndrome_zero_q;

  wire unused = tag_i[THROUGH_BITS];
  wire frame_done = checking_q && (checked_last_iteration_q || EARLY_STOP != 0 && syndrome_zero_i);
  wire same_frame = decoding_q && !last_iteration_q;

  // Even with no frame to decode, one more pass has to check the last iteration.
  assign start_o = state_q == READY && (decoding_q || loaded_i);
  assign first_iteration_o = state_q == READY ? !same_frame && loaded_i : first_iteration_q;
  assign release_o = pass_end_i && first_iteration_q;
  assign unload_o = state_q == RESULT && !sending_q;

  reg phase_end;
  integer phase;
  always @* begin
    phase_end = 1'b0;
    for (phase = 0; phase < PHASES - 1; phase = phase + 1) begin
      if (iterations_q == PHASE_ENDS[8*phase+:8]) phase_end = 1'b1;
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= READY;
      pass_end_s1 <= 1'b0;
      pass_end_s2 <= 1'b0;
      decoding_q <= 1'b0;
      sending_q <= 1'b0;
      bank_o <= 1'b0;
    end else begin
      pass_end_s1 <= pass_end_i;
      pass_end_s2 <= pass_end_s1;
      if (start_o) begin
        state_q <= PASS;
        decoding_q <= same_frame || loaded_i;
      end
      if (pass_end_s2) begin
        state_q <= frame_done ? RESULT : READY;
        bank_o <= !bank_o;
        // An early stop discards the iteration that ran meanwhile.
        if (frame_done && !checked_last_iteration_q) decoding_q <= 1'b0;
      end
      if (unload_o) state_q <= UNLOAD;
      if (unloaded_i) state_q <= READY;
      sending_q <= unload_o || sending_q && !sent_i;
    end

    if (start_o) begin
      checking_q <= decoding_q;
      checked_last_iteration_q <= last_iteration_q;
      checked_iterations_q <= iterations_q;
      checked_tag_q <= tag_q;
      previous_phase_o <= phase_o;

      first_iteration_q <= first_iteration_o;
      phase_o <= !same_frame ? 0 : phase_end ? phase_o + 1'b1 : phase_o;
      iterations_q <= same_frame ? iterations_q + 8'd1 : 8'd1;
      if (!same_frame) begin
        limit_q <= tag_i[TAG_BITS-1-:8];
        tag_q <= tag_i[THROUGH_BITS-1:0];
      end
    end
    if (pass_end_s2) begin
      last_iteration_q <= iterations_q == ITERATIONS[7:0] || iterations_q == limit_q;
      syndrome_zero_q <= syndrome_zero_i;
    end
    if (unload_o) tag_o <= {checked_iterations_q, syndrome_zero_q, checked_tag_q};
  end
endmodule

`default_nettype wire
