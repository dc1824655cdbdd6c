// A perfect shuffle, which interleaves the two halves of a word: item i of half h goes to position
// 2i + h. With INVERSE = 1 it undoes that. It is only wiring.
`default_nettype none

module ibfec_shuffle #(
    // The number of items in each half.
    parameter ITEMS = 4,
    parameter BITS = 4,
    parameter INVERSE = 0
) (
    input  wire [2*ITEMS*BITS-1:0] items_i,
    output reg  [2*ITEMS*BITS-1:0] items_o
);
  integer position;
  always @* begin
    for (position = 0; position < 2 * ITEMS; position = position + 1) begin
      items_o[position*BITS+:BITS] = INVERSE != 0 ?
          items_i[(position%ITEMS*2+position/ITEMS)*BITS+:BITS] :
          items_i[(position%2*ITEMS+position/2)*BITS+:BITS];
    end
  end
endmodule

`default_nettype wire
