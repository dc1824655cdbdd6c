// Holds two frames, so that one loads while the other is decoded, and gives a word's first posteriors.
`default_nettype none

module ibfec_layered_channel #(
    parameter UNITS = 4,
    // Words in a block column.
    parameter PARTS = 1,
    parameter WORD_BITS = 4,
    parameter BITS = 4,
    parameter SUM_BITS = 8,
    parameter [(8<<(BITS-1))-1:0] VALUES = 0,
    parameter TAG_BITS = 18
) (
    input  wire                      clk_i,
    input  wire                      rst_ni,

    input  wire [UNITS*BITS-1:0]     messages_i,
    input  wire                      valid_i,
    output wire                      ready_o,
    input  wire                      last_i,
    input  wire [TAG_BITS-1:0]       tag_i,

    // The older frame is whole, and stays until release_i.
    output wire                      loaded_o,
    output wire [TAG_BITS-1:0]       tag_o,
    input  wire                      release_i,
    // The posteriors come a cycle after their word's number.
    input  wire [WORD_BITS-1:0]      word_i,
    output wire [UNITS*SUM_BITS-1:0] posteriors_o
);
  wire [UNITS*BITS-1:0] spread, stored;
  wire [TAG_BITS-1:0] tag;
  wire [WORD_BITS-1:0] load_word;
  wire valid, ready, last, load, load_slot, frame_slot;

  ibfec_transposer #(
      .LANES(UNITS), .BITS(BITS), .WORDS(PARTS), .TAG_BITS(TAG_BITS)
  ) u_spread (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .items_i(messages_i), .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .items_o(spread), .valid_o(valid), .ready_i(ready), .last_o(last), .tag_o(tag)
  );

  ibfec_frame_slots #(
      .INDEX_BITS(WORD_BITS), .TAG_BITS(TAG_BITS)
  ) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid), .ready_o(ready), .last_i(last), .tag_i(tag),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_word),
      .loaded_o(loaded_o), .read_slot_o(frame_slot), .tag_o(tag_o), .release_i(release_i)
  );

  ibfec_ram #(
      .WIDTH(UNITS * BITS), .ADDRESS_BITS(WORD_BITS + 1)
  ) u_frames (
      .clk_i(clk_i), .write_i(load), .write_address_i({load_slot, load_word}), .write_data_i(spread),
      .read_i(1'b1), .read_address_i({frame_slot, word_i}), .read_data_o(stored)
  );

  ibfec_signed_values #(
      .LANES(UNITS), .BITS(BITS), .SUM_BITS(SUM_BITS), .VALUES(VALUES)
  ) u_values (
      .table_i(1'b0), .messages_i(stored), .values_o(posteriors_o)
  );
endmodule

`default_nettype wire
