// Requantizes an unsigned sum in every lane to the number of thresholds that it reaches.
// The thresholds rise, and the first is lowest in thresholds_i.
`default_nettype none

module ibfec_threshold_quantizer #(
    parameter LANES = 1,
    parameter SUM_BITS = 6,
    parameter LEVEL_BITS = 3
) (
    input  wire [((1<<LEVEL_BITS)-1)*SUM_BITS-1:0] thresholds_i,
    input  wire [LANES*SUM_BITS-1:0]               sums_i,
    output reg  [LANES*LEVEL_BITS-1:0]             levels_o
);
  reg [LEVEL_BITS-1:0] level;

  integer lane, rank;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      level = {LEVEL_BITS{1'b0}};
      for (rank = 1; rank < 1 << LEVEL_BITS; rank = rank + 1) begin
        if (sums_i[lane*SUM_BITS+:SUM_BITS] >= thresholds_i[(rank-1)*SUM_BITS+:SUM_BITS]) begin
          level = rank[LEVEL_BITS-1:0];
        end
      end
      levels_o[lane*LEVEL_BITS+:LEVEL_BITS] = level;
    end
  end
endmodule

`default_nettype wire
