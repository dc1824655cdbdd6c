// The channel messages of the frames that wait or are being decoded, which are the root of the
// polar tree. It gives each unit a message from the frame's first half, and one from its second.
`default_nettype none

module ibfec_polar_channel_memory #(
    parameter UNITS = 4,
    parameter FRAMES = 1,
    // The width of a word's index within its frame.
    parameter INDEX_BITS = 5,
    parameter CHANNEL_BITS = 4,
    // The width of a unit's inputs, to which the messages are extended.
    parameter UNIT_BITS = 4
) (
    input  wire                          clk_i,

    input  wire                          load_i,
    input  wire [FRAMES-1:0]             load_slot_i,
    input  wire [INDEX_BITS-1:0]         load_index_i,
    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,

    // While this is low, the pairs are zero.
    input  wire                          read_s0_i,
    input  wire [FRAMES-1:0]             slot_s0_i,
    input  wire [INDEX_BITS-1:0]         index_s0_i,
    // The units' second inputs are above their first.
    output wire [2*UNITS*UNIT_BITS-1:0]  pairs_s2_o
);
  localparam BITS = INDEX_BITS + FRAMES;

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [UNITS*CHANNEL_BITS-1:0] messages_s2;

      // The top bit of an index tells the frame's two halves apart. Steps count words backwards.
      ibfec_polar_bank #(
          .WIDTH(UNITS * CHANNEL_BITS), .INDEX_BITS(BITS), .ADDRESS_BITS(BITS - 1)
      ) u_ram (
          .clk_i(clk_i), .write_i(load_i && load_index_i[INDEX_BITS-1] == (half == 1)),
          .write_turn_i(1'b0), .write_address_i({~load_index_i, load_slot_i}),
          .write_data_i(messages_i), .turn_s0_i(1'b0), .address_s0_i({index_s0_i, slot_s0_i}),
          .read_s0_i(read_s0_i), .data_s2_o(messages_s2)
      );

      ibfec_widen #(.LANES(UNITS), .IN_BITS(CHANNEL_BITS), .OUT_BITS(UNIT_BITS)) u_widen (
          .messages_i(messages_s2), .messages_o(pairs_s2_o[half*UNITS*UNIT_BITS+:UNITS*UNIT_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
