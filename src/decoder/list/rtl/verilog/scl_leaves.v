// Weighs the leaf that every path has just computed, keeps the best paths, and holds their codewords
// until the next step ends. Those are laid out as ibfec_sc_leaves has them.
`default_nettype none

module ibfec_scl_leaves #(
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
    // The read stage.
    input  wire [(8<<(BITS-1))-1:0]                   labels_i,
    // The compute stage.
    input  wire                                       ends_i,
    input  wire                                       last_step_i,
    input  wire [LOG_UNITS:0]                         length_i,
    input  wire                                       by_signs_i, weighs_i, splits_i,
    input  wire [(BITS<<LOG_UNITS<<LOG_PATHS)-1:0]    messages_i,

    output reg  [(((2<<LOG_UNITS)-1)<<LOG_PATHS)-1:0] leaves_o,
    // The paths split at the end of this cycle; and a leaf's last split comes in the next.
    output wire                                       split_o,
    output wire [(LOG_PATHS<<LOG_PATHS)-1:0]          origins_o,
    output wire                                       ending_o,
    output wire [(8<<LOG_PATHS)-1:0]                  metrics_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam WORD_BITS = BITS << LOG_UNITS;
  localparam LEAF_BITS = (2 << LOG_UNITS) - 1, SPLIT_BITS = (2 << LOG_LEAF) - 1;

  wire valid_1, each_1, splits_3, valid_4, splits_4;
  wire [(1<<LOG_LEAF)-1:0] mask_2;
  wire [SPLIT_BITS-1:0] flips_4;
  wire [16*PATHS-1:0] own_costs, costs;
  wire [PATHS-1:0] seconds;
  reg [(8<<(BITS-1))-1:0] labels_c, labels_1;
  // The path that computed each path's messages for this leaf.
  reg [PATHS*LOG_PATHS-1:0] sources_q;
  wire [PATHS*(LOG_PATHS+SPLIT_BITS)-1:0] own, inherited;

  wire take = ends_i && weighs_i;
  assign split_o = valid_4 && splits_4;

  // With one enable, these would join a shift-register cell, whose enable Yosys up to 0.67 drops.
  always @(posedge clk_i) begin
    if (enable_i) labels_c <= labels_i;
    if (enable_i && take) labels_1 <= labels_c;
  end

  ibfec_scl_schedule #(.LOG_LEAF(LOG_LEAF)) u_schedule (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .take_i(take), .length_i(length_i[LOG_LEAF:0]), .splits_i(splits_i), .each_i(by_signs_i),
      .valid_1(valid_1), .each_1(each_1), .mask_2(mask_2), .splits_3(splits_3), .ending_3(ending_o),
      .valid_4(valid_4), .splits_4(splits_4), .flips_4(flips_4)
  );

  ibfec_lookup #(
      .LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(16), .SLOT_BITS(16)
  ) u_costs (
      .table_i(own_costs), .index_i(sources_q), .value_o(costs)
  );

  ibfec_scl_metrics #(.LOG_PATHS(LOG_PATHS)) u_metrics (
      .clk_i(clk_i), .enable_i(enable_i), .restart_i(!rst_ni || enable_i && ends_i && last_step_i),
      .costs_i(costs), .splits_i(splits_3), .update_i(valid_4),
      .origins_o(origins_o), .seconds_o(seconds), .metrics_o(metrics_o)
  );

  ibfec_lookup #(
      .LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(LOG_PATHS + SPLIT_BITS),
      .SLOT_BITS(LOG_PATHS + SPLIT_BITS)
  ) u_inherit (
      .table_i(own), .index_i(origins_o), .value_o(inherited)
  );

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      localparam AT = path * (LOG_PATHS + SPLIT_BITS);
      localparam [LOG_PATHS-1:0] SELF = path;
      wire [WORD_BITS-1:0] messages = messages_i[path*WORD_BITS+:WORD_BITS];
      wire [LEAF_BITS-1:0] leaf_d;

      ibfec_sc_leaves #(
          .LOG_UNITS(LOG_UNITS), .BITS(BITS), .PARITY_LENGTH(1)
      ) u_signs (
          .length_i(length_i), .by_signs_i(by_signs_i), .by_parity_i(1'b0),
          .messages_i(messages), .checks_i(messages), .leaf_o(leaf_d)
      );

      ibfec_scl_costs #(
          .LOG_UNITS(LOG_UNITS), .LOG_LEAF(LOG_LEAF), .BITS(BITS), .LABEL_BITS(LABEL_BITS),
          .INCREMENTS(INCREMENTS)
      ) u_costs (
          .clk_i(clk_i), .enable_i(enable_i),
          .take_i(take), .length_i(length_i[LOG_LEAF:0]), .messages_i(messages),
          .translate_i(valid_1), .labels_i(labels_1), .follows_i(each_1),
          .mask_i(mask_2), .sums_o(own_costs[16*path+:16])
      );

      assign own[AT+:LOG_PATHS+SPLIT_BITS] =
          {sources_q[path*LOG_PATHS+:LOG_PATHS], leaves_o[path*LEAF_BITS+:SPLIT_BITS]};

      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && ends_i) begin
          leaves_o[path*LEAF_BITS+:LEAF_BITS] <= rst_ni ? leaf_d : 0;
          sources_q[path*LOG_PATHS+:LOG_PATHS] <= SELF;
        end else if (enable_i && split_o) begin
          leaves_o[path*LEAF_BITS+:SPLIT_BITS] <=
              inherited[AT+:SPLIT_BITS] ^ flips_4 & {SPLIT_BITS{seconds[path]}};
          sources_q[path*LOG_PATHS+:LOG_PATHS] <= inherited[AT+SPLIT_BITS+:LOG_PATHS];
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
