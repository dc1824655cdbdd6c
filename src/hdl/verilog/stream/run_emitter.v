// Holds a frame's decisions, and on request sends the runs of them that are the message.
`default_nettype none

module ibfec_run_emitter #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter COUNT_BITS = 3,
    parameter WORD_BITS = 4,
    parameter RUN_BITS = 2
) (
    input  wire                  clk_i,

    input  wire                  write_i,
    input  wire [WORD_BITS-1:0]  word_i,
    input  wire [UNITS-1:0]      decisions_i,

    // High until the last run has been taken.
    input  wire                  send_i,
    output wire [UNITS-1:0]      bits_o,
    output reg  [COUNT_BITS-1:0] count_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output reg                   last_o
);
  reg [RUN_BITS-1:0] run_q;
  reg [UNIT_BITS-1:0] skip_q;
  reg [1:0] fetched_q;

  wire last;
  wire [WORD_BITS-1:0] word;
  wire [UNIT_BITS-1:0] skip;
  wire [COUNT_BITS-1:0] count;
  wire [UNITS-1:0] decisions;

  assign valid_o = send_i && fetched_q[1];
  assign bits_o  = decisions >> skip_q;
  wire enable = !valid_o || ready_i;

  // What is fetched past the last run is never sent.
  ibfec_message_runs u_runs (
      .clk_i(clk_i), .enable_i(enable), .address_i(run_q), .data_o({last, word, skip, count})
  );

  ibfec_ram #(
      .WIDTH(UNITS), .ADDRESS_BITS(WORD_BITS)
  ) u_decisions (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(word_i), .write_data_i(decisions_i),
      .read_i(enable), .read_address_i(word), .read_data_o(decisions)
  );

  always @(posedge clk_i) begin
    if (!send_i) {run_q, fetched_q} <= 0;
    else if (enable) {run_q, fetched_q} <= {run_q + 1'b1, fetched_q[0], 1'b1};
    if (enable) {last_o, skip_q, count_o} <= {last, skip, count};
  end
endmodule

`default_nettype wire
