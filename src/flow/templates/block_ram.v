// A simulation model of a true dual-port block RAM on one clock, which each vendor's cell wraps.
//
// Data is in bytes of 9 bits. An address counts bits, 8 to a byte, and a port of under 9 bits
// leaves out the ninth. Port 1's fields are above port 0's. The wrapper initializes `bits`.
`default_nettype none

module ibfec_block_ram #(
    parameter BYTES = 2048,
    parameter [63:0] READ_WIDTHS = 0,
    parameter [63:0] WRITE_WIDTHS = 0,
    // These set each port's write mode: read-first, write-first, or with neither, no-change.
    parameter [1:0] READS_OLD = 0,
    parameter [1:0] READS_NEW = 0,
    // With 1, the other port reads the old data in a collision. With 0, it reads wrong data, as a
    // device may.
    parameter [1:0] OTHER_READS_OLD = 0,
    parameter [143:0] INITIAL_OUTPUTS = 0,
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
  reg [143:0] old, collides;
  reg [1:0] writes;
  integer port, index, other, target;

  function integer position(input integer of_port, input [63:0] widths, input integer offset);
    integer width, address;
    begin
      width = widths[32*of_port+:32];
      address = addresses_i[16*of_port+:16] % (8 * BYTES);
      address = address - address % (width < 9 ? width : width / 9 * 8);
      position = address / 8 * 9 + address % 8 + offset;
    end
  endfunction

  initial data_o = INITIAL_OUTPUTS;

  always @(posedge clk_i) begin
    old = 0;
    collides = 0;
    writes = 0;
    for (port = 0; port < 2; port = port + 1) begin
      for (index = 0; index < READ_WIDTHS[32*port+:32]; index = index + 1) begin
        old[72*port+index] = bits[position(port, READ_WIDTHS, index)];
      end
    end
    for (port = 0; port < 2; port = port + 1) begin
      for (index = 0; index < WRITE_WIDTHS[32*port+:32]; index = index + 1) begin
        if (enables_i[port] && byte_writes_i[8*port+index/9]) begin
          target = position(port, WRITE_WIDTHS, index);
          writes[port] = 1'b1;
          bits[target] = data_i[72*port+index];
          if (!OTHER_READS_OLD[port] && READ_WIDTHS[32*(1-port)+:32] != 0) begin
            other = target - position(1 - port, READ_WIDTHS, 0);
            if (other >= 0 && other < READ_WIDTHS[32*(1-port)+:32]) begin
              collides[72*(1-port)+other] = 1'b1;
            end
          end
        end
      end
    end
    for (port = 0; port < 2; port = port + 1) begin
      for (index = 0; index < READ_WIDTHS[32*port+:32]; index = index + 1) begin
        if (READS_NEW[port] && writes[port]) begin
          old[72*port+index] = bits[position(port, READ_WIDTHS, index)];
        end
      end
      if (enables_i[port] && resets_i[port]) begin
        data_o[72*port+:72] <= RESET_OUTPUTS[72*port+:72];
      end else if (enables_i[port] && (!writes[port] || READS_OLD[port] || READS_NEW[port])) begin
        data_o[72*port+:72] <= old[72*port+:72] ^ collides[72*port+:72];
      end
    end
  end
endmodule

`default_nettype wire
