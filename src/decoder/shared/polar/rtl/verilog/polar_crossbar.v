// Gives each path the word of the path that its pointer names. A single path keeps its own.
`default_nettype none

module ibfec_polar_crossbar #(
    parameter LOG_PATHS = 2,
    parameter WIDTH = 8,
    // What follows is derived. Do not set it.
    parameter POINTERS_BITS = LOG_PATHS > 0 ? LOG_PATHS << LOG_PATHS : 1
) (
    input  wire [(WIDTH<<LOG_PATHS)-1:0] words_i,
    input  wire [POINTERS_BITS-1:0]      pointers_i,
    output wire [(WIDTH<<LOG_PATHS)-1:0] words_o
);
  generate
    if (LOG_PATHS == 0) begin : g_alone
      wire unused = ^pointers_i;
      assign words_o = words_i;
    end else begin : g_paths
      ibfec_lookup #(.LANES(1 << LOG_PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(WIDTH)) u_lookup (
          .table_i(words_i), .index_i(pointers_i), .value_o(words_o)
      );
    end
  endgenerate
endmodule

`default_nettype wire
