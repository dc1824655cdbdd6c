// The channel messages of two frames, so that one loads while the other is decoded. A word is read
// as its channel LLRs in two's complement, which are its first posteriors.
`default_nettype none

module ibfec_layered_channel_memory #(
    parameter UNITS = 4,
    // The number of words in a block column.
    parameter COLUMN_WORDS = 1,
    // The width of a word's index within its frame.
    parameter INDEX_BITS = 4,
    parameter BITS = 4,
    parameter VALUE_BITS = 8,
    // This has a byte for each magnitude, the first lowest.
    parameter [(8<<(BITS-1))-1:0] VALUES = 0,
    parameter TAG_BITS = 18
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,

    input  wire [UNITS*BITS-1:0]       messages_i,
    input  wire                        valid_i,
    output wire                        ready_o,
    input  wire                        last_i,
    input  wire [TAG_BITS-1:0]         tag_i,

    // The older frame is complete while loaded_o is high, and stays until release_i.
    output wire                        loaded_o,
    output wire [TAG_BITS-1:0]         tag_o,
    input  wire                        release_i,

    input  wire [INDEX_BITS-1:0]       word_s0_i,
    output wire [UNITS*VALUE_BITS-1:0] llrs_s1_o
);
  wire [UNITS*BITS-1:0] interleaved, messages_s1;
  wire [TAG_BITS-1:0] tag;
  wire [INDEX_BITS-1:0] load_index;
  wire valid, ready, last, load, load_slot, frame_slot;

  ibfec_transposer #(
      .LANES(UNITS), .BITS(BITS), .WORDS(COLUMN_WORDS), .TAG_BITS(TAG_BITS)
  ) u_interleave (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .items_i(messages_i), .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .items_o(interleaved), .valid_o(valid), .ready_i(ready), .last_o(last), .tag_o(tag)
  );

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid), .ready_o(ready), .last_i(last), .tag_i(tag),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_index),
      .loaded_o(loaded_o), .read_slot_o(frame_slot), .tag_o(tag_o), .release_i(release_i)
  );

  ibfec_ram #(.WIDTH(UNITS * BITS), .ADDRESS_BITS(INDEX_BITS + 1)) u_frames (
      .clk_i(clk_i),
      .write_i(load), .write_address_i({load_slot, load_index}), .write_data_i(interleaved),
      .read_i(1'b1), .read_address_i({frame_slot, word_s0_i}), .read_data_o(messages_s1)
  );

  ibfec_translate_signed #(
      .LANES(UNITS), .BITS(BITS), .VALUE_BITS(VALUE_BITS), .VALUES(VALUES)
  ) u_translate (
      .select_i(1'b0), .messages_i(messages_s1), .values_o(llrs_s1_o)
  );
endmodule

`default_nettype wire
