// Gives the sign-magnitude message in every lane the value that its magnitude stands for.
`default_nettype none

module ibfec_translate #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With 0, each magnitude stands for itself.
    parameter TRANSLATES = 0,
    // With the sign.
    parameter VALUE_BITS = 4,
    parameter TABLE_BITS = 8,
    // Where table_i holds a byte for each magnitude.
    parameter VALUES_AT = 8
) (
    input  wire [TABLE_BITS-1:0]       table_i,
    input  wire [LANES*BITS-1:0]       messages_i,
    output wire [LANES*VALUE_BITS-1:0] values_o
);
  wire unused = ^{table_i, VALUES_AT != 0};

  generate
    if (TRANSLATES == 0) begin : g_plain
      ibfec_widen #(
          .LANES(LANES), .IN_BITS(BITS), .OUT_BITS(VALUE_BITS)
      ) u_widen (
          .messages_i(messages_i), .messages_o(values_o)
      );
    end else begin : g_table
      reg [LANES*(BITS-1)-1:0] magnitudes;
      reg [LANES*VALUE_BITS-1:0] values;
      wire [LANES*(VALUE_BITS-1)-1:0] sizes;

      ibfec_lookup #(
          .LANES(LANES), .INDEX_BITS(BITS - 1), .VALUE_BITS(VALUE_BITS - 1), .SLOT_BITS(8)
      ) u_lookup (
          .table_i(table_i[VALUES_AT+:8<<(BITS-1)]), .index_i(magnitudes), .value_o(sizes)
      );

      integer from, to;
      always @* begin
        for (from = 0; from < LANES; from = from + 1) begin
          magnitudes[from*(BITS-1)+:BITS-1] = messages_i[from*BITS+:BITS-1];
        end
      end

      always @* begin
        for (to = 0; to < LANES; to = to + 1) begin
          values[to*VALUE_BITS+:VALUE_BITS] =
              {messages_i[to*BITS+BITS-1], sizes[to*(VALUE_BITS-1)+:VALUE_BITS-1]};
        end
      end

      assign values_o = values;
    end
  endgenerate
endmodule

`default_nettype wire
