// The polar transform of blocks of WORDS words, which come with no gap within a block.
//
// The levels within a word are plain logic. Each further level adds to a word the one that comes a
// power of two later, so it is a delay line of that length.
`default_nettype none

module ibfec_polar_stream_transform #(
    parameter LANES = 8,
    parameter WORDS = 16,
    parameter TAG_BITS = 1
) (
    input  wire                clk_i,
    input  wire                rst_ni,
    input  wire                enable_i,
    // After a reset, this has to stay high for WORDS cycles. It empties the delay lines.
    input  wire                flush_i,

    input  wire [LANES-1:0]    bits_i,
    input  wire                valid_i,
    input  wire [TAG_BITS-1:0] tag_i,

    output wire [LANES-1:0]    bits_o,
    output wire                valid_o,
    output wire [TAG_BITS-1:0] tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam LEVELS = bits_for(WORDS) - 1;
  // A word is {valid, tag, bits}.
  localparam WIDTH = 1 + TAG_BITS + LANES;

  wire [LANES-1:0] within_word;

  ibfec_polar_transform #(.LENGTH(LANES)) u_within_word (.bits_i(bits_i), .bits_o(within_word));

  genvar level;
  generate
    for (level = 0; level <= LEVELS; level = level + 1) begin : g_butterflies
      wire [WIDTH-1:0] sum, result;

      if (level == 0) begin : g_first
        assign sum = {valid_i, tag_i, within_word};
      end else begin : g_next
        wire [WIDTH-1:0] word = g_butterflies[level-1].result;
        wire [WIDTH-1:0] earlier;
        // The top bit is set in the second half of each pair of halves.
        reg [level-1:0] position_q;

        always @(posedge clk_i) begin
          if (flush_i) position_q <= 0;
          else if (enable_i && word[WIDTH-1]) position_q <= position_q + 1'b1;
        end

        ibfec_delay #(.WIDTH(WIDTH), .CYCLES(1 << (level - 1))) u_delay (
            .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i), .data_i(word), .data_o(earlier)
        );

        assign sum = position_q[level-1] ?
            {earlier[WIDTH-1:LANES], earlier[LANES-1:0] ^ word[LANES-1:0]} : earlier;
      end

      ibfec_stages #(.WIDTH(WIDTH)) u_result (
          .clk_i(clk_i), .enable_i(enable_i), .clear_i(flush_i), .data_i(sum), .data_o(result)
      );
    end
  endgenerate

  wire unused = rst_ni;
  assign {valid_o, tag_o, bits_o} = g_butterflies[LEVELS].result;
endmodule

`default_nettype wire
