// Counts a frame's iterations, until it has converged or time is up.
`default_nettype none

module ibfec_iteration_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1
) (
    input  wire       clk_i,
    input  wire       rst_ni,

    // Starts a frame, if idle. A limit of 0 is the design's.
    input  wire       start_i,
    input  wire [7:0] limit_i,
    // Ends an iteration.
    input  wire       step_i,
    input  wire       converged_i,
    // The result has left.
    input  wire       release_i,

    output wire       idle_o,
    output reg        running_o,
    output reg        done_o,
    // The running one included.
    output reg  [7:0] iterations_o
);
  reg [7:0] limit_q;

  assign idle_o = !running_o && !done_o;
  wire is_spent = iterations_o == ITERATIONS[7:0] || iterations_o == limit_q;
  wire stops = is_spent || EARLY_STOP != 0 && converged_i;

  always @(posedge clk_i) begin
    if (!rst_ni || done_o && release_i) {running_o, done_o} <= 2'b00;
    else if (idle_o && start_i) {running_o, done_o} <= 2'b10;
    else if (running_o && step_i && stops) {running_o, done_o} <= 2'b01;

    if (idle_o) {limit_q, iterations_o} <= {limit_i, 8'd1};
    else if (running_o && step_i && !stops) iterations_o <= iterations_o + 8'd1;
  end
endmodule

`default_nettype wire
