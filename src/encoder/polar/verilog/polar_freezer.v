// Clears the frozen positions of each word that passes. ibfec_polar_masks marks the others.
`default_nettype none

module ibfec_polar_freezer #(
    parameter LANES = 8,
    parameter WORDS = 16
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    // A word passes. The first must not come in the two cycles after a reset.
    input  wire             advance_i,
    input  wire [LANES-1:0] bits_i,
    output wire [LANES-1:0] bits_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam ADDRESS_BITS = bits_for(WORDS - 1);

  wire [ADDRESS_BITS-1:0] address;
  wire [LANES-1:0] stored, mask;
  wire enable, unused_valid;

  ibfec_polar_masks u_masks (
      .clk_i(clk_i), .enable_i(enable), .address_i(address), .data_o(stored)
  );

  ibfec_rom_reader #(.WIDTH(LANES), .WORDS(WORDS)) u_reader (
      .clk_i(clk_i), .rst_ni(rst_ni), .first_i({ADDRESS_BITS{1'b0}}),
      .enable_o(enable), .address_o(address), .stored_i(stored),
      .data_o(mask), .valid_o(unused_valid), .ready_i(advance_i)
  );

  assign bits_o = bits_i & mask;
endmodule

`default_nettype wire
