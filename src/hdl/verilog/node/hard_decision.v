// Takes the hard decision on the sign-magnitude message in every lane, which is its sign bit.
`default_nettype none

module ibfec_hard_decision #(
    parameter LANES = 1,
    parameter BITS = 4
) (
    input  wire [LANES*BITS-1:0] messages_i,
    output reg  [LANES-1:0]      bits_o
);
  wire unused_magnitudes = ^messages_i;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) bits_o[lane] = messages_i[lane*BITS+BITS-1];
  end
endmodule

`default_nettype wire
