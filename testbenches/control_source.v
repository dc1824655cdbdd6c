// Offers control words to a switched core, in order. They wait in a queue, so that a word may come
// well before its frame's data, or after that has been offered.
`default_nettype none

module ibfec_control_source (
    input  wire        aclk,
    // This forgets all words.
    input  wire        clear_i,

    // A word is offered delay_i cycles after the one before it was taken.
    input  wire        push_i,
    input  wire [63:0] word_i,
    input  wire [15:0] delay_i,
    output wire        full_o,

    output reg  [63:0] tdata_o = 64'd0,
    output reg         tvalid_o = 1'b0,
    input  wire        tready_i
);
  reg [79:0] queue[0:3];
  reg [2:0] pushed = 3'd0, popped = 3'd0;
  reg [15:0] waited = 16'd0;

  wire [79:0] oldest = queue[popped[1:0]];
  wire pop = pushed != popped && waited >= oldest[79:64];
  assign full_o = pushed - popped == 3'd4;

  always @(posedge aclk) begin
    if (push_i) begin
      queue[pushed[1:0]] <= {delay_i, word_i};
      pushed <= pushed + 3'd1;
    end
    if (clear_i) begin
      popped <= pushed;
      tvalid_o <= 1'b0;
    end else if (!tvalid_o || tready_i) begin
      waited <= pop || pushed == popped ? 16'd0 : waited + 16'd1;
      if (pop) popped <= popped + 3'd1;
      tvalid_o <= pop;
      // While tvalid is low, tdata carries values that the core must not use.
      tdata_o <= pop ? oldest[63:0] : ~tdata_o;
    end
  end
endmodule

`default_nettype wire
