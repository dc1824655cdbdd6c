// Regroups a frame's items from words of up to IN_ITEMS into words of OUT_ITEMS, the first lowest.
// Frames never share a word; the spare items of a frame's last word hold any value.
`default_nettype none

module ibfec_gearbox #(
    parameter ITEM_BITS = 1,
    parameter IN_ITEMS = 4,
    parameter OUT_ITEMS = 8,
    // Enough to count to IN_ITEMS + OUT_ITEMS - 1.
    parameter COUNT_BITS = 4,
    parameter TAG_BITS = 1
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,

    input  wire [IN_ITEMS*ITEM_BITS-1:0]  items_i,
    // At least 1.
    input  wire [COUNT_BITS-1:0]          count_i,
    input  wire                           valid_i,
    output wire                           ready_o,
    input  wire                           last_i,
    input  wire [TAG_BITS-1:0]            tag_i,

    output wire [OUT_ITEMS*ITEM_BITS-1:0] items_o,
    output wire                           valid_o,
    input  wire                           ready_i,
    output wire                           last_o,
    // That of the newest word taken.
    output reg  [TAG_BITS-1:0]            tag_o
);
  localparam SIZE = IN_ITEMS + OUT_ITEMS - 1;
  localparam [COUNT_BITS:0] WORD = OUT_ITEMS[COUNT_BITS:0];

  reg [SIZE*ITEM_BITS-1:0] items_q;
  // The items held, less one word: negative until a word is full.
  reg [COUNT_BITS:0] surplus_q;
  reg ending_q;

  wire full = !surplus_q[COUNT_BITS];
  wire [COUNT_BITS:0] surplus_after = surplus_q - WORD;
  assign items_o = items_q[OUT_ITEMS*ITEM_BITS-1:0];
  assign valid_o = full || ending_q;
  assign last_o  = ending_q && (!full || surplus_q == 0);
  assign ready_o = !valid_o || ready_i && (ending_q ? last_o : surplus_after[COUNT_BITS]);

  wire pop = valid_o && ready_i;
  wire push = valid_i && ready_o;
  // Where the first new item goes, which is below OUT_ITEMS.
  wire [COUNT_BITS:0] kept = ending_q ? 0 : full ? surplus_q : surplus_q + WORD;

  reg [SIZE*ITEM_BITS-1:0] placed;
  wire [SIZE*ITEM_BITS-1:0] remaining = items_q >> OUT_ITEMS * ITEM_BITS;

  integer item, place;
  always @* begin
    // A single item is offered to every place at once, which needs no shifter.
    for (item = 0; item < SIZE; item = item + 1) begin
      placed[item*ITEM_BITS+:ITEM_BITS] = items_i[item%IN_ITEMS*ITEM_BITS+:ITEM_BITS];
    end
    for (place = 0; IN_ITEMS > 1 && 1 << place < OUT_ITEMS; place = place + 1) begin
      placed = kept[place] ? placed << (ITEM_BITS << place) : placed;
    end
  end

  integer slot;
  always @(posedge clk_i) begin
    if (!rst_ni) begin
      surplus_q <= -WORD;
      ending_q  <= 1'b0;
    end else if (push) begin
      surplus_q <= kept + {1'b0, count_i} - WORD;
      ending_q  <= last_i;
    end else if (pop) begin
      surplus_q <= last_o ? -WORD : surplus_after;
      ending_q  <= ending_q && !last_o;
    end
    if (push) tag_o <= tag_i;
    for (slot = 0; slot < SIZE; slot = slot + 1) begin
      if (push && (slot >= OUT_ITEMS - 1 || slot[COUNT_BITS:0] >= kept)) begin
        items_q[slot*ITEM_BITS+:ITEM_BITS] <= placed[slot*ITEM_BITS+:ITEM_BITS];
      end else if (pop && slot < IN_ITEMS - 1) begin
        items_q[slot*ITEM_BITS+:ITEM_BITS] <= remaining[slot*ITEM_BITS+:ITEM_BITS];
      end
    end
  end
endmodule

`default_nettype wire
