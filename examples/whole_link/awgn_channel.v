// Sends one bit by BPSK through Gaussian noise, and gives its LLR as the decoder takes it: a signed
// byte in units of 1/8. This is for simulation only.
`default_nettype none

module awgn_channel (
    input  wire        bit_i,
    // The noise depends on this alone, so each bit needs an index of its own.
    input  wire [63:0] index_i,
    // The variance of the noise, from $realtobits.
    input  wire [63:0] variance_i,
    output reg  [7:0]  llr_o
);
  localparam real PI = 3.141592653589793, WORD_VALUES = 4294967296.0;

  wire [63:0] random;
  random_word u_random (.index_i(index_i), .word_o(random));

  real variance, radius, angle, sample, llr;
  integer eighths;

  always @* begin
    variance = $bitstoreal(variance_i);
    // The method of Box and Muller turns two uniform numbers into a Gaussian one.
    radius = $sqrt(-2.0 * variance * $ln((random[31:0] + 0.5) / WORD_VALUES));
    angle = 2.0 * PI * random[63:32] / WORD_VALUES;
    sample = (bit_i ? -1.0 : 1.0) + radius * $cos(angle);
    llr = 2.0 * sample / variance;
    eighths = $rtoi($floor(8.0 * llr + 0.5));
    llr_o = eighths > 127 ? 8'd127 : eighths < -128 ? 8'd128 : eighths[7:0];
  end
endmodule

`default_nettype wire
