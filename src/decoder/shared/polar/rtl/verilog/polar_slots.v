// Controls a buffer with two slots for each of the FRAMES frames that take turns. It has an
// ibfec_frame_slots for each turn, and the RAM itself is outside. A slot's number is {turn, slot}.
`default_nettype none

module ibfec_polar_slots #(
    parameter FRAMES = 1,
    parameter INDEX_BITS = 4,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    // This has a bit for each turn. A word that is offered to a turn without room is not written.
    output wire [FRAMES-1:0]     ready_o,
    input  wire                  write_turn_i,
    input  wire                  valid_i,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,
    output wire [FRAMES-1:0]     write_slot_o,
    output wire [INDEX_BITS-1:0] write_index_o,

    output wire [FRAMES-1:0]     loaded_o,
    input  wire                  read_turn_i,
    output wire [FRAMES-1:0]     read_slot_o,
    output wire [TAG_BITS-1:0]   tag_o,
    input  wire                  release_i
);
  localparam LAST = FRAMES - 1;

  wire [FRAMES-1:0] unused_writes, write_slots, read_slots;
  wire [FRAMES*INDEX_BITS-1:0] indices;
  wire [FRAMES*TAG_BITS-1:0] tags;

  genvar turn;
  generate
    for (turn = 0; turn < FRAMES; turn = turn + 1) begin : g_turn
      ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
          .clk_i(clk_i), .rst_ni(rst_ni), .valid_i(valid_i && write_turn_i == (turn == 1)),
          .ready_o(ready_o[turn]), .last_i(last_i), .tag_i(tag_i), .write_o(unused_writes[turn]),
          .write_slot_o(write_slots[turn]), .write_index_o(indices[turn*INDEX_BITS+:INDEX_BITS]),
          .loaded_o(loaded_o[turn]), .read_slot_o(read_slots[turn]),
          .tag_o(tags[turn*TAG_BITS+:TAG_BITS]), .release_i(release_i && read_turn_i == (turn == 1))
      );
    end
  endgenerate

  wire [1:0] write_slot = write_turn_i ? {1'b1, write_slots[LAST]} : {1'b0, write_slots[0]};
  wire [1:0] read_slot = read_turn_i ? {1'b1, read_slots[LAST]} : {1'b0, read_slots[0]};
  wire unused = ^{write_slot, read_slot};

  assign write_slot_o = write_slot[FRAMES-1:0];
  assign read_slot_o = read_slot[FRAMES-1:0];
  assign write_index_o =
      write_turn_i ? indices[LAST*INDEX_BITS+:INDEX_BITS] : indices[0+:INDEX_BITS];
  assign tag_o = read_turn_i ? tags[LAST*TAG_BITS+:TAG_BITS] : tags[0+:TAG_BITS];
endmodule

`default_nettype wire
