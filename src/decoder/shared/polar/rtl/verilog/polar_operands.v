// Gives each unit of each path its pair of inputs, from the root or from the LLR memory's two
// banks. ibfec_polar_llr_memory describes the parameters and the ports that are not described here.
`default_nettype none

module ibfec_polar_operands #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 0,
    parameter FRAMES = 1,
    parameter LOG_SHORTEST = 0,
    parameter BITS = 4,
    // The width of a unit's inputs.
    parameter UNIT_BITS = 4,
    // What follows is derived. Do not set it.
    parameter LANES = 1 << LOG_UNITS << LOG_PATHS,
    parameter POINTERS_BITS = LOG_PATHS > 0 ? LOG_PATHS << LOG_PATHS : 1
) (
    input  wire                                clk_i,
    input  wire                                turn_s0_i, turn_s3_i,
    input  wire [LOG_N:0]                      length_s0_i, length_s3_i,
    input  wire [LOG_N-LOG_UNITS-1:0]          index_s0_i, index_s3_i,

    // All paths share the root, whose pairs are zero unless it is the step's parent. In both kinds
    // of pairs, the second inputs are above the first.
    input  wire [(2*UNIT_BITS<<LOG_UNITS)-1:0] root_pairs_s2_i,
    // These name the path whose memory has each path's parent vertex.
    input  wire [POINTERS_BITS-1:0]            pointers_s2_i,
    output wire [2*LANES*UNIT_BITS-1:0]        pairs_s2_o,

    input  wire [LANES*BITS-1:0]               messages_s3_i
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam WORD_BITS = UNIT_BITS << LOG_UNITS;

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [LANES*BITS-1:0] stored_s2;
      wire [LANES*UNIT_BITS-1:0] wide_s2;
      wire [WORD_BITS-1:0] root_s2 = root_pairs_s2_i[half*WORD_BITS+:WORD_BITS];

      ibfec_polar_llr_memory #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .PATHS(PATHS), .FRAMES(FRAMES),
          .LOG_SHORTEST(LOG_SHORTEST), .BITS(BITS), .HALF(half)
      ) u_memory (
          .clk_i(clk_i), .turn_s0_i(turn_s0_i), .length_s0_i(length_s0_i), .index_s0_i(index_s0_i),
          .messages_s2_o(stored_s2), .turn_s3_i(turn_s3_i), .length_s3_i(length_s3_i),
          .index_s3_i(index_s3_i), .messages_s3_i(messages_s3_i)
      );

      ibfec_widen #(.LANES(LANES), .IN_BITS(BITS), .OUT_BITS(UNIT_BITS)) u_widen (
          .messages_i(stored_s2), .messages_o(wide_s2)
      );

      // Ahead of the crossbar, the root shares its LUTs with the memory's own sources.
      ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(WORD_BITS)) u_crossbar (
          .words_i({PATHS{root_s2}} | wide_s2), .pointers_i(pointers_s2_i),
          .words_o(pairs_s2_o[half*PATHS*WORD_BITS+:PATHS*WORD_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
