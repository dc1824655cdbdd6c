// The pointer memory. For each level of the tree and each path, a pointer names the path whose
// memories hold that level's messages and left codeword. A leaf's survivors copy only these.
`default_nettype none

module ibfec_scl_pointers #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 2,
    parameter FRAMES = 1,
    // No step is shorter than 2^LOG_SHORTEST.
    parameter LOG_SHORTEST = 0
) (
    input  wire                              clk_i,
    // Every path is about to write its own memories at this step's level.
    input  wire                              valid_s0_i,
    input  wire [LOG_N:0]                    length_s0_i,

    input  wire [LOG_N:0]                    length_s1_i,
    input  wire [LOG_N-LOG_UNITS-1:0]        index_s1_i,
    // These are the pointers of the level above the step, and of the left codeword that it adds.
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] parent_pointers_s2_o,
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] left_pointers_s2_o,

    // Each path takes over the pointers of this path, which is itself unless a leaf ends.
    input  wire [(LOG_PATHS<<LOG_PATHS)-1:0] sources_s8_i
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam ROW_BITS = PATHS * LOG_PATHS;

  // There is a row of paths for each level.
  wire [LOG_N*ROW_BITS-1:0] rows_s1;
  wire unused = ^{length_s0_i, length_s1_i, rows_s1};

  genvar level;
  generate
    for (level = 0; level < LOG_N; level = level + 1) begin : g_level
      // The row goes round once in each tick. Stages s0 and s8 always have the same turn.
      reg [ROW_BITS-1:0] newer_q, older_q;
      wire [ROW_BITS-1:0] inherited;

      ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(LOG_PATHS)) u_inherit (
          .words_i(FRAMES == 2 ? older_q : newer_q), .pointers_i(sources_s8_i), .words_o(inherited)
      );

      integer path;
      always @(posedge clk_i) begin
        {older_q, newer_q} <= {newer_q, inherited};
        for (path = 0; path < PATHS; path = path + 1) begin
          if (valid_s0_i && length_s0_i[level]) begin
            newer_q[path*LOG_PATHS+:LOG_PATHS] <= path[LOG_PATHS-1:0];
          end
        end
      end

      assign rows_s1[level*ROW_BITS+:ROW_BITS] = newer_q;
    end
  endgenerate

  reg [ROW_BITS-1:0] parent_s1, left_s1;
  integer above, height;
  always @* begin
    parent_s1 = 0;
    for (above = LOG_SHORTEST + 1; above < LOG_N; above = above + 1) begin
      parent_s1 = parent_s1 | rows_s1[above*ROW_BITS+:ROW_BITS] & {ROW_BITS{length_s1_i[above-1]}};
    end
    // The top bit of a word's index gives the level of its left codeword.
    left_s1 = rows_s1[LOG_UNITS*ROW_BITS+:ROW_BITS];
    for (height = 1; height < LOG_N - LOG_UNITS; height = height + 1) begin
      left_s1 = index_s1_i[height] ? rows_s1[(LOG_UNITS+height)*ROW_BITS+:ROW_BITS] : left_s1;
    end
  end

  always @(posedge clk_i) {parent_pointers_s2_o, left_pointers_s2_o} <= {parent_s1, left_s1};
endmodule

`default_nettype wire
