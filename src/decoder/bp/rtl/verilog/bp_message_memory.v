// The message memory of the factor graph. Stage s of the graph lies between its lower level s,
// toward u, and its upper level s + 1, toward the channel.
//
// It holds a message and a bit for each position of each level, and the channel messages of two
// frames. A sweep's messages replace those that opposed them, so one entry serves both directions.
//
// A step's blocks lie between two words of an upper level and the same two of the level below.
// Where a block's two positions are less than two words apart, the lower level is stored shuffled.
// That puts the next stage's pairs a word apart again, so no stage needs wiring of its own.
`default_nettype none

module ibfec_bp_message_memory #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    // What follows is derived. Do not set it.
    parameter STAGE_BITS = bits_for(LOG_N)
) (
    input  wire                                 clk_i,

    input  wire                                 load_i,
    input  wire                                 load_slot_i,
    input  wire [LOG_N-LOG_UNITS-1:0]           load_index_i,
    input  wire [(CHANNEL_BITS<<LOG_UNITS)-1:0] load_messages_i,

    // The data comes a cycle later, with the blocks' second positions above their first.
    input  wire                                 slot_i,
    input  wire [2:0]                           phase_i,
    input  wire [STAGE_BITS-1:0]                stage_i,
    input  wire [2*(LOG_N-LOG_UNITS)-1:0]       indices_i,
    output wire [(2*BITS<<LOG_UNITS)-1:0]       upper_o,
    output wire [(2*BITS<<LOG_UNITS)-1:0]       lower_o,
    output wire [(2<<LOG_UNITS)-1:0]            lower_bits_o,

    // A write goes to its stage's lower level, or to its upper one.
    input  wire                                 write_lower_i,
    input  wire                                 write_upper_i,
    input  wire [STAGE_BITS-1:0]                write_stage_i,
    input  wire [2*(LOG_N-LOG_UNITS)-1:0]       write_indices_i,
    input  wire [(2*BITS<<LOG_UNITS)-1:0]       write_messages_i,
    input  wire [(2<<LOG_UNITS)-1:0]            write_bits_i,
    // These are write_bits_i in the order in which they are stored.
    output wire [(2<<LOG_UNITS)-1:0]            stored_bits_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam HALF = UNITS * BITS;
  localparam WIDTH = HALF + UNITS;
  localparam TOP_STAGE = LOG_N - 1;
  // Each of the two memories has a row for every other level below the channel's.
  localparam ROW_BITS = bits_for(TOP_STAGE / 2);

  reg is_odd_q, is_top_q, is_shuffled_q;
  always @(posedge clk_i) begin
    is_odd_q <= stage_i[0];
    is_top_q <= stage_i == TOP_STAGE[STAGE_BITS-1:0];
    is_shuffled_q <= stage_i <= LOG_UNITS[STAGE_BITS-1:0];
  end

  wire shuffles = write_lower_i && write_stage_i <= LOG_UNITS[STAGE_BITS-1:0];
  wire [2*HALF-1:0] channel, shuffled, unshuffled;
  wire [2*UNITS-1:0] shuffled_bits, unshuffled_bits;
  wire [2*HALF-1:0] stored = shuffles ? shuffled : write_messages_i;
  assign stored_bits_o = shuffles ? shuffled_bits : write_bits_i;

  ibfec_shuffle #(.ITEMS(UNITS), .BITS(BITS)) u_shuffle (
      .items_i(write_messages_i), .items_o(shuffled)
  );
  ibfec_shuffle #(.ITEMS(UNITS), .BITS(1)) u_shuffle_bits (
      .items_i(write_bits_i), .items_o(shuffled_bits)
  );

  wire [2*UNITS*CHANNEL_BITS-1:0] received;
  ibfec_pair_memory #(
      .WIDTH(UNITS * CHANNEL_BITS), .ROW_BITS(1), .INDEX_BITS(INDEX_BITS)
  ) u_channel (
      .clk_i(clk_i), .write_i({1'b0, load_i}), .write_row_i(load_slot_i),
      .write_indices_i({2{load_index_i}}), .write_data_i({2{load_messages_i}}),
      .read_row_i(slot_i), .read_indices_i(indices_i), .read_data_o(received)
  );

  ibfec_bp_relabel #(.LANES(2 * UNITS)) u_relabel (
      .phase_i(phase_i), .messages_i(received), .messages_o(channel)
  );

  genvar odd;
  generate
    for (odd = 0; odd < 2; odd = odd + 1) begin : g_levels
      // Half of the level is its row. One of a stage's two levels has this memory's parity.
      wire [STAGE_BITS-1:0] level = odd == 1 ? stage_i : stage_i + 1'b1;
      wire [STAGE_BITS-1:0] write_level = odd == 1 ? write_stage_i : write_stage_i + 1'b1;
      wire write = write_stage_i[0] == (odd == 1) ? write_lower_i : write_upper_i;
      wire unused = ^{level, write_level};
      wire [2*HALF-1:0] messages;
      wire [2*UNITS-1:0] bits;

      ibfec_pair_memory #(
          .WIDTH(WIDTH), .ROW_BITS(ROW_BITS), .INDEX_BITS(INDEX_BITS)
      ) u_ram (
          .clk_i(clk_i), .write_i({2{write}}), .write_row_i(write_level[1+:ROW_BITS]),
          .write_indices_i(write_indices_i),
          .write_data_i({
            stored_bits_o[UNITS+:UNITS], stored[HALF+:HALF],
            stored_bits_o[0+:UNITS], stored[0+:HALF]
          }),
          .read_row_i(level[1+:ROW_BITS]), .read_indices_i(indices_i),
          .read_data_o({
            bits[UNITS+:UNITS], messages[HALF+:HALF], bits[0+:UNITS], messages[0+:HALF]
          })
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
  assign lower_o = is_shuffled_q ? unshuffled : lower;
  assign lower_bits_o = is_shuffled_q ? unshuffled_bits : lower_bits;
endmodule

`default_nettype wire
