// Stores block columns, and reads any word of one that is rotated by any shift.
//
// A column's first bits are stored again after its last, so a rotated word is always a stretch of
// two consecutive words. Those lie in two banks, one for even words and one for odd ones.
//
// A read's stages are:
//   s0  The shift is added to the word's position.
//   s1  The lifting size is subtracted from that sum, which wraps unless the result is negative.
//   s2  Each bank gets its address.
//   s3  The banks are read. A register follows them, as s4.
//   s5  The two words are shifted.
`default_nettype none

module ibfec_circulant_memory #(
    parameter LANES = 8,
    parameter COLUMNS = 4,
    // The most words of a column.
    parameter WORDS = 4,
    parameter COLUMN_BITS = 2,
    parameter INDEX_BITS = 2,
    parameter LANE_BITS = 3
) (
    input  wire                   clk_i,
    // A reset forgets all columns.
    input  wire                   rst_ni,
    // The index of a column's last word, and the number of lanes that this leaves spare.
    input  wire [INDEX_BITS-1:0]  last_index_i,
    input  wire [LANE_BITS-1:0]   spare_i,

    // Columns are numbered in the order of their writing. Spare lanes must be 0. A read sees a word
    // if it starts in the cycle before that write, or later.
    input  wire                   write_i,
    input  wire [LANES-1:0]       word_i,
    input  wire                   last_word_i,

    // This reads word index_i of the column, with its bit {words, lanes} of the shift first.
    input  wire [COLUMN_BITS-1:0] column_s0_i,
    input  wire [INDEX_BITS-1:0]  index_s0_i,
    input  wire [INDEX_BITS-1:0]  shift_words_s0_i,
    input  wire [LANE_BITS-1:0]   shift_lanes_s0_i,
    output reg  [LANES-1:0]       word_s6_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  // A column has up to WORDS + 1 words, and each bank has one of each pair.
  localparam PAIR_BITS = bits_for(WORDS / 2), ADDRESS_BITS = COLUMN_BITS + PAIR_BITS;
  localparam [LANES-1:0] ZEROS = 0;

  // This is the address of the even one of two consecutive words, above that of the odd one.
  function [2*ADDRESS_BITS-1:0] addresses(input [COLUMN_BITS-1:0] column, input [PAIR_BITS:0] at);
    addresses = {column, at[0] ? at[PAIR_BITS:1] + 1'b1 : at[PAIR_BITS:1], column, at[PAIR_BITS:1]};
  endfunction

  reg [COLUMN_BITS-1:0] column_q;
  reg [PAIR_BITS:0] index_q;
  reg [LANES-1:0] first_word_q;
  reg [1:0] writes_q;
  reg [2*ADDRESS_BITS-1:0] write_addresses_q, read_addresses_s3;
  reg [2*LANES-1:0] written_q, words_s5;
  reg at_first_q;
  wire [2*LANES-1:0] words_s4;

  wire [2*LANES-1:0] again = {at_first_q ? word_i : first_word_q, ZEROS} >> spare_i;
  wire [2*LANES-1:0] pair = {again[LANES+:LANES], word_i | (last_word_i ? again[0+:LANES] : ZEROS)};

  always @(posedge clk_i) begin
    if (!rst_ni) column_q <= 0;
    else if (write_i && last_word_i) column_q <= column_q + 1'b1;
    if (!rst_ni || write_i) begin
      index_q <= !rst_ni || last_word_i ? 0 : index_q + 1'b1;
      at_first_q <= !rst_ni || last_word_i;
    end
    if (at_first_q) first_word_q <= word_i;

    // Any word but a column's last also writes the next, which is then written again.
    writes_q <= {2{write_i}};
    write_addresses_q <= addresses(column_q, index_q);
    written_q <= index_q[0] ? pair : {pair[0+:LANES], pair[LANES+:LANES]};
  end

  genvar bank;
  generate
    for (bank = 0; bank < 2; bank = bank + 1) begin : g_column_bank
      ibfec_ram #(
          .WIDTH(LANES), .ADDRESS_BITS(ADDRESS_BITS), .WORDS(COLUMNS << PAIR_BITS)
      ) u_words (
          .clk_i(clk_i), .write_i(writes_q[bank]),
          .write_address_i(write_addresses_q[bank*ADDRESS_BITS+:ADDRESS_BITS]),
          .write_data_i(written_q[bank*LANES+:LANES]),
          .read_i(1'b1), .read_address_i(read_addresses_s3[bank*ADDRESS_BITS+:ADDRESS_BITS]),
          .read_data_o(words_s4[bank*LANES+:LANES])
      );
    end
  endgenerate

  reg [COLUMN_BITS-1:0] column_s1, column_s2;
  reg [INDEX_BITS:0] index_s1;
  reg [PAIR_BITS:0] index_s2;
  reg [INDEX_BITS+1:0] wrapped_index_s2;
  reg [LANE_BITS-1:0] lane_s1, lane_s2, wrapped_lane_s1, wrapped_lane_s2;
  reg carry_s1;
  wire [LANE_BITS-1:0] lane_s5;
  wire is_odd_s5;

  // The lifting size is a number of whole words, less the spare lanes.
  wire [LANE_BITS:0] with_spare = {1'b0, shift_lanes_s0_i} + {1'b0, spare_i};
  wire carry = with_spare >= LANES[LANE_BITS:0];
  wire wraps_s2 = !wrapped_index_s2[INDEX_BITS+1];
  wire [PAIR_BITS:0] first_s2 = wraps_s2 ? wrapped_index_s2[PAIR_BITS:0] : index_s2;

  ibfec_stages #(.WIDTH(1 + LANE_BITS), .CYCLES(3)) u_shift (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({first_s2[0], wraps_s2 ? wrapped_lane_s2 : lane_s2}), .data_o({is_odd_s5, lane_s5})
  );

  reg [2*LANES-1:0] shifted;
  integer position;
  always @* begin
    shifted = is_odd_s5 ? words_s5 : {words_s5[0+:LANES], words_s5[LANES+:LANES]};
    for (position = LANE_BITS - 1; position >= 0; position = position - 1) begin
      if (lane_s5[position]) shifted = shifted >> (1 << position);
    end
  end

  wire unused = ^{shifted, wrapped_index_s2};

  always @(posedge clk_i) begin
    {column_s2, column_s1} <= {column_s1, column_s0_i};
    index_s1 <= {1'b0, index_s0_i} + {1'b0, shift_words_s0_i};
    index_s2 <= index_s1[PAIR_BITS:0];
    {lane_s2, lane_s1} <= {lane_s1, shift_lanes_s0_i};
    wrapped_lane_s1 <= with_spare[LANE_BITS-1:0] - (carry ? LANES[LANE_BITS-1:0] : 0);
    wrapped_lane_s2 <= wrapped_lane_s1;
    carry_s1 <= carry;
    wrapped_index_s2 <=
        {1'b0, index_s1} + ~{2'b00, last_index_i} + {{(INDEX_BITS + 1) {1'b0}}, carry_s1};
    read_addresses_s3 <= addresses(column_s2, first_s2);
    words_s5 <= words_s4;
    word_s6_o <= shifted[LANES-1:0];
  end
endmodule

`default_nettype wire
