// Tells whether some bits equal the decisions on x. Each of those is the sign of the surer of two
// messages, the channel's and the graph's answer to it; on a tie, the channel's.
`default_nettype none

module ibfec_bp_agreement #(
    parameter LANES = 1,
    parameter BITS = 4
) (
    input  wire [LANES*BITS-1:0] channel_i,
    input  wire [LANES*BITS-1:0] answers_i,
    input  wire [LANES-1:0]      bits_i,
    output wire                  agrees_o
);
  wire [LANES-1:0] overrules, answer_signs, channel_signs;
  wire [2*LANES*(BITS-1)-1:0] unused_magnitudes;

  ibfec_pair_order #(
      .LANES(LANES), .BITS(BITS), .SWAP(0)
  ) u_order (
      .first_i(answers_i), .second_i(channel_i),
      .pairs_o({overrules, answer_signs, channel_signs, unused_magnitudes})
  );

  assign agrees_o = bits_i == (overrules & answer_signs | ~overrules & channel_signs);
endmodule

`default_nettype wire
