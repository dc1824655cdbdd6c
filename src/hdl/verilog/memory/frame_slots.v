// Controls a ping-pong buffer of two frames, so that one loads while the other is decoded.
// It gives the addresses and keeps each frame's tag. The RAM itself is outside.
`default_nettype none

module ibfec_frame_slots #(
    // The width of a word's index within its frame.
    parameter INDEX_BITS = 4,
    // With 1 there is only one frame, and the next one waits for its release.
    parameter SLOTS = 2,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output wire                  write_o,
    output reg                   write_slot_o,
    output reg  [INDEX_BITS-1:0] write_index_o,

    // The older frame is complete while loaded_o is high, and stays until release_i.
    output wire                  loaded_o,
    output reg                   read_slot_o,
    output wire [TAG_BITS-1:0]   tag_o,
    input  wire                  release_i
);
  reg [1:0] full_q;
  reg [TAG_BITS-1:0] tag0_q, tag1_q;

  wire filled = write_o && last_i;
  assign ready_o = !full_q[write_slot_o];
  assign write_o = valid_i && ready_o;
  assign loaded_o = full_q[read_slot_o];
  assign tag_o = read_slot_o ? tag1_q : tag0_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      full_q <= 2'b00;
      write_slot_o <= 1'b0;
      read_slot_o <= 1'b0;
    end else begin
      if (filled) write_slot_o <= SLOTS > 1 && !write_slot_o;
      if (release_i) read_slot_o <= SLOTS > 1 && !read_slot_o;
      full_q <= full_q ^ ({1'b0, filled} << write_slot_o) ^ ({1'b0, release_i} << read_slot_o);
    end
    if (!rst_ni || filled) write_index_o <= {INDEX_BITS{1'b0}};
    else if (write_o) write_index_o <= write_index_o + 1'b1;
    if (write_o && !write_slot_o) tag0_q <= tag_i;
    if (write_o && write_slot_o) tag1_q <= tag_i;
  end
endmodule

`default_nettype wire
