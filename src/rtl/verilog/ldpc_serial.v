// A node in every lane that takes an edge each cycle, and answers them in the same order, starting
// the cycle after the last. No group of nodes may be shorter than the one before it in a phase.
`default_nettype none

module ibfec_ldpc_serial #(
    parameter LANES = 1,
    // Enough to count to the largest degree less one.
    parameter PORT_BITS = 2,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter VALUE_BITS = 0,
    parameter SUM_BITS = 6,
    parameter THRESHOLDS = 0,
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    input  wire                          clk_i,
    input  wire [TABLE_BITS-1:0]         table_i,

    input  wire                          valid_i,
    input  wire                          last_i,
    // Which edge of its node comes in, and which is answered.
    input  wire [PORT_BITS-1:0]          port_i,
    input  wire [PORT_BITS-1:0]          answer_port_i,
    input  wire [LANES-1:0]              present_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_i,
    input  wire [LANES*BITS-1:0]         messages_i,

    input  wire [LANES-1:0]              odd_i,
    output wire [LANES*BITS-1:0]         messages_o,
    output wire [LANES-1:0]              decisions_o
);
  localparam TERMS_BITS = LANES * (SUM_BITS + 1);

  wire [TERMS_BITS-1:0] terms, seeds, running_d;
  reg [TERMS_BITS-1:0] running_q, totals_q;
  // An edge's term is answered no later than the next node's term takes its place.
  reg [TERMS_BITS-1:0] terms_q[0:(1<<PORT_BITS)-1];

  ibfec_ldpc_lift #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS),
      .TABLE_BITS(TABLE_BITS), .VALUES_AT(8)
  ) u_lift (
      .table_i(table_i), .messages_i(messages_i), .present_i(present_i), .terms_o(terms)
  );

  ibfec_ldpc_seed #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS), .VALUE_BITS(VALUE_BITS),
      .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_seed (
      .table_i(table_i), .channel_i(channel_i), .terms_o(seeds)
  );

  ibfec_ldpc_merge #(
      .LANES(LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
  ) u_merge (
      .first_i(port_i == 0 ? seeds : running_q), .second_i(terms), .joined_o(running_d)
  );

  always @(posedge clk_i) begin
    running_q <= running_d;
    if (valid_i) terms_q[port_i] <= terms;
    if (valid_i && last_i) totals_q <= running_d;
  end

  ibfec_ldpc_finish #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .THRESHOLDS(THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_finish (
      .table_i(table_i), .totals_i(totals_q), .terms_i(terms_q[answer_port_i]), .odd_i(odd_i),
      .messages_o(messages_o), .decisions_o(decisions_o)
  );
endmodule

`default_nettype wire
