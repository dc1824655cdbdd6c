// Finds all that an SPC or a repetition leaf needs to know of one word: its parity, its weakest
// message and its sum. The results come a cycle later for every two levels of its lanes, rounded
// up.
`default_nettype none

module ibfec_sc_leaf_unit #(
    parameter LOG_UNITS = 3,
    parameter LOG_LANES = 2,
    parameter LOG_SHORTEST = 0,
    parameter BITS = 4,
    parameter VALUE_BITS = 5,
    parameter [(8<<(BITS-1))-1:0] VALUES = 0,
    // The tag leaves with the results.
    parameter TAG_BITS = 1
) (
    input  wire                            clk_i,
    // These three stay until the leaf is decoded.
    input  wire [LOG_UNITS:0]              length_i,
    input  wire                            is_spc_i,
    input  wire                            is_repetition_i,

    input  wire                            valid_i,
    // The word is its leaf's first to come, and so has the last message.
    input  wire                            first_i,
    input  wire [(BITS<<LOG_UNITS)-1:0]    messages_i,
    input  wire [TAG_BITS-1:0]             tag_i,

    output reg                             valid_o,
    output reg  [TAG_BITS-1:0]             tag_o,
    output reg                             parity_o,
    output reg  [(1<<LOG_LANES)-1:0]       weakest_o,
    output reg  [BITS-2:0]                 magnitude_o,
    output reg  [VALUE_BITS+LOG_LANES-1:0] sum_o,
    // This is the codeword of a leaf of up to a word. At all other times it is zero.
    output wire [(1<<LOG_LANES)-1:0]       codeword_o
);
  localparam LANES = 1 << LOG_LANES;
  localparam REGISTERS = LOG_LANES > 0 ? (LOG_LANES - 1) / 2 : 0;
  localparam SIDE_BITS = 2 + TAG_BITS + LANES;

  wire [LANES*BITS-1:0] messages;
  wire [LANES-1:0] present, signs, weakest;
  wire [BITS-2:0] magnitude;
  wire [VALUE_BITS+LOG_LANES-1:0] sum;

  ibfec_polar_leaf_lanes #(
      .LOG_UNITS(LOG_UNITS), .LOG_LANES(LOG_LANES), .LOG_SHORTEST(LOG_SHORTEST), .BITS(BITS)
  ) u_lanes (
      .length_i(length_i), .messages_i(messages_i), .messages_o(messages), .present_o(present)
  );

  ibfec_hard_decision #(.LANES(LANES), .BITS(BITS)) u_signs (.messages_i(messages), .bits_o(signs));

  ibfec_weakest_lane #(.LOG_LANES(LOG_LANES), .BITS(BITS), .PIPELINED(1)) u_weakest (
      .clk_i(clk_i), .messages_i(messages), .present_i(present), .lane_o(weakest),
      .magnitude_o(magnitude)
  );

  // The leaf's last message is in its highest lane.
  reg [LANES-1:0] is_last;
  integer level;
  always @* begin
    is_last = 0;
    is_last[LANES-1] = first_i;
    for (level = LOG_SHORTEST; level < LOG_LANES - 1; level = level + 1) begin
      is_last[(2<<level)-1] = length_i[level];
    end
  end

  ibfec_repetition_sum #(
      .LOG_LANES(LOG_LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS), .VALUES(VALUES), .PIPELINED(1)
  ) u_sum (
      .clk_i(clk_i), .messages_i(messages), .present_i(present), .breaks_tie_i(is_last), .sum_o(sum)
  );

  // The rest keeps pace with the registers inside those two.
  reg [(REGISTERS+1)*SIDE_BITS-1:0] side_q;
  wire [(REGISTERS+2)*SIDE_BITS-1:0] sides = {side_q, valid_i, ^(signs & present), tag_i, signs};
  wire unused = ^sides;
  wire valid, parity;
  wire [TAG_BITS-1:0] tag;
  wire [LANES-1:0] late_signs;
  assign {valid, parity, tag, late_signs} = sides[REGISTERS*SIDE_BITS+:SIDE_BITS];

  wire is_whole = valid && |length_i;
  reg [LANES-1:0] signs_q, flips_q;
  reg is_summed_q;

  always @(posedge clk_i) begin
    side_q <= sides[0+:(REGISTERS+1)*SIDE_BITS];
    {valid_o, tag_o, parity_o} <= {valid, tag, parity};
    {weakest_o, magnitude_o, sum_o} <= {weakest, magnitude, sum};
    signs_q <= is_whole && is_spc_i ? late_signs : 0;
    flips_q <= is_whole && is_spc_i && parity ? weakest : 0;
    is_summed_q <= is_whole && is_repetition_i;
  end

  assign codeword_o = signs_q ^ flips_q ^ {LANES{is_summed_q && sum_o[VALUE_BITS+LOG_LANES-1]}};
endmodule

`default_nettype wire
