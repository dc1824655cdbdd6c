// Rotates a word of LANES items: lane l takes the item of lane (l + STEP * shift_i) mod LANES.
`default_nettype none

module ibfec_rotator #(
    parameter LANES = 4,
    parameter BITS = 1,
    parameter SHIFT_BITS = 2,
    parameter STEP = 1
) (
    input  wire [LANES*BITS-1:0] items_i,
    input  wire [SHIFT_BITS-1:0] shift_i,
    output reg  [LANES*BITS-1:0] items_o
);
  wire [SHIFT_BITS:0] shift = {1'b0, shift_i};

  function [LANES*BITS-1:0] turned(input [LANES*BITS-1:0] items, input integer lanes);
    turned = items >> lanes % LANES * BITS | items << (LANES - lanes % LANES) * BITS;
  endfunction

  // Two bits at a time. Yosys maps this sum of products to one LUT, and a pair of multiplexers to two.
  reg [LANES*BITS-1:0] chosen;
  integer place, digit;
  always @* begin
    items_o = items_i;
    for (place = 0; place < SHIFT_BITS; place = place + 2) begin
      chosen = 0;
      for (digit = 0; digit < 4; digit = digit + 1) begin
        chosen = chosen |
            turned(items_o, digit * STEP << place) & {LANES{{BITS{shift[place+:2] == digit[1:0]}}}};
      end
      items_o = chosen;
    end
  end
endmodule

`default_nettype wire
