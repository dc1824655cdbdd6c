// Joins two messages through one table, whose index is {first's magnitude, second's}, and for a
// variable node whether their signs differ. Above its magnitude, a variable node's entry says
// whether the output takes the second's sign.
`default_nettype none

module ibfec_pair_lut #(
    parameter CHECK = 0,
    parameter FIRST_BITS = 4,
    parameter BITS = 4,
    parameter SLOT_BITS = 4
) (
    input  wire [(SLOT_BITS<<(FIRST_BITS+BITS-1-CHECK))-1:0] table_i,
    input  wire [FIRST_BITS-1:0]                             first_i,
    input  wire [BITS-1:0]                                   second_i,
    output wire [BITS-1:0]                                   message_o
);
  wire differ = first_i[FIRST_BITS-1] ^ second_i[BITS-1];
  wire [FIRST_BITS+BITS-2:0] index = {first_i[FIRST_BITS-2:0], second_i[BITS-2:0], differ};
  wire [BITS-1:0] entry;
  wire unused = index[0];

  ibfec_lookup #(
      .INDEX_BITS(FIRST_BITS + BITS - 1 - CHECK), .VALUE_BITS(BITS), .SLOT_BITS(SLOT_BITS)
  ) u_lookup (
      .table_i(table_i), .index_i(index[FIRST_BITS+BITS-2:CHECK]), .value_o(entry)
  );

  assign message_o = entry ^ {CHECK != 0 ? differ : first_i[FIRST_BITS-1], {(BITS - 1) {1'b0}}};
endmodule

`default_nettype wire
