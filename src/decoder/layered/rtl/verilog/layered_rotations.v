// Remembers how each word is rotated, and gives the shifts that bring it to an edge's rotation.
//
// A word stays rotated as its last edge left it, so one shifter serves, and none rotates it back.
// The decisions of a pass stay as that pass left them.
`default_nettype none

module ibfec_layered_rotations #(
    parameter WORDS = 16,
    parameter WORD_BITS = 4,
    parameter SHIFT_BITS = 3
) (
    input  wire                  clk_i,
    input  wire [SHIFT_BITS-1:0] last_lane_i,

    input  wire [WORD_BITS-1:0]  word_s0_i,
    input  wire [SHIFT_BITS-1:0] rotation_s0_i,
    // The word will be written back in this rotation. The next step must not have the same word.
    input  wire                  rewrites_s0_i,
    input  wire                  first_use_s0_i,
    // The word comes from the channel, and so is not rotated.
    input  wire                  from_channel_s0_i,

    output reg  [SHIFT_BITS-1:0] posterior_shift_s3_o,
    output reg  [SHIFT_BITS-1:0] decision_shift_s4_o
);
  reg rewrites_s1, first_use_s1, from_channel_s1;
  reg [WORD_BITS-1:0] word_s1;
  reg [SHIFT_BITS-1:0] rotation_s1, rotation_s2, posteriors_s2, decisions_s2, decision_shift_s3;
  wire [SHIFT_BITS-1:0] posteriors_s1, stored_decisions_s1;
  wire [SHIFT_BITS-1:0] decisions_s1 = first_use_s1 ? posteriors_s1 : stored_decisions_s1;

  ibfec_ram #(.WIDTH(2 * SHIFT_BITS), .ADDRESS_BITS(WORD_BITS), .WORDS(WORDS)) u_rotations (
      .clk_i(clk_i),
      .write_i(rewrites_s1), .write_address_i(word_s1), .write_data_i({decisions_s1, rotation_s1}),
      .read_i(1'b1), .read_address_i(word_s0_i), .read_data_o({stored_decisions_s1, posteriors_s1})
  );

  function [SHIFT_BITS-1:0] shift(input [SHIFT_BITS-1:0] from, input [SHIFT_BITS-1:0] to);
    reg [SHIFT_BITS:0] difference;
    begin
      difference = {1'b0, to} - {1'b0, from};
      shift = difference[SHIFT_BITS-1:0] + (difference[SHIFT_BITS] ? last_lane_i + 1'b1 : 0);
    end
  endfunction

  always @(posedge clk_i) begin
    rewrites_s1 <= rewrites_s0_i;
    first_use_s1 <= first_use_s0_i;
    from_channel_s1 <= from_channel_s0_i;
    word_s1 <= word_s0_i;
    rotation_s1 <= rotation_s0_i;

    rotation_s2 <= rotation_s1;
    posteriors_s2 <= from_channel_s1 ? 0 : posteriors_s1;
    decisions_s2 <= decisions_s1;

    posterior_shift_s3_o <= shift(posteriors_s2, rotation_s2);
    decision_shift_s3 <= shift(decisions_s2, rotation_s2);
    decision_shift_s4_o <= decision_shift_s3;
  end
endmodule

`default_nettype wire
