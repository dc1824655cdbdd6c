// Picks out the 2^LOG_LANES lanes of a word that a leaf of at most that length can lie in.
//
// A leaf of length s is in lanes s to 2s - 1, unless it fills them all. The same holds for the
// narrower word that this gives.
`default_nettype none

module ibfec_polar_leaf_lanes #(
    parameter LOG_UNITS = 3,
    parameter LOG_LANES = 2,
    // No leaf is shorter than 2^LOG_SHORTEST.
    parameter LOG_SHORTEST = 0,
    parameter BITS = 4
) (
    // The length is one-hot, or else zero for a leaf of several words.
    input  wire [LOG_UNITS:0]           length_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_i,
    output reg  [(BITS<<LOG_LANES)-1:0] messages_o,
    // This marks the leaf's own lanes.
    output reg  [(1<<LOG_LANES)-1:0]    present_o
);
  localparam LANES = 1 << LOG_LANES;
  localparam FIRST_UNIT = LANES % (1 << LOG_UNITS);

  wire unused = ^{length_i, messages_i};

  integer level, lane;
  always @* begin
    messages_o = messages_i[FIRST_UNIT*BITS+:LANES*BITS];
    present_o = {LANES{1'b1}};
    for (level = LOG_SHORTEST; level < LOG_LANES; level = level + 1) begin
      for (lane = 0; lane < LANES; lane = lane + 1) begin
        if (lane >> level != 1) present_o[lane] = present_o[lane] && !length_i[level];
        else if (length_i[level]) messages_o[lane*BITS+:BITS] = messages_i[lane*BITS+:BITS];
      end
    end
  end
endmodule

`default_nettype wire
