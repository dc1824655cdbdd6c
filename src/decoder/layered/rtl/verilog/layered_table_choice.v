// Chooses the table of c2v values for a set, a phase and a class of checks. Equal tables are stored
// once, since every lane has logic for each.
`default_nettype none

module ibfec_layered_table_choice #(
    parameter SETS = 1,
    parameter PHASES = 1,
    parameter CLASSES = 1,
    // This has a byte for each class, in each phase of each set, the first lowest.
    parameter [8*SETS*PHASES*CLASSES-1:0] NUMBERS = 0,
    parameter SET_BITS = 1,
    parameter PHASE_BITS = 1,
    parameter CLASS_BITS = 1,
    parameter TABLE_BITS = 1
) (
    input  wire [SET_BITS-1:0]   set_i,
    input  wire [PHASE_BITS-1:0] phase_i,
    input  wire [CLASS_BITS-1:0] class_i,
    output wire [TABLE_BITS-1:0] table_o
);
  localparam ENTRIES = 1 << (SET_BITS + PHASE_BITS + CLASS_BITS);

  // This collects one bit of every number, so that each bit maps to LUTs of its own.
  function [ENTRIES-1:0] bit_plane(input integer position);
    integer set, phase, kind;
    begin
      bit_plane = 0;
      for (set = 0; set < SETS; set = set + 1) begin
        for (phase = 0; phase < PHASES; phase = phase + 1) begin
          for (kind = 0; kind < CLASSES; kind = kind + 1) begin
            bit_plane[(((set<<PHASE_BITS)+phase)<<CLASS_BITS)+kind] =
                NUMBERS[8*((set*PHASES+phase)*CLASSES+kind)+position];
          end
        end
      end
    end
  endfunction

  genvar position;
  generate
    for (position = 0; position < TABLE_BITS; position = position + 1) begin : g_number_bit
      localparam [ENTRIES-1:0] PLANE = bit_plane(position);
      assign table_o[position] = PLANE[{set_i, phase_i, class_i}];
    end
  endgenerate
endmodule

`default_nettype wire
