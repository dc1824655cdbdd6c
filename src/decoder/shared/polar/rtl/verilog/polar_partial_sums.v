// The partial-sum unit. It gives each g its partial sums, which are the codeword of the vertex to
// its left, and takes no extra cycle for that. ibfec_polar_pipeline describes the stages s0 to s2.
//
// A vertex's codeword is {right, left ^ right}. Unfolded down to the newest leaf, it is the XOR of
// that leaf and of one left codeword from each level in between. So each g stores the codeword that
// it was given, and every step clears those below its own level. A rate-0 node then reads as zero.
`default_nettype none

module ibfec_polar_partial_sums #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    // With 1, a step at the root's level can read the finished codeword.
    parameter KEEP_ROOT = 0,
    // With 1, complete words are set side by side and not added. The polar transform of one word
    // then gives that word of u.
    parameter CONCATENATE = 0
) (
    input  wire                                      clk_i,
    input  wire                                      rst_ni,
    input  wire                                      enable_i,

    // The index of the word in each stage.
    input  wire [LOG_N-LOG_UNITS-1:0]                index_s0_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                index_s1_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                index_s2_i,

    // These have a bit for each level. `store` says that a g there is given a word of partial sums,
    // and `clear` that the level's left codeword is no longer needed.
    input  wire [LOG_N-1:0]                          store_s1_i,
    input  wire [LOG_N-1:0]                          clear_s1_i,
    input  wire [LOG_N-1:0]                          store_s2_i,
    input  wire [LOG_N-1:0]                          clear_s2_i,

    input  wire                                      subword_s2_i,
    // The newest leaf's codeword, in the layout of ibfec_polar_leaf_decoder.
    input  wire [(2<<LOG_UNITS)-1:1]                 leaf_i,
    output wire [(1<<LOG_UNITS)-1:0]                 partial_sums_s2_o,

    // The outputs are the left codewords that this instance stores, and the inputs those that it is
    // to use. Where there are several paths, the latter may be another's. The short ones, of up to
    // a word, are in the leaf layout. The long ones have one word for each level.
    output reg  [(2<<LOG_UNITS)-1:1]                 short_left_o,
    input  wire [(2<<LOG_UNITS)-1:1]                 short_left_i,
    output wire [((LOG_N-LOG_UNITS)<<LOG_UNITS)-1:0] long_left_s1_o,
    input  wire [((LOG_N-LOG_UNITS)<<LOG_UNITS)-1:0] long_left_s1_i
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam LEVELS = KEEP_ROOT != 0 ? LOG_N : LOG_N - 1;

  wire unused =
      ^{index_s0_i, index_s1_i, index_s2_i, store_s1_i, clear_s1_i, store_s2_i, clear_s2_i};

  // The codewords of up to a word that end with the newest leaf, in the leaf layout.
  reg [2*UNITS-1:1] codewords;
  // The XOR of what the long left codewords add to the current word.
  reg [UNITS-1:0] long_sum_s1, long_sum_s2;

  integer length, lane, height;
  always @* begin
    codewords = leaf_i;
    for (length = 1; length < UNITS; length = 2 * length) begin
      for (lane = length; lane < 2 * length; lane = lane + 1) begin
        codewords[lane+length] = leaf_i[lane+length] ^ codewords[lane] ^ short_left_i[lane];
        codewords[lane+2*length] = leaf_i[lane+2*length] ^ codewords[lane];
      end
    end
  end

  always @* begin
    long_sum_s1 = {UNITS{1'b0}};
    for (height = 0; height < INDEX_BITS; height = height + 1) begin
      if (CONCATENATE != 0) long_sum_s1 = long_sum_s1 & {UNITS{index_s1_i[height]}};
      long_sum_s1 = long_sum_s1 ^ long_left_s1_i[height*UNITS+:UNITS];
    end
  end

  wire [2*UNITS-1:0] by_unit = {codewords, 1'b0};
  wire adds_newest = CONCATENATE == 0 || &index_s2_i;
  wire adds_left =
      !index_s2_i[0] && (CONCATENATE == 0 || &(index_s2_i | ~({INDEX_BITS{1'b1}} << 1)));
  wire [UNITS-1:0] word = long_sum_s2 ^ by_unit[UNITS+:UNITS] & {UNITS{adds_newest}} ^
      short_left_i[UNITS+:UNITS] & {UNITS{adds_left}};
  // The partial sums for a g of each length, in the leaf layout.
  wire [2*UNITS-1:0] by_length = {word, by_unit[0+:UNITS]};
  assign partial_sums_s2_o = subword_s2_i ? by_length[0+:UNITS] : word;

  always @(posedge clk_i) if (enable_i) long_sum_s2 <= long_sum_s1;
  // The level of exactly one word is among the short ones.
  assign long_left_s1_o[0+:UNITS] = {UNITS{1'b0}};

  genvar level;
  generate
    for (level = 0; level <= LOG_UNITS; level = level + 1) begin : g_register
      localparam LENGTH = 1 << level;
      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && clear_s2_i[level]) begin
          short_left_o[LENGTH+:LENGTH] <= {LENGTH{1'b0}};
        end else if (enable_i && store_s2_i[level]) begin
          short_left_o[LENGTH+:LENGTH] <= by_length[LENGTH+:LENGTH];
        end
      end
    end

    for (level = LOG_UNITS + 1; level < LEVELS; level = level + 1) begin : g_memory
      // This level's left codeword has 2^HEIGHT words.
      localparam HEIGHT = level - LOG_UNITS;
      wire [UNITS-1:0] left;
      reg stored_q;

      ibfec_ram #(.WIDTH(UNITS), .ADDRESS_BITS(HEIGHT), .WRITE_FIRST(HEIGHT == 1 ? 1 : 0)) u_left (
          .clk_i(clk_i), .write_i(enable_i && store_s2_i[level]),
          .write_address_i(index_s2_i[HEIGHT-1:0]), .write_data_i(word),
          .read_i(enable_i), .read_address_i(index_s0_i[HEIGHT-1:0]), .read_data_o(left)
      );

      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && clear_s1_i[level]) stored_q <= 1'b0;
        else if (enable_i && store_s1_i[level]) stored_q <= 1'b1;
      end

      assign long_left_s1_o[HEIGHT*UNITS+:UNITS] =
          stored_q && !index_s1_i[HEIGHT] ? left : {UNITS{1'b0}};
    end

    if (LEVELS < LOG_N && INDEX_BITS > 1) begin : g_no_root
      assign long_left_s1_o[(INDEX_BITS-1)*UNITS+:UNITS] = {UNITS{1'b0}};
    end
  endgenerate
endmodule

`default_nettype wire
