// The processing units, in two stages: they order a pair, then finish it as an f or a g.
`default_nettype none

module ibfec_sc_units #(
    parameter UNITS = 4,
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter TABLE_BITS = 1
) (
    input  wire                        clk_i,
    input  wire                        enable_i,

    input  wire                        from_root_i,
    input  wire [2*UNITS*IN_BITS-1:0]  root_pairs_i,
    input  wire [2*UNITS*OUT_BITS-1:0] inner_pairs_i,
    input  wire [TABLE_BITS-1:0]       table_i,

    // These are a cycle later.
    input  wire                        variable_i,
    input  wire [UNITS-1:0]            sums_i,
    output wire [UNITS*OUT_BITS-1:0]   checks_o,
    output wire [UNITS*OUT_BITS-1:0]   messages_o
);
  wire [UNITS*(2*IN_BITS+1)-1:0] ordered_d;
  reg [UNITS*(2*IN_BITS+1)-1:0] ordered_q;
  reg [TABLE_BITS-1:0] table_q;
  wire [UNITS*OUT_BITS-1:0] variables;

  wire [2*UNITS*IN_BITS-1:0] wide_pairs;
  wire [2*UNITS*IN_BITS-1:0] pairs = from_root_i ? root_pairs_i : wide_pairs;

  ibfec_widen #(.LANES(2 * UNITS), .IN_BITS(OUT_BITS), .OUT_BITS(IN_BITS)) u_widen (
      .messages_i(inner_pairs_i), .messages_o(wide_pairs)
  );

  ibfec_pair_order #(
      .LANES(UNITS),
      .BITS (IN_BITS)
  ) u_order (
      .first_i (pairs[0+:UNITS*IN_BITS]),
      .second_i(pairs[UNITS*IN_BITS+:UNITS*IN_BITS]),
      .pairs_o (ordered_d)
  );

  always @(posedge clk_i) if (enable_i) {ordered_q, table_q} <= {ordered_d, table_i};

  ibfec_polar_node #(
      .LANES(UNITS),
      .CHECK(1),
      .KIND(CHECK_KIND),
      .IN_BITS(IN_BITS),
      .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_check (
      .table_i(table_q),
      .pairs_i(ordered_q),
      .sums_i(sums_i),
      .messages_o(checks_o)
  );

  ibfec_polar_node #(
      .LANES(UNITS),
      .CHECK(0),
      .KIND(VARIABLE_KIND),
      .IN_BITS(IN_BITS),
      .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_variable (
      .table_i(table_q),
      .pairs_i(ordered_q),
      .sums_i(sums_i),
      .messages_o(variables)
  );

  assign messages_o = variable_i ? variables : checks_o;
endmodule

`default_nettype wire
