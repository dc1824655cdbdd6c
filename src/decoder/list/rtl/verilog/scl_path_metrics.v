// The path metrics. An update goes round two stages: s6 adds the increments, and s7 sorts. So two
// frames that take turns have an update in every cycle.
//
// Metrics saturate. Each update first subtracts the smallest from all, so that none overflows.
// A frame starts with one path at 0, and its copies fill the list at the worst metric.
`default_nettype none

module ibfec_scl_path_metrics #(
    parameter LOG_PATHS = 2,
    parameter FRAMES = 1,
    parameter BITS = 8
) (
    input  wire                              clk_i,
    input  wire                              restart_s7_i,

    // Each path of the leaf's start has two increments, the second above the first. They are those
    // of the plain and of the flipped candidate, and are zero while the stage is empty.
    input  wire [(2*BITS<<LOG_PATHS)-1:0]    increments_s6_i,
    // An SPC leaf starts with this parity, which its weakest bit makes even.
    input  wire [(1<<LOG_PATHS)-1:0]         odd_s6_i,
    input  wire                              valid_s6_i,
    input  wire                              splits_s6_i,
    // At a split of an SPC leaf, both increments are the flipped candidate's: the first if it flips
    // the weakest bit back, and the second if it flips that bit too.
    input  wire                              is_spc_s6_i,
    // The update is its leaf's last, or there is none.
    input  wire                              ends_s6_i,

    // Each survivor has the path that it comes from, and the one of the leaf's start, its source.
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] origins_s8_o,
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] sources_s8_o,
    output reg  [(1<<LOG_PATHS)-1:0]         flipped_s8_o,
    output reg  [(BITS<<LOG_PATHS)-1:0]      metrics_s8_o
);
  localparam PATHS = 1 << LOG_PATHS;
  // A candidate is {flipped, origin, has flipped the weakest bit, source, metric}.
  localparam WIDTH = 2 + 2 * LOG_PATHS + BITS;

  reg [PATHS*LOG_PATHS-1:0] sources_s6;
  reg [PATHS-1:0] weakest_flipped_s6;
  reg [BITS-1:0] min_metric_q;
  reg [2*PATHS*WIDTH-1:0] candidates_s6, candidates_s7;
  reg valid_s7, splits_s7, ends_s7;
  wire [2*PATHS*BITS-1:0] increments_s6;
  wire [PATHS*WIDTH-1:0] sorted_s7;

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(2 * BITS)) u_crossbar (
      .words_i(increments_s6_i), .pointers_i(sources_s6), .words_o(increments_s6)
  );

  // All plain candidates come before all flipped ones. Without a split, the latter are the worst.
  always @* begin : add
    integer path;
    reg [BITS-1:0] metric, first, second;
    reg [BITS:0] plain, flipped;
    reg [LOG_PATHS-1:0] source;
    for (path = 0; path < PATHS; path = path + 1) begin
      metric = metrics_s8_o[path*BITS+:BITS] - min_metric_q;
      {second, first} = increments_s6[2*path*BITS+:2*BITS];
      plain = {1'b0, metric} + {1'b0, is_spc_s6_i ? {BITS{1'b0}} : first};
      flipped = {1'b0, metric} + {1'b0, weakest_flipped_s6[path] ? first : second};
      source = sources_s6[path*LOG_PATHS+:LOG_PATHS];
      candidates_s6[path*WIDTH+:WIDTH] = {
        odd_s6_i[path], path[LOG_PATHS-1:0], odd_s6_i[path] || weakest_flipped_s6[path], source,
        plain[BITS-1:0] | {BITS{plain[BITS]}}
      };
      candidates_s6[(PATHS+path)*WIDTH+:WIDTH] = {
        1'b1, path[LOG_PATHS-1:0], is_spc_s6_i && !weakest_flipped_s6[path], source,
        flipped[BITS-1:0] | {BITS{flipped[BITS] || !splits_s6_i}}
      };
    end
  end

  ibfec_scl_sorter #(.LOG_PATHS(LOG_PATHS), .METRIC_BITS(BITS), .WIDTH(WIDTH)) u_sorter (
      .candidates_i(candidates_s7), .survivors_o(sorted_s7)
  );

  wire [PATHS*WIDTH-1:0] survivors_s7 = splits_s7 ? sorted_s7 : candidates_s7[0+:PATHS*WIDTH];
  wire updates_s7 = FRAMES == 2 || valid_s7;

  always @(posedge clk_i) begin : registers
    integer path;
    {candidates_s7, valid_s7, splits_s7, ends_s7} <=
        {candidates_s6, valid_s6_i, splits_s6_i, ends_s6_i};
    for (path = 0; path < PATHS; path = path + 1) begin
      {flipped_s8_o[path], origins_s8_o[path*LOG_PATHS+:LOG_PATHS]} <=
          survivors_s7[(path+1)*WIDTH-1-:1+LOG_PATHS];
      sources_s8_o[path*LOG_PATHS+:LOG_PATHS] <= survivors_s7[path*WIDTH+BITS+:LOG_PATHS];
      {weakest_flipped_s6[path], sources_s6[path*LOG_PATHS+:LOG_PATHS]} <=
          ends_s7 ? {1'b0, path[LOG_PATHS-1:0]} : survivors_s7[path*WIDTH+BITS+:1+LOG_PATHS];
      if (restart_s7_i) metrics_s8_o[path*BITS+:BITS] <= {BITS{path > 0}};
      else if (updates_s7) metrics_s8_o[path*BITS+:BITS] <= survivors_s7[path*WIDTH+:BITS];
    end
    if (restart_s7_i) min_metric_q <= 0;
    else if (updates_s7) min_metric_q <= sorted_s7[BITS-1:0];
  end
endmodule

`default_nettype wire
