// Adds up 2^LOG_LANES numbers. The sum has a bit more for each level, so it never overflows.
`default_nettype none

module ibfec_adder_tree #(
    parameter LOG_LANES = 2,
    parameter BITS = 4,
    // With 1, the numbers are in two's complement.
    parameter SIGNED = 0,
    // With 1, a register follows every second level, except the last level.
    parameter PIPELINED = 0
) (
    input  wire                         clk_i,
    input  wire [(BITS<<LOG_LANES)-1:0] terms_i,
    output wire [BITS+LOG_LANES-1:0]    sum_o
);
  genvar level;
  generate
    for (level = 0; level <= LOG_LANES; level = level + 1) begin : g_adders
      localparam COUNT = 1 << LOG_LANES - level;
      localparam WIDTH = BITS + level;
      wire [COUNT*WIDTH-1:0] sums;

      if (level == 0) begin : g_terms
        assign sums = terms_i;
      end else begin : g_sums
        wire [2*COUNT*(WIDTH-1)-1:0] terms = g_adders[level-1].sums;
        reg [WIDTH-2:0] first, second;
        reg [COUNT*WIDTH-1:0] sums_d;
        integer lane;
        always @* begin
          for (lane = 0; lane < COUNT; lane = lane + 1) begin
            {second, first} = terms[2*lane*(WIDTH-1)+:2*(WIDTH-1)];
            sums_d[lane*WIDTH+:WIDTH] =
                {SIGNED != 0 && first[WIDTH-2], first} + {SIGNED != 0 && second[WIDTH-2], second};
          end
        end

        if (PIPELINED != 0 && level % 2 == 0 && level < LOG_LANES) begin : g_register
          reg [COUNT*WIDTH-1:0] sums_q;
          always @(posedge clk_i) sums_q <= sums_d;
          assign sums = sums_q;
        end else begin : g_wire
          assign sums = sums_d;
        end
      end
    end
  endgenerate

  wire unused = clk_i;
  assign sum_o = g_adders[LOG_LANES].sums;
endmodule

`default_nettype wire
