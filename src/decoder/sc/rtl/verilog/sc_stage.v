// One pipeline stage of the unrolled decoder: LANES f nodes (CHECK = 1) or g nodes (CHECK = 0) with
// a hard-wired table, and a register. Node i takes messages i and i + LANES.
`default_nettype none

module ibfec_sc_stage #(
    parameter LANES = 1,
    parameter CHECK = 0,
    // KIND and TABLE are as ibfec_magnitudes describes them.
    parameter [71:0] KIND = "min",
    parameter IN_BITS = 4,
    parameter OUT_BITS = 4,
    parameter TABLE_BITS = 1,
    parameter [TABLE_BITS-1:0] TABLE = 0
) (
    input  wire                       clk_i,
    input  wire                       enable_i,
    input  wire [2*LANES*IN_BITS-1:0] messages_i,
    input  wire [LANES-1:0]           partial_sums_i,
    output reg  [LANES*OUT_BITS-1:0]  messages_o
);
  wire [LANES*(2*IN_BITS+1)-1:0] pairs;
  wire [LANES*OUT_BITS-1:0] messages_d;

  ibfec_pair_order #(.LANES(LANES), .BITS(IN_BITS), .SWAP(KIND == "lut" ? 0 : 1)) u_order (
      .first_i(messages_i[0+:LANES*IN_BITS]), .second_i(messages_i[LANES*IN_BITS+:LANES*IN_BITS]),
      .pairs_o(pairs)
  );

  ibfec_polar_node #(
      .LANES(LANES), .CHECK(CHECK), .KIND(KIND), .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS),
      .TABLE_BITS(TABLE_BITS)
  ) u_node (
      .table_i(TABLE), .pairs_i(pairs), .partial_sums_i(partial_sums_i), .messages_o(messages_d)
  );

  always @(posedge clk_i) if (enable_i) messages_o <= messages_d;
endmodule

`default_nettype wire
