// A check node or a variable node in every lane, which computes the outputs of all its edges at
// once. It is combinational.
//
// Edge e of lane l is message e * LANES + l. A variable node of DEGREE 0 ignores its one input.
`default_nettype none

module ibfec_flooding_parallel_node #(
    parameter LANES = 1,
    parameter DEGREE = 3,
    // This marks the lanes whose variable node is at an odd position in the frame.
    parameter [LANES-1:0] ODD = 0,
    // This marks the lanes whose variable node is punctured.
    parameter [LANES-1:0] PUNCTURED = 0,
    // ibfec_flooding_term describes KIND, VALUE_BITS and SUM_BITS.
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    // With 0, magnitudes are added as they are, and not translated first.
    parameter USE_TABLE = 0,
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7,
    // ibfec_flooding_node_output describes these two.
    parameter USE_THRESHOLDS = 0,
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    // ibfec_flooding_initial_term describes the table.
    input  wire [TABLE_BITS-1:0]                           table_i,
    input  wire [LANES*CHANNEL_BITS-1:0]                   channel_i,
    input  wire [(DEGREE > 0 ? DEGREE : 1)*LANES*BITS-1:0] messages_i,
    output wire [(DEGREE > 0 ? DEGREE : 1)*LANES*BITS-1:0] messages_o,
    output wire [LANES-1:0]                                decisions_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam DEPTH = bits_for(DEGREE);
  localparam INPUTS = DEGREE > 0 ? DEGREE : 1;
  localparam EDGES = INPUTS * LANES;
  localparam TERMS_BITS = LANES * (SUM_BITS + 1);

  wire [EDGES*VALUE_BITS-1:0] values;
  wire [INPUTS*TERMS_BITS-1:0] terms;
  wire [TERMS_BITS-1:0] initial_terms;
  wire [EDGES-1:0] decisions;

  assign decisions_o = decisions[LANES-1:0];
  wire unused = ^decisions;

  ibfec_translate #(
      .LANES(EDGES), .BITS(BITS), .USE_TABLE(USE_TABLE), .VALUE_BITS(VALUE_BITS),
      .TABLE_OFFSET(8), .TABLE_BITS(TABLE_BITS)
  ) u_translate (
      .table_i(table_i), .messages_i(messages_i), .values_o(values)
  );

  ibfec_flooding_term #(
      .LANES(EDGES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
  ) u_terms (
      .values_i(values & {(EDGES * VALUE_BITS) {DEGREE > 0}}), .terms_o(terms)
  );

  ibfec_flooding_initial_term #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
      .USE_TABLE(USE_TABLE), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_initial_term (
      .table_i(table_i), .channel_i(channel_i), .punctured_i(PUNCTURED), .terms_o(initial_terms)
  );

  // A tree of DEPTH levels finds the total. Each level combines the lower half of its terms with
  // the upper half, and passes an odd one on to the next.
  function integer terms_at(input integer height);
    terms_at = (INPUTS >> height) + 1;
  endfunction

  genvar level;
  generate
    for (level = 0; level <= DEPTH; level = level + 1) begin : g_tree_level
      wire [terms_at(level)*TERMS_BITS-1:0] combined;

      if (level == 0) begin : g_leaves
        assign combined = {initial_terms, terms};
      end else begin : g_combine
        localparam PAIRS = terms_at(level - 1) / 2;
        localparam HALF = PAIRS * TERMS_BITS;

        ibfec_flooding_combine #(
            .LANES(PAIRS * LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
        ) u_combine (
            .first_i(g_tree_level[level-1].combined[0+:HALF]),
            .second_i(g_tree_level[level-1].combined[HALF+:HALF]), .combined_o(combined[0+:HALF])
        );

        if (terms_at(level) > PAIRS) begin : g_odd
          assign combined[HALF+:TERMS_BITS] = g_tree_level[level-1].combined[2*HALF+:TERMS_BITS];
        end
      end
    end
  endgenerate

  wire [TERMS_BITS-1:0] totals = g_tree_level[DEPTH].combined;

  ibfec_flooding_node_output #(
      .LANES(EDGES), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .USE_THRESHOLDS(USE_THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_output (
      .table_i(table_i), .totals_i({INPUTS{totals}}), .terms_i(terms), .odd_i({INPUTS{ODD}}),
      .messages_o(messages_o), .decisions_o(decisions)
  );
endmodule

`default_nettype wire
