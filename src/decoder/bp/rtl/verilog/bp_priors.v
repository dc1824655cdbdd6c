// Puts the prior LLRs in among the messages that move toward x. A frozen bit is certainly 0, which
// is the largest positive message. A bit for which nothing was computed is unknown, which is 0.
`default_nettype none

module ibfec_bp_priors #(
    parameter LANES = 1,
    parameter BITS = 4
) (
    input  wire [LANES-1:0]      frozen_i,
    input  wire [LANES-1:0]      unknown_i,
    input  wire [LANES*BITS-1:0] messages_i,
    output reg  [LANES*BITS-1:0] messages_o
);
  localparam [BITS-1:0] UNKNOWN = 0;
  localparam [BITS-1:0] FROZEN = ~UNKNOWN >> 1;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          frozen_i[lane] ? FROZEN : unknown_i[lane] ? UNKNOWN : messages_i[lane*BITS+:BITS];
    end
  end
endmodule

`default_nettype wire
