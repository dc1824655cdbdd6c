// Turns the message in every lane into a term that ibfec_ldpc_merge can join with others:
//   "min"       {sign, second least magnitude, least magnitude}
//   "check"     {sign, translated value}
//   "variable"  the translated value with its sign, in two's complement
// A lane that is not present gives the term that changes nothing.
`default_nettype none

module ibfec_ldpc_lift #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    // 0 takes each magnitude for its value.
    parameter VALUE_BITS = 0,
    parameter SUM_BITS = 6,
    parameter TABLE_BITS = 8,
    // Where table_i holds a byte for each magnitude.
    parameter VALUES_AT = 0
) (
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES*BITS-1:0]         messages_i,
    input  wire [LANES-1:0]              present_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] terms_o
);
  localparam IS_TRANSLATED = VALUE_BITS != 0 && KIND != "min";
  localparam SIZE_BITS = IS_TRANSLATED ? VALUE_BITS : BITS - 1;

  reg [LANES*(BITS-1)-1:0] magnitudes;
  wire [LANES*SIZE_BITS-1:0] sizes;
  reg [SUM_BITS-1:0] size;
  reg sign;
  wire unused = ^table_i;

  integer from, lane;
  always @* begin
    for (from = 0; from < LANES; from = from + 1) begin
      magnitudes[from*(BITS-1)+:BITS-1] = messages_i[from*BITS+:BITS-1];
    end
  end

  generate
    if (IS_TRANSLATED) begin : g_translate
      ibfec_lookup #(
          .LANES(LANES), .INDEX_BITS(BITS - 1), .VALUE_BITS(SIZE_BITS), .SLOT_BITS(8)
      ) u_lookup (
          .table_i(table_i[VALUES_AT+:8<<(BITS-1)]), .index_i(magnitudes), .value_o(sizes)
      );
    end else begin : g_plain
      assign sizes = magnitudes;
    end
  endgenerate

  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      sign = present_i[lane] && messages_i[lane*BITS+BITS-1];
      size = {SUM_BITS{KIND == "min"}};
      size[SIZE_BITS-1:0] = present_i[lane] ? sizes[lane*SIZE_BITS+:SIZE_BITS] : size[SIZE_BITS-1:0];
      terms_o[lane*(SUM_BITS+1)+:SUM_BITS+1] = KIND == "variable" ?
          ({1'b0, size} ^ {(SUM_BITS + 1) {sign}}) + {{SUM_BITS{1'b0}}, sign} : {sign, size};
    end
  end
endmodule

`default_nettype wire
