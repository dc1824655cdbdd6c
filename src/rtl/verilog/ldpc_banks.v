// Holds a word for each edge, in as many banks as there are units, with a crossbar on either side.
`default_nettype none

module ibfec_ldpc_banks #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter WIDTH = 5,
    parameter ADDRESS_BITS = 4
) (
    input  wire                          clk_i,

    // Each bank's address, and each unit's bank. The units' words come a cycle later.
    input  wire [UNITS*ADDRESS_BITS-1:0] read_addresses_i,
    input  wire [UNITS*UNIT_BITS-1:0]    read_banks_i,
    output wire [UNITS*WIDTH-1:0]        words_o,

    // For each bank: whether it is written, where, and from which unit.
    input  wire [UNITS-1:0]              write_i,
    input  wire [UNITS*ADDRESS_BITS-1:0] write_addresses_i,
    input  wire [UNITS*UNIT_BITS-1:0]    write_units_i,
    input  wire [UNITS*WIDTH-1:0]        words_i
);
  reg [UNITS*UNIT_BITS-1:0] read_banks_q;
  wire [(WIDTH<<UNIT_BITS)-1:0] from_banks, from_units;
  wire [UNITS*WIDTH-1:0] to_banks;

  always @(posedge clk_i) read_banks_q <= read_banks_i;
  assign from_units[0+:UNITS*WIDTH] = words_i;

  ibfec_lookup #(
      .LANES(UNITS), .INDEX_BITS(UNIT_BITS), .VALUE_BITS(WIDTH), .SLOT_BITS(WIDTH)
  ) u_read (
      .table_i(from_banks), .index_i(read_banks_q), .value_o(words_o)
  );

  ibfec_lookup #(
      .LANES(UNITS), .INDEX_BITS(UNIT_BITS), .VALUE_BITS(WIDTH), .SLOT_BITS(WIDTH)
  ) u_write (
      .table_i(from_units), .index_i(write_units_i), .value_o(to_banks)
  );

  genvar bank;
  generate
    for (bank = 0; bank < 1 << UNIT_BITS; bank = bank + 1) begin : g_bank
      if (bank < UNITS) begin : g_ram
        ibfec_ram #(
            .WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)
        ) u_ram (
            .clk_i(clk_i),
            .write_i(write_i[bank]),
            .write_address_i(write_addresses_i[bank*ADDRESS_BITS+:ADDRESS_BITS]),
            .write_data_i(to_banks[bank*WIDTH+:WIDTH]),
            .read_i(1'b1),
            .read_address_i(read_addresses_i[bank*ADDRESS_BITS+:ADDRESS_BITS]),
            .read_data_o(from_banks[bank*WIDTH+:WIDTH])
        );
      end else begin : g_spare
        assign from_banks[bank*WIDTH+:WIDTH] = {WIDTH{1'b0}};
        assign from_units[bank*WIDTH+:WIDTH] = {WIDTH{1'b0}};
      end
    end
  endgenerate
endmodule

`default_nettype wire
