// Turns the sign-magnitude value in every lane into a term that ibfec_ldpc_merge can join with others.
// A term is a sign above SUM_BITS more bits, which hold:
//   "min"       {a spare bit, the second least magnitude, the least}
//   "check"     the sum of the values
//   "variable"  their signed sum, less the sign bit. That is ones' complement, which needs no adder.
`default_nettype none

module ibfec_ldpc_lift #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7
) (
    input  wire [LANES*VALUE_BITS-1:0]   values_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] terms_o
);
  localparam [SUM_BITS-VALUE_BITS:0] ABOVE = {(SUM_BITS - VALUE_BITS + 1) {KIND == "min"}};

  reg sign;
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      sign = values_i[lane*VALUE_BITS+VALUE_BITS-1];
      terms_o[lane*(SUM_BITS+1)+:SUM_BITS+1] = {
        sign, {ABOVE, values_i[lane*VALUE_BITS+:VALUE_BITS-1]} ^ {SUM_BITS{sign && KIND == "variable"}}
      };
    end
  end
endmodule

`default_nettype wire
