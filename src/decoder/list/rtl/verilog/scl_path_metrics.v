// The path metrics. An update takes two cycles: stage s5 adds the increments, and s6 sorts.
//
// Metrics are bytes that saturate. Each update first subtracts the smallest from all, so that none
// overflows. A frame starts with one path at 0, and its copies fill the list at the worst metric.
`default_nettype none

module ibfec_scl_path_metrics #(
    parameter LOG_PATHS = 2
) (
    input  wire                              clk_i,
    input  wire                              enable_i,
    input  wire                              restart_i,

    // Each path has two bytes: the increment of its flipped candidate, above that of its plain one.
    input  wire [(16<<LOG_PATHS)-1:0]        increments_s5_i,
    // Unless the leaf splits, there are no flipped candidates.
    input  wire                              splits_s5_i,

    input  wire                              valid_s6_i,
    // These give the path that each survivor comes from, and whether it is the flipped candidate.
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] origins_s6_o,
    output reg  [(1<<LOG_PATHS)-1:0]         flipped_s6_o,

    output reg  [(8<<LOG_PATHS)-1:0]         metrics_o
);
  localparam PATHS = 1 << LOG_PATHS;

  reg [7:0] min_metric_q;
  reg splits_s6;
  // All plain candidates come before all flipped ones.
  reg [16*PATHS-1:0] candidates_s5, candidates_s6;
  wire [8*PATHS-1:0] sorted_s6;
  wire [PATHS*(LOG_PATHS+1)-1:0] indices_s6;

  reg [8:0] sum;
  integer flipped, path;
  always @* begin
    for (flipped = 0; flipped < 2; flipped = flipped + 1) begin
      for (path = 0; path < PATHS; path = path + 1) begin
        sum = {1'b0, metrics_o[8*path+:8] - min_metric_q} +
            {1'b0, increments_s5_i[16*path+8*flipped+:8]};
        candidates_s5[8*(flipped*PATHS+path)+:8] =
            sum[7:0] | {8{sum[8] || flipped == 1 && !splits_s5_i}};
      end
    end
  end

  ibfec_scl_sorter #(.LOG_PATHS(LOG_PATHS)) u_sorter (
      .metrics_i(candidates_s6), .metrics_o(sorted_s6), .indices_o(indices_s6)
  );

  integer survivor;
  always @* begin
    for (survivor = 0; survivor < PATHS; survivor = survivor + 1) begin
      {flipped_s6_o[survivor], origins_s6_o[survivor*LOG_PATHS+:LOG_PATHS]} =
          indices_s6[survivor*(LOG_PATHS+1)+:LOG_PATHS+1];
    end
  end

  always @(posedge clk_i) begin
    if (enable_i) begin
      candidates_s6 <= candidates_s5;
      splits_s6 <= splits_s5_i;
    end
    if (restart_i) begin
      metrics_o <= {{(PATHS - 1) {8'hff}}, 8'd0};
      min_metric_q <= 8'd0;
    end else if (enable_i && valid_s6_i) begin
      metrics_o <= splits_s6 ? sorted_s6 : candidates_s6[8*PATHS-1:0];
      min_metric_q <= sorted_s6[7:0];
    end
  end
endmodule

`default_nettype wire
