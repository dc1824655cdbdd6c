// Steps a leaf through the stages that update the path metrics. They follow the compute stage, s2:
//   s3  Each message is translated to its path metric increments.
//   s4  The increments of the bits in the mask are added up.
//   s5  The sums are added to the path metrics, which gives the candidates.
//   s6  The candidates are sorted, and the best survive.
//
// A rate-1 node splits at each of its bits, so it goes through s4 to s6 once for each bit.
`default_nettype none

module ibfec_scl_leaf_control #(
    parameter LOG_LEAF = 2
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,
    input  wire                     enable_i,

    // The compute stage has a leaf that updates the path metrics.
    input  wire                     start_s2_i,
    input  wire [LOG_LEAF:0]        length_s2_i,
    input  wire                     splits_s2_i,
    input  wire                     rate1_s2_i,

    output reg                      valid_s3_o,
    output reg                      rate1_s3_o,
    // The mask marks the bits of the leaf that are being decided.
    output reg  [(1<<LOG_LEAF)-1:0] mask_s4_o,
    output reg                      splits_s5_o,
    output wire                     last_split_s5_o,
    output reg                      valid_s6_o,
    output reg                      splits_s6_o,
    // The bits that a path's flipped candidate inverts, in the layout of ibfec_polar_leaf_decoder.
    output reg  [(2<<LOG_LEAF)-1:1] flips_s6_o
);
  localparam LANES = 1 << LOG_LEAF;

  // No leaf follows one that splits until it is done, so these last as long as it needs them.
  reg [LOG_LEAF:0] length_q;
  reg splits_s3, valid_s4, splits_s4, valid_s5;

  // This marks all bits of the leaf.
  reg [LANES-1:0] leaf_mask;
  integer level;
  always @* begin
    leaf_mask = {LANES{1'b0}};
    for (level = 0; level <= LOG_LEAF; level = level + 1) begin
      leaf_mask = leaf_mask | {LANES{length_q[level]}} & ~({LANES{1'b1}} << (1 << level));
    end
  end

  wire next_bit = valid_s5 && splits_s5_o && rate1_s3_o && |(mask_s4_o << 1 & leaf_mask);
  assign last_split_s5_o = valid_s5 && splits_s5_o && !next_bit;

  integer log_length, lane;
  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_s3_o <= 1'b0;
      valid_s4 <= 1'b0;
      valid_s5 <= 1'b0;
      valid_s6_o <= 1'b0;
    end else if (enable_i) begin
      valid_s3_o <= start_s2_i;
      valid_s4 <= valid_s3_o || next_bit;
      valid_s5 <= valid_s4;
      valid_s6_o <= valid_s5;
    end
    if (enable_i) begin
      if (start_s2_i) begin
        length_q <= length_s2_i;
        splits_s3 <= splits_s2_i;
        rate1_s3_o <= rate1_s2_i;
      end
      if (valid_s3_o) begin
        splits_s4 <= splits_s3;
        mask_s4_o <= rate1_s3_o ? ~({LANES{1'b1}} << 1) : leaf_mask;
      end else if (next_bit) begin
        mask_s4_o <= mask_s4_o << 1;
      end
      splits_s5_o <= splits_s4;
      splits_s6_o <= splits_s5_o;
      for (log_length = 0; log_length <= LOG_LEAF; log_length = log_length + 1) begin
        for (lane = 0; lane < 1 << log_length; lane = lane + 1) begin
          flips_s6_o[(1<<log_length)+lane] <= length_q[log_length] && mask_s4_o[lane];
        end
      end
    end
  end
endmodule

`default_nettype wire
