// Translates the sign-magnitude message in every lane. The magnitude is looked up in table_i, and
// the sign passes unchanged.
`default_nettype none

module ibfec_translate #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With 0 there is no table, and each magnitude stands for itself.
    parameter USE_TABLE = 0,
    // The width of an output, with its sign.
    parameter VALUE_BITS = 4,
    // From bit TABLE_OFFSET up, table_i holds a byte for each magnitude.
    parameter TABLE_OFFSET = 0,
    parameter TABLE_BITS = TABLE_OFFSET + (8 << (BITS - 1))
) (
    input  wire [TABLE_BITS-1:0]       table_i,
    input  wire [LANES*BITS-1:0]       messages_i,
    output wire [LANES*VALUE_BITS-1:0] values_o
);
  wire unused = ^{table_i, TABLE_OFFSET != 0};

  generate
    if (USE_TABLE == 0) begin : g_identity
      ibfec_widen #(.LANES(LANES), .IN_BITS(BITS), .OUT_BITS(VALUE_BITS)) u_widen (
          .messages_i(messages_i), .messages_o(values_o)
      );
    end else begin : g_table
      reg [LANES*(BITS-1)-1:0] magnitudes;
      reg [LANES*VALUE_BITS-1:0] values;
      wire [LANES*(VALUE_BITS-1)-1:0] translated;

      ibfec_lookup #(
          .LANES(LANES), .INDEX_BITS(BITS - 1), .VALUE_BITS(VALUE_BITS - 1), .SLOT_BITS(8)
      ) u_lookup (
          .table_i(table_i[TABLE_OFFSET+:8<<(BITS-1)]), .index_i(magnitudes), .value_o(translated)
      );

      always @* begin : split_signs
        integer lane;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          magnitudes[lane*(BITS-1)+:BITS-1] = messages_i[lane*BITS+:BITS-1];
        end
      end

      always @* begin : join_signs
        integer lane;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          values[lane*VALUE_BITS+:VALUE_BITS] =
              {messages_i[lane*BITS+BITS-1], translated[lane*(VALUE_BITS-1)+:VALUE_BITS-1]};
        end
      end

      assign values_o = values;
    end
  endgenerate
endmodule

`default_nettype wire
