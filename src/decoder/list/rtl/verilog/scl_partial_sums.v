// The partial sums of all paths. Each path has an ibfec_polar_partial_sums, which describes the
// parameters and the ports. A path finds each level's left codeword through its pointer.
`default_nettype none

module ibfec_scl_partial_sums #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 2,
    parameter KEEP_ROOT = 0,
    parameter CONCATENATE = 0
) (
    input  wire                                       clk_i,
    input  wire                                       rst_ni,
    input  wire                                       enable_i,
    input  wire [LOG_N-LOG_UNITS-1:0]                 index_s0_i, index_s1_i, index_s2_i,
    input  wire [LOG_N-1:0]                           store_s1_i, clear_s1_i,
    input  wire [LOG_N-1:0]                           store_s2_i, clear_s2_i,
    input  wire                                       subword_s2_i,
    input  wire [LOG_N*(LOG_PATHS<<LOG_PATHS)-1:0]    pointers_i,
    input  wire [(((2<<LOG_UNITS)-1)<<LOG_PATHS)-1:0] leaves_i,
    output wire [(1<<LOG_UNITS<<LOG_PATHS)-1:0]       partial_sums_s2_o
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam PATHS = 1 << LOG_PATHS;
  localparam SHORT_BITS = 2 * UNITS - 1;
  localparam LONG_BITS = (LOG_N - LOG_UNITS) * UNITS;

  // These are the left codewords that each path stores, and those that it uses.
  wire [PATHS*SHORT_BITS-1:0] own_short, used_short;
  wire [PATHS*LONG_BITS-1:0] own_long, used_long;

  genvar path, level;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      ibfec_polar_partial_sums #(
          .LOG_N(LOG_N), .LOG_UNITS(LOG_UNITS), .KEEP_ROOT(KEEP_ROOT), .CONCATENATE(CONCATENATE)
      ) u_partial_sums (
          .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
          .index_s0_i(index_s0_i), .index_s1_i(index_s1_i), .index_s2_i(index_s2_i),
          .store_s1_i(store_s1_i), .clear_s1_i(clear_s1_i),
          .store_s2_i(store_s2_i), .clear_s2_i(clear_s2_i), .subword_s2_i(subword_s2_i),
          .leaf_i(leaves_i[path*SHORT_BITS+:SHORT_BITS]),
          .partial_sums_s2_o(partial_sums_s2_o[path*UNITS+:UNITS]),
          .short_left_o(own_short[path*SHORT_BITS+:SHORT_BITS]),
          .short_left_i(used_short[path*SHORT_BITS+:SHORT_BITS]),
          .long_left_s1_o(own_long[path*LONG_BITS+:LONG_BITS]),
          .long_left_s1_i(used_long[path*LONG_BITS+:LONG_BITS])
      );

      // The level of exactly one word is among the short ones.
      assign used_long[path*LONG_BITS+:UNITS] = own_long[path*LONG_BITS+:UNITS];
    end

    for (level = 0; level < LOG_N; level = level + 1) begin : g_level
      localparam WIDTH = level < LOG_UNITS ? 1 << level : UNITS;
      wire [PATHS*WIDTH-1:0] own, used;

      for (path = 0; path < PATHS; path = path + 1) begin : g_wires
        if (level <= LOG_UNITS) begin : g_short
          assign own[path*WIDTH+:WIDTH] = own_short[path*SHORT_BITS+WIDTH-1+:WIDTH];
          assign used_short[path*SHORT_BITS+WIDTH-1+:WIDTH] = used[path*WIDTH+:WIDTH];
        end else begin : g_long
          assign own[path*WIDTH+:WIDTH] = own_long[path*LONG_BITS+(level-LOG_UNITS)*UNITS+:WIDTH];
          assign used_long[path*LONG_BITS+(level-LOG_UNITS)*UNITS+:WIDTH] = used[path*WIDTH+:WIDTH];
        end
      end

      ibfec_lookup #(.LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(WIDTH)) u_crossbar (
          .table_i(own), .index_i(pointers_i[level*PATHS*LOG_PATHS+:PATHS*LOG_PATHS]),
          .value_o(used)
      );
    end
  endgenerate
endmodule

`default_nettype wire
