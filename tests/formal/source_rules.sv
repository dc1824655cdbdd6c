// Asserts what AXI4-Stream asks of a source: a beat that it offers stays until it is taken, and it
// offers none after a reset. The only assumption is a reset in the first cycle. Later resets may
// come at any time.
`default_nettype none

module source_rules #(
    parameter PAYLOAD_BITS = 1
) (
    input wire                    clk_i,
    input wire                    rst_ni,
    input wire                    valid_i,
    input wire                    ready_i,
    input wire [PAYLOAD_BITS-1:0] payload_i,
    // The first reset is over, so all properties must hold.
    output reg                    started_o = 1'b0
);
  reg was_reset, was_stalled;
  reg [PAYLOAD_BITS-1:0] offered;

  always @(posedge clk_i) begin
    started_o <= 1'b1;
    was_reset <= !rst_ni;
    was_stalled <= rst_ni && valid_i && !ready_i;
    offered <= payload_i;
  end

  always @* begin
    if (!started_o) assume (!rst_ni);
    if (started_o && was_reset) assert (!valid_i);
    if (started_o && was_stalled) assert (valid_i && payload_i == offered);
  end
endmodule
