// Quantizes the signed byte in every lane to a sign-magnitude channel message.
`default_nettype none

module ibfec_channel_quantizer #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With "nearest", the byte v stands for v, and with "floor" for v + 1/2. With "message", its
    // low bits are the message already.
    parameter [55:0] BYTE_FORMAT = "nearest",
    // This lists the smallest byte of each magnitude above 0, the first lowest. No input reaches a
    // threshold of 128.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0
) (
    input  wire [8*LANES-1:0]    bytes_i,
    // Lane 0 is at an odd position in the frame.
    input  wire                  odd_i,
    // While this is high, all bytes are read as 0.
    input  wire                  blank_i,
    output reg  [LANES*BITS-1:0] messages_o
);
  localparam COUNT = (1 << (BITS - 1)) - 1;
  localparam NEAREST = BYTE_FORMAT == "nearest";

  // All thresholds are compared at once, a bit at a time. That maps to far fewer LUTs than carry
  // chains. Each plane has a bit for each threshold:
  //   Plane p, below 7, holds bit p of the threshold less one.
  //   Plane 7 marks the thresholds that a byte can reach.
  //   Plane 8 + p marks the thresholds at which bit p of the magnitude changes.
  function [16*COUNT-1:0] bit_planes(input integer thresholds);
    integer level, p;
    reg [7:0] threshold, limit;
    begin
      for (level = 1; level <= thresholds; level = level + 1) begin
        threshold = THRESHOLDS[8*(level-1)+:8];
        limit = {!threshold[7], threshold[6:0] - 7'd1};
        for (p = 0; p < 8; p = p + 1) begin
          bit_planes[p*COUNT+level-1] = limit[p];
          bit_planes[(8+p)*COUNT+level-1] = level % (1 << p) == 0;
        end
      end
    end
  endfunction

  localparam [16*COUNT-1:0] PLANES = bit_planes(COUNT);

  function [BITS-1:0] quantize(input [7:0] value, input odd);
    integer p;
    reg [COUNT-1:0] reached;
    begin
      // Inverting a negative byte gives its absolute value less one, so there a tie counts too.
      reached = {COUNT{NEAREST && value[7]}};
      for (p = 0; p < 7; p = p + 1) begin
        reached = value[p] ^ value[7] ?
            reached | ~PLANES[p*COUNT+:COUNT] : reached & ~PLANES[p*COUNT+:COUNT];
      end
      for (p = 0; p < BITS - 1; p = p + 1) begin
        quantize[p] = ^(reached & PLANES[7*COUNT+:COUNT] & PLANES[(8+p)*COUNT+:COUNT]);
      end
      // A zero favours neither bit, so its sign alternates with its position.
      quantize[BITS-1] = value[7] || NEAREST && value == 8'd0 && odd;
    end
  endfunction

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          blank_i ? {NEAREST && odd_i != lane[0], {(BITS - 1) {1'b0}}} :
          BYTE_FORMAT == "message" ? bytes_i[8*lane+:BITS] :
          quantize(bytes_i[8*lane+:8], odd_i ^ lane[0]);
    end
  end
endmodule

`default_nettype wire
