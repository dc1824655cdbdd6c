// A memory that writes two words and reads two in each cycle. Data comes a cycle after its address.
// The two words of a pair are in one row, and their numbers differ in one bit. So a bank for each
// parity serves both.
`default_nettype none

module ibfec_pair_memory #(
    parameter WIDTH = 8,
    parameter ROW_BITS = 1,
    parameter WORD_BITS = 4
) (
    input  wire                   clk_i,
    // In each pair, the second is above the first.
    input  wire [1:0]             write_i,
    input  wire [ROW_BITS-1:0]    write_row_i,
    input  wire [2*WORD_BITS-1:0] write_words_i,
    input  wire [2*WIDTH-1:0]     write_data_i,
    input  wire [ROW_BITS-1:0]    read_row_i,
    input  wire [2*WORD_BITS-1:0] read_words_i,
    output wire [2*WIDTH-1:0]     read_data_o
);
  localparam ADDRESS_BITS = ROW_BITS + WORD_BITS - 1;

  wire write_swaps = ^write_words_i[0+:WORD_BITS];
  wire read_swaps = ^read_words_i[0+:WORD_BITS];
  wire [2*WIDTH-1:0] banks;
  reg swapped_q;

  always @(posedge clk_i) swapped_q <= read_swaps;
  assign read_data_o = swapped_q ? {banks[0+:WIDTH], banks[WIDTH+:WIDTH]} : banks;

  genvar bank;
  generate
    for (bank = 0; bank < 2; bank = bank + 1) begin : g_bank
      localparam OTHER = 1 - bank;
      wire [ADDRESS_BITS:0] write_address = {
        write_row_i,
        write_swaps ? write_words_i[OTHER*WORD_BITS+:WORD_BITS] : write_words_i[bank*WORD_BITS+:WORD_BITS]
      };
      wire [ADDRESS_BITS:0] read_address = {
        read_row_i,
        read_swaps ? read_words_i[OTHER*WORD_BITS+:WORD_BITS] : read_words_i[bank*WORD_BITS+:WORD_BITS]
      };
      // The bank and the other bits imply the lowest.
      wire unused = write_address[0] ^ read_address[0];

      ibfec_ram #(
          .WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)
      ) u_ram (
          .clk_i(clk_i), .write_i(write_swaps ? write_i[OTHER] : write_i[bank]),
          .write_address_i(write_address[ADDRESS_BITS:1]),
          .write_data_i(write_swaps ? write_data_i[OTHER*WIDTH+:WIDTH] : write_data_i[bank*WIDTH+:WIDTH]),
          .read_i(1'b1), .read_address_i(read_address[ADDRESS_BITS:1]),
          .read_data_o(banks[bank*WIDTH+:WIDTH])
      );
    end
  endgenerate
endmodule

`default_nettype wire
