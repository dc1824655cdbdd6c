// Steps a frame through its phases: variables, then checks, until the checks hold or time is up.
// Iteration 0 is only the variables' phase that makes the first messages.
`default_nettype none

module ibfec_ldpc_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    // Of the table ROM.
    parameter LAST_ROW = 10,
    parameter ROW_BITS = 4
) (
    input  wire                clk_i,
    input  wire                rst_ni,

    // Starts a frame, if idle. A limit of 0 is the design's.
    input  wire                start_i,
    input  wire [7:0]          limit_i,
    // Ends a phase. After the checks', holds_i says whether the decisions satisfy them all.
    input  wire                step_i,
    input  wire                holds_i,
    // The result has left.
    input  wire                release_i,

    output wire                idle_o,
    output wire                variables_o,
    output wire                checks_o,
    output wire                done_o,
    // The row that the next cycle needs.
    output wire [ROW_BITS-1:0] row_o,
    output reg  [7:0]          iterations_o,
    output reg                 holds_o
);
  localparam [1:0] IDLE = 2'd0, VARIABLES = 2'd1, CHECKS = 2'd2, DONE = 2'd3;

  reg [1:0] state_q;
  reg [7:0] limit_q;
  reg [ROW_BITS-1:0] row_q;

  assign {idle_o, variables_o} = {state_q == IDLE, state_q == VARIABLES};
  assign {checks_o, done_o} = {state_q == CHECKS, state_q == DONE};

  wire is_spent = iterations_o == ITERATIONS[7:0] || iterations_o == limit_q;
  wire stops = iterations_o != 8'd0 && (is_spent || EARLY_STOP != 0 && holds_i);
  wire ends_iteration = checks_o && step_i;
  wire repeats = ends_iteration && !stops;
  // The row moves on even if the frame stops, which keeps the syndrome off the path to the ROM.
  assign row_o = idle_o ? 0 : ends_iteration && row_q != LAST_ROW[ROW_BITS-1:0] ? row_q + 1'b1 : row_q;

  always @(posedge clk_i) begin
    if (!rst_ni || done_o && release_i) state_q <= IDLE;
    else if (idle_o && start_i || repeats) state_q <= VARIABLES;
    else if (variables_o && step_i) state_q <= CHECKS;
    else if (ends_iteration) state_q <= DONE;

    row_q <= row_o;
    if (idle_o) {limit_q, iterations_o} <= {limit_i, 8'd0};
    else if (repeats) iterations_o <= iterations_o + 8'd1;
    if (checks_o) holds_o <= holds_i;
  end
endmodule

`default_nettype wire
