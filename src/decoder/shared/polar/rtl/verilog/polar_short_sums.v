// The partial sums that come from leaves of up to a word. Each path has one word of them, its head.
//
// A leaf's codeword is joined at once with the left codewords above it, as far as the next g. If
// that g has a length s below a word, the result goes to lanes s to 2s - 1, where its units are,
// and stays there as a left codeword. Otherwise it fills the head, since all shorter ones are then
// done.
`default_nettype none

module ibfec_polar_short_sums #(
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 0,
    parameter FRAMES = 1,
    // No step is shorter than 2^LOG_SHORTEST.
    parameter LOG_SHORTEST = 0,
    // What follows is derived. Do not set it.
    parameter LANES = 1 << LOG_UNITS << LOG_PATHS,
    parameter POINTERS_BITS = LOG_PATHS > 0 ? LOG_PATHS << LOG_PATHS : 1
) (
    input  wire                     clk_i,

    input  wire                     write_i,
    input  wire                     write_turn_i,
    // A leaf of length s below a word is in lanes s to 2s - 1 of each path.
    input  wire [LANES-1:0]         leaves_i,
    // These have a bit for each level below a word. They mark the leaf's own level, those whose
    // left codewords it joins, and those above the next g, which keep theirs.
    input  wire [LOG_UNITS:0]       length_i,
    input  wire [LOG_UNITS:0]       joins_i,
    input  wire [LOG_UNITS:0]       keeps_i,
    // These name the path whose left codewords each path takes over.
    input  wire [POINTERS_BITS-1:0] sources_i,

    input  wire                     read_i,
    input  wire                     read_turn_i,
    output wire [LANES-1:0]         head_o
);
  localparam UNITS = 1 << LOG_UNITS;

  reg [LANES-1:0] first_q, second_q, head_d;
  wire [LANES-1:0] lefts;
  wire unused = ^{length_i, joins_i, keeps_i, lefts};

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(UNITS)) u_crossbar (
      .words_i(FRAMES == 2 && write_turn_i ? second_q : first_q), .pointers_i(sources_i),
      .words_o(lefts)
  );

  // The codeword repeats across the word, so it needs no shifter to reach its lanes.
  integer lane, level, twin;
  reg leaf, joined, keeps;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      {leaf, joined, keeps} = {leaves_i[lane], 2'b00};
      for (level = LOG_SHORTEST; level < LOG_UNITS; level = level + 1) begin
        twin = lane - lane % UNITS + (1 << level) + lane % (1 << level);
        leaf = length_i[level] ? leaves_i[twin] : leaf;
        joined = joined ^ (joins_i[level] && (lane >> level) % 2 == 0 && lefts[twin]);
        keeps = keeps || twin == lane && keeps_i[level];
      end
      head_d[lane] = keeps ? lefts[lane] : leaf ^ joined;
    end
  end

  always @(posedge clk_i) begin
    if (write_i && write_turn_i) second_q <= head_d;
    if (write_i && !write_turn_i) first_q <= head_d;
  end

  assign head_o = !read_i ? 0 : FRAMES == 2 && read_turn_i ? second_q : first_q;
endmodule

`default_nettype wire
