// An ibfec_sc_sums for each path, which finds each level's left codeword through its pointer.
`default_nettype none

module ibfec_scl_sums #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 2,
    parameter KEEP_ROOT = 0,
    parameter CONCATENATES = 0
) (
    input  wire                                       clk_i,
    input  wire                                       rst_ni,
    input  wire                                       enable_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                 issue_index_i, read_index_i, index_i,
    input  wire [LOG_N-1:0]                           read_store_i, read_forget_i, store_i, forget_i,
    input  wire                                       below_word_i,
    input  wire [LOG_N*(LOG_PATHS<<LOG_PATHS)-1:0]    pointers_i,
    input  wire [(((2<<LOG_UNITS)-1)<<LOG_PATHS)-1:0] leaves_i,
    output wire [(1<<LOG_UNITS<<LOG_PATHS)-1:0]       sums_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam PATHS = 1 << LOG_PATHS;
  localparam SHORT_BITS = 2 * UNITS - 1, LONG_BITS = (LOG_N - LOG_UNITS) * UNITS;

  // By path.
  wire [PATHS*SHORT_BITS-1:0] own_short, used_short;
  wire [PATHS*LONG_BITS-1:0] own_long, used_long;

  genvar path, level;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      ibfec_sc_sums #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .KEEP_ROOT(KEEP_ROOT), .CONCATENATES(CONCATENATES)
      ) u_sums (
          .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
          .issue_index_i(issue_index_i), .read_index_i(read_index_i), .index_i(index_i),
          .read_store_i(read_store_i), .read_forget_i(read_forget_i),
          .store_i(store_i), .forget_i(forget_i), .below_word_i(below_word_i),
          .leaf_i(leaves_i[path*SHORT_BITS+:SHORT_BITS]), .sums_o(sums_o[path*UNITS+:UNITS]),
          .short_o(own_short[path*SHORT_BITS+:SHORT_BITS]), .long_o(own_long[path*LONG_BITS+:LONG_BITS]),
          .short_i(used_short[path*SHORT_BITS+:SHORT_BITS]), .long_i(used_long[path*LONG_BITS+:LONG_BITS])
      );

      // The level of one word is among the short ones.
      assign used_long[path*LONG_BITS+:UNITS] = own_long[path*LONG_BITS+:UNITS];
    end

    for (level = 0; level < LOG_N; level = level + 1) begin : g_level
      localparam SIZE = level < LOG_UNITS ? 1 << level : UNITS;
      wire [PATHS*SIZE-1:0] own, used;

      for (path = 0; path < PATHS; path = path + 1) begin : g_wires
        if (level <= LOG_UNITS) begin : g_short
          assign own[path*SIZE+:SIZE] = own_short[path*SHORT_BITS+SIZE-1+:SIZE];
          assign used_short[path*SHORT_BITS+SIZE-1+:SIZE] = used[path*SIZE+:SIZE];
        end else begin : g_long
          assign own[path*SIZE+:SIZE] = own_long[path*LONG_BITS+(level-LOG_UNITS)*UNITS+:SIZE];
          assign used_long[path*LONG_BITS+(level-LOG_UNITS)*UNITS+:SIZE] = used[path*SIZE+:SIZE];
        end
      end

      ibfec_lookup #(
          .LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(SIZE), .SLOT_BITS(SIZE)
      ) u_crossbar (
          .table_i(own), .index_i(pointers_i[level*PATHS*LOG_PATHS+:PATHS*LOG_PATHS]), .value_o(used)
      );
    end
  endgenerate
endmodule

`default_nettype wire
