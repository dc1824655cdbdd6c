// One block, or butterfly, of a polar code's factor graph in every lane. It has two check nodes (f)
// and two variable nodes (g), and works alike in both directions of a sweep:
//   outgoing first  = f(g(opposing second, incoming second), incoming first)
//   outgoing second = g(f(opposing first, incoming first), incoming second)
//
// Incoming messages travel with the sweep, and opposing ones against it. Each port has the blocks'
// second messages above their first.
`default_nettype none

module ibfec_bp_blocks #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With 1, a register follows each of the two nodes in a row, so results take two cycles.
    parameter PIPELINED = 0
) (
    input  wire                    clk_i,
    input  wire [2*LANES*BITS-1:0] incoming_i,
    input  wire [2*LANES*BITS-1:0] opposing_i,
    output wire [2*LANES*BITS-1:0] outgoing_o
);
  localparam HALF = LANES * BITS;

  wire [HALF-1:0] inner_g_d, inner_f_d, inner_g, inner_f;
  wire [2*HALF-1:0] incoming, outgoing_d;

  ibfec_bp_node #(.LANES(LANES), .CHECK(0)) u_inner_g (
      .first_i(opposing_i[HALF+:HALF]), .second_i(incoming_i[HALF+:HALF]), .messages_o(inner_g_d)
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(1)) u_inner_f (
      .first_i(opposing_i[0+:HALF]), .second_i(incoming_i[0+:HALF]), .messages_o(inner_f_d)
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(1)) u_outer_f (
      .first_i(inner_g), .second_i(incoming[0+:HALF]), .messages_o(outgoing_d[0+:HALF])
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(0)) u_outer_g (
      .first_i(inner_f), .second_i(incoming[HALF+:HALF]), .messages_o(outgoing_d[HALF+:HALF])
  );

  generate
    if (PIPELINED != 0) begin : g_pipelined
      reg [HALF-1:0] inner_g_q, inner_f_q;
      reg [2*HALF-1:0] incoming_q, outgoing_q;

      always @(posedge clk_i) begin
        inner_g_q <= inner_g_d;
        inner_f_q <= inner_f_d;
        incoming_q <= incoming_i;
        outgoing_q <= outgoing_d;
      end

      assign inner_g = inner_g_q;
      assign inner_f = inner_f_q;
      assign incoming = incoming_q;
      assign outgoing_o = outgoing_q;
    end else begin : g_combinational
      wire unused_clock = clk_i;
      assign inner_g = inner_g_d;
      assign inner_f = inner_f_d;
      assign incoming = incoming_i;
      assign outgoing_o = outgoing_d;
    end
  endgenerate
endmodule

`default_nettype wire
