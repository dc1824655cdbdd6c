// Prepares one path's two candidates at each issue of a leaf: their increments, and their bits.
// ibfec_scl_leaf_decoder describes the stages and the flags, and ibfec_scl_folded the parameters.
`default_nettype none

module ibfec_scl_candidates #(
    parameter LOG_UNITS = 3,
    parameter BITS = 4,
    parameter METRIC_BITS = 8,
    parameter LOG_SHORTEST_LEAF = 0,
    parameter LOG_LANES = 2,
    parameter FAST = 1,
    parameter LABEL_BITS = 3,
    parameter INCREMENT_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0,
    parameter [(8<<(BITS-1))-1:0] FLIP_COSTS = 0
) (
    input  wire                         clk_i,

    input  wire [(BITS<<LOG_UNITS)-1:0] messages_s4_i,
    input  wire [LOG_UNITS:0]           length_s4_i,
    input  wire [(8<<(BITS-1))-1:0]     labels_s4_i,
    // A rate-1 leaf that splits at each bit in turn does so at this lane.
    input  wire [3:0]                   lane_s4_i,
    input  wire                         signs_s4_i, sums_s4_i,
    input  wire                         weakest_s5_i, spc_s5_i, splits_s5_i, first_s5_i, ends_s5_i,

    output reg  [2*METRIC_BITS-1:0]     increments_s6_o,
    output reg                          odd_s6_o,
    // These are the plain candidate's bits at the leaf's first issue, and the bits to flip.
    output reg  [(1<<LOG_LANES)-1:0]    plain_s7_o,
    output reg  [(1<<LOG_LANES)-1:0]    flips_s8_o
);
  localparam LANES = 1 << LOG_LANES;
  localparam [LANES-1:0] ONE = 1;

  wire [LANES*BITS-1:0] messages_s4;
  wire [LANES-1:0] present_s4, signs_s4, flips_s5;
  wire [2*METRIC_BITS-1:0] sums_s5, increments_s5;
  wire odd_s5;

  ibfec_polar_leaf_lanes #(
      .LOG_UNITS(LOG_UNITS), .LOG_LANES(LOG_LANES), .LOG_SHORTEST(LOG_SHORTEST_LEAF), .BITS(BITS)
  ) u_lanes (
      .length_i(length_s4_i), .messages_i(messages_s4_i), .messages_o(messages_s4),
      .present_o(present_s4)
  );

  ibfec_hard_decision #(.LANES(LANES), .BITS(BITS)) u_signs (
      .messages_i(messages_s4), .bits_o(signs_s4)
  );

  wire is_in_order_s4 = FAST == 0 && signs_s4_i;
  wire [LANES-1:0] mask_s4 = is_in_order_s4 ? ONE << lane_s4_i : present_s4;

  ibfec_scl_increments #(
      .LOG_LANES(LOG_LANES), .BITS(BITS), .METRIC_BITS(METRIC_BITS), .LABEL_BITS(LABEL_BITS),
      .INCREMENT_BITS(INCREMENT_BITS), .INCREMENTS(INCREMENTS)
  ) u_increments (
      .clk_i(clk_i), .messages_s4_i(messages_s4), .labels_s4_i(labels_s4_i),
      .follows_signs_s4_i(is_in_order_s4), .mask_s4_i(mask_s4 & {LANES{sums_s4_i}}),
      .sums_s5_o(sums_s5)
  );

  ibfec_scl_weakest #(
      .LOG_LANES(LOG_LANES), .BITS(BITS), .METRIC_BITS(METRIC_BITS), .FLIP_COSTS(FLIP_COSTS)
  ) u_weakest (
      .clk_i(clk_i), .messages_s4_i(messages_s4), .present_s4_i(present_s4),
      .parity_s4_i(^(signs_s4 & present_s4)), .valid_s5_i(weakest_s5_i), .first_s5_i(first_s5_i),
      .ends_s5_i(ends_s5_i), .is_spc_s5_i(spc_s5_i), .increments_s5_o(increments_s5),
      .odd_s5_o(odd_s5), .flips_s5_o(flips_s5)
  );

  reg [LANES-1:0] plain_s5, plain_s6, mask_s5, flips_s6, flips_s7;

  // The clearing also keeps these out of shift-register cells. Yosys spends an inverter on each
  // flip-flop that a low signal clears, so it is a high one that does.
  reg from_zeros_s5, idle_s6;
  always @(posedge clk_i) begin
    {plain_s5, from_zeros_s5} <= {signs_s4, !signs_s4_i};
    plain_s6 <= from_zeros_s5 ? 0 : plain_s5;
    plain_s7_o <= plain_s6;
    mask_s5 <= FAST != 0 ? {LANES{1'b1}} : mask_s4;
    idle_s6 <= !(weakest_s5_i || splits_s5_i);
    flips_s6 <= weakest_s5_i ? flips_s5 : mask_s5;
    flips_s7 <= idle_s6 ? 0 : flips_s6;
    flips_s8_o <= flips_s7;
    {increments_s6_o, odd_s6_o} <= {sums_s5 | increments_s5, odd_s5};
  end
endmodule

`default_nettype wire
