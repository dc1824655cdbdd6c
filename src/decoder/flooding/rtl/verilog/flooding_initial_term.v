// Gives the term that a node's total starts from, in every lane. For a variable node it is the
// channel's value, and for a check node that adds it is the offset. For the minimum rule it is the
// largest magnitude.
`default_nettype none

module ibfec_flooding_initial_term #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter USE_TABLE = 0,
    parameter VALUE_BITS = 4,
    parameter SUM_BITS = 7,
    parameter TABLE_BITS = 8
) (
    // From bit 0 up, the table has these bytes: the offset, the value of each message magnitude,
    // and the value of each channel magnitude. Any thresholds follow.
    input  wire [TABLE_BITS-1:0]         table_i,
    input  wire [LANES*CHANNEL_BITS-1:0] channel_i,
    // This marks the lanes of punctured bits, whose channel value is 0.
    input  wire [LANES-1:0]              punctured_i,
    output wire [LANES*(SUM_BITS+1)-1:0] terms_o
);
  wire [SUM_BITS+7:0] offset = {{SUM_BITS{1'b0}}, table_i[7:0]};
  wire unused =
      ^{table_i, channel_i, punctured_i, offset, BITS != 0, USE_TABLE != 0, VALUE_BITS != 0};

  generate
    if (KIND == "variable") begin : g_channel
      wire [LANES*VALUE_BITS-1:0] values;
      reg [LANES*VALUE_BITS-1:0] received;

      integer lane;
      always @* begin
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          received[lane*VALUE_BITS+:VALUE_BITS] =
              punctured_i[lane] ? 0 : values[lane*VALUE_BITS+:VALUE_BITS];
        end
      end

      ibfec_translate #(
          .LANES(LANES), .BITS(CHANNEL_BITS), .USE_TABLE(USE_TABLE), .VALUE_BITS(VALUE_BITS),
          .TABLE_BITS(TABLE_BITS), .TABLE_OFFSET(8 + (8 << (BITS - 1)))
      ) u_translate (
          .table_i(table_i), .messages_i(channel_i), .values_o(values)
      );

      ibfec_flooding_term #(
          .LANES(LANES), .KIND(KIND), .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)
      ) u_term (
          .values_i(received), .terms_o(terms_o)
      );
    end else begin : g_constant
      assign terms_o = {LANES{1'b0, KIND == "min" ? {SUM_BITS{1'b1}} : offset[SUM_BITS-1:0]}};
    end
  endgenerate
endmodule

`default_nettype wire
