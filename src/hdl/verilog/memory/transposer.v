// A block interleaver. It takes WORDS words of LANES items as one sequence, and then gives that
// sequence back in WORDS words of another order.
//
// With INTERLEAVE = 1 the sequence arrives in order, and output word w has its items w, w + WORDS,
// and so on. With INTERLEAVE = 0 it arrives like that, and leaves in order.
`default_nettype none

module ibfec_transposer #(
    parameter LANES = 4,
    parameter BITS = 1,
    parameter WORDS = 2,
    parameter INTERLEAVE = 1,
    parameter TAG_BITS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [LANES*BITS-1:0] items_i,
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output wire [LANES*BITS-1:0] items_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o,
    output wire [TAG_BITS-1:0]   tag_o
);
  localparam WIDTH = LANES * BITS;
  localparam LAST_WORD = WORDS - 1;

  generate
    if (WORDS == 1 || LANES == 1) begin : g_same_order
      wire unused = ^{clk_i, rst_ni, INTERLEAVE != 0};
      assign items_o = items_i;
      assign valid_o = valid_i;
      assign ready_o = ready_i;
      assign last_o = last_i;
      assign tag_o = tag_i;
    end else begin : g_buffer
      reg [WORDS*WIDTH-1:0] sequence_q, shifted_by_item;
      reg [WIDTH-1:0] interleaved;
      reg [15:0] word_q;
      reg sending_q, last_q;
      reg [TAG_BITS-1:0] tag_q;

      wire transfer = sending_q ? ready_i : valid_i;
      wire last_word = word_q == LAST_WORD[15:0];
      wire [WORDS*WIDTH-1:0] shifted_by_word = {items_i, sequence_q[WORDS*WIDTH-1:WIDTH]};

      assign items_o = INTERLEAVE != 0 ? interleaved : sequence_q[WIDTH-1:0];
      assign valid_o = sending_q;
      assign ready_o = !sending_q;
      assign last_o = last_q && last_word;
      assign tag_o = tag_q;

      // The sequence shifts by a word on the side that is in order, and by an item on the other.
      integer lane;
      always @* begin
        shifted_by_item = sequence_q >> BITS;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          shifted_by_item[(lane*WORDS+LAST_WORD)*BITS+:BITS] = items_i[lane*BITS+:BITS];
          interleaved[lane*BITS+:BITS] = sequence_q[lane*WORDS*BITS+:BITS];
        end
      end

      always @(posedge clk_i) begin
        if (!rst_ni) begin
          sending_q <= 1'b0;
          word_q <= 16'd0;
        end else if (transfer) begin
          if (last_word) sending_q <= !sending_q;
          word_q <= last_word ? 16'd0 : word_q + 16'd1;
        end
        if (transfer) begin
          sequence_q <= sending_q == (INTERLEAVE != 0) ? shifted_by_item : shifted_by_word;
        end
        if (!sending_q) begin
          last_q <= last_i;
          tag_q <= tag_i;
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
