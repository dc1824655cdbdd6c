// A barrel shifter for a word of LANES items. Lane l takes the item of lane
// (l + STEP * shift_i) mod LANES.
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
  // A mask is chosen from these two, since repeating a bit is very slow in Verilator.
  localparam [LANES*BITS-1:0] NONE = 0, ALL = ~NONE;

  wire [SHIFT_BITS:0] shift = {1'b0, shift_i};

  function [LANES*BITS-1:0] rotate(input [LANES*BITS-1:0] items, input integer lanes);
    rotate = items >> lanes % LANES * BITS | items << (LANES - lanes % LANES) * BITS;
  endfunction

  // Each stage takes two bits of the shift. Yosys maps this sum of products to one LUT for each
  // bit, and a pair of multiplexers to two.
  reg [LANES*BITS-1:0] selected;
  integer position, digit;
  always @* begin
    items_o = items_i;
    for (position = 0; position < SHIFT_BITS; position = position + 2) begin
      selected = 0;
      for (digit = 0; digit < 4; digit = digit + 1) begin
        selected = selected | rotate(items_o, digit * STEP << position) &
            (shift[position+:2] == digit[1:0] ? ALL : NONE);
      end
      items_o = selected;
    end
  end
endmodule

`default_nettype wire
