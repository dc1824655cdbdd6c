// Holds a message and a bit for each position of each level, and the channel's messages for two
// frames. A sweep's messages replace those that opposed them, so one place serves both directions.
//
// A step's blocks lie between two words of an upper level and the same two of the level below. Where
// a block's two positions are less than two words apart, the lower level is stored shuffled. That
// puts the next stage's pairs a word apart again, so no stage needs wiring of its own.
`default_nettype none

module ibfec_bp_levels #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    // At least 2, and enough to count to LOG_N.
    parameter STAGE_BITS = 3
) (
    input  wire                           clk_i,
    input  wire                           load_i,
    input  wire                           load_slot_i,
    input  wire [LOG_N-LOG_UNITS-1:0]     load_word_i,
    input  wire [(CHANNEL_BITS<<LOG_UNITS)-1:0] load_messages_i,

    // The data comes a cycle later, with the blocks' second positions above their first.
    input  wire                           slot_i,
    input  wire [2:0]                     phase_i,
    input  wire [STAGE_BITS-1:0]          stage_i,
    input  wire [2*(LOG_N-LOG_UNITS)-1:0] words_i,
    output wire [(2*BITS<<LOG_UNITS)-1:0] upper_o,
    output wire [(2*BITS<<LOG_UNITS)-1:0] lower_o,
    output wire [(2<<LOG_UNITS)-1:0]      lower_bits_o,

    // To a stage's lower level, or to its upper one.
    input  wire                           write_lower_i,
    input  wire                           write_upper_i,
    input  wire [STAGE_BITS-1:0]          write_stage_i,
    input  wire [2*(LOG_N-LOG_UNITS)-1:0] write_words_i,
    input  wire [(2*BITS<<LOG_UNITS)-1:0] write_messages_i,
    input  wire [(2<<LOG_UNITS)-1:0]      write_bits_i,
    // Those bits, in the order in which they are stored.
    output wire [(2<<LOG_UNITS)-1:0]      stored_bits_o
);
  localparam UNITS = 1 << LOG_UNITS, WORD_BITS = LOG_N - LOG_UNITS, HALF = UNITS * BITS;
  localparam WIDTH = HALF + UNITS, TOP = LOG_N - 1;
  // Each memory holds every other level below the channel's.
  localparam ROW_BITS = LOG_N > 8 ? 3 : LOG_N > 4 ? 2 : 1;

  reg is_odd_q, is_top_q, is_shuffled_q;
  always @(posedge clk_i) begin
    is_odd_q <= stage_i[0];
    is_top_q <= stage_i == TOP[STAGE_BITS-1:0];
    is_shuffled_q <= stage_i <= LOG_UNITS[STAGE_BITS-1:0];
  end

  wire shuffles = write_lower_i && write_stage_i <= LOG_UNITS[STAGE_BITS-1:0];
  wire [2*HALF-1:0] channel, shuffled, unshuffled;
  wire [2*UNITS-1:0] shuffled_bits, unshuffled_bits;
  wire [2*HALF-1:0] stored = shuffles ? shuffled : write_messages_i;
  assign stored_bits_o = shuffles ? shuffled_bits : write_bits_i;

  ibfec_shuffle #(.ITEMS(UNITS), .BITS(BITS)) u_shuffle (.items_i(write_messages_i), .items_o(shuffled));
  ibfec_shuffle #(.ITEMS(UNITS), .BITS(1)) u_shuffle_bits (.items_i(write_bits_i), .items_o(shuffled_bits));

  wire [2*UNITS*CHANNEL_BITS-1:0] received;
  ibfec_pair_memory #(
      .WIDTH(UNITS * CHANNEL_BITS), .ROW_BITS(1), .WORD_BITS(WORD_BITS)
  ) u_channel (
      .clk_i(clk_i), .write_i({1'b0, load_i}), .write_row_i(load_slot_i),
      .write_words_i({2{load_word_i}}), .write_data_i({2{load_messages_i}}),
      .read_row_i(slot_i), .read_words_i(words_i), .read_data_o(received)
  );

  ibfec_bp_relabel #(.LANES(2 * UNITS)) u_relabel (
      .phase_i(phase_i), .messages_i(received), .messages_o(channel)
  );

  genvar odd;
  generate
    for (odd = 0; odd < 2; odd = odd + 1) begin : g_levels
      // Of a stage's two levels, the one of this parity.
      wire [STAGE_BITS-1:0] level = odd == 1 ? stage_i : stage_i + 1'b1;
      wire [STAGE_BITS-1:0] write_level = odd == 1 ? write_stage_i : write_stage_i + 1'b1;
      wire write = write_stage_i[0] == (odd == 1) ? write_lower_i : write_upper_i;
      wire unused = ^{level, write_level};
      wire [2*HALF-1:0] messages;
      wire [2*UNITS-1:0] bits;

      ibfec_pair_memory #(
          .WIDTH(WIDTH), .ROW_BITS(ROW_BITS), .WORD_BITS(WORD_BITS)
      ) u_ram (
          .clk_i(clk_i), .write_i({2{write}}), .write_row_i(write_level[1+:ROW_BITS]),
          .write_words_i(write_words_i),
          .write_data_i({
            stored_bits_o[UNITS+:UNITS], stored[HALF+:HALF], stored_bits_o[0+:UNITS], stored[0+:HALF]
          }),
          .read_row_i(level[1+:ROW_BITS]), .read_words_i(words_i),
          .read_data_o({bits[UNITS+:UNITS], messages[HALF+:HALF], bits[0+:UNITS], messages[0+:HALF]})
      );
    end
  endgenerate

  wire [2*HALF-1:0] lower = is_odd_q ? g_levels[1].messages : g_levels[0].messages;
  wire [2*UNITS-1:0] lower_bits = is_odd_q ? g_levels[1].bits : g_levels[0].bits;

  ibfec_shuffle #(.ITEMS(UNITS), .BITS(BITS), .INVERSE(1)) u_unshuffle (
      .items_i(lower), .items_o(unshuffled)
  );
  ibfec_shuffle #(.ITEMS(UNITS), .BITS(1), .INVERSE(1)) u_unshuffle_bits (
      .items_i(lower_bits), .items_o(unshuffled_bits)
  );

  assign upper_o = is_top_q ? channel : is_odd_q ? g_levels[0].messages : g_levels[1].messages;
  assign {lower_o, lower_bits_o} = is_shuffled_q ? {unshuffled, unshuffled_bits} : {lower, lower_bits};
endmodule

`default_nettype wire
