// The polar transform, which multiplies by the generator matrix. It is its own inverse: it encodes
// u to the codeword x, and turns x back into u.
`default_nettype none

module ibfec_polar_transform #(
    parameter LENGTH = 8
) (
    input  wire [LENGTH-1:0] bits_i,
    output reg  [LENGTH-1:0] bits_o
);
  integer half, lane;
  always @* begin
    bits_o = bits_i;
    for (half = 1; half < LENGTH; half = 2 * half) begin
      for (lane = 0; lane < LENGTH; lane = lane + 1) begin
        if ((lane & half) != 0) bits_o[lane&~half] = bits_o[lane&~half] ^ bits_o[lane];
      end
    end
  end
endmodule

`default_nettype wire
