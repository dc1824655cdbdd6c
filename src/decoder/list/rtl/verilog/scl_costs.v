// What a leaf adds to one path's metric, for the path's first and its second candidate. In the cycles
// after take_i, the messages are translated to increments, and then those in mask_i are added up.
`default_nettype none

module ibfec_scl_costs #(
    parameter LOG_UNITS = 2,
    parameter LOG_LEAF = 2,
    parameter BITS = 4,
    parameter LABEL_BITS = 4,
    // By label: a byte for a bit that disagrees with its message's sign, above one for a bit that agrees.
    parameter [(16<<LABEL_BITS)-1:0] INCREMENTS = 0
) (
    input  wire                         clk_i,
    input  wire                         enable_i,
    input  wire                         take_i,
    input  wire [LOG_LEAF:0]            length_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_i,
    // A cycle later: a byte for each magnitude; and whether the first candidate follows the signs, or
    // else is all zeros.
    input  wire                         translate_i,
    input  wire [(8<<(BITS-1))-1:0]     labels_i,
    input  wire                         follows_i,
    // From the cycle after that on. The sums come a cycle later, the second above the first.
    input  wire [(1<<LOG_LEAF)-1:0]     mask_i,
    output reg  [15:0]                  sums_o
);
  localparam LANES = 1 << LOG_LEAF;
  localparam TOTAL_BITS = 8 + LOG_LEAF;

  reg [LANES*BITS-1:0] leaf_d, leaf_q;
  wire [LANES*(LABEL_BITS+1)-1:0] labelled;
  reg [LANES*LABEL_BITS-1:0] labels;
  wire [16*LANES-1:0] increments;
  reg [16*LANES-1:0] costs_q;
  reg [LANES*TOTAL_BITS-1:0] terms;
  reg [15:0] sums_d;
  wire unused = ^{messages_i, length_i};

  // A leaf of length s lies in units s to 2s - 1, unless it fills them all.
  integer level, lane;
  always @* begin
    leaf_d = messages_i[LANES%(1<<LOG_UNITS)*BITS+:LANES*BITS];
    for (level = 0; level < LOG_LEAF; level = level + 1) begin
      for (lane = 0; lane < 1 << level; lane = lane + 1) begin
        leaf_d[lane*BITS+:BITS] =
            length_i[level] ? messages_i[((1<<level)+lane)*BITS+:BITS] : leaf_d[lane*BITS+:BITS];
      end
    end
  end

  ibfec_translate #(
      .LANES(LANES), .BITS(BITS), .TRANSLATES(1), .VALUE_BITS(LABEL_BITS + 1),
      .TABLE_BITS(8 << (BITS - 1)), .VALUES_AT(0)
  ) u_labels (
      .table_i(labels_i), .messages_i(leaf_q), .values_o(labelled)
  );

  integer from;
  always @* begin
    for (from = 0; from < LANES; from = from + 1) begin
      labels[from*LABEL_BITS+:LABEL_BITS] = labelled[from*(LABEL_BITS+1)+:LABEL_BITS];
    end
  end

  ibfec_lookup #(
      .LANES(LANES), .INDEX_BITS(LABEL_BITS), .VALUE_BITS(16), .SLOT_BITS(16)
  ) u_increments (
      .table_i(INCREMENTS), .index_i(labels), .value_o(increments)
  );

  integer side, half, term;
  always @* begin
    for (side = 0; side < 2; side = side + 1) begin
      terms = 0;
      for (term = 0; term < LANES; term = term + 1) begin
        terms[term*TOTAL_BITS+:8] = costs_q[16*term+8*side+:8] & {8{mask_i[term]}};
      end
      for (half = LANES / 2; half > 0; half = half / 2) begin
        for (term = 0; term < half; term = term + 1) begin
          terms[term*TOTAL_BITS+:TOTAL_BITS] =
              terms[term*TOTAL_BITS+:TOTAL_BITS] + terms[(term+half)*TOTAL_BITS+:TOTAL_BITS];
        end
      end
      sums_d[8*side+:8] = terms[7:0] | {8{|(terms[0+:TOTAL_BITS] >> 8)}};
    end
  end

  integer to;
  always @(posedge clk_i) begin
    if (enable_i && take_i) leaf_q <= leaf_d;
    for (to = 0; to < LANES; to = to + 1) begin
      if (enable_i && translate_i) begin
        costs_q[16*to+:16] <= labelled[to*(LABEL_BITS+1)+LABEL_BITS] && !follows_i ?
            {increments[16*to+:8], increments[16*to+8+:8]} : increments[16*to+:16];
      end
    end
    if (enable_i) sums_o <= sums_d;
  end
endmodule

`default_nettype wire
