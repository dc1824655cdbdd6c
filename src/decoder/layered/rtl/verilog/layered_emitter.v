// Stores the decisions of a frame's first block columns, and sends the first length_i of them in
// the frame's order, up to GROUP in each cycle. ibfec_layered_folded describes the parameters.
`default_nettype none

module ibfec_layered_emitter #(
    parameter LANES = 4,
    parameter GROUP = 2,
    parameter WORDS = 16,
    parameter CUTS = 1,
    parameter [32*CUTS-1:0] PART_COUNTS = 1,
    parameter PART_BITS = 1,
    parameter SHIFT_BITS = 2,
    parameter WORD_BITS = 4,
    parameter LIFTING_BITS = 4,
    parameter LENGTH_BITS = 6,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(GROUP)
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,

    input  wire                    write_i,
    input  wire [WORD_BITS-1:0]    word_i,
    input  wire [LANES-1:0]        decisions_i,

    // The frame is complete. The next four describe it, from before this until it has been sent.
    input  wire                    send_i,
    input  wire [PART_BITS-1:0]    last_part_i,
    input  wire [SHIFT_BITS-1:0]   last_lane_i,
    input  wire [LIFTING_BITS-1:0] lifting_i,
    input  wire [LENGTH_BITS-1:0]  length_i,

    output reg  [GROUP-1:0]        bits_o,
    output reg  [COUNT_BITS-1:0]   count_o,
    output reg                     valid_o,
    input  wire                    ready_i,
    output reg                     last_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam GROUP_BITS = bits_for((LANES - 1) / GROUP);
  localparam ADDRESS_BITS = bits_for(WORDS - 1);

  // All that comes before the output register is empty while this is low.
  reg sending_q, fetched_q;
  reg [GROUP_BITS-1:0] group_q;
  reg [LENGTH_BITS-1:0] left_q;
  wire [ADDRESS_BITS-1:0] word;
  wire [GROUP_BITS-1:0] group;
  wire [LANES-1:0] stored;
  wire [GROUP-1:0] selected, ordered;
  wire [COUNT_BITS-1:0] count;
  wire ready, valid, counted, unused_last, unused_tag, unused_column_end;
  wire unused = ^word_i;

  wire fetch = !fetched_q || ready;
  wire output_free = !valid_o || ready_i;
  wire advance = sending_q && valid && counted && output_free;

  ibfec_layered_word_counter #(
      .LANES(LANES), .GROUP(GROUP), .PARTS(PART_COUNTS[32*CUTS-1-:32]), .PART_BITS(PART_BITS),
      .SHIFT_BITS(SHIFT_BITS), .WORD_BITS(ADDRESS_BITS), .GROUP_BITS(GROUP_BITS)
  ) u_words (
      .clk_i(clk_i), .last_part_i(last_part_i), .last_lane_i(last_lane_i),
      .restart_i(!sending_q), .first_word_i({ADDRESS_BITS{1'b0}}), .advance_i(fetch),
      .word_o(word), .group_o(group)
  );

  ibfec_ram #(.WIDTH(LANES), .ADDRESS_BITS(ADDRESS_BITS), .WORDS(WORDS)) u_decisions (
      .clk_i(clk_i),
      .write_i(write_i), .write_address_i(word_i[ADDRESS_BITS-1:0]), .write_data_i(decisions_i),
      .read_i(fetch), .read_address_i(word), .read_data_o(stored)
  );

  reg [(GROUP<<GROUP_BITS)-1:0] groups;
  always @* begin
    groups = 0;
    groups[LANES-1:0] = stored;
  end

  ibfec_lookup #(.INDEX_BITS(GROUP_BITS), .VALUE_BITS(GROUP)) u_select (
      .table_i(groups), .index_i(group_q), .value_o(selected)
  );

  ibfec_transposer #(
      .LANES(GROUP), .INTERLEAVE(0), .LENGTHS(CUTS), .WORDS(PART_COUNTS), .INDEX_BITS(PART_BITS)
  ) u_deinterleave (
      .clk_i(clk_i), .rst_ni(sending_q), .last_word_i(last_part_i),
      .items_i(selected), .valid_i(fetched_q), .ready_o(ready), .last_i(1'b0), .tag_i(1'b0),
      .items_o(ordered), .valid_o(valid), .ready_i(advance), .last_o(unused_last),
      .tag_o(unused_tag)
  );

  ibfec_layered_bit_counter #(
      .GROUP(GROUP), .PART_BITS(PART_BITS), .LIFTING_BITS(LIFTING_BITS), .COUNT_BITS(COUNT_BITS)
  ) u_bits (
      .clk_i(clk_i), .last_part_i(last_part_i), .lifting_i(lifting_i), .restart_i(!sending_q),
      .valid_o(counted), .ready_i(advance), .count_o(count), .column_end_o(unused_column_end)
  );

  wire is_last = left_q >> COUNT_BITS == 0 && left_q[COUNT_BITS-1:0] <= count;

  always @(posedge clk_i) begin
    sending_q <= rst_ni && (send_i || sending_q && !(advance && is_last));
    fetched_q <= sending_q;
    if (fetch) group_q <= group;
    if (!sending_q) left_q <= length_i;
    else if (advance) left_q <= left_q - {{(LENGTH_BITS - COUNT_BITS) {1'b0}}, count};

    if (!rst_ni) valid_o <= 1'b0;
    else if (output_free) valid_o <= advance && count != 0;
    if (output_free) begin
      bits_o <= ordered;
      count_o <= is_last ? left_q[COUNT_BITS-1:0] : count;
      last_o <= is_last;
    end
  end
endmodule

`default_nettype wire
