// Counts through the memory of a frame in the order in which a transposer handles its bits: GROUP
// lanes of each word of a block column, then the next lanes of each, and then the next column.
`default_nettype none

module ibfec_layered_word_counter #(
    parameter LANES = 4,
    parameter GROUP = 2,
    // A block column has room for PARTS words, though a code may use fewer.
    parameter PARTS = 1,
    parameter PART_BITS = 1,
    parameter SHIFT_BITS = 2,
    parameter WORD_BITS = 4,
    parameter GROUP_BITS = 1
) (
    input  wire                  clk_i,
    input  wire [PART_BITS-1:0]  last_part_i,
    input  wire [SHIFT_BITS-1:0] last_lane_i,

    // While this is high, the count stays at the first group of first_word_i.
    input  wire                  restart_i,
    input  wire [WORD_BITS-1:0]  first_word_i,
    input  wire                  advance_i,

    output wire [WORD_BITS-1:0]  word_o,
    output wire [GROUP_BITS-1:0] group_o
);
  localparam GROUPS = (LANES + GROUP - 1) / GROUP;

  reg [WORD_BITS-1:0] column_word_q;
  reg [PART_BITS-1:0] part_q;
  reg [GROUP_BITS-1:0] group_q;
  reg [WORD_BITS-1:0] wide_part;

  always @* begin
    wide_part = 0;
    wide_part[PART_BITS-1:0] = part_q;
  end

  // This divides by a constant, as a table.
  reg [GROUP_BITS-1:0] last_group;
  integer lane, group;
  always @* begin
    last_group = 0;
    for (group = 0; group < GROUPS; group = group + 1) begin
      for (lane = group * GROUP; lane < (group + 1) * GROUP && lane < LANES; lane = lane + 1) begin
        last_group =
            last_group | group[GROUP_BITS-1:0] & {GROUP_BITS{last_lane_i == lane[SHIFT_BITS-1:0]}};
      end
    end
  end

  reg [GROUP_BITS-1:0] last_group_q;
  wire block_end = PARTS == 1 || part_q == last_part_i;
  wire column_end = block_end && (GROUPS == 1 || group_q == last_group_q);
  assign word_o = PARTS > 1 ? column_word_q + wide_part : column_word_q;
  assign group_o = GROUPS > 1 ? group_q : 0;

  always @(posedge clk_i) begin
    last_group_q <= last_group;
    if (restart_i || advance_i && block_end) part_q <= 0;
    else if (advance_i) part_q <= part_q + 1'b1;
    if (restart_i || advance_i && column_end) group_q <= 0;
    else if (advance_i && block_end) group_q <= group_q + 1'b1;
    if (restart_i) column_word_q <= first_word_i;
    else if (advance_i && column_end) column_word_q <= column_word_q + PARTS[WORD_BITS-1:0];
  end
endmodule

`default_nettype wire
