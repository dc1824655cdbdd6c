// Compares two unsigned numbers in every lane. Each is in the low BITS of its lane's slot.
//
// The comparison is spelt out bit by bit, since tools give ">" a carry chain, which at the width of
// a message is larger and slower.
`default_nettype none

module ibfec_comparator #(
    parameter LANES = 1,
    parameter BITS = 3,
    parameter SLOT_BITS = BITS
) (
    input  wire [LANES*SLOT_BITS-1:0] first_i,
    input  wire [LANES*SLOT_BITS-1:0] second_i,
    output reg  [LANES-1:0]           first_greater_o
);
  reg [BITS-1:0] first, second;
  reg greater;
  wire unused_upper_bits = ^{first_i, second_i};

  integer lane, position;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      first = first_i[lane*SLOT_BITS+:BITS];
      second = second_i[lane*SLOT_BITS+:BITS];
      greater = 1'b0;
      for (position = 0; position < BITS; position = position + 1) begin
        greater = first[position] == second[position] ? greater : first[position];
      end
      first_greater_o[lane] = greater;
    end
  end
endmodule

`default_nettype wire
