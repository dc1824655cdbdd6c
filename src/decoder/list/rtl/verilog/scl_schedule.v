// Takes a leaf through the stages after compute: 1, translate; 2, add up; 3, add to the metrics;
// 4, sort. A leaf that splits at each of its bits goes through the last three once for each.
`default_nettype none

module ibfec_scl_schedule #(
    parameter LOG_LEAF = 2
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,
    input  wire                     enable_i,
    // The compute stage has a leaf to weigh.
    input  wire                     take_i,
    input  wire [LOG_LEAF:0]        length_i,
    input  wire                     splits_i,
    input  wire                     each_i,

    output reg                      valid_1, each_1,
    output reg  [(1<<LOG_LEAF)-1:0] mask_2,
    output reg                      splits_3,
    // This leaf's last split is in stage 3.
    output wire                     ending_3,
    output reg                      valid_4, splits_4,
    // The bits that a second candidate inverts, laid out like a leaf.
    output reg  [(2<<LOG_LEAF)-1:1] flips_4
);
  localparam LANES = 1 << LOG_LEAF;

  // No leaf follows one that splits until it is done, so these last as long as it needs them.
  reg [LOG_LEAF:0] length_q;
  reg splits_1, valid_2, splits_2, valid_3;

  reg [LANES-1:0] lanes;
  integer level, lane;
  always @* begin
    lanes = {LANES{1'b0}};
    for (level = 0; level <= LOG_LEAF; level = level + 1) begin
      lanes = lanes | {LANES{length_q[level]}} & ~({LANES{1'b1}} << (1 << level));
    end
  end

  wire repeats = valid_3 && splits_3 && each_1 && |(mask_2 << 1 & lanes);
  assign ending_3 = valid_3 && splits_3 && !repeats;

  integer size;
  always @(posedge clk_i) begin
    if (!rst_ni) {valid_1, valid_2, valid_3, valid_4} <= 4'd0;
    else if (enable_i) {valid_1, valid_2, valid_3, valid_4} <= {take_i, valid_1 || repeats, valid_2, valid_3};
    if (enable_i) begin
      if (take_i) {length_q, splits_1, each_1} <= {length_i, splits_i, each_i};
      if (valid_1) {splits_2, mask_2} <= {splits_1, each_1 ? ~({LANES{1'b1}} << 1) : lanes};
      else if (repeats) mask_2 <= mask_2 << 1;
      {splits_3, splits_4} <= {splits_2, splits_3};
      for (size = 0; size <= LOG_LEAF; size = size + 1) begin
        for (lane = 0; lane < 1 << size; lane = lane + 1) begin
          flips_4[(1<<size)+lane] <= length_q[size] && mask_2[lane];
        end
      end
    end
  end
endmodule

`default_nettype wire
