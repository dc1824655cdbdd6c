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
    parameter TRANSLATES = 0,
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7,
    parameter THRESHOLDS = 0,
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    input  wire                          clk_i,
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES-1:0]              present_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_i,
    input  wire [LANES-1:0]              punctured_i,
    input  wire [LANES*BITS-1:0]         messages_i,
    // A cycle later: which edge of its node that was.
    input  wire                          valid_i,
    input  wire                          last_i,
    input  wire [PORT_BITS-1:0]          port_i,
    // The edge to answer.
    input  wire [PORT_BITS-1:0]          answer_port_i,
    input  wire [LANES-1:0]              odd_i,
    output wire [LANES*BITS-1:0]         messages_o,
    output wire [LANES-1:0]              decisions_o
);
  // The value that changes no total.
  localparam [VALUE_BITS-1:0] NEUTRAL = {1'b0, {(VALUE_BITS - 1) {KIND == "min"}}};

  wire [LANES*VALUE_BITS-1:0] values_d;
  reg [LANES*VALUE_BITS-1:0] values_q;
  wire [LANES*(SUM_BITS+1)-1:0] seeds, terms, own_terms, running_d;
  reg [LANES*(SUM_BITS+1)-1:0] running_q, totals_q;
  // An edge is answered no later than the next node's edge takes its place.
  reg [LANES*VALUE_BITS-1:0] waiting_q[0:(1<<PORT_BITS)-1];

  ibfec_translate #(
      .LANES(LANES), .BITS(BITS), .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_translate (
      .table_i(table_i), .messages_i(messages_i), .values_o(values_d)
  );

  ibfec_ldpc_seed #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
      .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_seed (
      .table_i(table_i), .channel_i(channel_i), .punctured_i(punctured_i), .terms_o(seeds)
  );

  ibfec_ldpc_lift #(
      .LANES(2 * LANES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
  ) u_lift (
      .values_i({waiting_q[answer_port_i], values_q}), .terms_o({own_terms, terms})
  );

  ibfec_ldpc_merge #(
      .LANES(LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
  ) u_merge (
      .first_i(running_q), .second_i(terms), .joined_o(running_d)
  );

  integer lane;
  always @(posedge clk_i) begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      values_q[lane*VALUE_BITS+:VALUE_BITS] <=
          present_i[lane] ? values_d[lane*VALUE_BITS+:VALUE_BITS] : NEUTRAL;
    end
    running_q <= valid_i && !last_i ? running_d : seeds;
    if (valid_i) waiting_q[port_i] <= values_q;
    if (valid_i && last_i) totals_q <= running_d;
  end

  ibfec_ldpc_finish #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .THRESHOLDS(THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_finish (
      .table_i(table_i), .totals_i(totals_q), .terms_i(own_terms), .odd_i(odd_i),
      .messages_o(messages_o), .decisions_o(decisions_o)
  );
endmodule

`default_nettype wire
