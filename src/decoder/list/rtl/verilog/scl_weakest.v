// Finds one path's next weakest bit each time that a fast leaf is issued, and what flipping it
// costs. A leaf's issues are exactly two cycles apart, so what it remembers goes round two
// registers.
//
// In an SPC leaf, the first issue finds the weakest bit of all, which makes the parity even. Each
// later flip inverts that bit too.
`default_nettype none

module ibfec_scl_weakest #(
    parameter LOG_LANES = 2,
    parameter BITS = 4,
    // ibfec_scl_folded describes the rest.
    parameter METRIC_BITS = 8,
    parameter [(8<<(BITS-1))-1:0] FLIP_COSTS = 0
) (
    input  wire                         clk_i,

    input  wire [(BITS<<LOG_LANES)-1:0] messages_s4_i,
    input  wire [(1<<LOG_LANES)-1:0]    present_s4_i,
    input  wire                         parity_s4_i,

    input  wire                         valid_s5_i,
    input  wire                         first_s5_i,
    input  wire                         ends_s5_i,
    input  wire                         is_spc_s5_i,
    // ibfec_scl_path_metrics describes the two increments. They are zero unless the stage is valid.
    output wire [2*METRIC_BITS-1:0]     increments_s5_o,
    output wire                         odd_s5_o,
    // These are the bits that the flipped candidate inverts.
    output wire [(1<<LOG_LANES)-1:0]    flips_s5_o
);
  localparam LANES = 1 << LOG_LANES;

  reg [LANES-1:0] used_s4, used_s5, weakest_s4, weakest_s5;
  reg [METRIC_BITS-1:0] least_cost_s4, least_cost_s5;
  reg parity_s5;
  wire [LANES-1:0] found, lane_s5;
  wire [BITS-2:0] found_magnitude, magnitude_s5;
  wire [METRIC_BITS-1:0] cost_s5;

  ibfec_weakest_lane #(.LOG_LANES(LOG_LANES), .BITS(BITS), .PIPELINED(1)) u_tournament (
      .clk_i(clk_i), .messages_i(messages_s4_i), .present_i(present_s4_i & ~used_s4),
      .lane_o(found), .magnitude_o(found_magnitude)
  );

  // A tournament of up to two rounds has no register of its own.
  reg [LANES+BITS-2:0] found_q;
  always @(posedge clk_i) found_q <= {found, found_magnitude};
  assign {lane_s5, magnitude_s5} = LOG_LANES > 2 ? {found, found_magnitude} : found_q;

  ibfec_lookup #(.INDEX_BITS(BITS - 1), .VALUE_BITS(METRIC_BITS), .SLOT_BITS(8)) u_cost (
      .table_i(FLIP_COSTS), .index_i(magnitude_s5), .value_o(cost_s5)
  );

  wire goes_on_s5 = valid_s5_i && !ends_s5_i;
  always @(posedge clk_i) begin
    used_s4 <= goes_on_s5 ? used_s5 | lane_s5 : 0;
    if (!(goes_on_s5 && is_spc_s5_i)) {weakest_s4, least_cost_s4} <= 0;
    else if (first_s5_i) {weakest_s4, least_cost_s4} <= {lane_s5, cost_s5};
    else {weakest_s4, least_cost_s4} <= {weakest_s5, least_cost_s5};
    {used_s5, weakest_s5, least_cost_s5} <= {used_s4, weakest_s4, least_cost_s4};
    parity_s5 <= parity_s4_i;
  end

  wire [METRIC_BITS:0] sum_s5 = cost_s5 + least_cost_s5;
  wire [METRIC_BITS-1:0] both_s5 = sum_s5[METRIC_BITS-1:0] | {METRIC_BITS{sum_s5[METRIC_BITS]}};
  wire [METRIC_BITS-1:0] instead_s5 = cost_s5 - least_cost_s5;
  assign odd_s5_o = valid_s5_i && is_spc_s5_i && first_s5_i && parity_s5;
  assign increments_s5_o = {
    both_s5 & {METRIC_BITS{valid_s5_i}},
    instead_s5 & {METRIC_BITS{valid_s5_i && is_spc_s5_i && (parity_s5 || !first_s5_i)}}
  };
  assign flips_s5_o = lane_s5 | weakest_s5;
endmodule

`default_nettype wire
