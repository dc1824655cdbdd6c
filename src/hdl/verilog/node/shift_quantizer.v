// Requantizes an unsigned sum in every lane by shifting and clipping.
`default_nettype none

module ibfec_shift_quantizer #(
    parameter LANES = 1,
    parameter SUM_BITS = 6,
    parameter LEVEL_BITS = 3,
    parameter SHIFT = 1
) (
    input  wire [LANES*SUM_BITS-1:0]   sums_i,
    output reg  [LANES*LEVEL_BITS-1:0] levels_o
);
  // A level may be wider than a sum.
  reg [LEVEL_BITS+SUM_BITS-1:0] shifted;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      shifted = {{LEVEL_BITS{1'b0}}, sums_i[lane*SUM_BITS+:SUM_BITS]} >> SHIFT;
      levels_o[lane*LEVEL_BITS+:LEVEL_BITS] =
          shifted[LEVEL_BITS-1:0] | {LEVEL_BITS{|shifted[LEVEL_BITS+:SUM_BITS]}};
    end
  end
endmodule

`default_nettype wire
