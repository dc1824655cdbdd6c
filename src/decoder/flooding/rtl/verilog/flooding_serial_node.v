// A check node or a variable node in every lane, which takes one edge's message in each cycle.
// In the cycle after its last edge, it starts to give one output a cycle, in the same order.
//
// The next node's edges come in meanwhile. So within a pass, no group of nodes may have fewer edges
// than the group before it. ibfec_flooding_folded describes the stages.
`default_nettype none

module ibfec_flooding_serial_node #(
    parameter LANES = 1,
    parameter MAX_DEGREE = 3,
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
    parameter TABLE_BITS = 8,
    // What follows is derived. Do not set it.
    parameter EDGE_BITS = bits_for(MAX_DEGREE - 1)
) (
    input  wire                          clk_i,
    // ibfec_flooding_initial_term describes the table.
    input  wire [TABLE_BITS-1:0]         table_i,

    input  wire [LANES-1:0]              has_edge_s3_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_s3_i,
    input  wire [LANES-1:0]              punctured_s3_i,
    input  wire [LANES*BITS-1:0]         messages_s3_i,

    input  wire                          valid_s4_i,
    input  wire                          last_s4_i,
    // The index of the edge within its node.
    input  wire [EDGE_BITS-1:0]          edge_s4_i,

    input  wire [EDGE_BITS-1:0]          edge_s5_i,
    input  wire [LANES-1:0]              odd_s5_i,
    output wire [LANES*BITS-1:0]         messages_s5_o,
    output wire [LANES-1:0]              decisions_s5_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  // A lane without an edge takes this value, which changes no total.
  localparam [VALUE_BITS-1:0] NEUTRAL = {1'b0, {(VALUE_BITS - 1) {KIND == "min"}}};

  wire [LANES*VALUE_BITS-1:0] values_s3;
  reg [LANES*VALUE_BITS-1:0] values_s4;
  wire [LANES*(SUM_BITS+1)-1:0] initial_terms_s3, terms_s4, accumulator_d, terms_s5;
  reg [LANES*(SUM_BITS+1)-1:0] accumulator_q, totals_s5;
  // An edge's value is read here no later than the next node's edge overwrites it.
  reg [LANES*VALUE_BITS-1:0] buffer_q[0:(1<<EDGE_BITS)-1];

  ibfec_translate #(
      .LANES(LANES), .BITS(BITS), .USE_TABLE(USE_TABLE), .VALUE_BITS(VALUE_BITS),
      .TABLE_OFFSET(8), .TABLE_BITS(TABLE_BITS)
  ) u_translate (
      .table_i(table_i), .messages_i(messages_s3_i), .values_o(values_s3)
  );

  ibfec_flooding_initial_term #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
      .USE_TABLE(USE_TABLE), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS), .TABLE_BITS(TABLE_BITS)
  ) u_initial_term (
      .table_i(table_i), .channel_i(channel_s3_i), .punctured_i(punctured_s3_i),
      .terms_o(initial_terms_s3)
  );

  ibfec_flooding_term #(
      .LANES(2 * LANES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
  ) u_terms (
      .values_i({buffer_q[edge_s5_i], values_s4}), .terms_o({terms_s5, terms_s4})
  );

  ibfec_flooding_combine #(.LANES(LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)) u_combine (
      .first_i(accumulator_q), .second_i(terms_s4), .combined_o(accumulator_d)
  );

  integer lane;
  always @(posedge clk_i) begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      values_s4[lane*VALUE_BITS+:VALUE_BITS] <=
          has_edge_s3_i[lane] ? values_s3[lane*VALUE_BITS+:VALUE_BITS] : NEUTRAL;
    end
    accumulator_q <= valid_s4_i && !last_s4_i ? accumulator_d : initial_terms_s3;
    if (valid_s4_i) buffer_q[edge_s4_i] <= values_s4;
    if (valid_s4_i && last_s4_i) totals_s5 <= accumulator_d;
  end

  ibfec_flooding_node_output #(
      .LANES(LANES), .KIND(KIND), .BITS(BITS), .SUM_BITS(SUM_BITS), .USE_THRESHOLDS(USE_THRESHOLDS),
      .SHIFT(SHIFT), .TABLE_BITS(TABLE_BITS)
  ) u_output (
      .table_i(table_i), .totals_i(totals_s5), .terms_i(terms_s5), .odd_i(odd_s5_i),
      .messages_o(messages_s5_o), .decisions_o(decisions_s5_o)
  );
endmodule

`default_nettype wire
