// ibfec_stream_output is a queue of two beats, which clears spare bits and any early status.
`default_nettype none

module proof #(
    parameter WORD_BITS = 8,
    parameter LAST_WORD_BITS = 8,
    parameter INVARIANTS = 1
) (
    input wire clk_i, rst_ni, valid_i, last_i, ready_i,
    input wire [WORD_BITS-1:0] word_i,
    input wire [7:0] id_i,
    input wire [15:0] status_i
);
  localparam BEAT_BITS = WORD_BITS + 25;

  wire started, ready_o, valid_o, last_o;
  wire [WORD_BITS-1:0] word_o;
  wire [7:0] id_o;
  wire [15:0] status_o;
  wire [BEAT_BITS-1:0] given = {last_o, id_o, status_o, word_o};

  ibfec_stream_output #(.WORD_BITS(WORD_BITS), .LAST_WORD_BITS(LAST_WORD_BITS)) dut (.*);
  source_rules #(BEAT_BITS) rules (clk_i, rst_ni, valid_o, ready_i, given, started);

  wire [WORD_BITS-1:0] last_word = word_i[LAST_WORD_BITS-1:0];
  wire [BEAT_BITS-1:0] taken =
      last_i ? {1'b1, id_i, status_i, last_word} : {1'b0, id_i, 16'd0, word_i};
  wire push = valid_i && ready_o, pop = valid_o && ready_i;

  // The queue holds the beats that have been taken and not yet given.
  reg [1:0] held;
  reg [BEAT_BITS-1:0] oldest, newest;
  wire [1:0] left = held - pop;

  always @(posedge clk_i) begin
    held <= rst_ni ? left + push : 0;
    if (push) newest <= taken;
    if (left == 0) oldest <= taken;
    else if (pop) oldest <= newest;
  end

  always @* begin
    if (started) begin
      assert (held <= 2);
      assert (ready_o == (held < 2));
      assert (valid_o == (held > 0));
      assert (given == (valid_o ? oldest : 0));
    end
  end

  // Induction also needs to know what the hidden registers hold.
  (* hierconn *) wire [BEAT_BITS-1:0] \dut.skid_q ;
  always @* if (INVARIANTS && started && held == 2) assert (\dut.skid_q == newest);
endmodule
