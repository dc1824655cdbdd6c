// One path's messages and processing units.
`default_nettype none

module ibfec_sc_path #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter BITS = 4,
    parameter UNIT_BITS = 4,
    parameter [71:0] CHECK_KIND = "min",
    parameter [71:0] VARIABLE_KIND = "uniform",
    parameter TABLE_BITS = 1
) (
    input  wire                                clk_i,
    input  wire                                enable_i,
    // Issue.
    input  wire [LOG_N:0]                      length_i,
    input  wire [LOG_N-LOG_UNITS-1:0]          index_i,
    // Read. The pairs that this path holds, and those that it is to use: in a list, another path's.
    output wire [(2*BITS<<LOG_UNITS)-1:0]      pairs_o,
    input  wire [(2*BITS<<LOG_UNITS)-1:0]      pairs_i,
    input  wire                                from_root_i,
    input  wire [(2*UNIT_BITS<<LOG_UNITS)-1:0] root_pairs_i,
    input  wire [TABLE_BITS-1:0]               table_i,
    // Compute.
    input  wire                                write_i,
    input  wire [LOG_N:0]                      write_length_i,
    input  wire [LOG_N-LOG_UNITS-1:0]          write_index_i,
    input  wire                                variable_i,
    input  wire [(1<<LOG_UNITS)-1:0]           sums_i,
    output wire [(BITS<<LOG_UNITS)-1:0]        checks_o,
    output wire [(BITS<<LOG_UNITS)-1:0]        messages_o
);
  ibfec_sc_messages #(
      .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .BITS(BITS)
  ) u_messages (
      .clk_i(clk_i), .enable_i(enable_i),
      .read_length_i(length_i), .read_index_i(index_i), .pairs_o(pairs_o),
      .write_i(write_i), .write_length_i(write_length_i), .write_index_i(write_index_i),
      .write_messages_i(messages_o)
  );

  ibfec_sc_units #(
      .UNITS(1 << LOG_UNITS), .IN_BITS(UNIT_BITS), .OUT_BITS(BITS), .CHECK_KIND(CHECK_KIND),
      .VARIABLE_KIND(VARIABLE_KIND), .TABLE_BITS(TABLE_BITS)
  ) u_units (
      .clk_i(clk_i), .enable_i(enable_i), .from_root_i(from_root_i), .root_pairs_i(root_pairs_i),
      .inner_pairs_i(pairs_i), .table_i(table_i),
      .variable_i(variable_i), .sums_i(sums_i), .checks_o(checks_o), .messages_o(messages_o)
  );
endmodule

`default_nettype wire
