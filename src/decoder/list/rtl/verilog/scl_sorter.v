// Sorts the candidates by path metric, and gives the better half with their indices, best first.
// Between equal metrics, the lower index wins.
//
// Every pair is compared at once, and a candidate's rank is the count of those that beat it.
`default_nettype none

module ibfec_scl_sorter #(
    parameter LOG_PATHS = 2
) (
    input  wire [(16<<LOG_PATHS)-1:0]            metrics_i,
    output reg  [(8<<LOG_PATHS)-1:0]             metrics_o,
    output reg  [((LOG_PATHS+1)<<LOG_PATHS)-1:0] indices_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam INDEX_BITS = LOG_PATHS + 1;

  reg [INDEX_BITS-1:0] rank;
  reg is_beaten, has_rank;
  integer own, other, slot;
  always @* begin
    metrics_o = 0;
    indices_o = 0;
    for (own = 0; own < 2 * PATHS; own = own + 1) begin
      rank = 0;
      for (other = 0; other < 2 * PATHS; other = other + 1) begin
        // Both orders of a pair share one comparison.
        is_beaten = other < own ? !(metrics_i[8*own+:8] < metrics_i[8*other+:8]) :
            other > own && metrics_i[8*other+:8] < metrics_i[8*own+:8];
        rank = rank + {{LOG_PATHS{1'b0}}, is_beaten};
      end
      for (slot = 0; slot < PATHS; slot = slot + 1) begin
        has_rank = rank == slot[INDEX_BITS-1:0];
        metrics_o[8*slot+:8] = metrics_o[8*slot+:8] | metrics_i[8*own+:8] & {8{has_rank}};
        indices_o[slot*INDEX_BITS+:INDEX_BITS] =
            indices_o[slot*INDEX_BITS+:INDEX_BITS] | own[INDEX_BITS-1:0] & {INDEX_BITS{has_rank}};
      end
    end
  end
endmodule

`default_nettype wire
