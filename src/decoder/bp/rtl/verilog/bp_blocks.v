// A block of a polar code's factor graph in every lane. It works alike in both directions: from the
// two messages that move and the two that oppose them, it gives the two that move on.
// Each word has the blocks' second messages above their first.
`default_nettype none

module ibfec_bp_blocks #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With 1, a register follows each of the two nodes.
    parameter PIPELINED = 0
) (
    input  wire                    clk_i,
    input  wire [2*LANES*BITS-1:0] moving_i,
    input  wire [2*LANES*BITS-1:0] opposing_i,
    output wire [2*LANES*BITS-1:0] moving_o
);
  localparam HALF = LANES * BITS;

  wire [HALF-1:0] sum_d, check_d, sum, check, first, second, first_d, second_d;

  ibfec_bp_node #(.LANES(LANES), .CHECK(0)) u_sum (
      .first_i(opposing_i[HALF+:HALF]), .second_i(moving_i[HALF+:HALF]), .messages_o(sum_d)
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(1)) u_check (
      .first_i(opposing_i[0+:HALF]), .second_i(moving_i[0+:HALF]), .messages_o(check_d)
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(1)) u_first (
      .first_i(sum), .second_i(first), .messages_o(first_d)
  );

  ibfec_bp_node #(.LANES(LANES), .CHECK(0)) u_second (
      .first_i(check), .second_i(second), .messages_o(second_d)
  );

  generate
    if (PIPELINED != 0) begin : g_pipelined
      reg [6*HALF-1:0] all_q;
      always @(posedge clk_i) all_q <= {sum_d, check_d, moving_i, second_d, first_d};
      assign {sum, check, second, first, moving_o} = all_q;
    end else begin : g_direct
      wire unused_clock = clk_i;
      assign {sum, check} = {sum_d, check_d};
      assign {second, first} = moving_i;
      assign moving_o = {second_d, first_d};
    end
  endgenerate
endmodule

`default_nettype wire
