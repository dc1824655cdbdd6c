// The channel's values of one frame, or of two, as two's complement. A frame is read only in its
// first iteration, so the next one can load during the others.
//
// A frame arrives in its own order, GROUP messages at a time, and a transposer deals them out to
// the words of their block column. ibfec_layered_folded describes the other parameters.
`default_nettype none

module ibfec_layered_channel_memory #(
    parameter LANES = 4,
    parameter GROUP = 2,
    parameter SLOTS = 2,
    parameter WORDS = 16,
    parameter BLOCK_RAM = 0,
    parameter CUTS = 1,
    parameter [32*CUTS-1:0] PART_COUNTS = 1,
    // A message has BITS, and ERASURES more on top that make its value 0.
    parameter BITS = 4,
    parameter ERASURES = 0,
    // With 1, a bit may be certain. That takes one more bit in the memory.
    parameter SHORTENING = 0,
    // With 1, messages may come placed. A register then comes before the memory, since they skip
    // the transposer's. A frame's first read is several cycles after its last write.
    parameter PLACES = 0,
    parameter VALUE_BITS = 5,
    parameter POSTERIOR_BITS = 7,
    // This has a byte for each magnitude of each set of tables, the first lowest.
    parameter SETS = 1,
    parameter [(8*SETS<<(BITS-1))-1:0] VALUES = 0,
    parameter SET_BITS = 1,
    parameter PART_BITS = 1,
    parameter SHIFT_BITS = 2,
    parameter WORD_BITS = 4,
    parameter GROUP_BITS = 1,
    parameter TAG_BITS = 18
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,

    // These describe the frame that loads. They may change only while restart_i is high.
    input  wire                             restart_i,
    input  wire [SET_BITS-1:0]              set_i,
    input  wire [PART_BITS-1:0]             last_part_i,
    input  wire [SHIFT_BITS-1:0]            last_lane_i,
    input  wire [WORD_BITS-1:0]             first_word_i,

    input  wire [GROUP*(BITS+ERASURES)-1:0] messages_i,
    // A bit that is certain is a 0, whatever its message says.
    input  wire [GROUP-1:0]                 certain_i,
    // The messages are in the order of lanes already, and are this group of this word.
    input  wire                             placed_i,
    input  wire [WORD_BITS-1:0]             placed_word_i,
    input  wire [GROUP_BITS-1:0]            placed_group_i,
    input  wire                             valid_i,
    output wire                             ready_o,
    input  wire                             last_i,
    input  wire [TAG_BITS-1:0]              tag_i,
    // The frame's last messages are being stored.
    output wire                             filled_o,

    // The older frame is complete while loaded_o is high, and stays until release_i.
    output wire                             loaded_o,
    output wire [TAG_BITS-1:0]              tag_o,
    input  wire                             release_i,

    input  wire [WORD_BITS-1:0]             word_s1_i,
    output reg  [LANES*POSTERIOR_BITS-1:0]  posteriors_s3_o
);
  localparam STORED_BITS = VALUE_BITS + SHORTENING;

  reg [GROUP*BITS-1:0] messages;
  wire [GROUP*VALUE_BITS-1:0] values;
  reg [GROUP*STORED_BITS-1:0] items;

  always @* begin : drop_erasure_bits
    integer lane;
    for (lane = 0; lane < GROUP; lane = lane + 1) begin
      messages[lane*BITS+:BITS] = messages_i[lane*(BITS+ERASURES)+:BITS];
    end
  end

  ibfec_translate_signed #(
      .LANES(GROUP), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
      .TABLES(SETS), .SELECT_BITS(SET_BITS), .VALUES(VALUES)
  ) u_translate (
      .select_i(set_i), .messages_i(messages), .values_o(values)
  );

  // A certain bit is stored as the largest number, which no value reaches.
  always @* begin : apply_flags
    integer lane;
    for (lane = 0; lane < GROUP; lane = lane + 1) begin
      items[(lane+1)*STORED_BITS-1] = values[(lane+1)*VALUE_BITS-1];
      items[lane*STORED_BITS+:VALUE_BITS] = values[lane*VALUE_BITS+:VALUE_BITS];
      if (ERASURES != 0 && messages_i[(lane+1)*(BITS+ERASURES)-1]) begin
        items[lane*STORED_BITS+:STORED_BITS] = 0;
      end
      if (SHORTENING != 0 && certain_i[lane]) begin
        items[lane*STORED_BITS+:STORED_BITS] = {1'b0, {(STORED_BITS - 1) {1'b1}}};
      end
    end
  end

  wire [GROUP*STORED_BITS-1:0] dealt;
  wire [TAG_BITS-1:0] tag;
  wire [WORD_BITS-1:0] dealt_word;
  wire [GROUP_BITS-1:0] dealt_group;
  wire dealt_valid, dealt_last, dealer_ready, ready, load, load_slot, frame_slot, unused_index;

  ibfec_transposer #(
      .LANES(GROUP), .BITS(STORED_BITS), .LENGTHS(CUTS), .WORDS(PART_COUNTS),
      .INDEX_BITS(PART_BITS), .TAG_BITS(TAG_BITS)
  ) u_interleave (
      .clk_i(clk_i), .rst_ni(rst_ni), .last_word_i(last_part_i),
      .items_i(items), .valid_i(valid_i && !placed_i), .ready_o(dealer_ready), .last_i(last_i),
      .tag_i(tag_i),
      .items_o(dealt), .valid_o(dealt_valid), .ready_i(ready), .last_o(dealt_last), .tag_o(tag)
  );

  // Placed messages pass the transposer once that is empty. They never start a frame, so their slot
  // is free.
  wire passes = placed_i && dealer_ready;
  wire last = passes ? last_i : dealt_last;
  assign ready_o = dealer_ready;
  assign filled_o = load && last;

  ibfec_frame_slots #(.INDEX_BITS(1), .SLOTS(SLOTS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(dealt_valid || passes), .ready_o(ready), .last_i(last), .tag_i(tag),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(unused_index),
      .loaded_o(loaded_o), .read_slot_o(frame_slot), .tag_o(tag_o), .release_i(release_i)
  );

  ibfec_layered_word_counter #(
      .LANES(LANES), .GROUP(GROUP), .PARTS(PART_COUNTS[32*CUTS-1-:32]), .PART_BITS(PART_BITS),
      .SHIFT_BITS(SHIFT_BITS), .WORD_BITS(WORD_BITS), .GROUP_BITS(GROUP_BITS)
  ) u_counter (
      .clk_i(clk_i), .last_part_i(last_part_i), .last_lane_i(last_lane_i),
      .restart_i(!rst_ni || restart_i || filled_o), .first_word_i(first_word_i), .advance_i(load),
      .word_o(dealt_word), .group_o(dealt_group)
  );

  wire [GROUP*STORED_BITS-1:0] load_items;
  wire [GROUP_BITS-1:0] load_group;
  wire [WORD_BITS:0] load_address;
  wire write;

  ibfec_stages #(.WIDTH(2 + WORD_BITS + GROUP_BITS + GROUP * STORED_BITS), .CYCLES(PLACES)) u_load (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({load, passes ? {items, placed_group_i, placed_word_i} :
                              {dealt, dealt_group, dealt_word}, load_slot}),
      .data_o({write, load_items, load_group, load_address})
  );

  wire [WORD_BITS:0] read_address = {word_s1_i, frame_slot};
  wire unused = ^{load_address[0], read_address[0], load_items};
  wire [LANES*STORED_BITS-1:0] stored_s2;
  reg [LANES*STORED_BITS-1:0] stored_s3;

  genvar first;
  generate
    for (first = 0; first < LANES; first = first + GROUP) begin : g_lanes
      localparam WIDTH = (LANES - first < GROUP ? LANES - first : GROUP) * STORED_BITS;
      localparam INDEX = first / GROUP;

      ibfec_ram #(
          .WIDTH(WIDTH), .ADDRESS_BITS(WORD_BITS + SLOTS - 1), .WORDS(SLOTS * WORDS),
          .BLOCK(BLOCK_RAM)
      ) u_values (
          .clk_i(clk_i), .write_i(write && load_group == INDEX[GROUP_BITS-1:0]),
          .write_address_i(load_address[WORD_BITS:2-SLOTS]), .write_data_i(load_items[WIDTH-1:0]),
          .read_i(1'b1), .read_address_i(read_address[WORD_BITS:2-SLOTS]),
          .read_data_o(stored_s2[first*STORED_BITS+:WIDTH])
      );
    end
  endgenerate

  always @(posedge clk_i) stored_s3 <= stored_s2;

  // This extends a value by its sign, and a certain bit to the largest posterior.
  always @* begin : extend
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      posteriors_s3_o[lane*POSTERIOR_BITS+:POSTERIOR_BITS] = {
        {(POSTERIOR_BITS - VALUE_BITS + 1) {stored_s3[lane*STORED_BITS+VALUE_BITS-1]}},
        stored_s3[lane*STORED_BITS+:VALUE_BITS-1]
      };
      posteriors_s3_o[(lane+1)*POSTERIOR_BITS-1] = stored_s3[(lane+1)*STORED_BITS-1];
    end
  end
endmodule

`default_nettype wire
