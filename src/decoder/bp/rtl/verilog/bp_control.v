// Counts a frame's iterations, and ends the frame once it has converged or reached its limit.
`default_nettype none

module ibfec_bp_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1
) (
    input  wire       clk_i,
    input  wire       rst_ni,

    // This starts a frame if the decoder is idle. A limit of 0 means ITERATIONS.
    input  wire       start_i,
    input  wire [7:0] limit_i,
    // An iteration ends, and converged_i is its result.
    input  wire       iteration_end_i,
    input  wire       converged_i,
    // The decoded frame has left.
    input  wire       release_i,

    output wire       idle_o,
    output reg        running_o,
    output reg        done_o,
    // This count includes the iteration that is running.
    output reg  [7:0] iterations_o
);
  reg [7:0] limit_q;

  assign idle_o = !running_o && !done_o;
  wire last_iteration = iterations_o == ITERATIONS[7:0] || iterations_o == limit_q;
  wire stop = last_iteration || EARLY_STOP != 0 && converged_i;

  always @(posedge clk_i) begin
    if (!rst_ni || done_o && release_i) begin
      running_o <= 1'b0;
      done_o <= 1'b0;
    end else if (idle_o && start_i) begin
      running_o <= 1'b1;
      done_o <= 1'b0;
    end else if (running_o && iteration_end_i && stop) begin
      running_o <= 1'b0;
      done_o <= 1'b1;
    end

    if (idle_o) begin
      limit_q <= limit_i;
      iterations_o <= 8'd1;
    end else if (running_o && iteration_end_i && !stop) begin
      iterations_o <= iterations_o + 8'd1;
    end
  end
endmodule

`default_nettype wire
