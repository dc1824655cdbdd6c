// Quantizes the absolute value of a two's complement sum in every lane. The level is the number of
// fixed thresholds that the absolute value reaches.
`default_nettype none

module ibfec_abs_quantizer #(
    parameter LANES = 1,
    parameter SUM_BITS = 8,
    parameter LEVEL_BITS = 3,
    // This has a byte for each threshold, in rising order from the lowest byte.
    parameter [8*((1<<LEVEL_BITS)-1)-1:0] THRESHOLDS = 0
) (
    input  wire [LANES*SUM_BITS-1:0]   sums_i,
    output reg  [LANES*LEVEL_BITS-1:0] levels_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam TOP_LEVEL = (1 << LEVEL_BITS) - 1;
  // The sum's low INDEX_BITS index a table. A sum that needs more bits reaches every threshold.
  localparam THRESHOLD_BITS = bits_for({24'd0, THRESHOLDS[8*TOP_LEVEL-1-:8]} - 1) + 1;
  localparam INDEX_BITS = THRESHOLD_BITS < SUM_BITS ? THRESHOLD_BITS : SUM_BITS;
  localparam ENTRIES = 1 << INDEX_BITS;

  // Plane p holds bit p of the level of every index. That maps to far fewer LUTs than comparators.
  function [LEVEL_BITS*ENTRIES-1:0] bit_planes(input integer largest_magnitude);
    integer magnitude, level, p;
    begin
      level = 0;
      for (magnitude = 0; magnitude <= largest_magnitude; magnitude = magnitude + 1) begin
        while (level < TOP_LEVEL && magnitude[7:0] >= THRESHOLDS[8*(level%TOP_LEVEL)+:8]) begin
          level = level + 1;
        end
        for (p = 0; p < LEVEL_BITS; p = p + 1) begin
          bit_planes[p*ENTRIES+magnitude] = level[p];
          bit_planes[p*ENTRIES+(ENTRIES-magnitude)%ENTRIES] = level[p];
        end
      end
    end
  endfunction

  localparam [LEVEL_BITS*ENTRIES-1:0] PLANES = bit_planes(ENTRIES / 2);

  reg [ENTRIES-1:0] plane;
  reg [LANES*LEVEL_BITS-1:0] levels;
  reg [SUM_BITS-INDEX_BITS:0] upper_bits;
  integer lane, position;
  always @* begin
    for (position = 0; position < LEVEL_BITS; position = position + 1) begin
      plane = PLANES[position*ENTRIES+:ENTRIES];
      for (lane = 0; lane < LANES; lane = lane + 1) begin
        levels[lane*LEVEL_BITS+position] = plane[sums_i[lane*SUM_BITS+:INDEX_BITS]];
      end
    end
    // As a multiplexer, this can become the set input of the register that follows.
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      upper_bits = sums_i[lane*SUM_BITS+INDEX_BITS-1+:SUM_BITS-INDEX_BITS+1];
      levels_o[lane*LEVEL_BITS+:LEVEL_BITS] =
          |upper_bits && !(&upper_bits) ? {LEVEL_BITS{1'b1}} : levels[lane*LEVEL_BITS+:LEVEL_BITS];
    end
  end
endmodule

`default_nettype wire
