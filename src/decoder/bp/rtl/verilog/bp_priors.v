// Puts in the constants among the messages that move toward x: a frozen bit is surely 0, and a bit
// for which nothing was computed is unknown.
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
  localparam [BITS-1:0] UNKNOWN = 0, FROZEN = ~UNKNOWN >> 1;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          frozen_i[lane] ? FROZEN : unknown_i[lane] ? UNKNOWN : messages_i[lane*BITS+:BITS];
    end
  end
endmodule

`default_nettype wire
