// Appends the CRC to a frame's message bits, straight after the last of them.
`default_nettype none

module ibfec_crc_append #(
    parameter WORD_BITS = 8,
    // The number of message bits in a frame's last input word.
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

    output wire [WORD_BITS-1:0] word_o,
    output wire                 valid_o,
    input  wire                 ready_i,
    output reg  [TAG_BITS-1:0]  tag_o
);
  // The last message bits and the CRC fill this many words.
  localparam END_WORDS = (LAST_WORD_BITS + CRC_BITS + WORD_BITS - 1) / WORD_BITS;
  localparam [END_WORDS-1:0] NO_WORDS = 0, ONE_WORD = 1, ALL_WORDS = ~NO_WORDS;

  reg [END_WORDS*WORD_BITS-1:0] words_q, words_d;
  // This has a bit for each of those words that is still to leave.
  reg [END_WORDS-1:0] valid_q;
  reg [CRC_BITS-1:0] remainder_q;
  wire [CRC_BITS-1:0] remainder_d, crc;

  assign word_o = words_q[WORD_BITS-1:0];
  assign valid_o = valid_q[0];
  wire output_free = !valid_o || ready_i;
  assign ready_o = output_free && valid_q >> 1 == 0;
  wire take = valid_i && ready_o;

  ibfec_crc_remainder #(.WORD_BITS(WORD_BITS)) u_remainder (
      .remainder_i(remainder_q), .word_i(word_i), .remainder_o(remainder_d)
  );

  // The CRC is the remainder of the message followed by as many zeros as it has bits.
  ibfec_crc_remainder #(.WORD_BITS(LAST_WORD_BITS + CRC_BITS)) u_crc (
      .remainder_i(remainder_q), .word_i({{CRC_BITS{1'b0}}, word_i[LAST_WORD_BITS-1:0]}),
      .remainder_o(crc)
  );

  integer position;
  always @* begin
    words_d = 0;
    words_d[WORD_BITS-1:0] = word_i;
    for (position = 0; position < CRC_BITS; position = position + 1) begin
      if (last_i) words_d[LAST_WORD_BITS+position] = crc[CRC_BITS-1-position];
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) valid_q <= 0;
    else if (output_free) valid_q <= !take ? valid_q >> 1 : last_i ? ALL_WORDS : ONE_WORD;
    if (!rst_ni || take && last_i) remainder_q <= 0;
    else if (take) remainder_q <= remainder_d;
    if (output_free) words_q <= ready_o ? words_d : words_q >> WORD_BITS;
    if (take) tag_o <= tag_i;
  end
endmodule

`default_nettype wire
