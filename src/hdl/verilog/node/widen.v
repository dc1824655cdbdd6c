// Zero-extends the magnitude of the sign-magnitude message in every lane. It is only wiring.
`default_nettype none

module ibfec_widen #(
    parameter LANES = 1,
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4
) (
    input  wire [LANES*IN_BITS-1:0]  messages_i,
    output reg  [LANES*OUT_BITS-1:0] messages_o
);
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*OUT_BITS+:OUT_BITS] = {OUT_BITS{1'b0}};
      messages_o[lane*OUT_BITS+:IN_BITS-1] = messages_i[lane*IN_BITS+:IN_BITS-1];
      messages_o[lane*OUT_BITS+OUT_BITS-1] = messages_i[lane*IN_BITS+IN_BITS-1];
    end
  end
endmodule

`default_nettype wire
