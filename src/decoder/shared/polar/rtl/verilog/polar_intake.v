// Takes frames into the slots of the root's memory, and lets the program start on them.
//
// Frames go to the turns in alternation. A turn takes part in a run of the program if it has a
// frame, and the output FIFO has room for the result. So nothing ever stalls a run.
`default_nettype none

module ibfec_polar_intake #(
    parameter FRAMES = 1,
    parameter INDEX_BITS = 5,
    // With 1, a slot holds a sliding window, which is half of the root, and not a frame.
    parameter WINDOWED = 0,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    // This is the input stream's handshake, and where its word is to be stored.
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,
    output wire                  load_o,
    output wire [FRAMES-1:0]     load_slot_o,
    output wire [INDEX_BITS-1:0] load_index_o,

    input  wire [FRAMES-1:0]     output_free_i,
    output wire                  may_start_o,
    input  wire                  start_i,

    input  wire                  turn_s0_i,
    output wire [FRAMES-1:0]     slot_s0_o,
    // The root is read for the last time.
    input  wire                  release_s0_i,

    // These say whether the turn has a frame, and give the tag of the slot that it released last.
    input  wire                  turn_s3_i,
    output wire                  active_s3_o,
    output wire [TAG_BITS-1:0]   tag_s3_o
);
  localparam LAST = FRAMES - 1;
  localparam [INDEX_BITS-1:0] LAST_WINDOW_WORD = {INDEX_BITS{1'b1}} >> 1;

  wire [FRAMES-1:0] ready, loaded;
  wire [TAG_BITS-1:0] tag_s0;
  reg [FRAMES-1:0] startable_q, active_q;
  reg [FRAMES*TAG_BITS-1:0] tags_q;
  reg load_turn_q;

  wire load_turn = FRAMES == 2 && load_turn_q;
  wire [FRAMES-1:0] active = FRAMES == 2 ? active_q : {FRAMES{1'b1}};
  wire release_s0 = release_s0_i && (turn_s0_i ? active[LAST] : active[0]);

  assign ready_o = load_turn ? ready[LAST] : ready[0];
  assign load_o = valid_i && ready_o;
  assign may_start_o = |startable_q;
  assign active_s3_o = turn_s3_i ? active[LAST] : active[0];
  assign tag_s3_o = turn_s3_i ? tags_q[LAST*TAG_BITS+:TAG_BITS] : tags_q[0+:TAG_BITS];

  ibfec_polar_slots #(.FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni), .ready_o(ready), .write_turn_i(load_turn), .valid_i(valid_i),
      .last_i(WINDOWED != 0 ? load_index_o == LAST_WINDOW_WORD : last_i), .tag_i(tag_i),
      .write_slot_o(load_slot_o), .write_index_o(load_index_o), .loaded_o(loaded),
      .read_turn_i(turn_s0_i), .read_slot_o(slot_s0_o), .tag_o(tag_s0), .release_i(release_s0)
  );

  always @(posedge clk_i) begin
    load_turn_q <= rst_ni && load_turn_q != (load_o && last_i);
    startable_q <= loaded & output_free_i & {FRAMES{rst_ni}};
    if (start_i) active_q <= startable_q;
    if (release_s0_i && turn_s0_i) tags_q[LAST*TAG_BITS+:TAG_BITS] <= tag_s0;
    if (release_s0_i && !turn_s0_i) tags_q[0+:TAG_BITS] <= tag_s0;
  end
endmodule

`default_nettype wire
