// Decodes a leaf for all paths. It updates their path metrics, splits them, and keeps the best.
// ibfec_scl_leaf_control describes the stages s3 to s6.
//
// Each path's codeword stays in leaves_o until the next step ends, in the layout of
// ibfec_polar_leaf_decoder.
`default_nettype none

module ibfec_scl_leaf_decoder #(
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 2,
    parameter LOG_LEAF = 2,
    parameter BITS = 4,
    parameter LABEL_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0
) (
    input  wire                                       clk_i,
    input  wire                                       rst_ni,
    input  wire                                       enable_i,

    // This has a byte for each of the leaf's magnitudes, which is its label in INCREMENTS.
    input  wire [(8<<(BITS-1))-1:0]                   labels_s1_i,

    input  wire                                       step_end_s2_i,
    input  wire                                       last_step_s2_i,
    input  wire [LOG_UNITS:0]                         length_s2_i,
    input  wire                                       rate1_s2_i,
    input  wire                                       updates_metrics_s2_i,
    input  wire                                       splits_s2_i,
    input  wire [(BITS<<LOG_UNITS<<LOG_PATHS)-1:0]    messages_s2_i,

    // The leaf's last split comes in the next cycle.
    output wire                                       last_split_s5_o,
    // At the end of this cycle, each path is replaced by a candidate of the path at its origin.
    output wire                                       split_s6_o,
    output wire [(LOG_PATHS<<LOG_PATHS)-1:0]          origins_s6_o,

    output reg  [(((2<<LOG_UNITS)-1)<<LOG_PATHS)-1:0] leaves_o,
    output wire [(8<<LOG_PATHS)-1:0]                  metrics_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam WORD_BITS = BITS << LOG_UNITS;
  localparam LEAF_BITS = (2 << LOG_UNITS) - 1;
  // A split can change only this many low bits of a path's leaf.
  localparam SPLIT_BITS = (2 << LOG_LEAF) - 1;
  // A survivor inherits its origin's state, which is {source, those bits}.
  localparam STATE_BITS = LOG_PATHS + SPLIT_BITS;

  wire valid_s3, rate1_s3, splits_s5, valid_s6, splits_s6;
  wire [(1<<LOG_LEAF)-1:0] mask_s4;
  wire [16*PATHS-1:0] own_increments_s5, increments_s5;
  wire [SPLIT_BITS-1:0] flips_s6;
  wire [PATHS-1:0] flipped_s6;
  reg [(8<<(BITS-1))-1:0] labels_s2, labels_s3;
  // A path's source is the path that computed its messages for this leaf.
  reg [PATHS*LOG_PATHS-1:0] sources_q;
  wire [PATHS*STATE_BITS-1:0] own_states, inherited_states;

  wire start_s2 = step_end_s2_i && updates_metrics_s2_i;
  assign split_s6_o = valid_s6 && splits_s6;

  // With one enable, these would join a shift-register cell, whose enable Yosys up to 0.67 drops.
  always @(posedge clk_i) begin
    if (enable_i) labels_s2 <= labels_s1_i;
    if (enable_i && start_s2) labels_s3 <= labels_s2;
  end

  ibfec_scl_leaf_control #(.LOG_LEAF(LOG_LEAF)) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .start_s2_i(start_s2), .length_s2_i(length_s2_i[LOG_LEAF:0]), .splits_s2_i(splits_s2_i),
      .rate1_s2_i(rate1_s2_i),
      .valid_s3_o(valid_s3), .rate1_s3_o(rate1_s3), .mask_s4_o(mask_s4),
      .splits_s5_o(splits_s5), .last_split_s5_o(last_split_s5_o),
      .valid_s6_o(valid_s6), .splits_s6_o(splits_s6), .flips_s6_o(flips_s6)
  );

  ibfec_lookup #(.LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(16)) u_crossbar (
      .table_i(own_increments_s5), .index_i(sources_q), .value_o(increments_s5)
  );

  ibfec_scl_path_metrics #(.LOG_PATHS(LOG_PATHS)) u_metrics (
      .clk_i(clk_i), .enable_i(enable_i),
      .restart_i(!rst_ni || enable_i && step_end_s2_i && last_step_s2_i),
      .increments_s5_i(increments_s5), .splits_s5_i(splits_s5), .valid_s6_i(valid_s6),
      .origins_s6_o(origins_s6_o), .flipped_s6_o(flipped_s6), .metrics_o(metrics_o)
  );

  ibfec_lookup #(.LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(STATE_BITS)) u_inherit (
      .table_i(own_states), .index_i(origins_s6_o), .value_o(inherited_states)
  );

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      localparam [LOG_PATHS-1:0] SELF = path;
      wire [WORD_BITS-1:0] messages_s2 = messages_s2_i[path*WORD_BITS+:WORD_BITS];
      wire [STATE_BITS-1:0] inherited = inherited_states[path*STATE_BITS+:STATE_BITS];
      wire [LEAF_BITS-1:0] leaf_d;

      ibfec_polar_leaf_decoder #(.LOG_UNITS(LOG_UNITS), .BITS(BITS), .SPC_LENGTH(1)) u_decisions (
          .length_i(length_s2_i), .rate1_i(rate1_s2_i), .spc_i(1'b0),
          .messages_i(messages_s2), .f_messages_i(messages_s2), .leaf_o(leaf_d)
      );

      ibfec_scl_increments #(
          .LOG_UNITS(LOG_UNITS), .LOG_LEAF(LOG_LEAF), .BITS(BITS), .LABEL_BITS(LABEL_BITS),
          .INCREMENTS(INCREMENTS)
      ) u_increments (
          .clk_i(clk_i), .enable_i(enable_i),
          .start_s2_i(start_s2), .length_s2_i(length_s2_i[LOG_LEAF:0]), .messages_s2_i(messages_s2),
          .valid_s3_i(valid_s3), .labels_s3_i(labels_s3), .rate1_s3_i(rate1_s3),
          .mask_s4_i(mask_s4), .increments_s5_o(own_increments_s5[16*path+:16])
      );

      assign own_states[path*STATE_BITS+:STATE_BITS] =
          {sources_q[path*LOG_PATHS+:LOG_PATHS], leaves_o[path*LEAF_BITS+:SPLIT_BITS]};

      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && step_end_s2_i) begin
          leaves_o[path*LEAF_BITS+:LEAF_BITS] <= rst_ni ? leaf_d : 0;
          sources_q[path*LOG_PATHS+:LOG_PATHS] <= SELF;
        end else if (enable_i && split_s6_o) begin
          leaves_o[path*LEAF_BITS+:SPLIT_BITS] <=
              inherited[0+:SPLIT_BITS] ^ flips_s6 & {SPLIT_BITS{flipped_s6[path]}};
          sources_q[path*LOG_PATHS+:LOG_PATHS] <= inherited[SPLIT_BITS+:LOG_PATHS];
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
