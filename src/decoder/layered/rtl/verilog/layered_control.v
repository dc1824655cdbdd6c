// Starts each pass over the layers. A pass is one iteration of a frame, and also checks the decisions
// of the pass before it. So a frame's last iteration is checked during the next frame's first.
`default_nettype none

module ibfec_layered_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter PHASES = 1,
    parameter PHASE_BITS = 1,
    // A byte for each phase, the first lowest: its last iteration, or 0 for the last phase.
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    parameter TAG_BITS = 18
) (
    input  wire                clk_i,
    input  wire                rst_ni,

    // A frame waits. Its tag is {iteration limit, any bit, the rest}; a limit of 0 is the design's.
    input  wire                loaded_i,
    input  wire [TAG_BITS-1:0] tag_i,
    output wire                release_o,

    // The program is at a pass's first step, which it takes if start_o.
    output wire                start_o,
    // The pass that starts or runs is a frame's first.
    output wire                first_o,
    // Where a pass puts its decisions. Between passes: where the checked ones are.
    output reg                 slot_o,
    // From the cycle after a pass starts: its phase, and that of the pass before.
    output reg  [PHASE_BITS-1:0] phase_o,
    output reg  [PHASE_BITS-1:0] last_phase_o,
    // The last step of a pass is issued. Two cycles later, holds_i is what it has found.
    input  wire                ended_i,
    input  wire                holds_i,

    // Starts the steps that copy the checked decisions out. They last until unloaded_i.
    output wire                unload_o,
    input  wire                unloaded_i,
    // From unload_o on, until sent_i: {iterations, checks hold, the rest}.
    output reg  [TAG_BITS-1:0] tag_o,
    input  wire                sent_i
);
  localparam [1:0] READY = 2'd0, PASS = 2'd1, RESULT = 2'd2, UNLOAD = 2'd3;

  reg [1:0] state_q;
  reg [1:0] ended_q;
  // Of the last pass to start: it decodes a frame; which iteration; whether that is the frame's last.
  reg decodes_q, first_q, spent_q;
  reg [7:0] iterations_q, limit_q;
  reg [TAG_BITS-10:0] tag_q;
  // The same of the pass before it.
  reg checks_q, checked_spent_q;
  reg [7:0] checked_iterations_q;
  reg [TAG_BITS-10:0] checked_tag_q;
  reg sending_q, holds_q;

  wire unused = tag_i[TAG_BITS-9];
  wire is_result = checks_q && (checked_spent_q || EARLY_STOP != 0 && holds_i);
  wire continues = decodes_q && !spent_q;

  // With no frame to decode, a pass still has to check the last one.
  assign start_o = state_q == READY && (decodes_q || loaded_i);
  assign first_o = state_q == READY ? !continues && loaded_i : first_q;
  assign release_o = ended_i && first_q;
  assign unload_o = state_q == RESULT && !sending_q;

  reg ends_phase;
  integer phase;
  always @* begin
    ends_phase = 1'b0;
    for (phase = 0; phase < PHASES - 1; phase = phase + 1) begin
      if (iterations_q == PHASE_ENDS[8*phase+:8]) ends_phase = 1'b1;
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= READY;
      {ended_q, decodes_q, sending_q, slot_o} <= 5'd0;
    end else begin
      ended_q <= {ended_q[0], ended_i};
      if (start_o) {state_q, decodes_q} <= {PASS, continues || loaded_i};
      if (ended_q[1]) begin
        {state_q, slot_o} <= {is_result ? RESULT : READY, !slot_o};
        // An early stop discards the iteration that ran meanwhile.
        if (is_result && !checked_spent_q) decodes_q <= 1'b0;
      end
      if (unload_o) state_q <= UNLOAD;
      if (unloaded_i) state_q <= READY;
      sending_q <= unload_o || sending_q && !sent_i;
    end

    if (start_o) begin
      {checks_q, checked_spent_q} <= {decodes_q, spent_q};
      {checked_iterations_q, checked_tag_q} <= {iterations_q, tag_q};
      {first_q, last_phase_o} <= {first_o, phase_o};
      phase_o <= !continues ? 0 : ends_phase ? phase_o + 1'b1 : phase_o;
      iterations_q <= continues ? iterations_q + 8'd1 : 8'd1;
      if (!continues) {limit_q, tag_q} <= {tag_i[TAG_BITS-1-:8], tag_i[TAG_BITS-10:0]};
    end
    if (ended_q[1]) begin
      spent_q <= iterations_q == ITERATIONS[7:0] || iterations_q == limit_q;
      holds_q <= holds_i;
    end
    if (unload_o) tag_o <= {checked_iterations_q, holds_q, checked_tag_q};
  end
endmodule

`default_nettype wire
