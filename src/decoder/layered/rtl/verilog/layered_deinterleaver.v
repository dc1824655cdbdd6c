// Puts the parity bits of an accumulator, as in DVB-S2, in the order of their block columns. Other
// messages only pass its output register.
//
// The parity bits come in runs, and run r has bit r of every block column. The runs that fill one
// group of lanes, in each part, are stored. They then leave by block column, each with its address.
`default_nettype none

module ibfec_layered_deinterleaver #(
    parameter GROUP = 2,
    parameter BITS = 5,
    // The most bits in a run.
    parameter LONGEST_RUN = 4,
    parameter PARTS = 1,
    parameter PART_BITS = 1,
    parameter LIFTING_BITS = 4,
    parameter WORD_BITS = 4,
    parameter GROUP_BITS = 1
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,

    // These describe the frame. They may change only while restart_i is high, which ends a frame.
    input  wire                    restart_i,
    input  wire [PART_BITS-1:0]    last_part_i,
    input  wire [LIFTING_BITS-1:0] run_i,

    input  wire [GROUP*BITS-1:0]   messages_i,
    // No bit of a run is certain.
    input  wire [GROUP-1:0]        certain_i,
    // The word is part of a run, and not of a block column. Either starts on a new word.
    input  wire                    in_run_i,
    // It is the last of its run or block column.
    input  wire                    ends_i,
    input  wire                    valid_i,
    output wire                    ready_o,
    input  wire                    last_i,

    output reg  [GROUP*BITS-1:0]   messages_o,
    output reg  [GROUP-1:0]        certain_o,
    // The messages are valid, and are this group of lanes of this word.
    output reg                     placed_o,
    output reg  [WORD_BITS-1:0]    word_o,
    output reg  [GROUP_BITS-1:0]   group_o,
    output reg                     valid_o,
    input  wire                    ready_i,
    output reg                     last_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  // A tile has GROUP bits of each of GROUP runs, all of one part.
  localparam RUN_TILES = (LONGEST_RUN + GROUP - 1) / GROUP;
  localparam TILES = PARTS > 1 ? RUN_TILES << PART_BITS : RUN_TILES;
  localparam TILE_BITS = bits_for(TILES - 1), RUN_TILE_BITS = bits_for(RUN_TILES - 1);
  localparam INDEX_BITS = bits_for(GROUP - 1), LAST_INDEX = GROUP - 1;

  reg draining_q, ends_frame_q, last_column_q;
  reg [RUN_TILE_BITS-1:0] tile_q;
  reg [PART_BITS-1:0] part_q;
  // The run within its tile while they are stored, and then the block column within its tile.
  reg [INDEX_BITS-1:0] index_q;
  reg [LIFTING_BITS-1:0] columns_q;
  reg [WORD_BITS-1:0] first_word_q, column_word_q, wide_part;
  reg [GROUP_BITS-1:0] group_q;
  wire [GROUP*BITS-1:0] column;
  wire [WORD_BITS+GROUP_BITS-1:0] place;
  wire has_column, ends_frame;

  wire output_free = !valid_o || ready_i;
  wire enable = !has_column || output_free;
  assign ready_o = in_run_i ? enable && !draining_q : output_free;

  wire store = valid_i && in_run_i && enable && !draining_q;
  wire drain = enable && draining_q;
  wire is_last_part = PARTS == 1 || part_q == last_part_i;
  wire is_last_index = index_q == LAST_INDEX[INDEX_BITS-1:0];
  wire next_part = store && ends_i || drain;
  wire filled = store && ends_i && is_last_part && (is_last_index || last_i);
  wire drained = drain && is_last_part && last_column_q;

  always @(posedge clk_i) begin
    draining_q <= !restart_i && (filled || draining_q && !drained);
    if (restart_i || drained || store && ends_i) tile_q <= 0;
    else if (store || drain && is_last_part && is_last_index) tile_q <= tile_q + 1'b1;
    if (restart_i || next_part && is_last_part) part_q <= 0;
    else if (next_part) part_q <= part_q + 1'b1;
    if (restart_i || filled || drained) index_q <= 0;
    else if (next_part && is_last_part) index_q <= is_last_index ? 0 : index_q + 1'b1;
    if (restart_i) group_q <= 0;
    else if (drained) group_q <= group_q + 1'b1;

    if (restart_i) first_word_q <= 0;
    else if (valid_i && !in_run_i && output_free && ends_i)
      first_word_q <= first_word_q + PARTS[WORD_BITS-1:0];
    if (!draining_q) begin
      ends_frame_q <= last_i;
      columns_q <= run_i;
      last_column_q <= 1'b0;
      column_word_q <= first_word_q;
    end else if (enable && is_last_part) begin
      columns_q <= columns_q - 1'b1;
      last_column_q <= columns_q == 2;
      column_word_q <= column_word_q + PARTS[WORD_BITS-1:0];
    end
  end

  always @* begin
    wide_part = 0;
    wide_part[PART_BITS-1:0] = part_q;
  end

  wire [RUN_TILE_BITS+PART_BITS-1:0] tile = {tile_q, part_q} >> (PARTS > 1 ? 0 : PART_BITS);
  wire unused = ^tile;

  ibfec_tile_memory #(
      .SIZE(GROUP), .BITS(BITS), .TILES(TILES), .TAG_BITS(1 + WORD_BITS + GROUP_BITS)
  ) u_tiles (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable),
      .tile_i(tile[TILE_BITS-1:0]), .index_i(index_q), .write_i(store), .items_i(messages_i),
      .read_i(draining_q),
      .tag_i({ends_frame_q && is_last_part && last_column_q, column_word_q + wide_part, group_q}),
      .valid_o(has_column), .items_o(column), .tag_o({ends_frame, place})
  );

  always @(posedge clk_i) begin
    if (!rst_ni) {valid_o, placed_o} <= 2'b00;
    else if (output_free) {valid_o, placed_o} <= {has_column || valid_i && !in_run_i, has_column};
    if (output_free) begin
      {messages_o, last_o} <= has_column ? {column, ends_frame} : {messages_i, last_i};
      certain_o <= has_column ? {GROUP{1'b0}} : certain_i;
      {word_o, group_o} <= place;
    end
  end
endmodule

`default_nettype wire
