// The pointer memory. For each level of the tree and each path, a pointer names the path whose
// memories hold that level's data. A split copies only these pointers.
`default_nettype none

module ibfec_scl_pointers #(
    parameter LEVELS = 7,
    parameter LOG_PATHS = 2
) (
    input  wire                                     clk_i,
    input  wire                                     rst_ni,
    input  wire                                     enable_i,
    // level_i is the one-hot level of the read stage. Every path is about to write its own there.
    input  wire                                     valid_i,
    input  wire [LEVELS-1:0]                        level_i,
    // Each path takes over the pointers of the path that it comes from.
    input  wire                                     split_i,
    input  wire [(LOG_PATHS<<LOG_PATHS)-1:0]        origins_i,
    // These are all pointers, with a row of paths for each level.
    output reg  [LEVELS*(LOG_PATHS<<LOG_PATHS)-1:0] pointers_o,
    // This is the row of the level above level_i.
    output reg  [(LOG_PATHS<<LOG_PATHS)-1:0]        parent_pointers_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam ROW_BITS = PATHS * LOG_PATHS;

  integer above;
  always @* begin
    parent_pointers_o = {ROW_BITS{1'b0}};
    for (above = 1; above < LEVELS; above = above + 1) begin
      parent_pointers_o =
          parent_pointers_o | pointers_o[above*ROW_BITS+:ROW_BITS] & {ROW_BITS{level_i[above-1]}};
    end
  end

  genvar level;
  generate
    for (level = 0; level < LEVELS; level = level + 1) begin : g_level
      wire [ROW_BITS-1:0] inherited;

      ibfec_lookup #(.LANES(PATHS), .INDEX_BITS(LOG_PATHS), .VALUE_BITS(LOG_PATHS)) u_inherit (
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
