// Gives 64 random bits for each index, so that two places can draw the same numbers at any time.
// The function is SplitMix64, of Steele, Lea and Flood (2014).
`default_nettype none

module random_word (
    input  wire [63:0] index_i,
    output wire [63:0] word_o
);
  wire [63:0] spread = index_i * 64'h9e3779b97f4a7c15;
  wire [63:0] once = (spread ^ spread >> 30) * 64'hbf58476d1ce4e5b9;
  wire [63:0] twice = (once ^ once >> 27) * 64'h94d049bb133111eb;
  assign word_o = twice ^ twice >> 31;
endmodule

`default_nettype wire
