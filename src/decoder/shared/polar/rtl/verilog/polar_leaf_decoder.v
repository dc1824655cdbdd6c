// Decodes the leaf whose messages the units have just computed, as a rate-1 node or an SPC node.
//
// The codeword of a leaf of length s is in bits s to 2s - 1 of leaf_o, and all other bits are 0.
// Other modules call this the leaf layout.
`default_nettype none

module ibfec_polar_leaf_decoder #(
    parameter LOG_UNITS = 2,
    parameter BITS = 4,
    // The length of the longest SPC node, or 1 if there is none.
    parameter SPC_LENGTH = 4
) (
    // The leaf's length, which is a power of two and so one-hot.
    input  wire [LOG_UNITS:0]           length_i,
    input  wire                         rate1_i,
    input  wire                         spc_i,
    input  wire [(BITS<<LOG_UNITS)-1:0] messages_i,
    // Only an f leads to an SPC node of over two bits. Its outputs settle sooner than messages_i.
    input  wire [(BITS<<LOG_UNITS)-1:0] f_messages_i,
    output wire [(2<<LOG_UNITS)-1:1]    leaf_o
);
  localparam UNITS = 1 << LOG_UNITS;

  wire [UNITS-1:0] decisions;
  wire unused = ^f_messages_i;

  ibfec_hard_decision #(.LANES(UNITS), .BITS(BITS)) u_decisions (
      .messages_i(messages_i), .bits_o(decisions)
  );

  genvar level;
  generate
    for (level = 0; level <= LOG_UNITS; level = level + 1) begin : g_level
      localparam LENGTH = 1 << level;
      localparam FIRST_UNIT = LENGTH % UNITS;
      wire [LENGTH-1:0] spc_codeword;

      if (LENGTH > 1 && LENGTH <= SPC_LENGTH) begin : g_spc
        wire [UNITS*BITS-1:0] source = LENGTH == 2 ? messages_i : f_messages_i;
        wire unused_lanes = ^source;

        ibfec_spc_decoder #(.LENGTH(LENGTH), .BITS(BITS)) u_decoder (
            .messages_i(source[FIRST_UNIT*BITS+:LENGTH*BITS]), .codeword_o(spc_codeword)
        );
      end else begin : g_no_spc
        assign spc_codeword = {LENGTH{1'b0}};
      end

      assign leaf_o[LENGTH+:LENGTH] =
          length_i[level] && rate1_i ? decisions[FIRST_UNIT+:LENGTH] :
          length_i[level] && spc_i ? spc_codeword : {LENGTH{1'b0}};
    end
  endgenerate
endmodule

`default_nettype wire
