// The processing units of all paths, for any kind of node. In stage s2 each orders its two inputs
// by magnitude, and in stage s3 it finishes them as an f or a g.
`default_nettype none

module ibfec_polar_units #(
    parameter LANES = 4,
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    // The kinds and the tables are as ibfec_magnitudes describes them.
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter TABLE_BITS = 1
) (
    input  wire                      clk_i,
    input  wire [LANES*IN_BITS-1:0]  first_s2_i,
    input  wire [LANES*IN_BITS-1:0]  second_s2_i,

    input  wire                      is_g_s3_i,
    input  wire [TABLE_BITS-1:0]     check_table_s3_i,
    input  wire [TABLE_BITS-1:0]     variable_table_s3_i,
    input  wire [LANES-1:0]          partial_sums_s3_i,
    output wire [LANES*OUT_BITS-1:0] messages_s3_o
);
  wire [LANES*(2*IN_BITS+1)-1:0] pairs_s2;
  reg [LANES*(2*IN_BITS+1)-1:0] pairs_s3;
  wire [LANES*OUT_BITS-1:0] f_messages_s3, g_messages_s3;

  ibfec_pair_order #(.LANES(LANES), .BITS(IN_BITS)) u_order (
      .first_i(first_s2_i), .second_i(second_s2_i), .pairs_o(pairs_s2)
  );

  always @(posedge clk_i) pairs_s3 <= pairs_s2;

  ibfec_polar_node #(
      .LANES(LANES), .CHECK(1), .KIND(CHECK_KIND), .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_f (
      .table_i(check_table_s3_i), .pairs_i(pairs_s3), .partial_sums_i(partial_sums_s3_i),
      .messages_o(f_messages_s3)
  );

  ibfec_polar_node #(
      .LANES(LANES), .CHECK(0), .KIND(VARIABLE_KIND), .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_g (
      .table_i(variable_table_s3_i), .pairs_i(pairs_s3), .partial_sums_i(partial_sums_s3_i),
      .messages_o(g_messages_s3)
  );

  assign messages_s3_o = is_g_s3_i ? g_messages_s3 : f_messages_s3;
endmodule

`default_nettype wire
