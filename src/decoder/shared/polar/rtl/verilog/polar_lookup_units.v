// The processing units of all paths, for a small g whose table is wired in. They give the same as
// ibfec_polar_units, which describes the parameters.
//
// The table takes a pair in either order, so nothing is swapped. Stage s2 looks the g up both for
// signs that agree and for signs that differ, and the partial sum chooses between them in s3.
`default_nettype none

module ibfec_polar_lookup_units #(
    parameter LANES = 4,
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter TABLE_BITS = 1
) (
    input  wire                      clk_i,
    input  wire [TABLE_BITS-1:0]     check_table_i,
    input  wire [TABLE_BITS-1:0]     variable_table_i,
    input  wire [LANES*IN_BITS-1:0]  first_s2_i,
    input  wire [LANES*IN_BITS-1:0]  second_s2_i,

    input  wire                      is_g_s3_i,
    input  wire [LANES-1:0]          partial_sums_s3_i,
    output reg  [LANES*OUT_BITS-1:0] messages_s3_o
);
  localparam IN_MAGNITUDES = LANES * (IN_BITS - 1);
  localparam OUT_MAGNITUDES = LANES * (OUT_BITS - 1);

  wire [LANES-1:0] first_larger_s2, first_signs_s2, second_signs_s2;
  wire [IN_MAGNITUDES-1:0] larger_s2, smaller_s2, first_s2, second_s2;
  wire [3*LANES-1:0] unused;
  // These are the f's magnitudes, above the g's for signs that differ and for signs that agree.
  wire [3*OUT_MAGNITUDES-1:0] magnitudes_s2;

  ibfec_pair_order #(.LANES(LANES), .BITS(IN_BITS)) u_order (
      .first_i(first_s2_i), .second_i(second_s2_i),
      .pairs_o({first_larger_s2, first_signs_s2, second_signs_s2, larger_s2, smaller_s2})
  );

  ibfec_pair_order #(.LANES(LANES), .BITS(IN_BITS), .SWAP(0)) u_split (
      .first_i(first_s2_i), .second_i(second_s2_i), .pairs_o({unused, first_s2, second_s2})
  );

  ibfec_magnitudes #(
      .LANES(LANES), .CHECK(1), .KIND(CHECK_KIND), .IN_BITS(IN_BITS - 1), .OUT_BITS(OUT_BITS - 1),
      .TABLE_BITS(TABLE_BITS)
  ) u_f (
      .table_i(check_table_i), .larger_i(larger_s2), .smaller_i(smaller_s2),
      .differ_i({LANES{1'b0}}), .magnitudes_o(magnitudes_s2[2*OUT_MAGNITUDES+:OUT_MAGNITUDES])
  );

  ibfec_magnitudes #(
      .LANES(2 * LANES), .KIND("lut"), .IN_BITS(IN_BITS - 1), .OUT_BITS(OUT_BITS - 1),
      .TABLE_BITS(TABLE_BITS)
  ) u_g (
      .table_i(variable_table_i), .larger_i({2{first_s2}}), .smaller_i({2{second_s2}}),
      .differ_i({{LANES{1'b1}}, {LANES{1'b0}}}), .magnitudes_o(magnitudes_s2[0+:2*OUT_MAGNITUDES])
  );

  reg [OUT_MAGNITUDES-1:0] f_s3, differing_s3, agreeing_s3;
  reg [LANES-1:0] first_larger_s3, parity_s3, second_signs_s3;

  always @(posedge clk_i) begin
    {f_s3, differing_s3, agreeing_s3} <= magnitudes_s2;
    {first_larger_s3, second_signs_s3} <= {first_larger_s2, second_signs_s2};
    parity_s3 <= first_signs_s2 ^ second_signs_s2;
  end

  // The signs are those of ibfec_polar_node.
  wire [LANES-1:0] differ_s3 = parity_s3 ^ partial_sums_s3_i;
  wire [LANES-1:0] signs_s3 = is_g_s3_i ? second_signs_s3 ^ differ_s3 & first_larger_s3 : parity_s3;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_s3_o[lane*OUT_BITS+:OUT_BITS] = {
        signs_s3[lane],
        !is_g_s3_i ? f_s3[lane*(OUT_BITS-1)+:OUT_BITS-1] :
        differ_s3[lane] ? differing_s3[lane*(OUT_BITS-1)+:OUT_BITS-1] :
        agreeing_s3[lane*(OUT_BITS-1)+:OUT_BITS-1]
      };
    end
  end
endmodule

`default_nettype wire
