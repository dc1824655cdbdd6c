// A memory of square tiles of items. It writes a whole row of a tile in a cycle, and reads a whole
// column. A read sees the writes of earlier cycles, and gives its items after four.
//
// Each row is rotated by its number, so that the items of a column lie in different banks.
`default_nettype none

module ibfec_tile_memory #(
    // The number of items in a row or a column.
    parameter SIZE = 4,
    parameter BITS = 1,
    parameter TILES = 1,
    // Only this many rows of a tile are written. A column's other items hold any value.
    parameter ROWS = SIZE,
    parameter TAG_BITS = 1,
    // What follows is derived. Do not set it.
    parameter TILE_BITS = bits_for(TILES - 1),
    parameter INDEX_BITS = bits_for(SIZE - 1)
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    // A cycle counts only while this is high.
    input  wire                  enable_i,

    input  wire [TILE_BITS-1:0]  tile_i,
    // The row that is written, or the column that is read.
    input  wire [INDEX_BITS-1:0] index_i,
    input  wire                  write_i,
    input  wire [SIZE*BITS-1:0]  items_i,
    input  wire                  read_i,
    input  wire [TAG_BITS-1:0]   tag_i,

    output wire                  valid_o,
    output reg  [SIZE*BITS-1:0]  items_o,
    output wire [TAG_BITS-1:0]   tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam ROW_BITS = bits_for(ROWS - 1);

  wire enable = enable_i || !rst_ni;
  wire [SIZE*BITS-1:0] skewed, stored_s2, column_s3;
  wire [INDEX_BITS-1:0] index_s3;
  wire [TAG_BITS-1:0] tag_s3;
  wire valid_s3;
  reg [SIZE*BITS-1:0] items_s1, stored_s3;
  reg [TILE_BITS-1:0] tile_s1;
  reg [INDEX_BITS-1:0] index_s1;
  reg write_s1;

  ibfec_rotator #(.LANES(SIZE), .BITS(BITS), .SHIFT_BITS(INDEX_BITS), .STEP(SIZE - 1)) u_skew (
      .items_i(items_i), .shift_i(index_i), .items_o(skewed)
  );

  genvar bank;
  generate
    for (bank = 0; bank < SIZE; bank = bank + 1) begin : g_tile_bank
      localparam BEYOND = bank + SIZE;
      // The row whose item of this column lies in this bank.
      wire [INDEX_BITS:0] before_wrap = bank[INDEX_BITS:0] - {1'b0, index_s1};
      wire [INDEX_BITS:0] row =
          before_wrap[INDEX_BITS] ? BEYOND[INDEX_BITS:0] - {1'b0, index_s1} : before_wrap;
      wire unused = ^row;

      ibfec_ram #(
          .WIDTH(BITS), .ADDRESS_BITS(TILE_BITS + ROW_BITS), .WORDS(TILES << ROW_BITS)
      ) u_items (
          .clk_i(clk_i), .write_i(write_s1), .write_address_i({tile_s1, index_s1[ROW_BITS-1:0]}),
          .write_data_i(items_s1[bank*BITS+:BITS]),
          .read_i(enable_i), .read_address_i({tile_s1, row[ROW_BITS-1:0]}),
          .read_data_o(stored_s2[bank*BITS+:BITS])
      );
    end
  endgenerate

  ibfec_stages #(.WIDTH(1 + INDEX_BITS + TAG_BITS), .CYCLES(3)) u_reads (
      .clk_i(clk_i), .enable_i(enable), .clear_i(!rst_ni),
      .data_i({read_i, index_i, tag_i}), .data_o({valid_s3, index_s3, tag_s3})
  );

  ibfec_rotator #(.LANES(SIZE), .BITS(BITS), .SHIFT_BITS(INDEX_BITS)) u_unskew (
      .items_i(stored_s3), .shift_i(index_s3), .items_o(column_s3)
  );

  ibfec_stages #(.WIDTH(1 + TAG_BITS)) u_output (
      .clk_i(clk_i), .enable_i(enable), .clear_i(!rst_ni),
      .data_i({valid_s3, tag_s3}), .data_o({valid_o, tag_o})
  );

  always @(posedge clk_i) begin
    if (enable_i) begin
      write_s1 <= write_i;
      items_s1 <= skewed;
      tile_s1 <= TILES > 1 ? tile_i : 0;
      index_s1 <= index_i;
      stored_s3 <= stored_s2;
      items_o <= valid_s3 ? column_s3 : 0;
    end
  end
endmodule

`default_nettype wire
