// A node in every lane that answers all of its edges at once. Messages go by port, then by lane.
// A variable of DEGREE 0 ignores its one port.
`default_nettype none

module ibfec_ldpc_whole #(
    parameter LANES = 1,
    parameter DEGREE = 3,
    // Of the tree that joins the terms: the bits that it takes to write DEGREE.
    parameter DEPTH = 2,
    // The lanes whose variable is at an odd position in the frame.
    parameter [LANES-1:0] ODD = 0,
    parameter [LANES-1:0] PUNCTURED = 0,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter TRANSLATES = 0,
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7,
    parameter THRESHOLDS = 0,
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    input  wire [TABLE_BITS-1:0]                           table_i,
    input  wire [LANES*CHANNEL_BITS-1:0]                   channel_i,
    input  wire [(DEGREE > 0 ? DEGREE : 1)*LANES*BITS-1:0] messages_i,
    output wire [(DEGREE > 0 ? DEGREE : 1)*LANES*BITS-1:0] messages_o,
    output wire [LANES-1:0]                                decisions_o
);
  localparam PORTS = DEGREE > 0 ? DEGREE : 1;
  localparam EDGES = PORTS * LANES;
  localparam TERMS_BITS = LANES * (SUM_BITS + 1);

  wire [EDGES*VALUE_BITS-1:0] values;
  wire [PORTS*TERMS_BITS-1:0] terms;
  wire [TERMS_BITS-1:0] seeds;
  wire [EDGES-1:0] decisions;

  assign decisions_o = decisions[LANES-1:0];
  wire unused = ^decisions;

  ibfec_translate #(
      .LANES(EDGES), .BITS(BITS), .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_translate (
      .table_i(table_i), .messages_i(messages_i), .values_o(values)
  );

  ibfec_ldpc_lift #(
      .LANES(EDGES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
  ) u_lift (
      .values_i(values & {(EDGES * VALUE_BITS) {DEGREE > 0}}), .terms_o(terms)
  );

  ibfec_ldpc_seed #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
      .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_seed (
      .table_i(table_i), .channel_i(channel_i), .punctured_i(PUNCTURED), .terms_o(seeds)
  );

  // Each level of the tree joins the lower half of its terms with the upper. An odd one waits.
  function integer terms_at(input integer height);
    terms_at = (PORTS >> height) + 1;
  endfunction

  genvar level;
  generate
    for (level = 0; level <= DEPTH; level = level + 1) begin : g_level
      wire [terms_at(level)*TERMS_BITS-1:0] joined;

      if (level == 0) begin : g_leaves
        assign joined = {seeds, terms};
      end else begin : g_join
        localparam PAIRS = terms_at(level - 1) / 2, HALF = PAIRS * TERMS_BITS;

        ibfec_ldpc_merge #(
            .LANES(PAIRS * LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
        ) u_merge (
            .first_i(g_level[level-1].joined[0+:HALF]), .second_i(g_level[level-1].joined[HALF+:HALF]),
            .joined_o(joined[0+:HALF])
        );

        if (terms_at(level) > PAIRS) begin : g_waiting
          assign joined[HALF+:TERMS_BITS] = g_level[level-1].joined[2*HALF+:TERMS_BITS];
        end
      end
    end
  endgenerate

  wire [TERMS_BITS-1:0] totals = g_level[DEPTH].joined;

  ibfec_ldpc_finish #(
      .LANES(EDGES), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .THRESHOLDS(THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_finish (
      .table_i(table_i), .totals_i({PORTS{totals}}), .terms_i(terms), .odd_i({PORTS{ODD}}),
      .messages_o(messages_o), .decisions_o(decisions)
  );
endmodule

`default_nettype wire
