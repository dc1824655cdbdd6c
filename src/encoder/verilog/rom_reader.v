// Streams the words of a ROM in order, and starts again from word 0 after the last. The ROM itself
// is outside. A register follows it, since block RAM is slow to give its data.
`default_nettype none

module ibfec_rom_reader #(
    parameter WIDTH = 8,
    parameter WORDS = 16,
    // What follows is derived. Do not set it.
    parameter ADDRESS_BITS = bits_for(WORDS - 1)
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,
    // The first word after a reset.
    input  wire [ADDRESS_BITS-1:0] first_i,

    output wire                    enable_o,
    output reg  [ADDRESS_BITS-1:0] address_o,
    input  wire [WIDTH-1:0]        stored_i,

    output reg  [WIDTH-1:0]        data_o,
    output reg                     valid_o,
    input  wire                    ready_i
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam LAST_WORD = WORDS - 1;

  reg fetched_q;
  assign enable_o = !valid_o || ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      address_o <= first_i;
      fetched_q <= 1'b0;
      valid_o <= 1'b0;
    end else if (enable_o) begin
      address_o <= address_o == LAST_WORD[ADDRESS_BITS-1:0] ? 0 : address_o + 1'b1;
      fetched_q <= 1'b1;
      valid_o <= fetched_q;
    end
    if (enable_o) data_o <= stored_i;
  end
endmodule

`default_nettype wire
