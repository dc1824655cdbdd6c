// A check node or a variable node of lookup tables in every lane, which takes one edge's message in
// each cycle. It collects them all, and then gives one output a cycle, in the same order, from the
// tree of tables for that node's degree.
//
// The next node's edges come in meanwhile. So within a pass, no group of nodes may have fewer edges
// than the group before it. ibfec_flooding_folded describes the stages.
`default_nettype none

module ibfec_flooding_serial_lut_node #(
    parameter LANES = 1,
    parameter MAX_DEGREE = 3,
    parameter CHECK = 0,
    // Bit d says whether the code has a node of degree d.
    parameter [MAX_DEGREE:0] DEGREES = 0,
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter TABLE_BITS = 8,
    // What follows is derived. Do not set it.
    parameter EDGE_BITS = bits_for(MAX_DEGREE - 1)
) (
    input  wire                          clk_i,
    input  wire [TABLE_BITS-1:0]         table_i,

    input  wire [LANES-1:0]              has_edge_s3_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_s3_i,
    input  wire [LANES*BITS-1:0]         messages_s3_i,

    input  wire                          valid_s4_i,
    input  wire                          last_s4_i,
    // The index of the edge within its node.
    input  wire [EDGE_BITS-1:0]          edge_s4_i,

    input  wire [EDGE_BITS-1:0]          edge_s5_i,
    output wire [LANES*BITS-1:0]         messages_s5_o,
    output wire [LANES-1:0]              decisions_s5_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  reg [LANES-1:0] has_edge_s4;
  reg [LANES*CHANNEL_BITS-1:0] channel_s4;
  reg [LANES*BITS-1:0] messages_s4;

  always @(posedge clk_i) begin
    has_edge_s4 <= has_edge_s3_i;
    channel_s4 <= channel_s3_i;
    messages_s4 <= messages_s3_i;
  end

  genvar lane, degree;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [MAX_DEGREE*BITS-1:0] collected_d, collected_q, inputs_s5;
      reg [EDGE_BITS:0] count_q, degree_s5;
      reg [CHANNEL_BITS-1:0] channel_s5;
      wire [EDGE_BITS:0] count_d =
          has_edge_s4[lane] ? {1'b0, edge_s4_i} + 1'b1 : edge_s4_i == 0 ? 0 : count_q;

      integer index;
      always @* begin
        for (index = 0; index < MAX_DEGREE; index = index + 1) begin
          collected_d[index*BITS+:BITS] = edge_s4_i == index[EDGE_BITS-1:0] ?
              messages_s4[lane*BITS+:BITS] : collected_q[index*BITS+:BITS];
        end
      end

      always @(posedge clk_i) begin
        collected_q <= collected_d;
        count_q <= count_d;
        if (valid_s4_i && last_s4_i) begin
          inputs_s5 <= collected_d;
          degree_s5 <= count_d;
          channel_s5 <= channel_s4[lane*CHANNEL_BITS+:CHANNEL_BITS];
        end
      end

      // A chain of multiplexers picks {decision, message} from the tree of the node's own degree.
      for (degree = 0; degree <= MAX_DEGREE; degree = degree + 1) begin : g_degree
        localparam WIDTH = (degree > 0 ? degree : 1) * BITS;
        wire [BITS:0] previous, selected;
        if (degree == 0) begin : g_first
          assign previous = 0;
        end else begin : g_next
          assign previous = g_degree[degree-1].selected;
        end
        if (DEGREES[degree]) begin : g_tree
          wire [WIDTH-1:0] outputs;
          wire [WIDTH-1:0] shifted = outputs >> edge_s5_i * BITS;
          wire decision;
          wire unused = ^shifted;
          ibfec_flooding_lut_tree #(
              .CHECK(CHECK), .DEGREE(degree), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
              .TABLE_BITS(TABLE_BITS)
          ) u_tree (
              .table_i(table_i), .channel_i(channel_s5), .messages_i(inputs_s5[WIDTH-1:0]),
              .messages_o(outputs), .decisions_o(decision)
          );
          assign selected = degree_s5 == degree ? {decision, shifted[BITS-1:0]} : previous;
        end else begin : g_none
          assign selected = previous;
        end
      end
      wire [BITS:0] result = g_degree[MAX_DEGREE].selected;
      assign decisions_s5_o[lane] = result[BITS];
      assign messages_s5_o[lane*BITS+:BITS] = result[BITS-1:0];
    end
  endgenerate
endmodule

`default_nettype wire
