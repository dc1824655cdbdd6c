// Orders two messages by magnitude in every lane: the first half of a polar f or g.
// pairs_o holds, highest first: where the first is larger, the first's signs, the second's signs,
// the larger magnitudes and the smaller ones.
`default_nettype none

module ibfec_pair_order #(
    parameter LANES = 1,
    parameter BITS = 4,
    // 0 leaves the magnitudes in the order of the inputs, for a table that takes them either way.
    parameter SWAP = 1
) (
    input  wire [LANES*BITS-1:0]       first_i,
    input  wire [LANES*BITS-1:0]       second_i,
    output wire [LANES*(2*BITS+1)-1:0] pairs_o
);
  localparam SIZE_BITS = BITS - 1;

  reg [LANES-1:0] first_larger, first_signs, second_signs;
  reg [LANES*SIZE_BITS-1:0] larger, smaller;
  reg [SIZE_BITS-1:0] first, second;
  reg greater;

  integer lane, place;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      {first_signs[lane], first} = first_i[lane*BITS+:BITS];
      {second_signs[lane], second} = second_i[lane*BITS+:BITS];
      // Spelt out, since tools give ">" a carry chain, which at this width is larger and slower.
      greater = 1'b0;
      for (place = 0; place < SIZE_BITS; place = place + 1) begin
        greater = first[place] == second[place] ? greater : first[place];
      end
      first_larger[lane] = greater;
      {larger[lane*SIZE_BITS+:SIZE_BITS], smaller[lane*SIZE_BITS+:SIZE_BITS]} =
          greater || SWAP == 0 ? {first, second} : {second, first};
    end
  end

  assign pairs_o = {first_larger, first_signs, second_signs, larger, smaller};
endmodule

`default_nettype wire
