// The processing units of one path. In stage s1 each orders its two inputs by magnitude, and in
// stage s2 it finishes them as an f or a g.
`default_nettype none

module ibfec_polar_units #(
    parameter UNITS = 4,
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter TABLE_BITS = 1
) (
    input  wire                        clk_i,
    input  wire                        enable_i,

    // The inputs come from the root of the tree, or else from an inner vertex.
    input  wire                        from_root_s1_i,
    input  wire [2*UNITS*IN_BITS-1:0]  root_pairs_s1_i,
    input  wire [2*UNITS*OUT_BITS-1:0] inner_pairs_s1_i,
    input  wire [TABLE_BITS-1:0]       table_s1_i,

    input  wire                        is_g_s2_i,
    input  wire [UNITS-1:0]            partial_sums_s2_i,
    // These are the results of an f, whether or not the step is one.
    output wire [UNITS*OUT_BITS-1:0]   f_messages_s2_o,
    output wire [UNITS*OUT_BITS-1:0]   messages_s2_o
);
  wire [UNITS*(2*IN_BITS+1)-1:0] ordered_s1;
  reg [UNITS*(2*IN_BITS+1)-1:0] ordered_s2;
  reg [TABLE_BITS-1:0] table_s2;
  wire [UNITS*OUT_BITS-1:0] g_messages_s2;

  wire [2*UNITS*IN_BITS-1:0] wide_pairs_s1;
  wire [2*UNITS*IN_BITS-1:0] pairs_s1 = from_root_s1_i ? root_pairs_s1_i : wide_pairs_s1;

  ibfec_widen #(.LANES(2 * UNITS), .IN_BITS(OUT_BITS), .OUT_BITS(IN_BITS)) u_widen (
      .messages_i(inner_pairs_s1_i), .messages_o(wide_pairs_s1)
  );

  ibfec_pair_order #(.LANES(UNITS), .BITS(IN_BITS)) u_order (
      .first_i(pairs_s1[0+:UNITS*IN_BITS]), .second_i(pairs_s1[UNITS*IN_BITS+:UNITS*IN_BITS]),
      .pairs_o(ordered_s1)
  );

  always @(posedge clk_i) begin
    if (enable_i) begin
      ordered_s2 <= ordered_s1;
      table_s2 <= table_s1_i;
    end
  end

  ibfec_polar_node #(
      .LANES(UNITS), .CHECK(1), .KIND(CHECK_KIND), .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_f (
      .table_i(table_s2), .pairs_i(ordered_s2), .partial_sums_i(partial_sums_s2_i),
      .messages_o(f_messages_s2_o)
  );

  ibfec_polar_node #(
      .LANES(UNITS), .CHECK(0), .KIND(VARIABLE_KIND), .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_g (
      .table_i(table_s2), .pairs_i(ordered_s2), .partial_sums_i(partial_sums_s2_i),
      .messages_o(g_messages_s2)
  );

  assign messages_s2_o = is_g_s2_i ? g_messages_s2 : f_messages_s2_o;
endmodule

`default_nettype wire
