// Counts through a frame in the order of its bits, GROUP at a time, as a transposer needs them.
//
// Each block column takes whole blocks of the transposer, so its last words may have fewer bits, or
// none. A word's count is valid from the second cycle after restart_i.
`default_nettype none

module ibfec_layered_bit_counter #(
    parameter GROUP = 2,
    parameter PART_BITS = 1,
    // This is wide enough for the lifting size, and for GROUP.
    parameter LIFTING_BITS = 4,
    parameter COUNT_BITS = 2
) (
    input  wire                    clk_i,
    input  wire [PART_BITS-1:0]    last_part_i,
    input  wire [LIFTING_BITS-1:0] lifting_i,

    input  wire                    restart_i,
    output reg                     valid_o,
    input  wire                    ready_i,
    output reg  [COUNT_BITS-1:0]   count_o,
    output reg                     column_end_o
);
  // The number of the column's bits that have not been counted.
  reg [LIFTING_BITS-1:0] left_q;
  reg [PART_BITS-1:0] part_q;

  wire advance = !valid_o || ready_i;
  wire has_more = {1'b0, left_q} > GROUP[LIFTING_BITS:0];
  wire block_end = part_q == last_part_i;
  wire column_end = block_end && !has_more;

  always @(posedge clk_i) begin
    valid_o <= !restart_i;
    if (restart_i || advance && column_end) left_q <= lifting_i;
    else if (advance) left_q <= has_more ? left_q - GROUP[LIFTING_BITS-1:0] : 0;
    if (restart_i || advance && block_end) part_q <= 0;
    else if (advance) part_q <= part_q + 1'b1;
    if (advance) begin
      count_o <= has_more ? GROUP[COUNT_BITS-1:0] : left_q[COUNT_BITS-1:0];
      column_end_o <= column_end;
    end
  end
endmodule

`default_nettype wire
