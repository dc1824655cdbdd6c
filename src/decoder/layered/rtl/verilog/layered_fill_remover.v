// Drops the decisions on virtual fill, which start each result. The words that hold them are full,
// and none is the result's last.
`default_nettype none

module ibfec_layered_fill_remover #(
    parameter GROUP = 2,
    parameter FILL = 3,
    parameter COUNT_BITS = 2
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [GROUP-1:0]      bits_i,
    input  wire [COUNT_BITS-1:0] count_i,
    input  wire                  valid_i,
    input  wire                  last_i,

    // A word passes, or is dropped, when ready_i is high.
    output wire [GROUP-1:0]      bits_o,
    output wire [COUNT_BITS-1:0] count_o,
    output wire                  valid_o,
    input  wire                  ready_i
);
  // The fill is this many whole words, and this many bits of the next.
  localparam WHOLE_WORDS = FILL / GROUP, CUT = FILL % GROUP, KEPT = GROUP - CUT;

  // This has a bit for each of those words that is still to come.
  reg [WHOLE_WORDS:0] to_come_q;

  always @(posedge clk_i) begin
    if (!rst_ni || valid_i && ready_i && last_i) to_come_q <= {(WHOLE_WORDS + 1) {1'b1}};
    else if (valid_i && ready_i) to_come_q <= to_come_q >> 1;
  end

  assign valid_o = valid_i && to_come_q >> 1 == 0;
  assign bits_o = to_come_q[0] ? bits_i >> CUT : bits_i;
  assign count_o = to_come_q[0] ? KEPT[COUNT_BITS-1:0] : count_i;
endmodule

`default_nettype wire
