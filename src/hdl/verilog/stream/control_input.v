// The control port. It takes one word for each frame, and checks its k and n against its code's.
//
// The word is held while every register settles, so each of them has a cycle for its own step. A
// word that is not valid gives a frame with an n and a k of 1.
`default_nettype none

module ibfec_control_input #(
    parameter CODES = 2,
    // This is wide enough for the longest frame, and at most 16.
    parameter LENGTH_BITS = 11,
    // The cycles from taking a word until its frame may start. The lengths settle in 10.
    parameter CYCLES = 12,
    // What follows is derived. Do not set it.
    parameter CODE_BITS = bits_for(CODES - 1)
) (
    input  wire                   clk_i,
    input  wire                   rst_ni,

    // This is {n, k, code}.
    input  wire [47:0]            control_i,
    input  wire                   control_valid_i,
    output wire                   control_ready_o,

    // The code's message bits, those of them that are never sent, and its parity bits that can be.
    // They follow code_o by two cycles.
    output reg  [CODE_BITS-1:0]   code_o,
    input  wire [LENGTH_BITS-1:0] whole_k_i,
    input  wire [LENGTH_BITS-1:0] punctured_i,
    input  wire [LENGTH_BITS-1:0] whole_parity_i,

    // Bit c is set from c cycles after the word was taken, until done_i.
    output reg  [CYCLES:0]        age_o,
    input  wire                   done_i,
    output reg                    refused_o,
    output reg  [LENGTH_BITS-1:0] n_o,
    output reg  [LENGTH_BITS-1:0] k_o,
    // The number of message bits among the n.
    output reg  [LENGTH_BITS-1:0] message_sent_o,

    // The input port takes the frame's length once, and then waits for the next word's.
    output wire                   length_valid_o,
    input  wire                   length_ready_i
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  reg [15:0] asked_code_q, asked_k_q, asked_n_q;
  reg idle_q, length_taken_q;

  assign control_ready_o = idle_q;
  assign length_valid_o = age_o[CYCLES] && !length_taken_q;

  always @(posedge clk_i) begin
    idle_q <= rst_ni && !age_o[0] && !(idle_q && control_valid_i);
    age_o <= !rst_ni || done_i ? 0 : {age_o[CYCLES-1:0], age_o[0] || idle_q && control_valid_i};
    length_taken_q <= age_o[CYCLES] && (length_taken_q || length_ready_i);
    if (idle_q) {asked_n_q, asked_k_q, asked_code_q} <= control_i;
  end

  wire [LENGTH_BITS-1:0] asked_k = asked_k_q[LENGTH_BITS-1:0], asked_n = asked_n_q[LENGTH_BITS-1:0];
  wire is_known =
      asked_code_q >> CODE_BITS == 0 && {1'b0, asked_code_q[CODE_BITS-1:0]} < CODES[CODE_BITS:0];
  reg [LENGTH_BITS-1:0] k_q, message_q, longest_q, n_q;
  reg bad_fields_q, bad_k_q, bad_n_q;

  always @(posedge clk_i) begin
    code_o <= is_known ? asked_code_q[CODE_BITS-1:0] : 0;
    k_q <= asked_k == 0 ? whole_k_i : asked_k;
    message_q <= k_q - punctured_i;
    longest_q <= message_q + whole_parity_i;
    n_q <= asked_n == 0 ? longest_q : asked_n;

    bad_fields_q <= !is_known || asked_k_q >> LENGTH_BITS != 0 || asked_n_q >> LENGTH_BITS != 0;
    bad_k_q <= k_q <= punctured_i || k_q > whole_k_i;
    bad_n_q <= n_q < k_q || n_q > longest_q;
    refused_o <= bad_fields_q || bad_k_q || bad_n_q;

    n_o <= refused_o ? 1 : n_q;
    k_o <= refused_o ? 1 : k_q;
    message_sent_o <= refused_o ? 1 : message_q;
  end
endmodule

`default_nettype wire
