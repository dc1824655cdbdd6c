// Sends on the run of information bits that a step names, for all paths at once: `count` bits of a
// decoded word, after the first `skip`.
//
// A single path can send each leaf as it is decided. Here no bit is final before the frame ends, so
// a run may start anywhere in a word, and each path needs a shifter.
`default_nettype none

module ibfec_scl_emitter #(
    parameter LOG_UNITS = 2,
    parameter PATHS = 4,
    // The longest run has 2^LOG_RUN bits.
    parameter LOG_RUN = 2,
    parameter SYSTEMATIC = 0,
    parameter TAG_BITS = 1
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          enable_i,
    input  wire                          valid_i,
    input  wire [LOG_UNITS:0]            skip_i,
    input  wire [LOG_UNITS:0]            count_i,
    input  wire                          last_i,
    input  wire [TAG_BITS-1:0]           tag_i,
    input  wire [(PATHS<<LOG_UNITS)-1:0] words_i,

    output reg                           valid_o,
    // Bit i of path p is at i * PATHS + p.
    output reg  [(PATHS<<LOG_RUN)-1:0]   bits_o,
    output reg  [LOG_RUN:0]              count_o,
    output reg                           last_o,
    output reg  [TAG_BITS-1:0]           tag_o
);
  localparam UNITS = 1 << LOG_UNITS;

  reg valid_q, last_q;
  reg [LOG_UNITS:0] skip_q;
  reg [LOG_RUN:0] count_q;
  reg [TAG_BITS-1:0] tag_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      valid_o <= 1'b0;
    end else if (enable_i) begin
      valid_q <= valid_i && count_i != 0;
      valid_o <= valid_q;
    end
    if (enable_i) begin
      skip_q <= skip_i;
      count_q <= count_i[LOG_RUN:0];
      last_q <= last_i;
      tag_q <= tag_i;

      count_o <= count_q;
      last_o <= last_q;
      tag_o <= tag_q;
    end
  end

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      reg [UNITS-1:0] word_q, run;
      wire [UNITS-1:0] u;
      wire unused = ^{run, skip_q};

      ibfec_polar_transform #(.LENGTH(UNITS)) u_transform (.bits_i(word_q), .bits_o(u));

      // The longest shift comes first, so that each later one needs fewer bits.
      integer position, lane;
      always @* begin
        run = SYSTEMATIC != 0 ? word_q : u;
        for (position = LOG_UNITS - 1; position >= 0; position = position - 1) begin
          run = skip_q[position] ? run >> (1 << position) : run;
        end
      end

      always @(posedge clk_i) begin
        if (enable_i) begin
          word_q <= words_i[path*UNITS+:UNITS];
          for (lane = 0; lane < 1 << LOG_RUN; lane = lane + 1) bits_o[lane*PATHS+path] <= run[lane];
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
