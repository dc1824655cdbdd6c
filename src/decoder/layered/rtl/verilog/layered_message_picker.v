// Picks the message bits out of whole words of decisions, for a code that does not have them first.
// It takes a frame's words, and then sends its bits. The next frame must wait for those.
`default_nettype none

module ibfec_layered_message_picker #(
    // ibfec_run_emitter describes these.
    parameter LANES = 4,
    parameter WORDS = 16,
    parameter RUNS = 4,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(LANES)
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [LANES-1:0]      decisions_i,
    input  wire                  valid_i,
    input  wire                  last_i,

    output wire [LANES-1:0]      bits_o,
    output wire [COUNT_BITS-1:0] count_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  reg [bits_for(WORDS-1)-1:0] word_q;
  reg sending_q;

  always @(posedge clk_i) begin
    if (!rst_ni || sending_q) word_q <= 0;
    else if (valid_i) word_q <= word_q + 1'b1;
    sending_q <= rst_ni && (valid_i && last_i || sending_q && !(valid_o && ready_i && last_o));
  end

  ibfec_run_emitter #(.LANES(LANES), .WORDS(WORDS), .RUNS(RUNS)) u_runs (
      .clk_i(clk_i), .write_i(valid_i), .address_i(word_q), .decisions_i(decisions_i),
      .send_i(sending_q), .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i),
      .last_o(last_o)
  );
endmodule

`default_nettype wire
