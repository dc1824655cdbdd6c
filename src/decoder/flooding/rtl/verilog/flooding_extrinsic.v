// Computes one edge's extrinsic value in every lane, which is its node's total without the edge's
// own term. It gives that value's sign and magnitude. ibfec_flooding_term describes terms.
`default_nettype none

module ibfec_flooding_extrinsic #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter SUM_BITS = 7
) (
    // The offset of offset min-sum, which only the kind "min" subtracts.
    input  wire [7:0]                    offset_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] totals_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] terms_i,
    // A variable node at an odd position in the frame takes a zero sum for negative.
    input  wire [LANES-1:0]              odd_i,
    output reg  [LANES-1:0]              signs_o,
    output reg  [LANES*(SUM_BITS-1)-1:0] magnitudes_o,
    // A variable node's hard decision, which is the sign of its posterior.
    output reg  [LANES-1:0]              decisions_o
);
  localparam MIN_BITS = SUM_BITS / 2;

  wire [MIN_BITS+7:0] offset = {{MIN_BITS{1'b0}}, offset_i};
  wire unused = ^offset;

  // This tells whether a variable node's sum counts as negative, once `sign` is added to it.
  function is_negative(input [SUM_BITS-1:0] sum, input sign, input odd);
    is_negative = sum == {SUM_BITS{sign}} ? odd : sum[SUM_BITS-1];
  endfunction

  reg [SUM_BITS-1:0] total, term, extrinsic;
  reg [MIN_BITS-1:0] min1, min2, minimum;
  reg total_sign, term_sign, carry;
  integer lane, position;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      {total_sign, total} = totals_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      {term_sign, term} = terms_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      {min2, min1} = total[0+:2*MIN_BITS];
      extrinsic = total + ~term + {{(SUM_BITS - 1) {1'b0}}, !term_sign || KIND != "variable"};
      minimum = term[0+:MIN_BITS] == min1 ? min2 : min1;
      signs_o[lane] = KIND == "variable" ?
          is_negative(extrinsic, total_sign, odd_i[lane]) : total_sign ^ term_sign;
      decisions_o[lane] = is_negative(total, total_sign, odd_i[lane]);

      // These carries are spelt out, so that they merge with the quantizer and need no chain.
      carry = KIND == "variable" && extrinsic[SUM_BITS-1] != total_sign;
      if (KIND == "variable") begin
        // This takes the absolute value.
        for (position = 0; position < SUM_BITS - 1; position = position + 1) begin
          extrinsic[position] = extrinsic[position] ^ extrinsic[SUM_BITS-1] ^ carry;
          carry = carry && !extrinsic[position];
        end
      end
      if (KIND == "min") begin
        // This subtracts the offset, and stops at zero.
        extrinsic = 0;
        for (position = 0; position < MIN_BITS; position = position + 1) begin
          extrinsic[position] = minimum[position] ^ offset[position] ^ carry;
          carry = minimum[position] == offset[position] ? carry : offset[position];
        end
        extrinsic = carry ? 0 : extrinsic;
      end
      magnitudes_o[lane*(SUM_BITS-1)+:SUM_BITS-1] = extrinsic[SUM_BITS-2:0];
    end
  end
endmodule

`default_nettype wire
