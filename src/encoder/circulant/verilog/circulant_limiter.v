// Passes on the first length_i bits of the words that come after a reset, and then no more.
`default_nettype none

module ibfec_circulant_limiter #(
    parameter LANES = 8,
    // This is wider than COUNT_BITS.
    parameter LENGTH_BITS = 8,
    parameter COUNT_BITS = 4
) (
    input  wire                   clk_i,
    input  wire                   rst_ni,
    input  wire [LENGTH_BITS-1:0] length_i,

    input  wire [LANES-1:0]       bits_i,
    input  wire [COUNT_BITS-1:0]  count_i,
    input  wire                   valid_i,
    output wire                   ready_o,

    output reg  [LANES-1:0]       bits_o,
    output reg  [COUNT_BITS-1:0]  count_o,
    output reg                    valid_o,
    input  wire                   ready_i,
    output reg                    last_o
);
  reg [LENGTH_BITS-1:0] left_q;

  wire is_last = left_q >> COUNT_BITS == 0 && left_q[COUNT_BITS-1:0] <= count_i;
  assign ready_o = !valid_o || ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      left_q <= length_i;
      valid_o <= 1'b0;
      last_o <= 1'b0;
    end else if (ready_o) begin
      if (valid_i) left_q <= left_q - {{(LENGTH_BITS - COUNT_BITS) {1'b0}}, count_i};
      valid_o <= valid_i && !last_o;
      last_o <= last_o || valid_i && is_last;
    end
    if (ready_o) begin
      bits_o <= bits_i;
      count_o <= is_last ? left_q[COUNT_BITS-1:0] : count_i;
    end
  end
endmodule

`default_nettype wire
