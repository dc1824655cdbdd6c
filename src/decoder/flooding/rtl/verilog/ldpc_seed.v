// The term that a node's total starts from, in every lane: the channel's, or a check's offset.
`default_nettype none

module ibfec_ldpc_seed #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter TRANSLATES = 0,
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7,
    parameter TABLE_BITS = 8
) (
    // Lowest first: the offset, a value for each magnitude, and one for each of the channel's.
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_i,
    // The lanes whose channel value is 0.
    input  wire [LANES-1:0]              punctured_i,
    output wire [LANES*(SUM_BITS+1)-1:0] terms_o
);
  wire [SUM_BITS+7:0] offset = {{SUM_BITS{1'b0}}, table_i[7:0]};
  wire unused = ^{table_i, channel_i, punctured_i, offset, BITS != 0, TRANSLATES != 0, VALUE_BITS != 0};

  generate
    if (KIND == "variable") begin : g_channel
      wire [LANES*VALUE_BITS-1:0] values;
      reg [LANES*VALUE_BITS-1:0] sent;

      integer lane;
      always @* begin
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          sent[lane*VALUE_BITS+:VALUE_BITS] = punctured_i[lane] ? 0 : values[lane*VALUE_BITS+:VALUE_BITS];
        end
      end

      ibfec_translate #(
          .LANES(LANES), .BITS(CHANNEL_BITS), .TRANSLATES(TRANSLATES), .VALUE_BITS(VALUE_BITS),
          .TABLE_BITS(TABLE_BITS), .VALUES_AT(8 + (8 << (BITS - 1)))
      ) u_translate (
          .table_i(table_i), .messages_i(channel_i), .values_o(values)
      );

      ibfec_ldpc_lift #(
          .LANES(LANES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
      ) u_lift (
          .values_i(sent), .terms_o(terms_o)
      );
    end else begin : g_constant
      assign terms_o = {LANES{1'b0, KIND == "min" ? {SUM_BITS{1'b1}} : offset[SUM_BITS-1:0]}};
    end
  endgenerate
endmodule

`default_nettype wire
