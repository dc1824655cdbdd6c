// Gives the 2^LOG_RUN bits of each path's decided word that start at an offset.
`default_nettype none

module ibfec_polar_run_shifter #(
    parameter LOG_UNITS = 2,
    parameter PATHS = 1,
    // With 0, the polar transform of a word gives its bits. With 1, it holds them as it is.
    parameter SYSTEMATIC = 0,
    parameter LOG_RUN = 0,
    // What follows is derived. Do not set it.
    parameter OFFSET_BITS = LOG_UNITS > 0 ? LOG_UNITS : 1
) (
    input  wire [(PATHS<<LOG_UNITS)-1:0] words_i,
    input  wire [OFFSET_BITS-1:0]        offset_i,
    // Bit i of path p is at i * PATHS + p.
    output wire [(PATHS<<LOG_RUN)-1:0]   bits_o
);
  localparam UNITS = 1 << LOG_UNITS;

  genvar path, lane;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      wire [UNITS-1:0] word = words_i[path*UNITS+:UNITS];
      wire [UNITS-1:0] u;
      reg [UNITS-1:0] run;
      wire unused = ^{run, offset_i};

      ibfec_polar_transform #(.LENGTH(UNITS)) u_transform (.bits_i(word), .bits_o(u));

      // The longest shift comes first, so that each later one needs fewer bits.
      integer position;
      always @* begin
        run = SYSTEMATIC != 0 ? word : u;
        for (position = LOG_UNITS - 1; position >= 0; position = position - 1) begin
          run = offset_i[position] ? run >> (1 << position) : run;
        end
      end

      for (lane = 0; lane < 1 << LOG_RUN; lane = lane + 1) begin : g_lane
        assign bits_o[lane*PATHS+path] = run[lane];
      end
    end
  endgenerate
endmodule

`default_nettype wire
