// The array and the two ports that every block RAM has, for simulation on one clock. Data is in bytes
// of 9 bits. An address counts bits, 8 to a byte, and a port of under 9 bits leaves out the ninth.
// Port 1's fields are above port 0's. The module around it fills `bits`.
`default_nettype none

module ibfec_block_ram #(
    parameter BYTES = 2048,
    parameter [63:0] READ_WIDTHS = 0,
    parameter [63:0] WRITE_WIDTHS = 0,
    // What a port reads while it writes: the old data, the new, or with neither what it read before.
    parameter [1:0] READS_OLD = 0,
    parameter [1:0] READS_NEW = 0,
    // Whether the other port then reads the old data. Or else it reads nonsense, as a device may.
    parameter [1:0] SHOWS_OLD = 0,
    parameter [143:0] FIRST_OUTPUTS = 0,
    parameter [143:0] RESET_OUTPUTS = 0
) (
    input  wire         clk_i,
    input  wire [1:0]   enables_i,
    input  wire [1:0]   resets_i,
    input  wire [31:0]  addresses_i,
    input  wire [15:0]  byte_writes_i,
    input  wire [143:0] data_i,
    output reg  [143:0] data_o
);
  reg bits[0:9*BYTES-1];
  reg [143:0] old, is_spoilt;
  reg [1:0] writes;
  integer port, place, other, target;

  function integer position(input integer of_port, input [63:0] widths, input integer of_place);
    integer width, address;
    begin
      width = widths[32*of_port+:32];
      address = addresses_i[16*of_port+:16] % (8 * BYTES);
      address = address - address % (width < 9 ? width : width / 9 * 8);
      position = address / 8 * 9 + address % 8 + of_place;
    end
  endfunction

  initial data_o = FIRST_OUTPUTS;

  always @(posedge clk_i) begin
    {old, is_spoilt, writes} = 0;
    for (port = 0; port < 2; port = port + 1) begin
      for (place = 0; place < READ_WIDTHS[32*port+:32]; place = place + 1) begin
        old[72*port+place] = bits[position(port, READ_WIDTHS, place)];
      end
    end
    for (port = 0; port < 2; port = port + 1) begin
      for (place = 0; place < WRITE_WIDTHS[32*port+:32]; place = place + 1) begin
        if (enables_i[port] && byte_writes_i[8*port+place/9]) begin
          target = position(port, WRITE_WIDTHS, place);
          {writes[port], bits[target]} = {1'b1, data_i[72*port+place]};
          if (!SHOWS_OLD[port] && READ_WIDTHS[32*(1-port)+:32] != 0) begin
            other = target - position(1 - port, READ_WIDTHS, 0);
            if (other >= 0 && other < READ_WIDTHS[32*(1-port)+:32]) is_spoilt[72*(1-port)+other] = 1'b1;
          end
        end
      end
    end
    for (port = 0; port < 2; port = port + 1) begin
      for (place = 0; place < READ_WIDTHS[32*port+:32]; place = place + 1) begin
        if (READS_NEW[port] && writes[port]) old[72*port+place] = bits[position(port, READ_WIDTHS, place)];
      end
      if (enables_i[port] && resets_i[port]) begin
        data_o[72*port+:72] <= RESET_OUTPUTS[72*port+:72];
      end else if (enables_i[port] && (!writes[port] || READS_OLD[port] || READS_NEW[port])) begin
        data_o[72*port+:72] <= old[72*port+:72] ^ is_spoilt[72*port+:72];
      end
    end
  end
endmodule

`default_nettype wire
