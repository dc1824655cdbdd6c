// Orders two sign-magnitude messages by magnitude in every lane. This is the first half of a polar
// f or g, which ibfec_polar_node finishes.
`default_nettype none

module ibfec_pair_order #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With 0, the magnitudes keep the order of the inputs, for a table that takes them either way.
    parameter SWAP = 1
) (
    input  wire [LANES*BITS-1:0]       first_i,
    input  wire [LANES*BITS-1:0]       second_i,
    // The fields are {first_larger, first_signs, second_signs, larger, smaller}, each by lane.
    output wire [LANES*(2*BITS+1)-1:0] pairs_o
);
  localparam MAGNITUDE_BITS = BITS - 1;

  wire [LANES-1:0] first_larger;
  reg [LANES-1:0] first_signs, second_signs;
  reg [LANES*MAGNITUDE_BITS-1:0] larger, smaller;
  reg [MAGNITUDE_BITS-1:0] first, second;
  reg in_order;

  ibfec_comparator #(.LANES(LANES), .BITS(MAGNITUDE_BITS), .SLOT_BITS(BITS)) u_comparator (
      .first_i(first_i), .second_i(second_i), .first_greater_o(first_larger)
  );

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      {first_signs[lane], first} = first_i[lane*BITS+:BITS];
      {second_signs[lane], second} = second_i[lane*BITS+:BITS];
      in_order = first_larger[lane] || SWAP == 0;
      larger[lane*MAGNITUDE_BITS+:MAGNITUDE_BITS] = in_order ? first : second;
      smaller[lane*MAGNITUDE_BITS+:MAGNITUDE_BITS] = in_order ? second : first;
    end
  end

  assign pairs_o = {first_larger, first_signs, second_signs, larger, smaller};
endmodule

`default_nettype wire
