// Decides the leaf that the units have just computed.
// The codeword of a leaf of length s is in bits s to 2s - 1 of leaf_o; all other bits are 0.
`default_nettype none

module ibfec_sc_leaves #(
    parameter LOG_UNITS = 2,
    parameter BITS = 4,
    // The longest leaf that is a single parity check. 1 for none.
    parameter PARITY_LENGTH = 4
) (
    input  wire [LOG_UNITS:0]           length_i,
    input  wire                         by_signs_i,
    input  wire                         by_parity_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_i,
    // Only an f leads to a parity leaf of over two bits, and it settles sooner than messages_i.
    input  wire [(BITS<<LOG_UNITS)-1:0] checks_i,
    output wire [(2<<LOG_UNITS)-1:1]    leaf_o
);
  localparam UNITS = 1 << LOG_UNITS;

  wire [UNITS-1:0] signs;
  wire unused = ^checks_i;

  ibfec_signs #(
      .LANES(UNITS),
      .BITS (BITS)
  ) u_signs (
      .messages_i(messages_i),
      .bits_o(signs)
  );

  genvar level;
  generate
    for (level = 0; level <= LOG_UNITS; level = level + 1) begin : g_level
      localparam SIZE = 1 << level;
      localparam FIRST_UNIT = SIZE % UNITS;
      wire [SIZE-1:0] checked;

      if (SIZE > 1 && SIZE <= PARITY_LENGTH) begin : g_parity
        wire [UNITS*BITS-1:0] source = SIZE == 2 ? messages_i : checks_i;
        wire unused_lanes = ^source;

        ibfec_parity_decoder #(
            .LENGTH(SIZE),
            .BITS  (BITS)
        ) u_decoder (
            .messages_i(source[FIRST_UNIT*BITS+:SIZE*BITS]),
            .codeword_o(checked)
        );
      end else begin : g_no_parity
        assign checked = {SIZE{1'b0}};
      end

      assign leaf_o[SIZE+:SIZE] =
          length_i[level] && by_signs_i ? signs[FIRST_UNIT+:SIZE] :
          length_i[level] && by_parity_i ? checked : {SIZE{1'b0}};
    end
  endgenerate
endmodule

`default_nettype wire
