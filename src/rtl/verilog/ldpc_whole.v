// One node that answers all of its edges at once. A variable of DEGREE 0 ignores its one port.
`default_nettype none

module ibfec_ldpc_whole #(
    parameter DEGREE = 3,
    parameter ODD = 0,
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
    input  wire [TABLE_BITS-1:0]                    table_i,
    input  wire [CHANNEL_BITS-1:0]                  channel_i,
    input  wire [(DEGREE > 0 ? DEGREE : 1)*BITS-1:0] messages_i,
    output wire [(DEGREE > 0 ? DEGREE : 1)*BITS-1:0] messages_o,
    output wire                                     decision_o
);
  localparam PORTS = DEGREE > 0 ? DEGREE : 1;
  localparam TERM_BITS = SUM_BITS + 1;

  wire [(PORTS+1)*TERM_BITS-1:0] terms;
  wire [PORTS*VALUE_BITS-1:0] values;
  wire [PORTS-1:0] decisions;
  assign decision_o = decisions[0];
  wire unused = ^decisions;

  ibfec_ldpc_translate #(
      .LANES(PORTS), .BITS(BITS), .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_translate (
      .table_i(table_i), .messages_i(messages_i), .values_o(values)
  );

  ibfec_ldpc_lift #(
      .LANES(PORTS), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
  ) u_lift (
      .values_i(values & {(PORTS * VALUE_BITS) {DEGREE > 0}}), .terms_o(terms[0+:PORTS*TERM_BITS])
  );

  ibfec_ldpc_seed #(
      .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS), .TRANSLATES(TRANSLATES),
      .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_seed (
      .table_i(table_i), .channel_i(channel_i), .terms_o(terms[PORTS*TERM_BITS+:TERM_BITS])
  );

  // A queue that joins its first two terms into a new last one is a balanced tree.
  genvar place;
  generate
    for (place = 0; place <= 2 * PORTS; place = place + 1) begin : g_queue
      wire [TERM_BITS-1:0] term;
      if (place <= PORTS) begin : g_leaf
        assign term = terms[place*TERM_BITS+:TERM_BITS];
      end else begin : g_join
        ibfec_ldpc_merge #(
            .KIND(KIND), .SUM_BITS(SUM_BITS)
        ) u_merge (
            .first_i(g_queue[2*(place-PORTS)-2].term), .second_i(g_queue[2*(place-PORTS)-1].term),
            .joined_o(term)
        );
      end
    end
  endgenerate

  wire [TERM_BITS-1:0] total = g_queue[2*PORTS].term;

  ibfec_ldpc_finish #(
      .LANES(PORTS), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .THRESHOLDS(THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_finish (
      .table_i(table_i), .totals_i({PORTS{total}}), .terms_i(terms[0+:PORTS*TERM_BITS]),
      .odd_i({PORTS{ODD != 0}}), .messages_o(messages_o), .decisions_o(decisions)
  );
endmodule

`default_nettype wire
