// Joins two terms of ibfec_ldpc_lift in every lane.
`default_nettype none

module ibfec_ldpc_merge #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter SUM_BITS = 6
) (
    input  wire [LANES*(SUM_BITS+1)-1:0] first_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] second_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] joined_o
);
  localparam HALF = SUM_BITS / 2;

  // Spelt out, since tools give ">" a carry chain, which at this width is larger and slower.
  function greater(input [HALF-1:0] left, input [HALF-1:0] right);
    integer place;
    begin
      greater = 1'b0;
      for (place = 0; place < HALF; place = place + 1) begin
        greater = left[place] == right[place] ? greater : left[place];
      end
    end
  endfunction

  reg [SUM_BITS:0] first, second, joined;
  reg [HALF-1:0] least, runner_up, rival;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      first = first_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      second = second_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      {runner_up, least, rival} = greater(first[0+:HALF], second[0+:HALF]) ?
          {second[0+:2*HALF], first[0+:HALF]} : {first[0+:2*HALF], second[0+:HALF]};
      joined = first + second;
      if (KIND == "min") joined[0+:2*HALF] = {greater(runner_up, rival) ? rival : runner_up, least};
      if (KIND != "variable") joined[SUM_BITS] = first[SUM_BITS] ^ second[SUM_BITS];
      joined_o[lane*(SUM_BITS+1)+:SUM_BITS+1] = joined;
    end
  end
endmodule

`default_nettype wire
