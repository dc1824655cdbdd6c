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
    output reg  [TABLE_BITS-1:0] table_o
);
  integer set, phase, kind;
  always @* begin
    table_o = 0;
    for (set = 0; set < SETS; set = set + 1) begin
      for (phase = 0; phase < PHASES; phase = phase + 1) begin
        for (kind = 0; kind < CLASSES; kind = kind + 1) begin
          table_o = table_o | NUMBERS[8*((set*PHASES+phase)*CLASSES+kind)+:TABLE_BITS] &
              {TABLE_BITS{set_i == set[SET_BITS-1:0] && phase_i == phase[PHASE_BITS-1:0] &&
                          class_i == kind[CLASS_BITS-1:0]}};
        end
      end
    end
  end
endmodule

`default_nettype wire
