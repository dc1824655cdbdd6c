// Answers one edge in every lane, from its node's total and its own term.
`default_nettype none

module ibfec_ldpc_finish #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter SUM_BITS = 7,
    // With 1, the thresholds are at the top of table_i. With 0, sums are shifted and clipped.
    parameter THRESHOLDS = 0,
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
  localparam SIZE_BITS = SUM_BITS - 1;

  wire [LANES-1:0] signs;
  wire [LANES*SIZE_BITS-1:0] sizes;
  wire [LANES*LEVEL_BITS-1:0] levels;
  wire unused = ^table_i;

  ibfec_ldpc_remove #(
      .LANES(LANES), .KIND(KIND), .SUM_BITS(SUM_BITS)
  ) u_remove (
      .offset_i(table_i[7:0]), .totals_i(totals_i), .terms_i(terms_i), .odd_i(odd_i),
      .signs_o(signs), .sizes_o(sizes), .decisions_o(decisions_o)
  );

  generate
    if (THRESHOLDS != 0) begin : g_thresholds
      ibfec_threshold_quantizer #(
          .LANES(LANES), .SUM_BITS(SIZE_BITS), .LEVEL_BITS(LEVEL_BITS)
      ) u_quantizer (
          .thresholds_i(table_i[TABLE_BITS-1-:((1<<LEVEL_BITS)-1)*SIZE_BITS]),
          .sum_i(sizes), .level_o(levels)
      );
    end else begin : g_shift
      ibfec_shift_quantizer #(
          .LANES(LANES), .SUM_BITS(SIZE_BITS), .LEVEL_BITS(LEVEL_BITS), .SHIFT(SHIFT)
      ) u_quantizer (
          .sum_i(sizes), .level_o(levels)
      );
    end
  endgenerate

  // A check adds up doubt, so the higher its level, the smaller its magnitude.
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          {signs[lane], levels[lane*LEVEL_BITS+:LEVEL_BITS] ^ {LEVEL_BITS{KIND == "check"}}};
    end
  end
endmodule

`default_nettype wire
