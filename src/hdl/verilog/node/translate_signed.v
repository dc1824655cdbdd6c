// Translates the sign-magnitude message in every lane to a two's complement value, through one of
// several fixed tables.
//
// The tables are constants, so the negation is folded into a few of them and needs no adder. That
// sets it apart from `translate`, which takes its table at run time and keeps the sign apart.
`default_nettype none

module ibfec_translate_signed #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter VALUE_BITS = 8,
    parameter TABLES = 1,
    // The width of select_i. Where it can count past TABLES, the tables repeat.
    parameter SELECT_BITS = 1,
    // This has a byte for each magnitude of each table, the first lowest.
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire [SELECT_BITS-1:0]      select_i,
    input  wire [LANES*BITS-1:0]       messages_i,
    output reg  [LANES*VALUE_BITS-1:0] values_o
);
  localparam MAGNITUDES = 1 << (BITS - 1);
  localparam ENTRIES = 1 << (SELECT_BITS + BITS);
  // With more tables, an adder costs less than their negative halves.
  localparam [0:0] FOLDS_SIGN = SELECT_BITS + BITS <= 7;

  // Plane p holds bit p of every entry, so that each bit maps to a LUT of its own.
  function [VALUE_BITS*ENTRIES-1:0] bit_planes(input integer tables);
    integer select, message, p, value;
    begin
      for (select = 0; select < tables; select = select + 1) begin
        for (message = 0; message < 2 * MAGNITUDES; message = message + 1) begin
          value = {24'd0, VALUES[8*(select%TABLES*MAGNITUDES+message%MAGNITUDES)+:8]};
          if (message >= MAGNITUDES) value = -value;
          for (p = 0; p < VALUE_BITS; p = p + 1) begin
            bit_planes[p*ENTRIES+(select<<BITS)+message] = value[p];
          end
        end
      end
    end
  endfunction

  localparam [VALUE_BITS*ENTRIES-1:0] PLANES = bit_planes(1 << SELECT_BITS);

  reg [ENTRIES-1:0] plane;
  reg [BITS-1:0] index;
  reg [VALUE_BITS-1:0] entry;
  reg negative;
  integer lane, position;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      negative = messages_i[(lane+1)*BITS-1];
      index = {FOLDS_SIGN && negative, messages_i[lane*BITS+:BITS-1]};
      for (position = 0; position < VALUE_BITS; position = position + 1) begin
        plane = PLANES[position*ENTRIES+:ENTRIES];
        entry[position] = plane[{select_i, index}];
      end
      values_o[lane*VALUE_BITS+:VALUE_BITS] = !FOLDS_SIGN && negative ? -entry : entry;
    end
  end
endmodule

`default_nettype wire
