// Computes one edge's outgoing message in every lane. It takes the edge's own term out of its
// node's total, and requantizes what is left.
`default_nettype none

module ibfec_flooding_node_output #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter SUM_BITS = 7,
    // With 1, the thresholds are at the top of table_i. With 0, sums are shifted and clipped.
    parameter USE_THRESHOLDS = 0,
    // The number of low bits that this shift drops.
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] totals_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] terms_i,
    input  wire [LANES-1:0]              odd_i,
    output reg  [LANES*BITS-1:0]         messages_o,
    output wire [LANES-1:0]              decisions_o
);
  localparam LEVEL_BITS = BITS - 1;
  localparam MAGNITUDE_BITS = SUM_BITS - 1;

  wire [LANES-1:0] signs;
  wire [LANES*MAGNITUDE_BITS-1:0] magnitudes;
  wire [LANES*LEVEL_BITS-1:0] levels;
  wire unused = ^table_i;

  ibfec_flooding_extrinsic #(
      .LANES(LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
  ) u_extrinsic (
      .offset_i(table_i[7:0]), .totals_i(totals_i), .terms_i(terms_i), .odd_i(odd_i),
      .signs_o(signs), .magnitudes_o(magnitudes), .decisions_o(decisions_o)
  );

  generate
    if (USE_THRESHOLDS != 0) begin : g_thresholds
      ibfec_threshold_quantizer #(
          .LANES(LANES), .SUM_BITS(MAGNITUDE_BITS), .LEVEL_BITS(LEVEL_BITS)
      ) u_quantizer (
          .thresholds_i(table_i[TABLE_BITS-1-:((1<<LEVEL_BITS)-1)*MAGNITUDE_BITS]),
          .sums_i(magnitudes), .levels_o(levels)
      );
    end else begin : g_shift
      ibfec_shift_quantizer #(
          .LANES(LANES), .SUM_BITS(MAGNITUDE_BITS), .LEVEL_BITS(LEVEL_BITS), .SHIFT(SHIFT)
      ) u_quantizer (
          .sums_i(magnitudes), .levels_o(levels)
      );
    end
  endgenerate

  // A check node adds -log tanh(|LLR| / 2), so the higher its level, the smaller its magnitude.
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          {signs[lane], levels[lane*LEVEL_BITS+:LEVEL_BITS] ^ {LEVEL_BITS{KIND == "check"}}};
    end
  end
endmodule

`default_nettype wire
