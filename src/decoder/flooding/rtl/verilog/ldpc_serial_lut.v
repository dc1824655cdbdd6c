// As ibfec_ldpc_serial, for trees of tables: each lane gathers its node's inputs, and then answers
// from the tree for that node's degree.
`default_nettype none

module ibfec_ldpc_serial_lut #(
    parameter LANES = 1,
    parameter PORT_BITS = 2,
    parameter CHECK = 0,
    parameter PORTS = 3,
    // Bit d says whether the code has a node of degree d.
    parameter [PORTS:0] DEGREES = 0,
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter TABLE_BITS = 8
) (
    input  wire                          clk_i,
    input  wire [TABLE_BITS-1:0]         table_i,

    input  wire [LANES-1:0]              present_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_i,
    input  wire [LANES*BITS-1:0]         messages_i,
    input  wire                          valid_i,
    input  wire                          last_i,
    input  wire [PORT_BITS-1:0]          port_i,
    input  wire [PORT_BITS-1:0]          answer_port_i,
    output wire [LANES*BITS-1:0]         messages_o,
    output wire [LANES-1:0]              decisions_o
);
  reg [LANES-1:0] present_q;
  reg [LANES*CHANNEL_BITS-1:0] channels_q;
  reg [LANES*BITS-1:0] messages_q;

  always @(posedge clk_i) {present_q, channels_q, messages_q} <= {present_i, channel_i, messages_i};

  genvar lane, degree;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [PORTS*BITS-1:0] gathered_d, gathered_q, inputs_q;
      reg [PORT_BITS:0] counted_q, degree_q;
      reg [CHANNEL_BITS-1:0] channel_q;
      wire [PORT_BITS:0] counted_d =
          present_q[lane] ? {1'b0, port_i} + 1'b1 : port_i == 0 ? 0 : counted_q;

      integer port;
      always @* begin
        for (port = 0; port < PORTS; port = port + 1) begin
          gathered_d[port*BITS+:BITS] = port_i == port[PORT_BITS-1:0] ?
              messages_q[lane*BITS+:BITS] : gathered_q[port*BITS+:BITS];
        end
      end

      always @(posedge clk_i) begin
        {gathered_q, counted_q} <= {gathered_d, counted_d};
        if (valid_i && last_i) begin
          {inputs_q, degree_q} <= {gathered_d, counted_d};
          channel_q <= channels_q[lane*CHANNEL_BITS+:CHANNEL_BITS];
        end
      end

      // The answer so far, as {decision, message}, passes each degree's tree in turn.
      for (degree = 0; degree <= PORTS; degree = degree + 1) begin : g_degree
        localparam WIDTH = (degree > 0 ? degree : 1) * BITS;
        wire [BITS:0] earlier, answer;
        if (degree == 0) begin : g_first
          assign earlier = 0;
        end else begin : g_next
          assign earlier = g_degree[degree-1].answer;
        end
        if (DEGREES[degree]) begin : g_tree
          wire [WIDTH-1:0] outputs;
          wire [WIDTH-1:0] chosen = outputs >> answer_port_i * BITS;
          wire decision;
          wire unused = ^chosen;
          ibfec_ldpc_lut_node #(
              .CHECK(CHECK), .DEGREE(degree), .BITS(BITS), .CHANNEL_BITS(CHANNEL_BITS),
              .TABLE_BITS(TABLE_BITS)
          ) u_node (
              .table_i(table_i), .channel_i(channel_q), .messages_i(inputs_q[WIDTH-1:0]),
              .messages_o(outputs), .decisions_o(decision)
          );
          assign answer = degree_q == degree ? {decision, chosen[BITS-1:0]} : earlier;
        end else begin : g_none
          assign answer = earlier;
        end
      end
      wire [BITS:0] result = g_degree[PORTS].answer;
      assign decisions_o[lane] = result[BITS];
      assign messages_o[lane*BITS+:BITS] = result[BITS-1:0];
    end
  endgenerate
endmodule

`default_nettype wire
