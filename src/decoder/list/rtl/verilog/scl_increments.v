// Computes what a leaf adds to one path's metric, for each of the path's two candidates.
// ibfec_scl_leaf_control describes the stages.
//
// The plain candidate is the hard decisions at a rate-1 node, and all zeros at any other leaf.
// The flipped candidate inverts the bits in the mask.
`default_nettype none

module ibfec_scl_increments #(
    parameter LOG_UNITS = 2,
    parameter LOG_LEAF = 2,
    parameter BITS = 4,
    // ibfec_scl_folded describes these two.
    parameter LABEL_BITS = 4,
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0
) (
    input  wire                         clk_i,
    input  wire                         enable_i,

    input  wire                         start_s2_i,
    input  wire [LOG_LEAF:0]            length_s2_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_s2_i,

    input  wire                         valid_s3_i,
    // This has a byte for each magnitude, which is its label in INCREMENTS.
    input  wire [(8<<(BITS-1))-1:0]     labels_s3_i,
    input  wire                         rate1_s3_i,

    input  wire [(1<<LOG_LEAF)-1:0]     mask_s4_i,
    // The flipped candidate's byte is above the plain one's. Both saturate.
    output reg  [15:0]                  increments_s5_o
);
  localparam LANES = 1 << LOG_LEAF;
  localparam TOTAL_BITS = 8 + LOG_LEAF;

  reg [LANES*BITS-1:0] leaf_s2, leaf_s3;
  wire [LANES*(LABEL_BITS+1)-1:0] relabelled_s3;
  reg [LANES*LABEL_BITS-1:0] magnitudes_s3;
  wire [16*LANES-1:0] by_bit_s3;
  reg [16*LANES-1:0] by_bit_s4;
  reg [LANES*TOTAL_BITS-1:0] terms;
  reg [15:0] increments_s4;
  wire unused = ^{messages_s2_i, length_s2_i};

  // A leaf of length s lies in units s to 2s - 1, unless it fills them all.
  always @* begin : align_leaf
    integer level, lane;
    leaf_s2 = messages_s2_i[LANES%(1<<LOG_UNITS)*BITS+:LANES*BITS];
    for (level = 0; level < LOG_LEAF; level = level + 1) begin
      for (lane = 0; lane < 1 << level; lane = lane + 1) begin
        leaf_s2[lane*BITS+:BITS] = length_s2_i[level] ?
            messages_s2_i[((1<<level)+lane)*BITS+:BITS] : leaf_s2[lane*BITS+:BITS];
      end
    end
  end

  ibfec_translate #(
      .LANES(LANES), .BITS(BITS), .USE_TABLE(1), .VALUE_BITS(LABEL_BITS + 1)
  ) u_labels (
      .table_i(labels_s3_i), .messages_i(leaf_s3), .values_o(relabelled_s3)
  );

  always @* begin : drop_signs
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      magnitudes_s3[lane*LABEL_BITS+:LABEL_BITS] = relabelled_s3[lane*(LABEL_BITS+1)+:LABEL_BITS];
    end
  end

  ibfec_lookup #(.LANES(LANES), .INDEX_BITS(LABEL_BITS), .VALUE_BITS(16)) u_increments (
      .table_i(INCREMENTS), .index_i(magnitudes_s3), .value_o(by_bit_s3)
  );

  always @* begin : adder_trees
    integer flipped, half, lane;
    for (flipped = 0; flipped < 2; flipped = flipped + 1) begin
      terms = 0;
      for (lane = 0; lane < LANES; lane = lane + 1) begin
        terms[lane*TOTAL_BITS+:8] = by_bit_s4[16*lane+8*flipped+:8] & {8{mask_s4_i[lane]}};
      end
      for (half = LANES / 2; half > 0; half = half / 2) begin
        for (lane = 0; lane < half; lane = lane + 1) begin
          terms[lane*TOTAL_BITS+:TOTAL_BITS] =
              terms[lane*TOTAL_BITS+:TOTAL_BITS] + terms[(lane+half)*TOTAL_BITS+:TOTAL_BITS];
        end
      end
      increments_s4[8*flipped+:8] = terms[7:0] | {8{|(terms[0+:TOTAL_BITS] >> 8)}};
    end
  end

  always @(posedge clk_i) begin : registers
    integer lane;
    if (enable_i && start_s2_i) leaf_s3 <= leaf_s2;
    // A zero disagrees with a negative message, so there the two increments change places.
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      if (enable_i && valid_s3_i) begin
        by_bit_s4[16*lane+:16] <= relabelled_s3[lane*(LABEL_BITS+1)+LABEL_BITS] && !rate1_s3_i ?
            {by_bit_s3[16*lane+:8], by_bit_s3[16*lane+8+:8]} : by_bit_s3[16*lane+:16];
      end
    end
    if (enable_i) increments_s5_o <= increments_s4;
  end
endmodule

`default_nettype wire
