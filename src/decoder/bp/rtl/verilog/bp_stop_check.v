// The test for an early stop: whether the re-encoded decisions on u equal the hard decisions on x.
//
// A decision on x is the sign of the more reliable of two messages: the channel's, and the
// extrinsic one that the graph sends back to it. On a tie it is the channel's.
`default_nettype none

module ibfec_bp_stop_check #(
    parameter LANES = 1,
    parameter BITS = 4
) (
    input  wire [LANES*BITS-1:0] channel_i,
    input  wire [LANES*BITS-1:0] extrinsic_i,
    input  wire [LANES-1:0]      encoded_i,
    output wire                  match_o
);
  wire [LANES-1:0] extrinsic_larger, extrinsic_signs, channel_signs;
  wire [2*LANES*(BITS-1)-1:0] unused_magnitudes;

  ibfec_pair_order #(.LANES(LANES), .BITS(BITS), .SWAP(0)) u_order (
      .first_i(extrinsic_i), .second_i(channel_i),
      .pairs_o({extrinsic_larger, extrinsic_signs, channel_signs, unused_magnitudes})
  );

  wire [LANES-1:0] x = extrinsic_larger & extrinsic_signs | ~extrinsic_larger & channel_signs;
  assign match_o = encoded_i == x;
endmodule

`default_nettype wire
