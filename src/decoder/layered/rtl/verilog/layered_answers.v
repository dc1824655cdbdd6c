// Unpacks the message of a check in every lane to one of its edges, and gives its value.
`default_nettype none

module ibfec_layered_answers #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter SUM_BITS = 8,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire [TABLE_BITS-1:0]     table_i,
    input  wire [LANES*(BITS-1)-1:0] least_i,
    input  wire [LANES*(BITS-1)-1:0] second_i,
    // Of the edge: its message's sign, and whether the least magnitude was its own.
    input  wire [LANES-1:0]          signs_i,
    input  wire [LANES-1:0]          is_least_i,
    output wire [LANES*SUM_BITS-1:0] values_o
);
  reg [LANES*BITS-1:0] messages;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages[lane*BITS+:BITS] = {
        signs_i[lane], is_least_i[lane] ? second_i[lane*(BITS-1)+:BITS-1] : least_i[lane*(BITS-1)+:BITS-1]
      };
    end
  end

  ibfec_signed_values #(
      .LANES(LANES), .BITS(BITS), .SUM_BITS(SUM_BITS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
  ) u_values (
      .table_i(table_i), .messages_i(messages), .values_o(values_o)
  );
endmodule

`default_nettype wire
