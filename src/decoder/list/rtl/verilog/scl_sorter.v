// Picks the better half of the candidates, best first. Of equal metrics, the lower number wins.
// Every pair is compared at once, and a candidate's rank is the count of those that beat it.
`default_nettype none

module ibfec_scl_sorter #(
    parameter LOG_PATHS = 2
) (
    input  wire [(16<<LOG_PATHS)-1:0]            metrics_i,
    output reg  [(8<<LOG_PATHS)-1:0]             metrics_o,
    output reg  [((LOG_PATHS+1)<<LOG_PATHS)-1:0] numbers_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam NUMBER_BITS = LOG_PATHS + 1;

  reg [NUMBER_BITS-1:0] rank;
  reg is_beaten, is_here;
  integer own, other, place;
  always @* begin
    {metrics_o, numbers_o} = 0;
    for (own = 0; own < 2 * PATHS; own = own + 1) begin
      rank = 0;
      for (other = 0; other < 2 * PATHS; other = other + 1) begin
        // Both orders of a pair share one comparison.
        is_beaten = other < own ? !(metrics_i[8*own+:8] < metrics_i[8*other+:8]) :
            other > own && metrics_i[8*other+:8] < metrics_i[8*own+:8];
        rank = rank + {{LOG_PATHS{1'b0}}, is_beaten};
      end
      for (place = 0; place < PATHS; place = place + 1) begin
        is_here = rank == place[NUMBER_BITS-1:0];
        metrics_o[8*place+:8] = metrics_o[8*place+:8] | metrics_i[8*own+:8] & {8{is_here}};
        numbers_o[place*NUMBER_BITS+:NUMBER_BITS] =
            numbers_o[place*NUMBER_BITS+:NUMBER_BITS] | own[NUMBER_BITS-1:0] & {NUMBER_BITS{is_here}};
      end
    end
  end
endmodule

`default_nettype wire
