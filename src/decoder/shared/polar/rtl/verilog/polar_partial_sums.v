// The partial sums of steps of a word or more. It builds a g's left codeword as that g runs.
//
// A vertex's codeword is {right, left ^ right}. With words counted from the end, word j of it is
// therefore word j - 2^h, plus word j - 2^h of the left codeword with 2^h words, where 2^h is the
// top bit of j. The first words are those of the newest leaf. Each step stores the codeword that it
// was given, as the left codeword of its length.
//
// What a leaf of up to a word adds is known late, and is the same in every word. So it is left out
// here, and ibfec_polar_short_sums gives it as the head.
`default_nettype none

module ibfec_polar_partial_sums #(
    parameter INDEX_BITS = 5,
    parameter UNITS = 4,
    parameter LOG_PATHS = 0,
    parameter FRAMES = 1,
    // With 1, a step at the root's level gives the finished codeword.
    parameter KEEP_ROOT = 0,
    // A leaf of hard decisions has up to 2^LOG_LEAF_WORDS words.
    parameter LOG_LEAF_WORDS = 0,
    // What follows is derived. Do not set it.
    parameter LANES = UNITS << LOG_PATHS,
    parameter POINTERS_BITS = LOG_PATHS > 0 ? LOG_PATHS << LOG_PATHS : 1
) (
    input  wire                     clk_i,

    input  wire                     turn_s0_i,
    input  wire [INDEX_BITS-1:0]    index_s0_i,
    // The word adds a left codeword, or is a stored word of the newest leaf.
    input  wire                     adds_left_s0_i,
    input  wire                     reads_leaf_s0_i,
    // These name the path that stored each path's left codeword.
    input  wire [POINTERS_BITS-1:0] pointers_s2_i,

    input  wire                     valid_s3_i,
    input  wire                     turn_s3_i,
    // The step's number of words, which is one-hot. It is zero below a word.
    input  wire [INDEX_BITS-1:0]    words_s3_i,
    input  wire [INDEX_BITS-1:0]    index_s3_i,
    input  wire [LANES-1:0]         head_s3_i,
    // These are the hard decisions on the units' results.
    input  wire [LANES-1:0]         decisions_s3_i,
    output wire [LANES-1:0]         partial_sums_s3_o
);
  localparam LEFT_BITS = KEEP_ROOT != 0 ? INDEX_BITS : INDEX_BITS - 1;
  // The RAM gives a word four cycles after its issue. A word before this index needs one sooner.
  localparam LOG_FAR = FRAMES == 1 ? 2 : 1;

  // This is the index without its top bit.
  reg [INDEX_BITS-1:0] earlier_s0;
  integer position;
  always @* begin
    for (position = 0; position < INDEX_BITS; position = position + 1) begin
      earlier_s0[position] = index_s0_i[position] && |(index_s0_i >> position + 1);
    end
  end

  wire [LANES-1:0] own_left_s2, left_s2, far_s2, leaf_s2;
  reg [LANES-1:0] near_s2, sum_s3;
  reg no_near_s1;
  wire is_far_s0 = |(index_s0_i >> LOG_FAR);
  wire is_near_s0 = FRAMES == 1 && |(index_s0_i >> 1) && !is_far_s0;

  // The left codeword of w words has the addresses w to 2w - 1.
  ibfec_polar_bank #(
      .WIDTH(LANES), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .ADDRESS_BITS(LEFT_BITS)
  ) u_left (
      .clk_i(clk_i), .write_i(valid_s3_i), .write_turn_i(turn_s3_i),
      .write_address_i(index_s3_i | words_s3_i), .write_data_i(partial_sums_s3_o),
      .turn_s0_i(turn_s0_i), .address_s0_i(index_s0_i), .read_s0_i(adds_left_s0_i),
      .data_s2_o(own_left_s2)
  );

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(UNITS)) u_crossbar (
      .words_i(own_left_s2), .pointers_i(pointers_s2_i), .words_o(left_s2)
  );

  generate
    if (LEFT_BITS > LOG_FAR) begin : g_far
      ibfec_polar_bank #(
          .WIDTH(LANES), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .ADDRESS_BITS(LEFT_BITS - 1)
      ) u_earlier (
          .clk_i(clk_i), .write_i(valid_s3_i), .write_turn_i(turn_s3_i),
          .write_address_i(index_s3_i), .write_data_i(sum_s3),
          .turn_s0_i(turn_s0_i), .address_s0_i(earlier_s0),
          .read_s0_i(adds_left_s0_i && is_far_s0), .data_s2_o(far_s2)
      );
    end else begin : g_no_far
      wire unused = ^{earlier_s0, is_far_s0};
      assign far_s2 = 0;
    end

    if (LOG_LEAF_WORDS > 0) begin : g_leaf
      ibfec_polar_bank #(
          .WIDTH(LANES), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .ADDRESS_BITS(LOG_LEAF_WORDS)
      ) u_leaf (
          .clk_i(clk_i), .write_i(valid_s3_i), .write_turn_i(turn_s3_i),
          .write_address_i(index_s3_i), .write_data_i(decisions_s3_i),
          .turn_s0_i(turn_s0_i), .address_s0_i(index_s0_i), .read_s0_i(reads_leaf_s0_i),
          .data_s2_o(leaf_s2)
      );
    end else begin : g_no_leaf
      wire unused = ^{decisions_s3_i, reads_leaf_s0_i};
      assign leaf_s2 = 0;
    end
  endgenerate

  // Word 1 needs no earlier word: if it adds a left codeword, word 0 is the head alone.
  always @(posedge clk_i) begin
    no_near_s1 <= !(adds_left_s0_i && is_near_s0);
    near_s2 <= no_near_s1 ? 0 : sum_s3;
    sum_s3 <= left_s2 ^ near_s2 ^ far_s2 ^ leaf_s2;
  end

  assign partial_sums_s3_o = sum_s3 ^ head_s3_i;
endmodule

`default_nettype wire
