// Unpacks a compressed check-to-variable (c2v) message in every lane, and translates it to its
// two's complement value.
//
// The magnitude is min2 for the edge that min1 came from, and min1 for all other edges.
`default_nettype none

module ibfec_layered_c2v #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter VALUE_BITS = 8,
    // ibfec_translate_signed describes these three.
    parameter TABLES = 1,
    parameter SELECT_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire [SELECT_BITS-1:0]      select_i,
    // These belong to the check node.
    input  wire [LANES*(BITS-1)-1:0]   min1_i,
    input  wire [LANES*(BITS-1)-1:0]   min2_i,
    // These belong to the edge.
    input  wire [LANES-1:0]            signs_i,
    input  wire [LANES-1:0]            is_min1_i,
    output wire [LANES*VALUE_BITS-1:0] values_o
);
  reg [LANES*BITS-1:0] messages;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages[lane*BITS+:BITS] = {
        signs_i[lane],
        is_min1_i[lane] ? min2_i[lane*(BITS-1)+:BITS-1] : min1_i[lane*(BITS-1)+:BITS-1]
      };
    end
  end

  ibfec_translate_signed #(
      .LANES(LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
      .TABLES(TABLES), .SELECT_BITS(SELECT_BITS), .VALUES(VALUES)
  ) u_translate (
      .select_i(select_i), .messages_i(messages), .values_o(values_o)
  );
endmodule

`default_nettype wire
