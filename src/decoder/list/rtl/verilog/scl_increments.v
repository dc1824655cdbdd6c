// Adds up what a leaf's messages cost one path, for its plain and its flipped candidate.
//
// The plain candidate is all zeros, or else the hard decisions. The flipped one inverts it in the
// lanes of the mask, and only those lanes count.
`default_nettype none

module ibfec_scl_increments #(
    parameter LOG_LANES = 2,
    parameter BITS = 4,
    // ibfec_scl_folded describes the rest.
    parameter METRIC_BITS = 8,
    parameter LABEL_BITS = 3,
    parameter INCREMENT_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0
) (
    input  wire                         clk_i,

    input  wire [(BITS<<LOG_LANES)-1:0] messages_s4_i,
    // This has a byte for each magnitude, which is its label in INCREMENTS.
    input  wire [(8<<(BITS-1))-1:0]     labels_s4_i,
    input  wire                         follows_signs_s4_i,
    input  wire [(1<<LOG_LANES)-1:0]    mask_s4_i,

    // The flipped candidate's sum is above the plain one's. Both saturate.
    output wire [2*METRIC_BITS-1:0]     sums_s5_o
);
  localparam LANES = 1 << LOG_LANES;
  localparam SUM_BITS = INCREMENT_BITS + LOG_LANES;

  wire [LANES*(LABEL_BITS+1)-1:0] relabelled_s4;
  reg [LANES*LABEL_BITS-1:0] labels_s4;
  reg [LANES-1:0] swaps_s4;
  wire [16*LANES-1:0] pairs_s4;
  wire unused = ^pairs_s4;

  ibfec_translate #(
      .LANES(LANES), .BITS(BITS), .USE_TABLE(1), .VALUE_BITS(LABEL_BITS + 1)
  ) u_labels (
      .table_i(labels_s4_i), .messages_i(messages_s4_i), .values_o(relabelled_s4)
  );

  // A zero disagrees with a negative message, so there the two increments change places.
  always @* begin : split_signs
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      labels_s4[lane*LABEL_BITS+:LABEL_BITS] = relabelled_s4[lane*(LABEL_BITS+1)+:LABEL_BITS];
      swaps_s4[lane] = relabelled_s4[lane*(LABEL_BITS+1)+LABEL_BITS] && !follows_signs_s4_i;
    end
  end

  ibfec_lookup #(.LANES(LANES), .INDEX_BITS(LABEL_BITS), .VALUE_BITS(16)) u_increments (
      .table_i(INCREMENTS), .index_i(labels_s4), .value_o(pairs_s4)
  );

  // If agreeing is free, a term is cleared or else disagrees. A flip-flop's reset then does that.
  localparam IS_AGREEING_FREE = (INCREMENTS & {(1 << LABEL_BITS) {16'h00ff}}) == 0;

  genvar flipped;
  generate
    for (flipped = 0; flipped < 2; flipped = flipped + 1) begin : g_candidate
      wire [LANES-1:0] disagrees_s4 = flipped == 1 ? ~swaps_s4 : swaps_s4;
      reg [LANES*INCREMENT_BITS-1:0] terms_s5;
      wire [SUM_BITS-1:0] sum_s5;
      wire [SUM_BITS+METRIC_BITS-1:0] wide_s5 = {{METRIC_BITS{1'b0}}, sum_s5};

      integer lane;
      always @(posedge clk_i) begin
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          terms_s5[lane*INCREMENT_BITS+:INCREMENT_BITS] <=
              !mask_s4_i[lane] || IS_AGREEING_FREE && !disagrees_s4[lane] ? 0 :
              IS_AGREEING_FREE || disagrees_s4[lane] ? pairs_s4[16*lane+8+:INCREMENT_BITS] :
              pairs_s4[16*lane+:INCREMENT_BITS];
        end
      end

      ibfec_adder_tree #(.LOG_LANES(LOG_LANES), .BITS(INCREMENT_BITS)) u_tree (
          .clk_i(clk_i), .terms_i(terms_s5), .sum_o(sum_s5)
      );

      assign sums_s5_o[flipped*METRIC_BITS+:METRIC_BITS] =
          wide_s5[METRIC_BITS-1:0] | {METRIC_BITS{|wide_s5[METRIC_BITS+:SUM_BITS]}};
    end
  endgenerate
endmodule

`default_nettype wire
