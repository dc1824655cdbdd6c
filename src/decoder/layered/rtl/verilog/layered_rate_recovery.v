// Spreads a frame's messages over its code's block columns, GROUP at a time. Shortened bits follow
// the message, as certain ones. Erasures follow the parity bits, to the end of a column.
//
// It stops after the last column that has a message, unless the code needs more. Each column beyond
// those brings one more block row into the decoder's list of layers.
//
// The parity bits leave in runs. A run is a block column, or with an accumulator one bit of each.
// A run of bits that are all erased is reported, unless it ends the frame.
`default_nettype none

module ibfec_layered_rate_recovery #(
    parameter GROUP = 2,
    // A message has BITS, and ERASURES more on top. Every message that leaves has that bit.
    parameter BITS = 4,
    parameter ERASURES = 1,
    // With 1, a code may have an accumulator.
    parameter ACCUMULATORS = 0,
    parameter PART_BITS = 1,
    parameter LIFTING_BITS = 4,
    parameter LENGTH_BITS = 6,
    parameter COLUMN_BITS = 3,
    parameter ROWS_BITS = 1,
    parameter LIST_BITS = 2,
    parameter TAG_BITS = 19
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,

    // These describe the frame. They may change only while restart_i is high, which ends a frame.
    input  wire                             restart_i,
    input  wire [PART_BITS-1:0]             last_part_i,
    input  wire [LIFTING_BITS-1:0]          lifting_i,
    input  wire                             has_accumulator_i,
    input  wire [LIFTING_BITS-1:0]          run_i,
    input  wire [LENGTH_BITS-1:0]           message_sent_i,
    input  wire [LENGTH_BITS-1:0]           parity_sent_i,
    // The code sends this many columns of message bits, and needs at least this many runs.
    input  wire [COLUMN_BITS-1:0]           message_columns_i,
    input  wire [COLUMN_BITS-1:0]           parity_runs_i,
    // The list for the fewest rows, and its length. Each later one is one layer longer.
    input  wire [LIST_BITS-1:0]             first_list_i,
    input  wire [LIST_BITS-1:0]             list_length_i,

    input  wire [GROUP*(BITS+ERASURES)-1:0] messages_i,
    input  wire                             valid_i,
    output wire                             ready_o,
    input  wire [TAG_BITS-1:0]              tag_i,

    // An erased run leaves. The frame's last messages wait while choosing_i is high.
    output wire                             erased_run_o,
    input  wire                             choosing_i,

    output reg  [GROUP*(BITS+1)-1:0]        messages_o,
    output reg  [GROUP-1:0]                 certain_o,
    // The word is in a run of an accumulator, and it is the last of its run or column.
    output reg                              in_run_o,
    output reg                              ends_o,
    output wire                             valid_o,
    input  wire                             ready_i,
    output reg                              last_o,
    // These are valid with the last messages.
    output reg  [TAG_BITS-1:0]              tag_o,
    output reg  [ROWS_BITS-1:0]             extra_rows_o,
    output reg  [LIST_BITS-1:0]             list_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam COUNT_BITS = bits_for(GROUP);
  localparam ITEM_BITS = BITS + ERASURES;

  // The first stage says how many of the frame's messages each word takes.
  reg [LENGTH_BITS-1:0] left_q;
  reg [COLUMN_BITS-1:0] columns_q;
  reg [LIST_BITS-1:0] list_length_q;
  reg [COUNT_BITS-1:0] take_q;
  reg in_parity_q, ended_q, planned_q, shortened_q, column_end_q, has_more_q;
  wire [COUNT_BITS-1:0] column_room, run_room;
  wire counted, block_column_end, run_end, advance, unused_counted;

  wire has_runs = ACCUMULATORS != 0 && has_accumulator_i;
  wire in_runs = has_runs && in_parity_q;
  wire [COUNT_BITS-1:0] room = in_runs ? run_room : column_room;
  wire column_end = in_runs ? run_end : block_column_end;
  wire plan = counted && !ended_q && (!planned_q || advance);
  wire runs_out = left_q >> COUNT_BITS == 0 && left_q[COUNT_BITS-1:0] <= room;

  ibfec_layered_bit_counter #(
      .GROUP(GROUP), .PART_BITS(PART_BITS), .LIFTING_BITS(LIFTING_BITS), .COUNT_BITS(COUNT_BITS)
  ) u_bits (
      .clk_i(clk_i), .last_part_i(last_part_i), .lifting_i(lifting_i), .restart_i(restart_i),
      .valid_o(counted), .ready_i(plan), .count_o(column_room), .column_end_o(block_column_end)
  );

  ibfec_layered_bit_counter #(
      .GROUP(GROUP), .LIFTING_BITS(LIFTING_BITS), .COUNT_BITS(COUNT_BITS)
  ) u_run_bits (
      .clk_i(clk_i), .last_part_i(1'b0), .lifting_i(run_i), .restart_i(restart_i),
      .valid_o(unused_counted), .ready_i(plan && in_runs), .count_o(run_room), .column_end_o(run_end)
  );

  always @(posedge clk_i) begin
    planned_q <= !restart_i && (plan || planned_q && !advance);
    if (restart_i) begin
      left_q <= message_sent_i;
      columns_q <= message_columns_i;
      in_parity_q <= 1'b0;
      ended_q <= 1'b0;
      extra_rows_o <= 0;
      list_o <= first_list_i;
      list_length_q <= list_length_i;
    end else if (plan) begin
      left_q <= runs_out ? 0 : left_q - {{(LENGTH_BITS - COUNT_BITS) {1'b0}}, room};
      if (column_end) begin
        if (columns_q != 1) begin
          columns_q <= columns_q - 1'b1;
        end else if (!in_parity_q) begin
          left_q <= parity_sent_i;
          columns_q <= parity_runs_i;
          in_parity_q <= 1'b1;
        end else if (runs_out) begin
          ended_q <= 1'b1;
        end else begin
          extra_rows_o <= extra_rows_o + 1'b1;
          list_o <= list_o + list_length_q;
          list_length_q <= list_length_q + 1'b1;
        end
      end
    end
    if (plan) begin
      take_q <= runs_out ? left_q[COUNT_BITS-1:0] : room;
      shortened_q <= !in_parity_q;
      column_end_q <= column_end;
      has_more_q <= !runs_out;
    end
  end

  // The second stage takes them from the rest of the last input word, and then from the next one.
  // The rest starts after item last_used_q.
  localparam USED_BITS = bits_for(GROUP - 1);
  localparam LAST_ITEM = GROUP - 1;

  reg [GROUP*ITEM_BITS-1:0] held_q;
  reg [USED_BITS-1:0] last_used_q;
  reg full_q;

  wire [COUNT_BITS:0] reach = {{(COUNT_BITS + 1 - USED_BITS) {1'b0}}, last_used_q} + {1'b0, take_q};
  wire needs_word = reach >= GROUP[COUNT_BITS:0];
  assign valid_o = full_q && !(last_o && choosing_i);
  wire output_free = !full_q || valid_o && ready_i;
  assign advance = planned_q && output_free && (valid_i || !needs_word);
  assign ready_o = planned_q && output_free && needs_word;

  reg [2*GROUP*ITEM_BITS-1:0] window;
  integer position, lane;
  always @* begin
    window = {messages_i, held_q} >> ITEM_BITS;
    for (position = USED_BITS - 1; position >= 0; position = position - 1) begin
      if (last_used_q[position]) window = window >> (ITEM_BITS << position);
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni || restart_i) full_q <= 1'b0;
    else if (output_free) full_q <= advance;
    if (restart_i) last_used_q <= LAST_ITEM[USED_BITS-1:0];
    else if (advance) last_used_q <= reach[USED_BITS-1:0] - (needs_word ? GROUP[USED_BITS-1:0] : 0);
    if (valid_i && ready_o) begin
      held_q <= messages_i;
      tag_o <= tag_i;
    end
    if (output_free) begin
      last_o <= ended_q;
      in_run_o <= has_runs && !shortened_q;
      ends_o <= column_end_q;
      for (lane = 0; lane < GROUP; lane = lane + 1) begin
        messages_o[lane*(BITS+1)+:BITS] <= window[lane*ITEM_BITS+:BITS];
        messages_o[lane*(BITS+1)+BITS] <=
            lane[COUNT_BITS-1:0] >= take_q || ERASURES != 0 && window[(lane+1)*ITEM_BITS-1];
        certain_o[lane] <= lane[COUNT_BITS-1:0] >= take_q && shortened_q;
      end
    end
  end

  // These describe the word that is offered, and the words of its run before it.
  reg may_count_q, were_erased_q;
  reg is_erased;

  always @* begin : all_erased
    integer item;
    is_erased = were_erased_q;
    for (item = 0; item < GROUP; item = item + 1) begin
      is_erased = is_erased && messages_o[item*(BITS+1)+BITS];
    end
  end

  always @(posedge clk_i) begin
    if (output_free) may_count_q <= column_end_q && has_more_q && !shortened_q;
    if (restart_i) were_erased_q <= 1'b1;
    else if (valid_o && ready_i) were_erased_q <= ends_o || is_erased;
  end

  // With 8 bits, the model cannot tell an erasure from the weakest message.
  assign erased_run_o = ERASURES != 0 && BITS < 8 && valid_o && ready_i && may_count_q && is_erased;
endmodule

`default_nettype wire
