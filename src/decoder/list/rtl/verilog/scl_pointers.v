// For each level of the tree and each path: the path whose memories hold that level for it.
`default_nettype none

module ibfec_scl_pointers #(
    parameter LEVELS = 7,
    parameter LOG_PATHS = 2
) (
    input  wire                                     clk_i,
    input  wire                                     rst_ni,
    input  wire                                     enable_i,
    // The read stage's level has its bit set. Every path is about to write its own memories there.
    input  wire                                     valid_i,
    input  wire [LEVELS-1:0]                        level_i,
    // Each path takes over the pointers of the path that it comes from.
    input  wire                                     split_i,
    input  wire [(LOG_PATHS<<LOG_PATHS)-1:0]        origins_i,
    // By level, then by path; and those of the level above level_i.
    output reg  [LEVELS*(LOG_PATHS<<LOG_PATHS)-1:0] pointers_o,
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0]        parents_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam ROW_BITS = PATHS * LOG_PATHS;

  integer above;
  always @* begin
    parents_o = {ROW_BITS{1'b0}};
    for (above = 1; above < LEVELS; above = above + 1) begin
      parents_o = parents_o | pointers_o[above*ROW_BITS+:ROW_BITS] & {ROW_BITS{level_i[above-1]}};
    end
  end

  genvar level;
  generate
    for (level = 0; level < LEVELS; level = level + 1) begin : g_level
      wire [ROW_BITS-1:0] inherited;

      ibfec_lookup #(
          .LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(LOG_PATHS), .SLOT_BITS(LOG_PATHS)
      ) u_inherit (
          .table_i(pointers_o[level*ROW_BITS+:ROW_BITS]), .index_i(origins_i), .value_o(inherited)
      );

      integer path;
      always @(posedge clk_i) begin
        if (!rst_ni || enable_i && valid_i && level_i[level]) begin
          for (path = 0; path < PATHS; path = path + 1) begin
            pointers_o[level*ROW_BITS+path*LOG_PATHS+:LOG_PATHS] <= path[LOG_PATHS-1:0];
          end
        end else if (enable_i && split_i) begin
          pointers_o[level*ROW_BITS+:ROW_BITS] <= inherited;
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
