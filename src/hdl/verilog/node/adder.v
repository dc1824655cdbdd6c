// Adds two magnitudes in every lane, or subtracts the smaller from the larger.
`default_nettype none

module ibfec_adder #(
    parameter LANES = 1,
    parameter BITS = 5
) (
    input  wire [LANES*BITS-1:0]     larger_i,
    input  wire [LANES*BITS-1:0]     smaller_i,
    input  wire [LANES-1:0]          subtract_i,
    output reg  [LANES*(BITS+1)-1:0] sums_o
);
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      sums_o[lane*(BITS+1)+:BITS+1] = {1'b0, larger_i[lane*BITS+:BITS]}
          + ({1'b0, smaller_i[lane*BITS+:BITS]} ^ {(BITS + 1) {subtract_i[lane]}})
          + {{BITS{1'b0}}, subtract_i[lane]};
    end
  end
endmodule

`default_nettype wire
