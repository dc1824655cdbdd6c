// Gives each g its partial sums, which are the codeword of the vertex to its left, in no extra cycle.
//
// A vertex's codeword is {right, left ^ right}. Unfolded down to the newest leaf, that is a sum of
// the leaf and of one left codeword from each level between. Each g stores the codeword that it was
// given, and every step forgets those below its own level. A frozen vertex then reads as zero.
`default_nettype none

module ibfec_sc_sums #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    // With 1, a step at the root's level can read the finished codeword.
    parameter KEEP_ROOT = 0,
    // With 1, whole words are set side by side and not added, so each is one short transform from u.
    parameter CONCATENATES = 0
) (
    input  wire                                      clk_i,
    input  wire                                      rst_ni,
    input  wire                                      enable_i,

    // The index of the word that enters each of three stages.
    input  wire [LOG_N-LOG_UNITS-1:0]                issue_index_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                read_index_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                index_i,

    // By level, for the last two stages: a g is given a word; the level is forgotten.
    input  wire [LOG_N-1:0]                          read_store_i,
    input  wire [LOG_N-1:0]                          read_forget_i,
    input  wire [LOG_N-1:0]                          store_i,
    input  wire [LOG_N-1:0]                          forget_i,

    // The rest belongs to the last stage.
    input  wire                                      below_word_i,
    input  wire [(2<<LOG_UNITS)-1:1]                 leaf_i,
    output wire [(1<<LOG_UNITS)-1:0]                 sums_o,

    // The left codewords that this instance holds, and those that it is to use: in a list, another
    // path's. Up to a word they are laid out like the leaf. Above, each level has one word, for the
    // read stage.
    output reg  [(2<<LOG_UNITS)-1:1]                 short_o,
    input  wire [(2<<LOG_UNITS)-1:1]                 short_i,
    output wire [((LOG_N-LOG_UNITS)<<LOG_UNITS)-1:0] long_o,
    input  wire [((LOG_N-LOG_UNITS)<<LOG_UNITS)-1:0] long_i
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam RANKS = LOG_N - LOG_UNITS;
  localparam LEVELS = KEEP_ROOT != 0 ? LOG_N : LOG_N - 1;

  wire unused = ^{issue_index_i, read_index_i, index_i, read_store_i, read_forget_i, store_i, forget_i};

  // Up to a word: the codeword of length s is in bits s to 2s - 1, like the leaf.
  reg [2*UNITS-1:1] codewords;
  // Above a word: the sum of what the memories hold for this word.
  reg [UNITS-1:0] stored_d, stored_q;

  integer size, lane, rank;
  always @* begin
    codewords = leaf_i;
    for (size = 1; size < UNITS; size = 2 * size) begin
      for (lane = size; lane < 2 * size; lane = lane + 1) begin
        codewords[lane+size]   = leaf_i[lane+size] ^ codewords[lane] ^ short_i[lane];
        codewords[lane+2*size] = leaf_i[lane+2*size] ^ codewords[lane];
      end
    end
  end

  always @* begin
    stored_d = {UNITS{1'b0}};
    for (rank = 0; rank < RANKS; rank = rank + 1) begin
      if (CONCATENATES != 0) stored_d = stored_d & {UNITS{read_index_i[rank]}};
      stored_d = stored_d ^ long_i[rank*UNITS+:UNITS];
    end
  end

  wire [2*UNITS-1:0] by_unit = {codewords, 1'b0};
  wire is_newest = CONCATENATES == 0 || &index_i;
  wire is_left = !index_i[0] && (CONCATENATES == 0 || &(index_i | ~({RANKS{1'b1}} << 1)));
  wire [UNITS-1:0] word =
      stored_q ^ by_unit[UNITS+:UNITS] & {UNITS{is_newest}} ^ short_i[UNITS+:UNITS] & {UNITS{is_left}};
  wire [2*UNITS-1:0] given = {word, by_unit[0+:UNITS]};
  assign sums_o = below_word_i ? given[0+:UNITS] : word;

  always @(posedge clk_i) if (enable_i) stored_q <= stored_d;
  assign long_o[0+:UNITS] = {UNITS{1'b0}};

  genvar level;
  generate
    for (level = 0; level <= LOG_UNITS; level = level + 1) begin : g_register
      localparam SIZE = 1 << level;
      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && forget_i[level]) short_o[SIZE+:SIZE] <= {SIZE{1'b0}};
        else if (enable_i && store_i[level]) short_o[SIZE+:SIZE] <= given[SIZE+:SIZE];
      end
    end

    for (level = LOG_UNITS + 1; level < LEVELS; level = level + 1) begin : g_memory
      localparam RANK = level - LOG_UNITS;
      wire [UNITS-1:0] left;
      reg known_q;

      ibfec_ram #(
          .WIDTH(UNITS),
          .ADDRESS_BITS(RANK),
          .WRITE_FIRST(RANK == 1 ? 1 : 0)
      ) u_left (
          .clk_i(clk_i),
          .write_i(enable_i && store_i[level]),
          .write_address_i(index_i[RANK-1:0]),
          .write_data_i(word),
          .read_i(enable_i),
          .read_address_i(issue_index_i[RANK-1:0]),
          .read_data_o(left)
      );

      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && read_forget_i[level]) known_q <= 1'b0;
        else if (enable_i && read_store_i[level]) known_q <= 1'b1;
      end

      assign long_o[RANK*UNITS+:UNITS] = known_q && !read_index_i[RANK] ? left : {UNITS{1'b0}};
    end

    if (LEVELS < LOG_N && RANKS > 1) begin : g_no_root
      assign long_o[(RANKS-1)*UNITS+:UNITS] = {UNITS{1'b0}};
    end
  endgenerate
endmodule

`default_nettype wire
