// Checks the CRC that follows a frame's message bits, and passes on the words that hold message
// bits. The last of those words is held back until the result of the check is known.
`default_nettype none

module ibfec_crc_check #(
    parameter WORD_BITS = 8,
    parameter OUT_BITS = 8,
    // The number of a frame's words that hold message bits.
    parameter MESSAGE_WORDS = 2,
    // The number of valid bits in a frame's last word. The others are read as 0, which leaves a
    // remainder of zero at zero.
    parameter LAST_WORD_BITS = 8,
    // The width of ibfec_crc_remainder, which holds the polynomial.
    parameter CRC_BITS = 6,
    parameter TAG_BITS = 1
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,

    input  wire [WORD_BITS-1:0] word_i,
    input  wire                 valid_i,
    output wire                 ready_o,
    input  wire                 last_i,
    input  wire [TAG_BITS-1:0]  tag_i,

    output reg  [OUT_BITS-1:0]  word_o,
    output reg                  valid_o,
    input  wire                 ready_i,
    output reg                  last_o,
    output reg  [TAG_BITS-1:0]  tag_o,
    // This is valid with the last word.
    output wire                 passed_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam COUNT_BITS = bits_for(MESSAGE_WORDS);
  localparam [COUNT_BITS-1:0] ALL_WORDS = MESSAGE_WORDS[COUNT_BITS-1:0];
  localparam [WORD_BITS-1:0] ZEROS = 0;
  localparam [WORD_BITS-1:0] LAST_MASK = ~ZEROS >> (WORD_BITS - LAST_WORD_BITS);

  reg [COUNT_BITS-1:0] words_left_q;
  reg [CRC_BITS-1:0] remainder_q;
  wire [CRC_BITS-1:0] remainder_d;

  assign ready_o  = !valid_o || ready_i;
  assign passed_o = remainder_q == {CRC_BITS{1'b0}};

  wire take = valid_i && ready_o;
  wire is_message = words_left_q != {COUNT_BITS{1'b0}};

  ibfec_crc_remainder #(.WORD_BITS(WORD_BITS)) u_remainder (
      .remainder_i(words_left_q == ALL_WORDS ? {CRC_BITS{1'b0}} : remainder_q),
      .word_i(last_i ? word_i & LAST_MASK : word_i),
      .remainder_o(remainder_d)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      words_left_q <= ALL_WORDS;
      valid_o <= 1'b0;
    end else if (ready_o) begin
      valid_o <= valid_i && (last_i || |(words_left_q >> 1));
      if (take && last_i) words_left_q <= ALL_WORDS;
      else if (take && is_message) words_left_q <= words_left_q - 1'b1;
    end
    if (take) begin
      if (is_message) word_o <= word_i[OUT_BITS-1:0];
      remainder_q <= remainder_d;
      last_o <= last_i;
      tag_o <= tag_i;
    end
  end
endmodule

`default_nettype wire
