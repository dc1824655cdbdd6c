// One decoding path: its LLR memory, and the units that read and write it.
// ibfec_polar_pipeline describes the stages s0 to s2.
`default_nettype none

module ibfec_polar_path #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter BITS = 4,
    // The width of a unit's inputs.
    parameter UNIT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter TABLE_BITS = 1
) (
    input  wire                                clk_i,
    input  wire                                enable_i,

    input  wire [LOG_N:0]                      length_s0_i,
    input  wire [LOG_N-LOG_UNITS-1:0]          index_s0_i,

    // These are the pairs in this path's own memory, and those that its units are to use. Where
    // there are several paths, the latter may be another's.
    output wire [(2*BITS<<LOG_UNITS)-1:0]      pairs_s1_o,
    input  wire [(2*BITS<<LOG_UNITS)-1:0]      pairs_s1_i,
    input  wire                                from_root_s1_i,
    input  wire [(2*UNIT_BITS<<LOG_UNITS)-1:0] root_pairs_s1_i,
    input  wire [TABLE_BITS-1:0]               table_s1_i,

    input  wire                                valid_s2_i,
    input  wire [LOG_N:0]                      length_s2_i,
    input  wire [LOG_N-LOG_UNITS-1:0]          index_s2_i,
    input  wire                                is_g_s2_i,
    input  wire [(1<<LOG_UNITS)-1:0]           partial_sums_s2_i,
    output wire [(BITS<<LOG_UNITS)-1:0]        f_messages_s2_o,
    output wire [(BITS<<LOG_UNITS)-1:0]        messages_s2_o
);
  ibfec_polar_llr_memory #(.LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .BITS(BITS)) u_memory (
      .clk_i(clk_i), .enable_i(enable_i),
      .read_length_i(length_s0_i), .read_index_i(index_s0_i), .pairs_o(pairs_s1_o),
      .write_i(valid_s2_i), .write_length_i(length_s2_i), .write_index_i(index_s2_i),
      .write_messages_i(messages_s2_o)
  );

  ibfec_polar_units #(
      .UNITS(1 << LOG_UNITS), .IN_BITS(UNIT_BITS), .OUT_BITS(BITS), .CHECK_KIND(CHECK_KIND),
      .VARIABLE_KIND(VARIABLE_KIND), .TABLE_BITS(TABLE_BITS)
  ) u_units (
      .clk_i(clk_i), .enable_i(enable_i),
      .from_root_s1_i(from_root_s1_i), .root_pairs_s1_i(root_pairs_s1_i),
      .inner_pairs_s1_i(pairs_s1_i), .table_s1_i(table_s1_i),
      .is_g_s2_i(is_g_s2_i), .partial_sums_s2_i(partial_sums_s2_i),
      .f_messages_s2_o(f_messages_s2_o), .messages_s2_o(messages_s2_o)
  );
endmodule

`default_nettype wire
