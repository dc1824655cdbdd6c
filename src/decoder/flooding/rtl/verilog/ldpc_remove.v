// Takes an edge's own term out of its node's total in every lane, and gives the sign and size left.
`default_nettype none

module ibfec_ldpc_remove #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter SUM_BITS = 7
) (
    // Min-sum's.
    input  wire [7:0]                    offset_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] totals_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] terms_i,
    // A variable at an odd position takes a zero sum for negative.
    input  wire [LANES-1:0]              odd_i,
    output reg  [LANES-1:0]              signs_o,
    output reg  [LANES*(SUM_BITS-1)-1:0] sizes_o,
    output reg  [LANES-1:0]              decisions_o
);
  localparam HALF = SUM_BITS / 2;

  wire [HALF+7:0] offset = {{HALF{1'b0}}, offset_i};
  wire unused = ^offset;

  // Whether a variable's sum, of which `sign` is still to be added, counts as negative.
  function is_negative(input [SUM_BITS-1:0] sum, input sign, input odd);
    is_negative = sum == {SUM_BITS{sign}} ? odd : sum[SUM_BITS-1];
  endfunction

  reg [SUM_BITS-1:0] total, term, rest;
  reg [HALF-1:0] least;
  reg total_sign, term_sign, carry;
  integer lane, digit;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      {total_sign, total} = totals_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      {term_sign, term} = terms_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      rest = total + ~term + {{(SUM_BITS - 1) {1'b0}}, !term_sign || KIND != "variable"};
      least = term[0+:HALF] == total[0+:HALF] ? total[HALF+:HALF] : total[0+:HALF];
      signs_o[lane] =
          KIND == "variable" ? is_negative(rest, total_sign, odd_i[lane]) : total_sign ^ term_sign;
      decisions_o[lane] = is_negative(total, total_sign, odd_i[lane]);

      // These carries are spelt out, so that they merge with the quantizer and need no chain.
      carry = KIND == "variable" && rest[SUM_BITS-1] != total_sign;
      if (KIND == "variable") begin
        for (digit = 0; digit < SUM_BITS - 1; digit = digit + 1) begin
          rest[digit] = rest[digit] ^ rest[SUM_BITS-1] ^ carry;
          carry = carry && !rest[digit];
        end
      end
      if (KIND == "min") begin
        rest = 0;
        for (digit = 0; digit < HALF; digit = digit + 1) begin
          rest[digit] = least[digit] ^ offset[digit] ^ carry;
          carry = least[digit] == offset[digit] ? carry : offset[digit];
        end
        rest = carry ? 0 : rest;
      end
      sizes_o[lane*(SUM_BITS-1)+:SUM_BITS-1] = rest[SUM_BITS-2:0];
    end
  end
endmodule

`default_nettype wire
