// Adds up the checks on words of hard decisions, one edge in each cycle. It reports two cycles
// after a row's last edge.
`default_nettype none

module ibfec_layered_syndrome #(
    parameter LANES = 4,
    // Bit s - 1 is set for each number s of lanes that a code uses.
    parameter [LANES-1:0] SIZES = 1 << (LANES - 1),
    parameter SHIFT_BITS = 2
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    input  wire [SHIFT_BITS-1:0] last_lane_i,

    input  wire                  valid_i,
    input  wire                  last_i,
    input  wire [LANES-1:0]      decisions_i,

    output reg                   failed_o
);
  reg [LANES-1:0] spare_d, spare_q, syndrome_q;
  reg row_end_q, first_q;

  // Lanes are spare from one of the sizes up, so all lanes between two sizes share their logic.
  integer lane;
  always @* begin
    spare_d[0] = 1'b0;
    for (lane = 1; lane < LANES; lane = lane + 1) begin
      spare_d[lane] =
          spare_d[lane-1] || SIZES[lane-1] && last_lane_i == lane[SHIFT_BITS-1:0] - 1'b1;
    end
  end

  always @(posedge clk_i) begin
    spare_q <= spare_d;
    if (!rst_ni) first_q <= 1'b1;
    else if (valid_i) first_q <= last_i;
    if (valid_i) syndrome_q <= (first_q ? decisions_i : syndrome_q ^ decisions_i) & ~spare_q;
    row_end_q <= rst_ni && valid_i && last_i;
    failed_o <= rst_ni && row_end_q && |syndrome_q;
  end
endmodule

`default_nettype wire
