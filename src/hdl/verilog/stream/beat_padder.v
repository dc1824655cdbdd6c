// Follows a frame's last bits with zeros, up to a whole number of beats. A core whose frames differ
// in length needs that, since its output port cannot know which bits are spare.
`default_nettype none

module ibfec_beat_padder #(
    // The most bits in an input word, which is no more than a beat has.
    parameter WORD_BITS = 4,
    parameter BEAT_BITS = 8,
    parameter TAG_BITS = 1,
    // What follows is derived. Do not set it.
    parameter IN_COUNT_BITS = bits_for(WORD_BITS),
    parameter COUNT_BITS = bits_for(BEAT_BITS)
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,

    input  wire [WORD_BITS-1:0]     bits_i,
    // While this is high, all bits are read as 0.
    input  wire                     blank_i,
    // The number of bits in this word, which must be at least 1.
    input  wire [IN_COUNT_BITS-1:0] count_i,
    input  wire                     valid_i,
    output wire                     ready_o,
    input  wire                     last_i,
    input  wire [TAG_BITS-1:0]      tag_i,

    output reg  [BEAT_BITS-1:0]     bits_o,
    output reg  [COUNT_BITS-1:0]    count_o,
    output reg                      valid_o,
    input  wire                     ready_i,
    output wire                     last_o,
    output reg  [TAG_BITS-1:0]      tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  // The number of bits that the newest beat still lacks, after the word on the output.
  reg [COUNT_BITS-1:0] lacking_q;
  reg ends_q;

  wire [COUNT_BITS:0] count = {{(COUNT_BITS + 1 - IN_COUNT_BITS) {1'b0}}, count_i};
  wire [COUNT_BITS:0] rest = {1'b0, lacking_q} - count;
  wire output_free = !valid_o || ready_i;
  wire pads = ends_q && lacking_q != 0;
  assign ready_o = output_free && !pads;
  assign last_o = ends_q && !pads;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_o <= 1'b0;
      lacking_q <= 0;
      ends_q <= 1'b0;
    end else if (output_free) begin
      valid_o <= pads || valid_i;
      if (pads) begin
        lacking_q <= 0;
      end else if (valid_i) begin
        lacking_q <= rest[COUNT_BITS-1:0] + (rest[COUNT_BITS] ? BEAT_BITS[COUNT_BITS-1:0] : 0);
        ends_q <= last_i;
      end
    end
    if (output_free) begin
      bits_o <= 0;
      if (!pads && !blank_i) bits_o[WORD_BITS-1:0] <= bits_i;
      count_o <= pads ? lacking_q : count[COUNT_BITS-1:0];
      if (!pads) tag_o <= tag_i;
    end
  end
endmodule

`default_nettype wire
