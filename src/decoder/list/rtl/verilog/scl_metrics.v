// The paths' metrics. An update takes two cycles: one adds the costs, and one sorts.
//
// Metrics are bytes that saturate, and each update first takes the least from all, so none overflows.
// A frame starts with one path at 0; its copies fill the list at the worst metric.
`default_nettype none

module ibfec_scl_metrics #(
    parameter LOG_PATHS = 2
) (
    input  wire                              clk_i,
    input  wire                              enable_i,
    input  wire                              restart_i,
    // For each path: its second candidate's cost, above its first's. Without splits_i it has no second.
    input  wire [(16<<LOG_PATHS)-1:0]        costs_i,
    input  wire                              splits_i,
    // A cycle later. For each survivor: the path that it comes from, and whether it is a second one.
    input  wire                              update_i,
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0] origins_o,
    output reg  [(1<<LOG_PATHS)-1:0]         seconds_o,
    output reg  [(8<<LOG_PATHS)-1:0]         metrics_o
);
  localparam PATHS = 1 << LOG_PATHS;

  reg [7:0] least_q;
  reg splits_q;
  // All first candidates come before all second ones.
  reg [16*PATHS-1:0] candidates_d, candidates_q;
  wire [8*PATHS-1:0] sorted;
  wire [PATHS*(LOG_PATHS+1)-1:0] numbers;

  reg [8:0] sum;
  integer side, path;
  always @* begin
    for (side = 0; side < 2; side = side + 1) begin
      for (path = 0; path < PATHS; path = path + 1) begin
        sum = {1'b0, metrics_o[8*path+:8] - least_q} + {1'b0, costs_i[16*path+8*side+:8]};
        candidates_d[8*(side*PATHS+path)+:8] = sum[7:0] | {8{sum[8] || side == 1 && !splits_i}};
      end
    end
  end

  ibfec_scl_sorter #(.LOG_PATHS(LOG_PATHS)) u_sorter (
      .metrics_i(candidates_q), .metrics_o(sorted), .numbers_o(numbers)
  );

  integer survivor;
  always @* begin
    for (survivor = 0; survivor < PATHS; survivor = survivor + 1) begin
      {seconds_o[survivor], origins_o[survivor*LOG_PATHS+:LOG_PATHS]} =
          numbers[survivor*(LOG_PATHS+1)+:LOG_PATHS+1];
    end
  end

  always @(posedge clk_i) begin
    if (enable_i) {candidates_q, splits_q} <= {candidates_d, splits_i};
    if (restart_i) begin
      {metrics_o, least_q} <= {{(PATHS - 1) {8'hff}}, 16'd0};
    end else if (enable_i && update_i) begin
      {metrics_o, least_q} <= {splits_q ? sorted : candidates_q[8*PATHS-1:0], sorted[7:0]};
    end
  end
endmodule

`default_nettype wire
