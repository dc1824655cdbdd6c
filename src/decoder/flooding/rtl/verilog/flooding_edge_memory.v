// The edge memory, with one entry for each edge of the Tanner graph. It has as many banks as there
// are units, and a network of switches between the two for each direction.
`default_nettype none

module ibfec_flooding_edge_memory #(
    parameter UNITS = 4,
    parameter WIDTH = 5,
    parameter ADDRESS_BITS = 4,
    // ibfec_flooding_network describes these three.
    parameter STAGES = 1,
    parameter [8*STAGES-1:0] RADICES = 4,
    parameter DIGIT_BITS = 2
) (
    input  wire                               clk_i,
    // A read has an address for each bank, and routes to the units. Its data comes a cycle later.
    input  wire [UNITS*ADDRESS_BITS-1:0]      read_addresses_i,
    input  wire [STAGES*UNITS*DIGIT_BITS-1:0] read_routes_i,
    output wire [UNITS*WIDTH-1:0]             entries_o,
    // A write has an enable and an address for each bank, and routes from the units.
    input  wire [UNITS-1:0]                   write_i,
    input  wire [UNITS*ADDRESS_BITS-1:0]      write_addresses_i,
    input  wire [STAGES*UNITS*DIGIT_BITS-1:0] write_routes_i,
    input  wire [UNITS*WIDTH-1:0]             entries_i
);
  reg [STAGES*UNITS*DIGIT_BITS-1:0] read_routes_q;
  wire [UNITS*WIDTH-1:0] from_banks, to_banks;

  always @(posedge clk_i) read_routes_q <= read_routes_i;

  ibfec_flooding_network #(
      .LANES(UNITS), .WIDTH(WIDTH), .STAGES(STAGES), .RADICES(RADICES), .DIGIT_BITS(DIGIT_BITS),
      .TO_UNITS(1)
  ) u_read (
      .routes_i(read_routes_q), .entries_i(from_banks), .entries_o(entries_o)
  );

  ibfec_flooding_network #(
      .LANES(UNITS), .WIDTH(WIDTH), .STAGES(STAGES), .RADICES(RADICES), .DIGIT_BITS(DIGIT_BITS)
  ) u_write (
      .routes_i(write_routes_i), .entries_i(entries_i), .entries_o(to_banks)
  );

  genvar bank;
  generate
    for (bank = 0; bank < UNITS; bank = bank + 1) begin : g_bank
      // Past 64 entries, LUTs would hold a bank in more area than its unit's adders take.
      ibfec_ram #(
          .WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS), .BLOCK(ADDRESS_BITS > 6 ? 1 : 0)
      ) u_ram (
          .clk_i(clk_i),
          .write_i(write_i[bank]),
          .write_address_i(write_addresses_i[bank*ADDRESS_BITS+:ADDRESS_BITS]),
          .write_data_i(to_banks[bank*WIDTH+:WIDTH]),
          .read_i(1'b1),
          .read_address_i(read_addresses_i[bank*ADDRESS_BITS+:ADDRESS_BITS]),
          .read_data_o(from_banks[bank*WIDTH+:WIDTH])
      );
    end
  endgenerate
endmodule

`default_nettype wire
