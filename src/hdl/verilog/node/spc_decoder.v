// Decodes a single-parity-check (SPC) node. It takes the hard decisions, and inverts the least
// reliable one if their parity is odd.
`default_nettype none

module ibfec_spc_decoder #(
    parameter LOG_LENGTH = 2,
    parameter BITS = 4
) (
    input  wire [(BITS<<LOG_LENGTH)-1:0] messages_i,
    output wire [(1<<LOG_LENGTH)-1:0]    codeword_o
);
  localparam LENGTH = 1 << LOG_LENGTH;

  wire [LENGTH-1:0] signs, weakest;
  wire [BITS-2:0] unused_magnitude;

  ibfec_hard_decision #(.LANES(LENGTH), .BITS(BITS)) u_signs (
      .messages_i(messages_i), .bits_o(signs)
  );

  ibfec_weakest_lane #(.LOG_LANES(LOG_LENGTH), .BITS(BITS)) u_weakest (
      .clk_i(1'b0), .messages_i(messages_i), .present_i({LENGTH{1'b1}}), .lane_o(weakest),
      .magnitude_o(unused_magnitude)
  );

  assign codeword_o = signs ^ (weakest & {LENGTH{^signs}});
endmodule

`default_nettype wire
