// Hands the frames to their controls, and their passes to the sequencer.
//
// With two controls, frames go to each in turn, and results leave in that order. The two then share
// each pass for which both are ready, row by row, so that one's rows fill the other's idle cycles.
// Frames overlap only while they run the same program.
`default_nettype none

module ibfec_layered_control #(
    // The number of frames that take turns, which is 1 or 2.
    parameter FRAMES = 1,
    // The most iterations that a frame may take.
    parameter ITERATIONS = 10,
    // With 1, a frame ends once its syndrome is zero.
    parameter EARLY_STOP = 1,
    // A phase is a range of iterations that has its own tables. PHASE_ENDS has the last iteration
    // of each, as bytes with the first lowest. The last phase has a 0.
    parameter PHASES = 1,
    parameter [8*PHASES-1:0] PHASE_ENDS = 0,
    parameter PHASE_BITS = 1,
    parameter SET_BITS = 1,
    parameter PROGRAM_BITS = 1,
    // The tag's top 8 bits bring the iteration limit in, and take the iterations used out. The next
    // bit takes out whether the syndrome is zero, and the rest passes through.
    parameter TAG_BITS = 18,
    // What follows is derived. Do not set it.
    parameter PASS_BITS = 2 + PHASE_BITS + SET_BITS
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,

    // A frame is waiting, until release_i says that its first pass has read it. An iteration limit
    // of 0 means ITERATIONS.
    input  wire                        loaded_i,
    input  wire [TAG_BITS-1:0]         tag_i,
    input  wire [SET_BITS-1:0]         set_i,
    input  wire [PROGRAM_BITS-1:0]     program_i,
    input  wire                        release_i,

    // These have a bit, and a {first iteration, bank, phase, set}, for each frame.
    output wire [FRAMES-1:0]           start_o,
    output wire [FRAMES-1:0]           unload_o,
    output wire [FRAMES*PASS_BITS-1:0] passes_o,
    output reg  [PROGRAM_BITS-1:0]     program_o,
    input  wire                        idle_i,

    // These come from the far end of the pipeline, in the order of the steps, for frame_i.
    input  wire                        frame_i,
    input  wire                        check_failed_i,
    input  wire                        checked_i,
    input  wire                        unloaded_i,
    // Posteriors are still to be written.
    input  wire                        writing_i,

    // The result's tag is valid from the cycle after unloaded_i until sent_i.
    output wire [TAG_BITS-1:0]         tag_o,
    input  wire                        sent_i
);
  localparam OWN_BITS = TAG_BITS + SET_BITS;

  // These say which control takes the next frame, and which gives the next result.
  reg load_turn_q, result_turn_q;
  // The waiting frame has been taken, and offered_q knows nothing yet of the one after it.
  reg holding_q, held_q;
  reg offered_q, same_program_q, was_loaded_q;
  wire [FRAMES-1:0] take, busy, wants_unload, empty;
  wire [FRAMES*TAG_BITS-1:0] tags;

  assign tag_o =
      FRAMES > 1 && result_turn_q ? tags[FRAMES*TAG_BITS-1-:TAG_BITS] : tags[TAG_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      load_turn_q <= 1'b0;
      result_turn_q <= 1'b0;
      holding_q <= 1'b0;
      was_loaded_q <= 1'b0;
      offered_q <= 1'b0;
    end else begin
      if (|take) load_turn_q <= FRAMES > 1 && !load_turn_q;
      if (sent_i) result_turn_q <= FRAMES > 1 && !result_turn_q;
      holding_q <= |take || holding_q && !release_i;
      was_loaded_q <= loaded_i && !holding_q;
      offered_q <= was_loaded_q && !holding_q && !(|take) &&
          (same_program_q || &empty && !writing_i);
    end
    held_q <= holding_q || !was_loaded_q && loaded_i;
    same_program_q <= program_i == program_o;
    if (|take) program_o <= program_i;
  end

  genvar frame;
  generate
    for (frame = 0; frame < FRAMES; frame = frame + 1) begin : g_frame
      localparam OTHER = FRAMES - 1 - frame;
      wire is_loading = load_turn_q == frame[0], is_at_end = FRAMES == 1 || frame_i == frame[0];
      wire is_leaving = result_turn_q == frame[0];
      wire [OWN_BITS-10:0] pass_tag;
      wire [SET_BITS-1:0] result_set;
      wire unused = ^{pass_tag, result_set};

      assign passes_o[frame*PASS_BITS+:SET_BITS] = pass_tag[SET_BITS-1:0];

      ibfec_layered_frame_control #(
          .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP), .PHASES(PHASES),
          .PHASE_ENDS(PHASE_ENDS), .PHASE_BITS(PHASE_BITS), .TAG_BITS(OWN_BITS)
      ) u_frame (
          .clk_i(clk_i), .rst_ni(rst_ni),
          .offered_i(offered_q && is_loading), .undecided_i(FRAMES == 1 && (holding_q || held_q)),
          .tag_i({tag_i, set_i}), .take_o(take[frame]),
          .idle_i(idle_i), .other_busy_i(FRAMES > 1 && busy[OTHER]),
          .my_turn_i(is_leaving), .other_unloads_i(FRAMES > 1 && wants_unload[OTHER]),
          .busy_o(busy[frame]), .wants_unload_o(wants_unload[frame]), .empty_o(empty[frame]),
          .start_o(start_o[frame]), .unload_o(unload_o[frame]),
          .first_iteration_o(passes_o[(frame+1)*PASS_BITS-1]),
          .bank_o(passes_o[(frame+1)*PASS_BITS-2]),
          .phase_o(passes_o[frame*PASS_BITS+SET_BITS+:PHASE_BITS]), .pass_tag_o(pass_tag),
          .check_failed_i(check_failed_i && is_at_end), .checked_i(checked_i && is_at_end),
          .unloaded_i(unloaded_i && is_at_end),
          .tag_o({tags[frame*TAG_BITS+:TAG_BITS], result_set}), .sent_i(sent_i && is_leaving)
      );
    end
  endgenerate
endmodule

`default_nettype wire
