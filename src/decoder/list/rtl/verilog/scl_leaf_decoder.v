// Decodes a leaf for all paths. It updates their path metrics, splits them, and keeps the best.
//
// The program issues a leaf once for each update, two cycles apart. Its stages follow s3:
//   s4, s5  Each path finds its candidates' increments. A leaf without a split ends in s4.
//   s6, s7  The increments are added to the path metrics, and the candidates are sorted.
//   s8      The survivors take over their bits. After the last update, they take over pointers too.
//   s9      After the last update, the codewords go to ibfec_polar_short_sums.
`default_nettype none

module ibfec_scl_leaf_decoder #(
    // ibfec_scl_folded describes the parameters.
    parameter LOG_UNITS = 3, LOG_PATHS = 2, FRAMES = 1, BITS = 4, METRIC_BITS = 8,
    parameter LOG_SHORTEST_LEAF = 0, LOG_LANES = 2, FAST = 1,
    parameter LABELS_ADDRESS_BITS = 1, LABEL_BITS = 3, INCREMENT_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0,
    parameter [(8<<(BITS-1))-1:0] FLIP_COSTS = 0
) (
    input  wire                                    clk_i,
    // The program starts in the next cycle.
    input  wire                                    start_i,

    input  wire                                    turn_s3_i,
    // These are the leaf's fields in ibfec_polar_program. They are zero while the stage is empty.
    input  wire [6:0]                              flags_s3_i,
    input  wire [LOG_UNITS:0]                      length_s3_i, joins_s3_i, keeps_s3_i,
    input  wire [3:0]                              lane_s3_i,
    input  wire [LABELS_ADDRESS_BITS-1:0]          labels_s3_i,
    input  wire [(BITS<<LOG_UNITS<<LOG_PATHS)-1:0] messages_s3_i,
    output reg  [(METRIC_BITS<<LOG_PATHS)-1:0]     metrics_s3_o,

    // This names each path's source when a leaf ends, and the path itself at all other times.
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0]       sources_s8_o,

    output wire                                    write_o,
    output wire                                    turn_o,
    output reg  [(1<<LOG_UNITS<<LOG_PATHS)-1:0]    leaves_o,
    output reg  [LOG_UNITS:0]                      length_o, joins_o, keeps_o,
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0]       sources_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam PATHS = 1 << LOG_PATHS;
  localparam LANES = 1 << LOG_LANES;
  // These are the positions of the flags.
  localparam ENDS = 6, SIGNS = 5, SUMS = 4, WEAKEST = 3, SPC = 2, SPLITS = 1, FIRST = 0;
  localparam [6:0] USED_FLAGS = FAST != 0 ? 7'b1111111 : 7'b1110011;

  wire [PATHS*UNITS-1:0] decisions_s3;
  wire [(8<<(BITS-1))-1:0] labels_s4;
  wire [6:0] flags_s3 = flags_s3_i & USED_FLAGS;
  wire is_quick_s3 = flags_s3[ENDS] && !flags_s3[SPLITS] && !flags_s3[WEAKEST];

  ibfec_hard_decision #(.LANES(PATHS * UNITS), .BITS(BITS)) u_decisions (
      .messages_i(messages_s3_i), .bits_o(decisions_s3)
  );

  ibfec_scl_labels u_labels (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(labels_s3_i), .data_o(labels_s4)
  );

  reg [PATHS*UNITS*BITS-1:0] messages_s4;
  reg [PATHS*UNITS-1:0] signs_s4;
  reg [6:0] flags_s4, flags_s5, flags_s6;
  reg [3:0] lane_s4;
  reg [2:0] starts_q;
  reg quick_s4, turn_s4, first_s7, ends_s7, ends_s8, ends_s9;
  wire unused = ^flags_s6;

  always @(posedge clk_i) begin
    if (flags_s3[ENDS] || flags_s3[FIRST]) begin
      {length_o, joins_o, keeps_o} <= {length_s3_i, joins_s3_i, keeps_s3_i};
    end
    {quick_s4, turn_s4, lane_s4, messages_s4} <= {is_quick_s3, turn_s3_i, lane_s3_i, messages_s3_i};
    signs_s4 <= is_quick_s3 && flags_s3[SIGNS] ? decisions_s3 : 0;
    {flags_s4, flags_s5, flags_s6} <= {flags_s3, flags_s4, flags_s5};
    first_s7 <= flags_s6[FIRST];
    ends_s7 <= flags_s6[ENDS] && (flags_s6[SPLITS] || flags_s6[WEAKEST]);
    {ends_s8, ends_s9, starts_q} <= {ends_s7, ends_s8, starts_q[1:0], start_i};
  end

  wire [2*PATHS*METRIC_BITS-1:0] increments_s6;
  wire [PATHS-1:0] odd_s6, flipped_s8;
  wire [PATHS*LOG_PATHS-1:0] origins_s8, leaf_sources_s8;
  wire [PATHS*METRIC_BITS-1:0] metrics_s8;
  wire [PATHS*LANES-1:0] plain_s7, own_flips_s8, flips_s8, inherited_s8;

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      ibfec_scl_candidates #(
          .LOG_UNITS(LOG_UNITS), .BITS(BITS), .METRIC_BITS(METRIC_BITS), .LOG_LANES(LOG_LANES),
          .LOG_SHORTEST_LEAF(LOG_SHORTEST_LEAF), .FAST(FAST), .LABEL_BITS(LABEL_BITS),
          .INCREMENT_BITS(INCREMENT_BITS), .INCREMENTS(INCREMENTS), .FLIP_COSTS(FLIP_COSTS)
      ) u_candidates (
          .clk_i(clk_i), .messages_s4_i(messages_s4[path*UNITS*BITS+:UNITS*BITS]),
          .length_s4_i(length_o), .labels_s4_i(labels_s4), .lane_s4_i(lane_s4),
          .signs_s4_i(flags_s4[SIGNS]), .sums_s4_i(flags_s4[SUMS]),
          .weakest_s5_i(flags_s5[WEAKEST]), .spc_s5_i(flags_s5[SPC]), .first_s5_i(flags_s5[FIRST]),
          .splits_s5_i(flags_s5[SPLITS]), .ends_s5_i(flags_s5[ENDS]),
          .increments_s6_o(increments_s6[2*path*METRIC_BITS+:2*METRIC_BITS]),
          .odd_s6_o(odd_s6[path]), .plain_s7_o(plain_s7[path*LANES+:LANES]),
          .flips_s8_o(own_flips_s8[path*LANES+:LANES])
      );
    end
  endgenerate

  // A frame's first step is in s1 when its metrics restart, and s1 has the same turn as s7.
  wire valid_s6 = flags_s6[SUMS] || flags_s6[WEAKEST];
  ibfec_scl_path_metrics #(.LOG_PATHS(LOG_PATHS), .FRAMES(FRAMES), .BITS(METRIC_BITS)) u_metrics (
      .clk_i(clk_i), .restart_s7_i(starts_q[1] || FRAMES == 2 && starts_q[2]),
      .increments_s6_i(increments_s6), .odd_s6_i(odd_s6), .valid_s6_i(valid_s6),
      .splits_s6_i(flags_s6[SPLITS]), .is_spc_s6_i(flags_s6[SPC] && flags_s6[SPLITS]),
      .ends_s6_i(flags_s6[ENDS] || !valid_s6), .origins_s8_o(origins_s8),
      .sources_s8_o(leaf_sources_s8), .flipped_s8_o(flipped_s8), .metrics_s8_o(metrics_s8)
  );

  // The survivors' bits go round two registers, as the updates are two cycles apart.
  reg [PATHS*LANES-1:0] bits_s8, bits_s9;

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(LANES)) u_bits (
      .words_i(bits_s8), .pointers_i(origins_s8), .words_o(inherited_s8)
  );

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(LANES)) u_flips (
      .words_i(own_flips_s8), .pointers_i(leaf_sources_s8), .words_o(flips_s8)
  );

  integer survivor, lane;
  always @(posedge clk_i) begin
    bits_s8 <= first_s7 ? plain_s7 : bits_s9;
    for (survivor = 0; survivor < PATHS; survivor = survivor + 1) begin
      bits_s9[survivor*LANES+:LANES] <= inherited_s8[survivor*LANES+:LANES] ^
          flips_s8[survivor*LANES+:LANES] & {LANES{flipped_s8[survivor]}};
    end
    {sources_o, metrics_s3_o} <= {sources_s8_o, metrics_s8};
  end

  always @* begin
    for (lane = 0; lane < PATHS * UNITS; lane = lane + 1) begin
      leaves_o[lane] = ends_s9 ? bits_s9[lane/UNITS*LANES+lane%LANES] : signs_s4[lane];
    end
    for (lane = 0; lane < PATHS; lane = lane + 1) begin
      sources_s8_o[lane*LOG_PATHS+:LOG_PATHS] =
          ends_s8 ? leaf_sources_s8[lane*LOG_PATHS+:LOG_PATHS] : lane[LOG_PATHS-1:0];
    end
  end

  assign write_o = quick_s4 || ends_s9;
  assign turn_o = FRAMES == 2 && turn_s4 != ends_s9;
endmodule

`default_nettype wire
