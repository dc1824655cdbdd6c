// Puts virtual fill before a frame: bits that are not sent, and are certain to be 0. Whatever then
// lies beyond the code's last bit is dropped.
`default_nettype none

module ibfec_layered_virtual_fill #(
    parameter GROUP = 2,
    parameter BITS = 4,
    // The number of bits of fill, and the number of output words in a frame.
    parameter FILL = 3,
    parameter WORDS = 8,
    parameter TAG_BITS = 18
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [GROUP*BITS-1:0] messages_i,
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output reg  [GROUP*BITS-1:0] messages_o,
    output reg  [GROUP-1:0]      certain_o,
    output reg                   valid_o,
    input  wire                  ready_i,
    output reg                   last_o,
    output reg  [TAG_BITS-1:0]   tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam COUNT_BITS = bits_for(WORDS), LAST_WORD = WORDS - 1;
  // The fill is this many whole words, and these lanes of the next.
  localparam WHOLE_WORDS = FILL / GROUP;
  localparam [GROUP-1:0] NONE = 0, FILLED_LANES = ~(~NONE << FILL % GROUP);

  reg [COUNT_BITS-1:0] word_q;
  // The frame's next word is all fill. Its last word waits for the end of the input.
  reg filling_q, complete_q;
  reg [GROUP*BITS-1:0] held_q;

  wire output_free = !valid_o || ready_i;
  wire advance = valid_i && output_free;
  assign ready_o = output_free && !filling_q;

  wire [2*GROUP*BITS-1:0] window = {messages_i, held_q} << FILL % GROUP * BITS;
  wire unused = ^window[GROUP*BITS-1:0];
  wire is_last_word = word_q == LAST_WORD[COUNT_BITS-1:0];
  wire ends = last_i && !filling_q;

  always @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else if (output_free) valid_o <= valid_i && (ends || !is_last_word);

    if (!rst_ni || advance && ends) begin
      word_q <= 0;
      filling_q <= WHOLE_WORDS > 0;
      complete_q <= 1'b0;
    end else if (advance) begin
      if (!is_last_word) word_q <= word_q + 1'b1;
      if (word_q + 1'b1 == WHOLE_WORDS[COUNT_BITS-1:0]) filling_q <= 1'b0;
      complete_q <= is_last_word;
    end

    if (advance) begin
      held_q <= messages_i;
      if (!complete_q) messages_o <= window[GROUP*BITS+:GROUP*BITS];
      certain_o <= filling_q ? ~NONE : word_q == WHOLE_WORDS[COUNT_BITS-1:0] ? FILLED_LANES : NONE;
      last_o <= ends;
      tag_o <= tag_i;
    end
  end
endmodule

`default_nettype wire
