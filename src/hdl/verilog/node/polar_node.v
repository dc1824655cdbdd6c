// Finishes a polar f (CHECK = 1) or g (CHECK = 0) in every lane, from the ordered pairs of
// ibfec_pair_order.
//
// An f takes the XOR of the signs. A g negates its first input where the partial sum is 1, and
// takes the sign of the larger magnitude. On a tie it takes the sign of its second input.
`default_nettype none

module ibfec_polar_node #(
    parameter LANES = 1,
    parameter CHECK = 0,
    // KIND and table_i are as ibfec_magnitudes describes them.
    parameter [71:0] KIND = "min",
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    parameter TABLE_BITS = 1
) (
    input  wire [TABLE_BITS-1:0]          table_i,
    input  wire [LANES*(2*IN_BITS+1)-1:0] pairs_i,
    input  wire [LANES-1:0]               partial_sums_i,
    output reg  [LANES*OUT_BITS-1:0]      messages_o
);
  wire [LANES-1:0] first_larger, first_signs, second_signs;
  wire [LANES*(IN_BITS-1)-1:0] larger, smaller;
  assign {first_larger, first_signs, second_signs, larger, smaller} = pairs_i;

  wire [LANES-1:0] parity = first_signs ^ second_signs;
  wire [LANES-1:0] differ = CHECK != 0 ? {LANES{1'b0}} : parity ^ partial_sums_i;
  wire [LANES-1:0] signs = CHECK != 0 ? parity : second_signs ^ (differ & first_larger);
  wire [LANES*(OUT_BITS-1)-1:0] magnitudes;

  ibfec_magnitudes #(
      .LANES(LANES),
      .CHECK(CHECK),
      .KIND(KIND),
      .IN_BITS(IN_BITS - 1),
      .OUT_BITS(OUT_BITS - 1),
      .TABLE_BITS(TABLE_BITS)
  ) u_magnitudes (
      .table_i(table_i),
      .larger_i(larger),
      .smaller_i(smaller),
      .differ_i(differ),
      .magnitudes_o(magnitudes)
  );

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*OUT_BITS+:OUT_BITS] =
          {signs[lane], magnitudes[lane*(OUT_BITS-1)+:OUT_BITS-1]};
    end
  end
endmodule

`default_nettype wire
