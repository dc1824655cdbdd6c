// The core of a serial check node in every lane. It takes one edge in each cycle, and finds the
// smallest magnitude (min1), the second smallest (min2), the index of the edge that min1 came from,
// and the parity of the signs.
`default_nettype none

module ibfec_layered_min_finder #(
    parameter LANES = 1,
    // The width of a magnitude.
    parameter BITS = 3,
    parameter INDEX_BITS = 2
) (
    input  wire                        clk_i,

    input  wire                        valid_i,
    // This is the check node's first edge.
    input  wire                        first_i,
    input  wire [INDEX_BITS-1:0]       index_i,
    input  wire [LANES*BITS-1:0]       magnitudes_i,
    input  wire [LANES-1:0]            signs_i,

    // This must be high in the cycle after the last edge. The results then stay until the next one.
    input  wire                        capture_i,
    output reg  [LANES*BITS-1:0]       min1_o,
    output reg  [LANES*BITS-1:0]       min2_o,
    output reg  [LANES*INDEX_BITS-1:0] min1_index_o,
    output reg  [LANES-1:0]            parity_o
);
  reg [LANES*BITS-1:0] min1_q, min2_q;
  reg [LANES*INDEX_BITS-1:0] min1_index_q;
  reg [LANES-1:0] parity_q;
  wire [LANES-1:0] below_min1, below_min2;

  ibfec_comparator #(.LANES(LANES), .BITS(BITS)) u_min1 (
      .first_i(min1_q), .second_i(magnitudes_i), .first_greater_o(below_min1)
  );

  ibfec_comparator #(.LANES(LANES), .BITS(BITS)) u_min2 (
      .first_i(min2_q), .second_i(magnitudes_i), .first_greater_o(below_min2)
  );

  integer lane;
  always @(posedge clk_i) begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      if (valid_i && (first_i || below_min1[lane])) begin
        min1_q[lane*BITS+:BITS] <= magnitudes_i[lane*BITS+:BITS];
        min1_index_q[lane*INDEX_BITS+:INDEX_BITS] <= index_i;
      end
      if (first_i) begin
        min2_q[lane*BITS+:BITS] <= {BITS{1'b1}};
      end else if (valid_i && below_min2[lane]) begin
        min2_q[lane*BITS+:BITS] <=
            below_min1[lane] ? min1_q[lane*BITS+:BITS] : magnitudes_i[lane*BITS+:BITS];
      end
    end
    if (valid_i) parity_q <= first_i ? signs_i : parity_q ^ signs_i;
    if (capture_i) begin
      min1_o <= min1_q;
      min2_o <= min2_q;
      min1_index_o <= min1_index_q;
      parity_o <= parity_q;
    end
  end
endmodule

`default_nettype wire
