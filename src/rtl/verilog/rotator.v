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
  integer place;
  always @* begin
    items_o = items_i;
    for (place = 0; place < SHIFT_BITS; place = place + 1) begin
      if (shift_i[place]) begin
        items_o = items_o >> (STEP << place) % LANES * BITS |
                  items_o << (LANES - (STEP << place) % LANES) * BITS;
      end
    end
  end
endmodule

`default_nettype wire
