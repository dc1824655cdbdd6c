// The stages of the polar transform that work across the words of a leaf. Those stream past, the
// last word first. The transform within each word then gives the leaf's bits of u.
`default_nettype none

module ibfec_polar_word_transform #(
    parameter LANES = 4,
    parameter FRAMES = 1,
    parameter INDEX_BITS = 5,
    // A leaf has up to 2^STAGES words.
    parameter STAGES = 0
) (
    input  wire                  clk_i,
    // A word's index comes two cycles before the word.
    input  wire [INDEX_BITS-1:0] early_index_i,
    input  wire [LANES-1:0]      word_i,
    output wire [LANES-1:0]      word_o
);
  genvar stage;
  generate
    for (stage = 0; stage <= STAGES; stage = stage + 1) begin : g_butterfly
      wire [LANES-1:0] word;

      if (stage == 0) begin : g_input
        assign word = word_i;
      end else begin : g_adder
        // A word whose index has this stage's bit adds the one that lacks it.
        localparam CYCLES = FRAMES << stage - 1;
        reg [CYCLES*LANES-1:0] earlier_q;
        reg skips_q;
        wire [(CYCLES+1)*LANES-1:0] taps = {earlier_q, g_butterfly[stage-1].word};

        always @(posedge clk_i) begin
          earlier_q <= taps[0+:CYCLES*LANES];
          skips_q <= !early_index_i[stage-1];
          if (skips_q) earlier_q[(CYCLES-1)*LANES+:LANES] <= 0;
        end

        assign word = taps[0+:LANES] ^ taps[CYCLES*LANES+:LANES];
      end
    end
  endgenerate

  wire unused = ^{clk_i, early_index_i};
  assign word_o = g_butterfly[STAGES].word;
endmodule

`default_nettype wire
