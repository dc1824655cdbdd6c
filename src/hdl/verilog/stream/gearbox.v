// A width converter. It regroups a frame's items from words of up to IN_ITEMS into words of
// OUT_ITEMS, with the first item lowest.
//
// Frames never share a word. The spare items of a frame's last word hold any value.
`default_nettype none

module ibfec_gearbox #(
    parameter ITEM_BITS = 1,
    parameter IN_ITEMS = 4,
    parameter OUT_ITEMS = 8,
    parameter TAG_BITS = 1,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(IN_ITEMS)
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,

    input  wire [IN_ITEMS*ITEM_BITS-1:0]  items_i,
    // The number of items in this word, which must be at least 1.
    input  wire [COUNT_BITS-1:0]          count_i,
    input  wire                           valid_i,
    output wire                           ready_o,
    input  wire                           last_i,
    input  wire [TAG_BITS-1:0]            tag_i,

    output wire [OUT_ITEMS*ITEM_BITS-1:0] items_o,
    output wire                           valid_o,
    input  wire                           ready_i,
    output wire                           last_o,
    // The tag of the newest input word.
    output reg  [TAG_BITS-1:0]            tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam CAPACITY = IN_ITEMS + OUT_ITEMS - 1;
  localparam FILL_BITS = bits_for(CAPACITY);
  localparam [FILL_BITS:0] OUT_COUNT = OUT_ITEMS[FILL_BITS:0];

  reg [CAPACITY*ITEM_BITS-1:0] items_q;
  // The number of items held, less OUT_ITEMS. It is negative until an output word is full.
  reg [FILL_BITS:0] surplus_q;
  // The frame's last input word has been taken, and what is left of it is being sent.
  reg flushing_q;

  wire full = !surplus_q[FILL_BITS];
  wire [FILL_BITS:0] surplus_after_pop = surplus_q - OUT_COUNT;
  assign items_o = items_q[OUT_ITEMS*ITEM_BITS-1:0];
  assign valid_o = full || flushing_q;
  assign last_o = flushing_q && (!full || surplus_q == 0);
  assign ready_o = !valid_o || ready_i && (flushing_q ? last_o : surplus_after_pop[FILL_BITS]);

  wire pop = valid_o && ready_i;
  wire push = valid_i && ready_o;
  wire [FILL_BITS:0] count = {{(FILL_BITS + 1 - COUNT_BITS) {1'b0}}, count_i};
  // The slot for the first new item, which is always below OUT_ITEMS.
  wire [FILL_BITS:0] write_slot = flushing_q ? 0 : full ? surplus_q : surplus_q + OUT_COUNT;

  // Slots that are PERIOD apart are offered the same item, so only that many have to be rotated.
  localparam POWER_OF_TWO = 1 << bits_for(2 * IN_ITEMS - 1) - 1;
  localparam PERIOD = POWER_OF_TWO < CAPACITY ? POWER_OF_TWO : CAPACITY;

  reg [PERIOD*ITEM_BITS-1:0] aligned;
  wire [CAPACITY*ITEM_BITS-1:0] remaining = items_q >> OUT_ITEMS * ITEM_BITS;

  integer position;
  always @* begin
    aligned = 0;
    aligned[IN_ITEMS*ITEM_BITS-1:0] = items_i;
    for (position = 0; 1 << position < PERIOD && 1 << position < OUT_ITEMS;
         position = position + 1) begin
      if (write_slot[position]) begin
        aligned = aligned << (ITEM_BITS << position) |
                  aligned >> ITEM_BITS * (PERIOD - (1 << position));
      end
    end
  end

  integer slot;
  always @(posedge clk_i) begin
    if (!rst_ni) begin
      surplus_q <= -OUT_COUNT;
      flushing_q <= 1'b0;
    end else if (push) begin
      surplus_q <= write_slot + count - OUT_COUNT;
      flushing_q <= last_i;
    end else if (pop) begin
      surplus_q <= last_o ? -OUT_COUNT : surplus_after_pop;
      flushing_q <= flushing_q && !last_o;
    end
    if (push) tag_o <= tag_i;
    for (slot = 0; slot < CAPACITY; slot = slot + 1) begin
      if (push && (slot >= OUT_ITEMS - 1 || slot[FILL_BITS:0] >= write_slot)) begin
        items_q[slot*ITEM_BITS+:ITEM_BITS] <= aligned[slot%PERIOD*ITEM_BITS+:ITEM_BITS];
      end else if (pop && slot < IN_ITEMS - 1) begin
        items_q[slot*ITEM_BITS+:ITEM_BITS] <= remaining[slot*ITEM_BITS+:ITEM_BITS];
      end
    end
  end
endmodule

`default_nettype wire
