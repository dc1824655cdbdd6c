// Steps a frame through its iterations, until its syndrome is zero or it reaches its limit.
//
// A pass over the variable nodes and one over the check nodes take turns. The first pass over the
// variable nodes only makes the first v2c messages, and counts as iteration 0.
`default_nettype none

module ibfec_flooding_control #(
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    // The number of words in ibfec_flooding_tables. The last serves all later iterations.
    parameter TABLES = 11,
    // What follows is derived. Do not set it.
    parameter ADDRESS_BITS = bits_for(TABLES - 1)
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,

    // This starts a frame if the decoder is idle. A limit of 0 means ITERATIONS.
    input  wire                    start_i,
    input  wire [7:0]              limit_i,
    // A pass ends. After one over the check nodes, syndrome_zero_i is its result.
    input  wire                    pass_end_i,
    input  wire                    syndrome_zero_i,
    // The decoded frame has left.
    input  wire                    release_i,

    output wire                    idle_o,
    output wire                    variable_pass_o,
    output wire                    check_pass_o,
    output wire                    done_o,
    // The address of the tables that the next cycle needs.
    output wire [ADDRESS_BITS-1:0] table_address_o,
    output reg  [7:0]              iterations_o,
    output reg                     syndrome_zero_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam LAST_TABLE = TABLES - 1;
  localparam [1:0] IDLE = 2'd0, VARIABLES = 2'd1, CHECKS = 2'd2, DONE = 2'd3;

  reg [1:0] state_q;
  reg [7:0] limit_q;
  reg [ADDRESS_BITS-1:0] table_address_q;

  assign idle_o = state_q == IDLE;
  assign variable_pass_o = state_q == VARIABLES;
  assign check_pass_o = state_q == CHECKS;
  assign done_o = state_q == DONE;

  wire last_iteration = iterations_o == ITERATIONS[7:0] || iterations_o == limit_q;
  wire stop = iterations_o != 8'd0 && (last_iteration || EARLY_STOP != 0 && syndrome_zero_i);
  wire iteration_end = check_pass_o && pass_end_i;
  wire next_iteration = iteration_end && !stop;
  // The address moves on even if the frame stops, which keeps the syndrome off the path to the ROM.
  wire next_table = iteration_end && table_address_q != LAST_TABLE[ADDRESS_BITS-1:0];
  assign table_address_o = idle_o ? 0 : next_table ? table_address_q + 1'b1 : table_address_q;

  always @(posedge clk_i) begin
    if (!rst_ni || done_o && release_i) state_q <= IDLE;
    else if (idle_o && start_i || next_iteration) state_q <= VARIABLES;
    else if (variable_pass_o && pass_end_i) state_q <= CHECKS;
    else if (iteration_end) state_q <= DONE;

    table_address_q <= table_address_o;
    if (idle_o) begin
      limit_q <= limit_i;
      iterations_o <= 8'd0;
    end else if (next_iteration) begin
      iterations_o <= iterations_o + 8'd1;
    end
    if (check_pass_o) syndrome_zero_o <= syndrome_zero_i;
  end
endmodule

`default_nettype wire
