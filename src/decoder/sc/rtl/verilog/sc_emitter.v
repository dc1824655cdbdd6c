// Sends on the bits that a step names: from u at the newest leaf, or from the finished codeword.
`default_nettype none

module ibfec_sc_emitter #(
    parameter LOG_UNITS = 2,
    parameter SYSTEMATIC = 0,
    parameter TAG_BITS = 1
) (
    input  wire                      clk_i,
    input  wire                      rst_ni,
    input  wire                      enable_i,

    input  wire                      valid_i,
    input  wire [LOG_UNITS:0]        skip_i,
    input  wire [LOG_UNITS:0]        count_i,
    input  wire                      last_i,
    input  wire [TAG_BITS-1:0]       tag_i,
    input  wire [(1<<LOG_UNITS)-1:0] sums_i,
    // A cycle later than the others.
    input  wire [(2<<LOG_UNITS)-1:1] leaf_i,

    output reg                       valid_o,
    output reg  [(1<<LOG_UNITS)-1:0] bits_o,
    output reg  [LOG_UNITS:0]        count_o,
    output reg                       last_o,
    output reg  [TAG_BITS-1:0]       tag_o
);
  localparam UNITS = 1 << LOG_UNITS;

  reg valid_q, last_q;
  reg [LOG_UNITS:0] skip_q, count_q;
  reg [TAG_BITS-1:0] tag_q;
  reg [UNITS-1:0] sums_q, codeword;
  wire [UNITS-1:0] u;

  // The zeros after a short leaf do not change the start of its transform.
  integer size, lane;
  always @* begin
    codeword = {UNITS{1'b0}};
    for (size = 1; size <= UNITS; size = 2 * size) begin
      for (lane = 0; lane < size; lane = lane + 1) codeword[lane] = codeword[lane] | leaf_i[size+lane];
    end
  end

  ibfec_polar_transform #(
      .LENGTH(UNITS)
  ) u_transform (
      .bits_i(codeword),
      .bits_o(u)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) {valid_o, valid_q} <= 2'b00;
    else if (enable_i) {valid_o, valid_q} <= {valid_q, valid_i && count_i != 0};
    if (enable_i) begin
      {skip_q, count_q, last_q, tag_q, sums_q} <= {skip_i, count_i, last_i, tag_i, sums_i};
      {count_o, last_o, tag_o} <= {count_q, last_q, tag_q};
      bits_o <= SYSTEMATIC != 0 ? sums_q >> skip_q : u >> skip_q[0];
    end
  end
endmodule

`default_nettype wire
