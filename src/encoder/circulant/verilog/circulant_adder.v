// Adds up the terms of a word, one in each cycle. The sum follows its last term by two cycles.
//
// Tap t adds a term's column as rotated by t less than its shift. Beyond tap 0, that takes the
// first bits of the term before, whose shift must then be less by TAPS. So a dense circulant takes
// one term for every TAPS of its shifts.
`default_nettype none

module ibfec_circulant_adder #(
    parameter LANES = 8,
    // This is no more than LANES.
    parameter TAPS = 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,

    input  wire             valid_i,
    input  wire [LANES-1:0] word_i,
    input  wire [TAPS-1:0]  taps_i,
    input  wire             last_i,

    output reg              valid_o,
    output reg  [LANES-1:0] sum_o
);
  localparam [LANES-1:0] ZEROS = 0;

  reg [TAPS-1:0] previous_q;
  reg [LANES-1:0] product, product_q;
  reg valid_q, last_q, first_q;
  wire [LANES+TAPS-1:0] window = {word_i, previous_q};
  wire unused = window[0];

  integer tap;
  always @* begin
    product = ZEROS;
    for (tap = 0; tap < TAPS; tap = tap + 1) begin
      product = product ^ (taps_i[tap] ? window[TAPS-tap+:LANES] : ZEROS);
    end
  end

  always @(posedge clk_i) begin
    if (valid_i) previous_q <= word_i[TAPS-1:0];
    product_q <= product;
    valid_q <= rst_ni && valid_i;
    last_q <= last_i;

    if (!rst_ni) first_q <= 1'b1;
    else if (valid_q) first_q <= last_q;
    if (valid_q) sum_o <= first_q ? product_q : sum_o ^ product_q;
    valid_o <= rst_ni && valid_q && last_q;
  end
endmodule

`default_nettype wire
