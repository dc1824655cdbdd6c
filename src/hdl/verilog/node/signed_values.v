// Gives the sign-magnitude message in every lane its value in two's complement, from a fixed table.
`default_nettype none

module ibfec_signed_values #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter SUM_BITS = 8,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    // A byte for each magnitude of each table, the first lowest.
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire [TABLE_BITS-1:0]     table_i,
    input  wire [LANES*BITS-1:0]     messages_i,
    output reg  [LANES*SUM_BITS-1:0] values_o
);
  localparam MAGNITUDES = 1 << (BITS - 1), ENTRIES = 1 << (TABLE_BITS + BITS);

  // Row p holds bit p of every entry, so that each bit maps to a LUT of its own.
  function [SUM_BITS*ENTRIES-1:0] rows(input integer tables);
    integer number, message, place, value;
    begin
      for (number = 0; number < tables; number = number + 1) begin
        for (message = 0; message < 2 * MAGNITUDES; message = message + 1) begin
          value = {24'd0, VALUES[8*(number%TABLES*MAGNITUDES+message%MAGNITUDES)+:8]};
          if (message >= MAGNITUDES) value = -value;
          for (place = 0; place < SUM_BITS; place = place + 1) begin
            rows[place*ENTRIES+(number<<BITS)+message] = value[place];
          end
        end
      end
    end
  endfunction

  localparam [SUM_BITS*ENTRIES-1:0] ROWS = rows(1 << TABLE_BITS);

  reg [ENTRIES-1:0] row;
  integer lane, digit;
  always @* begin
    for (digit = 0; digit < SUM_BITS; digit = digit + 1) begin
      row = ROWS[digit*ENTRIES+:ENTRIES];
      for (lane = 0; lane < LANES; lane = lane + 1) begin
        values_o[lane*SUM_BITS+digit] = row[{table_i, messages_i[lane*BITS+:BITS]}];
      end
    end
  end
endmodule

`default_nettype wire
