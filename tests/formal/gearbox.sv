// ibfec_gearbox is a queue of items. It gives a word as soon as one is full or its frame has ended.
`default_nettype none

module proof #(
    parameter ITEM_BITS = 1,
    parameter IN_ITEMS = 4,
    parameter OUT_ITEMS = 8,
    parameter INVARIANTS = 1,
    parameter COUNT_BITS = $clog2(IN_ITEMS + 1),
    parameter TAG_BITS = 2
) (
    input wire clk_i, rst_ni, valid_i, last_i, ready_i,
    input wire [IN_ITEMS*ITEM_BITS-1:0] items_i,
    input wire [COUNT_BITS-1:0] count_i,
    input wire [TAG_BITS-1:0] tag_i
);
  localparam CAPACITY = IN_ITEMS + OUT_ITEMS - 1, WORD_BITS = OUT_ITEMS * ITEM_BITS;
  localparam FILL_BITS = $clog2(CAPACITY + 1);

  wire started, ready_o, valid_o, last_o;
  wire [WORD_BITS-1:0] items_o;
  wire [TAG_BITS-1:0] tag_o;

  ibfec_gearbox #(
      .ITEM_BITS(ITEM_BITS), .IN_ITEMS(IN_ITEMS), .OUT_ITEMS(OUT_ITEMS), .TAG_BITS(TAG_BITS)
  ) dut (.*);
  source_rules #(1 + TAG_BITS + WORD_BITS) rules (
      clk_i, rst_ni, valid_o, ready_i, {last_o, tag_o, items_o}, started
  );

  always @* if (valid_i) assume (count_i >= 1 && count_i <= IN_ITEMS);

  wire push = valid_i && ready_o, pop = valid_o && ready_i;

  // The queue holds the items that have been taken and not yet given, the oldest lowest.
  reg [FILL_BITS:0] held;
  reg [CAPACITY*ITEM_BITS-1:0] queue;
  reg has_ended;
  reg [TAG_BITS-1:0] newest_tag;

  wire [FILL_BITS:0] left = !pop ? held : held > OUT_ITEMS ? held - OUT_ITEMS : 0;
  wire [CAPACITY*ITEM_BITS-1:0] remaining = pop ? queue >> WORD_BITS : queue;

  // This marks the bits of the first `count` items.
  function [CAPACITY*ITEM_BITS-1:0] first(input [FILL_BITS:0] count);
    integer item;
    for (item = 0; item < CAPACITY; item = item + 1) begin
      first[item*ITEM_BITS+:ITEM_BITS] = {ITEM_BITS{item < count}};
    end
  endfunction

  always @(posedge clk_i) begin
    held <= !rst_ni ? 0 : push ? left + count_i : left;
    queue <= remaining & first(left) | items_i << left * ITEM_BITS;
    has_ended <= rst_ni && (push ? last_i : has_ended && left > 0);
    if (push) newest_tag <= tag_i;
  end

  wire [WORD_BITS-1:0] wrong_bits = (items_o ^ queue) & first(held);

  always @* begin
    if (started) begin
      assert (held <= CAPACITY && (held > 0 || !has_ended));
      assert (valid_o == (held >= OUT_ITEMS || has_ended));
      // Frames never share a word, and nothing else holds the input up.
      assert (ready_o == (left == 0 || left < OUT_ITEMS && !has_ended));
      if (valid_o) begin
        assert (wrong_bits == 0);
        assert (last_o == (has_ended && held <= OUT_ITEMS));
        assert (tag_o == newest_tag);
      end
    end
  end

  // Induction also needs to know what the hidden registers hold.
  (* hierconn *) wire [CAPACITY*ITEM_BITS-1:0] \dut.items_q ;
  (* hierconn *) wire [FILL_BITS:0] \dut.surplus_q ;
  (* hierconn *) wire \dut.flushing_q ;
  wire [FILL_BITS:0] surplus = held - OUT_ITEMS;

  always @* begin
    if (INVARIANTS && started) begin
      assert (\dut.surplus_q == surplus && \dut.flushing_q == has_ended);
      assert (((\dut.items_q ^ queue) & first(held)) == 0);
    end
  end
endmodule
