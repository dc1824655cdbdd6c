// Stores a frame's hard decisions, and on request sends the message bits among them.
//
// A run is a stretch of consecutive message bits within one word. ibfec_message_runs lists the
// runs, and one leaves in each cycle, in the low count_o bits of bits_o.
`default_nettype none

module ibfec_run_emitter #(
    // The number of decisions in one word.
    parameter LANES = 4,
    parameter WORDS = 16,
    parameter RUNS = 4,
    // What follows is derived. Do not set it.
    parameter ADDRESS_BITS = bits_for(WORDS - 1),
    parameter COUNT_BITS = bits_for(LANES)
) (
    input  wire                    clk_i,

    input  wire                    write_i,
    input  wire [ADDRESS_BITS-1:0] address_i,
    input  wire [LANES-1:0]        decisions_i,

    // send_i must stay high until the last run has been taken.
    input  wire                    send_i,
    output wire [LANES-1:0]        bits_o,
    output reg  [COUNT_BITS-1:0]   count_o,
    output wire                    valid_o,
    input  wire                    ready_i,
    output reg                     last_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam RUN_BITS = bits_for(RUNS - 1);
  localparam OFFSET_BITS = bits_for(LANES - 1);

  reg [RUN_BITS-1:0] run_q;
  reg [OFFSET_BITS-1:0] offset_q;
  // Bit 0 says that the ROM's output is valid, and bit 1 that the RAM's is.
  reg [1:0] fetched_q;

  wire last;
  wire [ADDRESS_BITS-1:0] word;
  wire [OFFSET_BITS-1:0] offset;
  wire [COUNT_BITS-1:0] count;
  wire [LANES-1:0] decisions;

  assign valid_o = send_i && fetched_q[1];
  assign bits_o = decisions >> offset_q;
  wire enable = !valid_o || ready_i;

  // What is fetched past the last run is never sent.
  ibfec_message_runs u_runs (
      .clk_i(clk_i), .enable_i(enable), .address_i(run_q), .data_o({last, word, offset, count})
  );

  ibfec_ram #(.WIDTH(LANES), .ADDRESS_BITS(ADDRESS_BITS)) u_decisions (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(address_i), .write_data_i(decisions_i),
      .read_i(enable), .read_address_i(word), .read_data_o(decisions)
  );

  always @(posedge clk_i) begin
    if (!send_i) begin
      run_q <= 0;
      fetched_q <= 2'b00;
    end else if (enable) begin
      run_q <= run_q + 1'b1;
      fetched_q <= {fetched_q[0], 1'b1};
    end
    if (enable) begin
      last_o <= last;
      offset_q <= offset;
      count_o <= count;
    end
  end
endmodule

`default_nettype wire
