// Makes the parity bits of an accumulator, as in DVB-S2, from the sums of its checks' message bits.
// Other words pass straight through, and come first in a frame.
//
// The sums come as one word of each block row. They leave in runs, each with one bit of every block
// row, which is the order of the frame. Each parity bit is then the one before plus its sum.
`default_nettype none

module ibfec_circulant_accumulator #(
    parameter LANES = 8,
    // The most block rows.
    parameter LONGEST_RUN = 12,
    parameter TILE_BITS = 1,
    parameter LANE_BITS = 3,
    parameter COUNT_BITS = 4
) (
    input  wire                  clk_i,
    // A reset starts a frame.
    input  wire                  rst_ni,
    // A run is last_tile_i whole words, and then one that ends at last_lane_i.
    input  wire [TILE_BITS-1:0]  last_tile_i,
    input  wire [LANE_BITS-1:0]  last_lane_i,

    input  wire [LANES-1:0]      bits_i,
    input  wire [COUNT_BITS-1:0] count_i,
    input  wire                  is_sum_i,
    input  wire                  valid_i,
    output wire                  ready_o,

    output reg  [LANES-1:0]      bits_o,
    output reg  [COUNT_BITS-1:0] count_o,
    output reg                   valid_o,
    input  wire                  ready_i
);
  localparam TILES = (LONGEST_RUN + LANES - 1) / LANES, LAST_LANE = LANES - 1;
  localparam [LANES-1:0] NONE = 0, ALL = ~NONE;

  reg [TILE_BITS-1:0] tile_q;
  // The block row within its tile while sums are stored, and then the run.
  reg [LANE_BITS-1:0] index_q;
  reg [COUNT_BITS-1:0] runs_q, last_count;
  reg [LANES-1:0] last_mask_q;
  reg draining_q, parity_q;
  wire [LANES-1:0] sums;
  wire has_sums, ends_run;

  wire enable = !valid_o || ready_i;
  assign ready_o = enable && !draining_q;
  wire store = valid_i && is_sum_i && !draining_q;
  wire is_last_tile = TILES == 1 || tile_q == last_tile_i;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      draining_q <= 1'b0;
      tile_q <= 0;
      index_q <= 0;
    end else if (enable && store) begin
      draining_q <= is_last_tile && index_q == last_lane_i;
      runs_q <= count_i;
      if (is_last_tile ? index_q == last_lane_i : index_q == LAST_LANE[LANE_BITS-1:0]) begin
        tile_q <= is_last_tile ? 0 : tile_q + 1'b1;
        index_q <= 0;
      end else begin
        index_q <= index_q + 1'b1;
      end
    end else if (enable && draining_q) begin
      tile_q <= is_last_tile ? 0 : tile_q + 1'b1;
      if (is_last_tile) begin
        draining_q <= runs_q != 1;
        runs_q <= runs_q - 1'b1;
        index_q <= runs_q == 1 ? 0 : index_q + 1'b1;
      end
    end
  end

  ibfec_tile_memory #(
      .SIZE(LANES), .TILES(TILES), .ROWS(LONGEST_RUN < LANES ? LONGEST_RUN : LANES)
  ) u_tiles (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable), .tile_i(tile_q), .index_i(index_q),
      .write_i(store), .items_i(bits_i), .read_i(draining_q), .tag_i(is_last_tile),
      .valid_o(has_sums), .items_o(sums), .tag_o(ends_run)
  );

  // Each bit becomes the sum of itself and of all below it, in steps of rising powers of two.
  reg [LANES-1:0] parity;
  integer distance;
  always @* begin
    parity = sums & (ends_run ? last_mask_q : ALL);
    for (distance = 1; distance < LANES; distance = 2 * distance) begin
      parity = parity ^ parity << distance;
    end
    if (parity_q) parity = ~parity;
    last_count = 0;
    last_count[LANE_BITS-1:0] = last_lane_i;
  end

  always @(posedge clk_i) begin
    last_mask_q <= ~(ALL << 1 << last_lane_i);
    if (!rst_ni) begin
      valid_o <= 1'b0;
      parity_q <= 1'b0;
    end else if (enable) begin
      valid_o <= has_sums || valid_i && !is_sum_i;
      if (has_sums) parity_q <= parity[LANES-1];
    end
    if (enable) begin
      bits_o <= has_sums ? parity : bits_i;
      count_o <= !has_sums ? count_i : ends_run ? last_count + 1'b1 : LANES[COUNT_BITS-1:0];
    end
  end
endmodule

`default_nettype wire
