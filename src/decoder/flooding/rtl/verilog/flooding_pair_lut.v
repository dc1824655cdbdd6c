// A two-input check node (CHECK = 1) or variable node (CHECK = 0) that is one lookup table.
//
// The index is {first magnitude, second magnitude}. A variable node's has one more bit below those,
// which says whether the signs differ. The top bit of its entry says whether the output takes the
// second input's sign, and not the first's.
`default_nettype none

module ibfec_flooding_pair_lut #(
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
