// Sorts the candidates by path metric, and gives the better half, best first. Between equal
// metrics, the lower index wins.
//
// Every pair is compared at once, and a candidate's rank is the count of those that beat it.
`default_nettype none

module ibfec_scl_sorter #(
    parameter LOG_PATHS = 2,
    // A candidate has WIDTH bits, of which the lowest are its metric.
    parameter METRIC_BITS = 8,
    parameter WIDTH = 8
) (
    input  wire [(2*WIDTH<<LOG_PATHS)-1:0] candidates_i,
    output reg  [(WIDTH<<LOG_PATHS)-1:0]   survivors_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam COUNT = 2 * PATHS;

  // Bit own * COUNT + other says that the other candidate beats this one.
  wire [COUNT*COUNT-1:0] beaten;

  genvar first, second;
  generate
    for (first = 0; first < COUNT; first = first + 1) begin : g_first
      assign beaten[first*COUNT+first] = 1'b0;
      for (second = first + 1; second < COUNT; second = second + 1) begin : g_second
        wire first_greater;

        ibfec_comparator #(.BITS(METRIC_BITS)) u_comparator (
            .first_i(candidates_i[first*WIDTH+:METRIC_BITS]),
            .second_i(candidates_i[second*WIDTH+:METRIC_BITS]), .first_greater_o(first_greater)
        );

        assign beaten[first*COUNT+second] = first_greater;
        assign beaten[second*COUNT+first] = !first_greater;
      end
    end
  endgenerate

  reg [LOG_PATHS:0] rank;
  integer own, other, slot;
  always @* begin
    survivors_o = 0;
    for (own = 0; own < COUNT; own = own + 1) begin
      rank = 0;
      for (other = 0; other < COUNT; other = other + 1) begin
        rank = rank + {{LOG_PATHS{1'b0}}, beaten[own*COUNT+other]};
      end
      for (slot = 0; slot < PATHS; slot = slot + 1) begin
        survivors_o[slot*WIDTH+:WIDTH] = survivors_o[slot*WIDTH+:WIDTH] |
            candidates_i[own*WIDTH+:WIDTH] & {WIDTH{rank == slot[LOG_PATHS:0]}};
      end
    end
  end
endmodule

`default_nettype wire
