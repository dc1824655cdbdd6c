// The channel messages of two frames, which are the root of the polar tree. It gives each unit its
// pair of inputs: one from the frame's first half, and one from its second.
`default_nettype none

module ibfec_polar_channel_memory #(
    parameter UNITS = 4,
    // The width of a word's index within its frame.
    parameter INDEX_BITS = 5,
    parameter CHANNEL_BITS = 4,
    // The width of a unit's inputs, to which the messages are extended.
    parameter UNIT_BITS = 4
) (
    input  wire                          clk_i,
    input  wire                          enable_i,

    input  wire                          load_i,
    input  wire                          load_slot_i,
    input  wire [INDEX_BITS-1:0]         load_index_i,
    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,

    input  wire                          slot_s0_i,
    input  wire [INDEX_BITS-1:0]         index_s0_i,
    // The units' second inputs are above their first.
    output wire [2*UNITS*UNIT_BITS-1:0]  pairs_s1_o
);
  // The top bit of an index tells the frame's two halves apart.
  wire [INDEX_BITS:0] load_address = {load_index_i, load_slot_i};
  wire [INDEX_BITS:0] read_address = {index_s0_i, slot_s0_i};
  wire unused = read_address[INDEX_BITS];

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [UNITS*CHANNEL_BITS-1:0] messages;

      ibfec_ram #(.WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(INDEX_BITS)) u_ram (
          .clk_i(clk_i), .write_i(load_i && load_address[INDEX_BITS] == (half == 1)),
          .write_address_i(load_address[INDEX_BITS-1:0]), .write_data_i(messages_i),
          .read_i(enable_i), .read_address_i(read_address[INDEX_BITS-1:0]), .read_data_o(messages)
      );

      ibfec_widen #(.LANES(UNITS), .IN_BITS(CHANNEL_BITS), .OUT_BITS(UNIT_BITS)) u_widen (
          .messages_i(messages), .messages_o(pairs_s1_o[half*UNITS*UNIT_BITS+:UNITS*UNIT_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
