// Takes an edge's own term out of its node's total in every lane, and quantizes the rest.
`default_nettype none

module ibfec_ldpc_finish #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter SUM_BITS = 6,
    // With 1, the thresholds are at the top of table_i. With 0, sums are shifted and clipped.
    parameter THRESHOLDS = 0,
    parameter SHIFT = 0,
    parameter TABLE_BITS = 8
) (
    // Its lowest byte is the offset that "min" subtracts.
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] totals_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] terms_i,
    // A variable at an odd position takes a zero sum for negative.
    input  wire [LANES-1:0]              odd_i,
    output reg  [LANES*BITS-1:0]         messages_o,
    output reg  [LANES-1:0]              decisions_o
);
  localparam LEVEL_BITS = BITS - 1;
  localparam THRESHOLD_BITS = ((1 << LEVEL_BITS) - 1) * SUM_BITS;

  reg [LANES-1:0] signs;
  reg [LANES*SUM_BITS-1:0] sizes;
  wire [LANES*LEVEL_BITS-1:0] levels;
  reg [SUM_BITS:0] total, term, rest;
  reg [LEVEL_BITS-1:0] least;
  wire unused = ^table_i;

  integer lane, to;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      total = totals_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      term = terms_i[lane*(SUM_BITS+1)+:SUM_BITS+1];
      rest = total - term;
      least = term[0+:LEVEL_BITS] == total[0+:LEVEL_BITS] ?
          total[SUM_BITS-1-:LEVEL_BITS] : total[0+:LEVEL_BITS];
      decisions_o[lane] = total[SUM_BITS] || odd_i[lane] && total == 0;
      signs[lane] = KIND == "variable" ?
          rest[SUM_BITS] || odd_i[lane] && rest == 0 : total[SUM_BITS] ^ term[SUM_BITS];
      if (KIND == "variable") rest = (rest ^ {(SUM_BITS + 1) {rest[SUM_BITS]}}) + (rest >> SUM_BITS);
      if (KIND == "min") begin
        rest = 0;
        rest[0+:BITS] = {1'b0, least} - {1'b0, table_i[0+:LEVEL_BITS]};
        rest = rest[LEVEL_BITS] ? 0 : rest;
      end
      sizes[lane*SUM_BITS+:SUM_BITS] = rest[SUM_BITS-1:0];
    end
  end

  generate
    if (THRESHOLDS != 0) begin : g_thresholds
      ibfec_threshold_quantizer #(
          .LANES(LANES), .SUM_BITS(SUM_BITS), .LEVEL_BITS(LEVEL_BITS)
      ) u_quantizer (
          .thresholds_i(table_i[TABLE_BITS-1-:THRESHOLD_BITS]), .sum_i(sizes), .level_o(levels)
      );
    end else begin : g_shift
      ibfec_shift_quantizer #(
          .LANES(LANES), .SUM_BITS(SUM_BITS), .LEVEL_BITS(LEVEL_BITS), .SHIFT(SHIFT)
      ) u_quantizer (
          .sum_i(sizes), .level_o(levels)
      );
    end
  endgenerate

  // A check adds up doubt, so the higher its level, the smaller its magnitude.
  always @* begin
    for (to = 0; to < LANES; to = to + 1) begin
      messages_o[to*BITS+:BITS] =
          {signs[to], levels[to*LEVEL_BITS+:LEVEL_BITS] ^ {LEVEL_BITS{KIND == "check"}}};
    end
  end
endmodule

`default_nettype wire
