// A RAM with 2^ADDRESS_BITS words for each of the FRAMES frames that take turns. A register follows
// it directly, since a block RAM takes most of a cycle to give its data.
//
// An address's higher bits are ignored. A word can be read from the cycle after its write. A
// shallow bank for one frame gives it in the cycle of its write, which costs nothing in a LUT RAM.
`default_nettype none

module ibfec_polar_bank #(
    parameter WIDTH = 8,
    parameter FRAMES = 1,
    parameter INDEX_BITS = 5,
    parameter ADDRESS_BITS = INDEX_BITS
) (
    input  wire                  clk_i,

    input  wire                  write_i,
    input  wire                  write_turn_i,
    input  wire [INDEX_BITS-1:0] write_address_i,
    input  wire [WIDTH-1:0]      write_data_i,

    input  wire                  turn_s0_i,
    input  wire [INDEX_BITS-1:0] address_s0_i,
    // With this low, the word reads as zeros.
    input  wire                  read_s0_i,
    output reg  [WIDTH-1:0]      data_s2_o
);
  localparam WRITE_FIRST = FRAMES == 1 && INDEX_BITS <= 6 ? 1 : 0;
  localparam LOW_BITS = ADDRESS_BITS > 1 ? ADDRESS_BITS : 1;
  localparam BITS = LOW_BITS + FRAMES - 1;

  wire [LOW_BITS:0] write_address = {write_turn_i, write_address_i[LOW_BITS-1:0]};
  wire [LOW_BITS:0] read_address = {turn_s0_i, address_s0_i[LOW_BITS-1:0]};
  wire unused = ^{write_address_i, address_s0_i, write_address, read_address};
  wire [WIDTH-1:0] data_s1;

  ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(BITS), .WRITE_FIRST(WRITE_FIRST)) u_ram (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(write_address[BITS-1:0]),
      .write_data_i(write_data_i),
      .read_i(1'b1), .read_address_i(read_address[BITS-1:0]), .read_data_o(data_s1)
  );

  // Yosys spends an inverter on each flip-flop that a low signal clears, so this one is high.
  reg clear_s1;
  always @(posedge clk_i) begin
    clear_s1 <= !read_s0_i;
    data_s2_o <= clear_s1 ? 0 : data_s1;
  end
endmodule

`default_nettype wire
