// Runs the program, and carries each word's control signals along the processor's stages:
//   s0  Issue. The word's addresses go to the memories.
//   s1  Read. The memories' data goes straight to a register.
//   s2  Select. Each unit gets its pair of inputs and its partial sum.
//   s3  Compute. The units finish an f or a g, and the results are written.
//
// Nothing detects hazards, and nothing stalls. The program waits wherever a step needs an earlier
// one. ibfec_polar_program describes a step's fields.
`default_nettype none

module ibfec_polar_pipeline #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter FRAMES = 1,
    parameter STEPS = 2,
    parameter TABLE_ADDRESS_BITS = 1,
    // The width of a step's lowest fields, which say what is done with its results.
    parameter ACTION_BITS = 1,
    // With 1, a step that emits does so for all its words, and not only for the newest leaf's.
    parameter EMITS_ALL = 0,
    // With 0, no SPC leaf has several words.
    parameter HAS_LONG_SPC = 0
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          may_start_i,
    output wire                          start_o,

    output wire                          valid_s0_o, turn_s0_o, release_s0_o,
    output wire [LOG_N:0]                length_s0_o,
    output wire [LOG_N-LOG_UNITS-1:0]    index_s0_o,

    // The word's partial sums add a left codeword, or are a stored word of the newest leaf.
    output wire                          adds_left_s0_o, reads_leaf_s0_o,

    output reg  [LOG_N:0]                length_s1_o,
    output reg  [LOG_N-LOG_UNITS-1:0]    index_s1_o,
    output reg  [TABLE_ADDRESS_BITS-1:0] table_s1_o,

    // For each turn, this is the word in which the newest SPC leaf of several words flipped a bit.
    input  wire [3*FRAMES-1:0]           flipped_words_i,

    output reg                           valid_s3_o, turn_s3_o, last_word_s3_o, is_g_s3_o,
    output reg                           adds_head_s3_o, emit_s3_o, commit_s3_o,
    output reg  [LOG_N:0]                length_s3_o,
    output reg  [LOG_N-LOG_UNITS-1:0]    index_s3_o,
    output reg  [ACTION_BITS-1:0]        action_s3_o
);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  // These are {valid, last word, is g, emit, commit, action}, which only s3 reads.
  localparam LATE_BITS = 5 + ACTION_BITS;

  wire last_word_s0, releases_s0, emits_s0, commits_s0, is_g_s0, lefts_s0, words_s0, head_s0;
  wire [INDEX_BITS-1:0] leaf_mask_s0;
  wire [TABLE_ADDRESS_BITS-1:0] table_s0;
  wire [ACTION_BITS-1:0] action_s0;

  ibfec_polar_sequencer #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .FRAMES(FRAMES), .STEPS(STEPS),
      .FIELD_BITS(7 + TABLE_ADDRESS_BITS + ACTION_BITS)
  ) u_sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni), .may_start_i(may_start_i), .start_o(start_o),
      .valid_o(valid_s0_o), .turn_o(turn_s0_o), .length_o(length_s0_o), .index_o(index_s0_o),
      .last_word_o(last_word_s0), .previous_mask_o(leaf_mask_s0),
      .fields_o({
        releases_s0, emits_s0, commits_s0, is_g_s0, lefts_s0, words_s0, head_s0, table_s0, action_s0
      })
  );

  // A g's first words are those of the newest leaf, which the step before it decoded.
  wire in_leaf_s0 = ~|(index_s0_o & ~leaf_mask_s0);
  wire [INDEX_BITS+2:0] leaf_word_s0 = {3'd0, index_s0_o & leaf_mask_s0};
  wire emit_s0 = emits_s0 && (EMITS_ALL != 0 || in_leaf_s0);
  wire commit_s0 = commits_s0 && (EMITS_ALL != 0 ? last_word_s0 : index_s0_o == leaf_mask_s0);
  wire unused = ^leaf_word_s0;
  assign release_s0_o = valid_s0_o && last_word_s0 && releases_s0;
  assign adds_left_s0_o = lefts_s0 && !in_leaf_s0;
  assign reads_leaf_s0_o = words_s0 && in_leaf_s0;

  reg idle_s1, turn_s1, turn_s2;
  reg [LATE_BITS-2:0] late_s1;
  reg [LATE_BITS-1:0] late_s2;
  reg [LOG_N:0] length_s2;
  reg [INDEX_BITS-1:0] index_s2;
  reg head_s1, head_s2, words_s1, words_s2;
  reg [2:0] leaf_word_s1, leaf_word_s2;

  // Beside a leaf's stored words, the head is the bit that it flipped in one of them.
  wire [2:0] flipped_word_s2 = turn_s2 ? flipped_words_i[3*FRAMES-1-:3] : flipped_words_i[2:0];
  wire is_other_word_s2 = HAS_LONG_SPC != 0 && words_s2 && leaf_word_s2 != flipped_word_s2;

  always @(posedge clk_i) begin
    idle_s1 <= !rst_ni || !valid_s0_o;
    {turn_s1, length_s1_o, index_s1_o} <= {turn_s0_o, length_s0_o, index_s0_o};
    {head_s1, words_s1, leaf_word_s1} <= {head_s0, words_s0, leaf_word_s0[2:0]};
    table_s1_o <= table_s0;
    late_s1 <= {last_word_s0, is_g_s0, emit_s0, commit_s0, action_s0};

    // An empty stage is all zeros. That takes no logic, and keeps it out of shift-register cells.
    {turn_s2, head_s2, words_s2, leaf_word_s2} <= {turn_s1, head_s1, words_s1, leaf_word_s1};
    if (idle_s1 || !rst_ni) {length_s2, index_s2, late_s2} <= 0;
    else {length_s2, index_s2, late_s2} <= {length_s1_o, index_s1_o, 1'b1, late_s1};

    {turn_s3_o, length_s3_o, index_s3_o} <= {turn_s2, length_s2, index_s2};
    {valid_s3_o, last_word_s3_o, is_g_s3_o, emit_s3_o, commit_s3_o, action_s3_o} <= late_s2;
    adds_head_s3_o <= head_s2 && !is_other_word_s2;
    if (!rst_ni) emit_s3_o <= 1'b0;
  end
endmodule

`default_nettype wire
