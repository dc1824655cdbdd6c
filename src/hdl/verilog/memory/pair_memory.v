// A memory that writes two words and reads two in each cycle. Data comes a cycle after its address.
//
// The two words of a pair must be in one row, with indices that differ in one bit. Their indices
// then differ in parity, so one bank for each parity serves both.
`default_nettype none

module ibfec_pair_memory #(
    parameter WIDTH = 8,
    parameter ROW_BITS = 1,
    parameter INDEX_BITS = 4
) (
    input  wire                    clk_i,
    // In each pair, the second element is above the first.
    input  wire [1:0]              write_i,
    input  wire [ROW_BITS-1:0]     write_row_i,
    input  wire [2*INDEX_BITS-1:0] write_indices_i,
    input  wire [2*WIDTH-1:0]      write_data_i,
    input  wire [ROW_BITS-1:0]     read_row_i,
    input  wire [2*INDEX_BITS-1:0] read_indices_i,
    output wire [2*WIDTH-1:0]      read_data_o
);
  localparam ADDRESS_BITS = ROW_BITS + INDEX_BITS - 1;

  wire write_swap = ^write_indices_i[0+:INDEX_BITS];
  wire read_swap = ^read_indices_i[0+:INDEX_BITS];
  wire [2*WIDTH-1:0] bank_data;
  reg read_swap_q;

  always @(posedge clk_i) read_swap_q <= read_swap;
  assign read_data_o = read_swap_q ? {bank_data[0+:WIDTH], bank_data[WIDTH+:WIDTH]} : bank_data;

  genvar bank;
  generate
    for (bank = 0; bank < 2; bank = bank + 1) begin : g_bank
      localparam OTHER = 1 - bank;
      wire [INDEX_BITS-1:0] write_index = write_swap ?
          write_indices_i[OTHER*INDEX_BITS+:INDEX_BITS] :
          write_indices_i[bank*INDEX_BITS+:INDEX_BITS];
      wire [INDEX_BITS-1:0] read_index = read_swap ?
          read_indices_i[OTHER*INDEX_BITS+:INDEX_BITS] :
          read_indices_i[bank*INDEX_BITS+:INDEX_BITS];
      wire [WIDTH-1:0] write_data =
          write_swap ? write_data_i[OTHER*WIDTH+:WIDTH] : write_data_i[bank*WIDTH+:WIDTH];
      wire [ADDRESS_BITS:0] write_address = {write_row_i, write_index};
      wire [ADDRESS_BITS:0] read_address = {read_row_i, read_index};
      // The lowest bit of an index follows from the bank and the other bits.
      wire unused = write_address[0] ^ read_address[0];

      ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_ram (
          .clk_i(clk_i), .write_i(write_swap ? write_i[OTHER] : write_i[bank]),
          .write_address_i(write_address[ADDRESS_BITS:1]), .write_data_i(write_data),
          .read_i(1'b1), .read_address_i(read_address[ADDRESS_BITS:1]),
          .read_data_o(bank_data[bank*WIDTH+:WIDTH])
      );
    end
  endgenerate
endmodule

`default_nettype wire
