// Counts, in every lane, the fixed thresholds that the size of a two's complement sum reaches.
`default_nettype none

module ibfec_size_quantizer #(
    parameter LANES = 1,
    parameter SUM_BITS = 8,
    // A sum that takes more bits than these reaches every threshold.
    parameter NEAR_BITS = 6,
    parameter LEVEL_BITS = 3,
    // A byte each, rising, the first lowest.
    parameter [8*((1<<LEVEL_BITS)-1)-1:0] THRESHOLDS = 0
) (
    input  wire [LANES*SUM_BITS-1:0]   sums_i,
    output reg  [LANES*LEVEL_BITS-1:0] levels_o
);
  localparam ENTRIES = 1 << NEAR_BITS, TOP = (1 << LEVEL_BITS) - 1;

  // Row p holds bit p of the level of every near sum, which maps to far less than comparators.
  function [LEVEL_BITS*ENTRIES-1:0] rows(input integer half);
    integer size, level, place;
    begin
      level = 0;
      for (size = 0; size <= half; size = size + 1) begin
        while (level < TOP && size[7:0] >= THRESHOLDS[8*(level%TOP)+:8]) level = level + 1;
        for (place = 0; place < LEVEL_BITS; place = place + 1) begin
          rows[place*ENTRIES+size] = level[place];
          rows[place*ENTRIES+(ENTRIES-size)%ENTRIES] = level[place];
        end
      end
    end
  endfunction

  localparam [LEVEL_BITS*ENTRIES-1:0] ROWS = rows(ENTRIES / 2);

  reg [ENTRIES-1:0] row;
  reg [SUM_BITS-NEAR_BITS:0] high;
  integer lane, digit;
  always @* begin
    for (digit = 0; digit < LEVEL_BITS; digit = digit + 1) begin
      row = ROWS[digit*ENTRIES+:ENTRIES];
      for (lane = 0; lane < LANES; lane = lane + 1) begin
        high = sums_i[lane*SUM_BITS+NEAR_BITS-1+:SUM_BITS-NEAR_BITS+1];
        levels_o[lane*LEVEL_BITS+digit] = |high && !(&high) || row[sums_i[lane*SUM_BITS+:NEAR_BITS]];
      end
    end
  end
endmodule

`default_nettype wire
