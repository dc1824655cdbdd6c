// Runs a list of ibfec_layered_layers, one step in each cycle. A layer first waits for its idle
// cycles. It then runs its steps for each part of a block row, once for each frame in the pass.
//
// The next layer is fetched while one runs, which takes three cycles. So is the next list's first.
`default_nettype none

module ibfec_layered_sequencer #(
    parameter FRAMES = 1,
    parameter LIST_BITS = 2,
    parameter STEP_BITS = 4,
    parameter IDLE_BITS = 3,
    // A layer's idle cycles assume that the pass before had as many frames. If it had not, the
    // first layer waits this long, by when everything has been written.
    parameter DRAIN_CYCLES = 0,
    // The most parts of a block row, and the width of their index.
    parameter PARTS = 1,
    parameter PART_BITS = 1,
    parameter PASS_BITS = 1
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,
    input  wire [PART_BITS-1:0]        last_part_i,

    // While idle_o is high, start_i starts the pass at list_i for the frames whose bits are set,
    // and unload_i the list that follows it. A frame's part of passes_i comes back with its steps.
    input  wire [FRAMES-1:0]           start_i,
    input  wire [FRAMES-1:0]           unload_i,
    input  wire [LIST_BITS-1:0]        list_i,
    input  wire [FRAMES*PASS_BITS-1:0] passes_i,
    output wire                        idle_o,

    output reg                         valid_o,
    output reg  [STEP_BITS-1:0]        step_o,
    output wire [PART_BITS-1:0]        part_o,
    output wire                        frame_o,
    output wire [PASS_BITS-1:0]        pass_o,
    // The step is the last of its row. The same row follows for the other frame, or the frame's
    // list ends.
    output wire                        row_end_o,
    output wire                        repeats_o,
    output wire                        list_end_o
);
  localparam LAYER_BITS = 1 + FRAMES * IDLE_BITS + 2 * STEP_BITS;

  reg [LIST_BITS-1:0] address_q;
  reg [FRAMES-1:0] next_frames_q;
  reg [FRAMES*PASS_BITS-1:0] next_passes_q, passes_q;
  // Bit 0 says that the ROM's output is valid, and bit 1 that the register after it is.
  reg [1:0] fetched_q;
  reg fetching_q, unloading_q, was_shared_q, drains_q;
  wire [LAYER_BITS-1:0] stored;

  ibfec_layered_layers u_layers (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(address_q), .data_o(stored)
  );

  reg next_is_last_q, is_last_q, running_q, is_shared_q, frame_q;
  reg [FRAMES*IDLE_BITS-1:0] next_idles_q;
  reg [IDLE_BITS-1:0] idle_q;
  reg [STEP_BITS-1:0] next_first_step_q, next_last_step_q, first_step_q, last_step_q;
  reg [PART_BITS-1:0] part_q;

  wire next_is_shared = FRAMES > 1 && &next_frames_q;
  wire [IDLE_BITS-1:0] next_idle = FRAMES > 1 && drains_q ? DRAIN_CYCLES[IDLE_BITS-1:0] :
      next_is_shared ? next_idles_q[FRAMES*IDLE_BITS-1-:IDLE_BITS] : next_idles_q[IDLE_BITS-1:0];
  wire is_last_part = PARTS == 1 || part_q == last_part_i;
  wire free = !running_q || row_end_o && !repeats_o && is_last_part;
  wire take = fetched_q[1] && free;

  assign idle_o = !fetching_q;
  assign part_o = PARTS > 1 ? part_q : 0;
  assign frame_o = FRAMES > 1 && frame_q;
  assign pass_o = frame_o ? passes_q[FRAMES*PASS_BITS-1-:PASS_BITS] : passes_q[PASS_BITS-1:0];
  assign row_end_o = valid_o && step_o == last_step_q;
  assign repeats_o = FRAMES > 1 && is_shared_q && !frame_q;
  assign list_end_o = row_end_o && is_last_part && is_last_q;

  always @(posedge clk_i) begin
    fetching_q <= rst_ni && (|start_i || |unload_i || fetching_q && !(take && next_is_last_q));
    fetched_q <= !rst_ni || take ? 2'b00 : {fetched_q[0], fetching_q};
    if (|start_i) address_q <= list_i;
    else if (take && !unloading_q) address_q <= address_q + 1'b1;
    if (!fetching_q) begin
      next_frames_q <= start_i | unload_i;
      next_passes_q <= passes_i;
      unloading_q <= |unload_i;
    end
    {next_is_last_q, next_idles_q, next_first_step_q, next_last_step_q} <= stored;

    if (!rst_ni) was_shared_q <= 1'b0;
    else if (|start_i) was_shared_q <= &start_i;
    drains_q <= rst_ni && (|start_i ? &start_i != was_shared_q : drains_q && !take);
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      running_q <= 1'b0;
      valid_o <= 1'b0;
    end else if (free) begin
      running_q <= fetched_q[1];
      valid_o <= fetched_q[1] && next_idle == 0;
    end else if (idle_q == 1) begin
      valid_o <= 1'b1;
    end
    idle_q <= free ? next_idle : idle_q - 1'b1;

    if (free) begin
      passes_q <= next_passes_q;
      is_shared_q <= next_is_shared;
      is_last_q <= next_is_last_q;
      first_step_q <= next_first_step_q;
      last_step_q <= next_last_step_q;
      step_o <= next_first_step_q;
      frame_q <= !next_frames_q[0];
      part_q <= 0;
    end else if (FRAMES * PARTS > 1 && row_end_o) begin
      step_o <= first_step_q;
      if (is_shared_q) frame_q <= !frame_q;
      if (!repeats_o) part_q <= part_q + 1'b1;
    end else if (valid_o) begin
      step_o <= step_o + 1'b1;
    end
  end
endmodule

`default_nettype wire
