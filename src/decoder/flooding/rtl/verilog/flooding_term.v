// Turns the sign-magnitude value in every lane into a term. Terms are the form in which a node
// accumulates its inputs, in ibfec_flooding_combine.
//
// A term is a sign above SUM_BITS more bits. What those hold depends on KIND:
//   "min"       A check node with the minimum rule has {a spare bit, min2, min1}, where min1 is the
//               smallest magnitude and min2 the second smallest.
//   "check"     A check node that adds has the sum of the magnitudes.
//   "variable"  A variable node has the signed sum, less the sign bit. That is ones' complement,
//               which needs no adder to negate a value.
`default_nettype none

module ibfec_flooding_term #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    // The width of a translated value, with its sign.
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7
) (
    input  wire [LANES*VALUE_BITS-1:0]   values_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] terms_o
);
  // A single value has no min2, so the largest magnitude stands in for it.
  localparam [SUM_BITS-VALUE_BITS:0] PADDING = {(SUM_BITS - VALUE_BITS + 1) {KIND == "min"}};

  reg sign;
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      sign = values_i[lane*VALUE_BITS+VALUE_BITS-1];
      terms_o[lane*(SUM_BITS+1)+:SUM_BITS+1] = {
        sign,
        {PADDING, values_i[lane*VALUE_BITS+:VALUE_BITS-1]} ^ {SUM_BITS{sign && KIND == "variable"}}
      };
    end
  end
endmodule

`default_nettype wire
