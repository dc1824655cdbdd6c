// Reverses the order of the bits within each byte. It is only wiring.
`default_nettype none

module ibfec_byte_mirror #(
    parameter BYTES = 1
) (
    input  wire [8*BYTES-1:0] bytes_i,
    output reg  [8*BYTES-1:0] bytes_o
);
  integer position;
  always @* begin
    for (position = 0; position < 8 * BYTES; position = position + 1) begin
      bytes_o[position] = bytes_i[position^7];
    end
  end
endmodule

`default_nettype wire
