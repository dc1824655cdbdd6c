// Decodes a single parity check: where the signs have odd parity, it inverts the weakest.
// Messages meet as they would in the tree, so ties fall as in successive cancellation.
`default_nettype none

module ibfec_parity_decoder #(
    parameter LENGTH = 4,
    parameter BITS = 4
) (
    input  wire [LENGTH*BITS-1:0] messages_i,
    output wire [LENGTH-1:0]      codeword_o
);
  localparam SIZE_BITS = BITS - 1;

  reg [LENGTH-1:0] signs, weakest;
  reg [LENGTH*SIZE_BITS-1:0] least;
  reg [SIZE_BITS-1:0] first, second;
  reg greater;

  integer half, lane, place, member;
  always @* begin
    for (lane = 0; lane < LENGTH; lane = lane + 1) begin
      {signs[lane], least[lane*SIZE_BITS+:SIZE_BITS]} = messages_i[lane*BITS+:BITS];
    end
    weakest = {LENGTH{1'b1}};
    for (half = LENGTH / 2; half > 0; half = half / 2) begin
      for (lane = 0; lane < half; lane = lane + 1) begin
        first = least[lane*SIZE_BITS+:SIZE_BITS];
        second = least[(lane+half)*SIZE_BITS+:SIZE_BITS];
        greater = 1'b0;
        for (place = 0; place < SIZE_BITS; place = place + 1) begin
          greater = first[place] == second[place] ? greater : first[place];
        end
        least[lane*SIZE_BITS+:SIZE_BITS] = greater ? second : first;
        for (member = lane; member < LENGTH; member = member + 2 * half) begin
          weakest[member] = weakest[member] & !greater;
          weakest[member+half] = weakest[member+half] & greater;
        end
      end
    end
  end

  assign codeword_o = signs ^ (weakest & {LENGTH{^signs}});
endmodule

`default_nettype wire
