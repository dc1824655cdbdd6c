// Joins two terms of ibfec_ldpc_lift in every lane.
`default_nettype none

module ibfec_ldpc_merge #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter SUM_BITS = 7
) (
    input  wire [LANES*(SUM_BITS+1)-1:0] first_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] second_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] joined_o
);
  localparam HALF = SUM_BITS / 2;

  // Spelt out, since tools give ">" a carry chain, which at this width is larger and slower.
  function greater(input [HALF-1:0] left, input [HALF-1:0] right);
    integer digit;
    begin
      greater = 1'b0;
      for (digit = 0; digit < HALF; digit = digit + 1) begin
        greater = left[digit] == right[digit] ? greater : left[digit];
      end
    end
  endfunction

  reg [SUM_BITS:0] first, second;
  reg [SUM_BITS-1:0] joined;
  reg [HALF-1:0] least, runner_up, rival;
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      first = first_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      second = second_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      {runner_up, least, rival} = greater(first[0+:HALF], second[0+:HALF]) ?
          {second[0+:2*HALF], first[0+:HALF]} : {first[0+:2*HALF], second[0+:HALF]};
      // A variable carries the second's sign bit into the sum, and keeps the first's for later.
      joined = first[SUM_BITS-1:0] + second[SUM_BITS-1:0]
          + {{(SUM_BITS - 1) {1'b0}}, second[SUM_BITS] && KIND == "variable"};
      if (KIND == "min") joined[0+:2*HALF] = {greater(runner_up, rival) ? rival : runner_up, least};
      joined_o[lane*(SUM_BITS+1)+:SUM_BITS+1] =
          {first[SUM_BITS] ^ (second[SUM_BITS] && KIND != "variable"), joined};
    end
  end
endmodule

`default_nettype wire
