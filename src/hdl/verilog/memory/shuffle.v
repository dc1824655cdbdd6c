// Interleaves the two halves of a word: item i of half h goes to place 2i + h. INVERSE undoes that.
`default_nettype none

module ibfec_shuffle #(
    // In each half.
    parameter ITEMS = 4,
    parameter BITS = 4,
    parameter INVERSE = 0
) (
    input  wire [2*ITEMS*BITS-1:0] items_i,
    output reg  [2*ITEMS*BITS-1:0] items_o
);
  integer place;
  always @* begin
    for (place = 0; place < 2 * ITEMS; place = place + 1) begin
      items_o[place*BITS+:BITS] = INVERSE != 0 ?
          items_i[(place%ITEMS*2+place/ITEMS)*BITS+:BITS] : items_i[(place%2*ITEMS+place/2)*BITS+:BITS];
    end
  end
endmodule

`default_nettype wire
