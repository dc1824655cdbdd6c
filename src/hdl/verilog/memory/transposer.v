// A block interleaver. It takes a block of words, of LANES items each, as one sequence, and then
// gives that sequence back in as many words of another order.
//
// With INTERLEAVE = 1 the sequence arrives in order, and word w of W has its items w, w + W, and so
// on. With INTERLEAVE = 0 it arrives like that, and leaves in order.
`default_nettype none

module ibfec_transposer #(
    parameter LANES = 4,
    parameter BITS = 1,
    parameter INTERLEAVE = 1,
    // A block has one of LENGTHS lengths. WORDS lists them in rising order, the first lowest.
    parameter LENGTHS = 1,
    parameter [32*LENGTHS-1:0] WORDS = 2,
    parameter INDEX_BITS = 1,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    // The number of words in a block, less 1. It may change only while the block is empty.
    input  wire [INDEX_BITS-1:0] last_word_i,

    input  wire [LANES*BITS-1:0] items_i,
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output wire [LANES*BITS-1:0] items_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o,
    output wire [TAG_BITS-1:0]   tag_o
);
  localparam WIDTH = LANES * BITS;
  localparam MOST_WORDS = WORDS[32*LENGTHS-1-:32];

  // This finds an item of an output word in the input, of a block of this many words.
  function integer source(input integer words, input integer word, input integer lane);
    source = INTERLEAVE != 0 ? lane * words + word :
        (word * LANES + lane) % words * LANES + (word * LANES + lane) / words;
  endfunction

  generate
    if (MOST_WORDS == 1 || LANES == 1) begin : g_same_order
      wire unused = ^{clk_i, rst_ni, last_word_i};
      assign items_o = items_i;
      assign valid_o = valid_i;
      assign ready_o = ready_i;
      assign last_o = last_i;
      assign tag_o = tag_i;
    end else begin : g_buffer
      reg [MOST_WORDS*WIDTH-1:0] block_q;
      reg [WIDTH-1:0] reordered;
      reg [INDEX_BITS-1:0] word_q;
      reg taking_q, last_q;
      reg [TAG_BITS-1:0] tag_q;

      wire transfer = taking_q ? valid_i : ready_i;
      wire block_end = word_q == last_word_i;

      assign items_o = reordered;
      assign valid_o = !taking_q;
      assign ready_o = taking_q;
      assign last_o = last_q && block_end;
      assign tag_o = tag_q;

      integer length, word, lane;
      always @* begin
        reordered = 0;
        for (length = 0; length < LENGTHS; length = length + 1) begin
          for (word = 0; word < WORDS[32*length+:32]; word = word + 1) begin
            for (lane = 0; lane < LANES; lane = lane + 1) begin
              reordered[lane*BITS+:BITS] = reordered[lane*BITS+:BITS] |
                  block_q[source(WORDS[32*length+:32], word, lane)*BITS+:BITS] &
                  {BITS{word_q == word[INDEX_BITS-1:0] &&
                        last_word_i == WORDS[32*length+:INDEX_BITS] - 1'b1}};
            end
          end
        end
      end

      integer slot;
      always @(posedge clk_i) begin
        if (!rst_ni) begin
          taking_q <= 1'b1;
          word_q <= 0;
        end else if (transfer) begin
          if (block_end) taking_q <= !taking_q;
          word_q <= block_end ? 0 : word_q + 1'b1;
        end
        for (slot = 0; slot < MOST_WORDS; slot = slot + 1) begin
          if (taking_q && word_q == slot[INDEX_BITS-1:0]) block_q[slot*WIDTH+:WIDTH] <= items_i;
        end
        if (taking_q) begin
          last_q <= last_i;
          tag_q <= tag_i;
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
