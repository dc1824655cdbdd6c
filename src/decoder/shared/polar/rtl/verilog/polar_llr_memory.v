// The LLR memory of one path. It holds the messages of each vertex between the root and the one
// being decoded. It gives each unit its pair of inputs: one from the first half of the parent
// vertex, and one from the second.
//
// There is a bank for either half. Vertices of a word or less are in registers. A step of length s
// below a word runs in units s to 2s - 1, so that no message needs a shifter.
`default_nettype none

module ibfec_polar_llr_memory #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter BITS = 4
) (
    input  wire                           clk_i,
    input  wire                           enable_i,

    // The pairs come a cycle later, with the units' second inputs above their first.
    input  wire [LOG_N:0]                 read_length_i,
    input  wire [LOG_N-LOG_UNITS-1:0]     read_index_i,
    output wire [(2*BITS<<LOG_UNITS)-1:0] pairs_o,

    input  wire                           write_i,
    input  wire [LOG_N:0]                 write_length_i,
    input  wire [LOG_N-LOG_UNITS-1:0]     write_index_i,
    input  wire [(BITS<<LOG_UNITS)-1:0]   write_messages_i
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;

  // A word's address is its index with a zero just above its number. So vertices never overlap.
  wire [INDEX_BITS-1:0] write_half = write_length_i[LOG_N:LOG_UNITS+1];
  wire [INDEX_BITS-1:0] write_address = write_index_i & ~write_half;
  wire [INDEX_BITS-1:0] read_address = read_index_i & ~read_length_i[LOG_N-1:LOG_UNITS];
  wire write = enable_i && write_i;
  wire unused =
      ^{write_address, read_address, read_length_i, write, write_length_i, write_messages_i};

  reg use_registers_q;
  always @(posedge clk_i) if (enable_i) use_registers_q <= ~|read_length_i[LOG_N:LOG_UNITS];

  genvar half, level;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [UNITS*BITS-1:0] from_ram, from_registers;

      if (INDEX_BITS > 1) begin : g_memory
        ibfec_ram #(
            .WIDTH(UNITS * BITS),
            .ADDRESS_BITS(INDEX_BITS - 1),
            .WRITE_FIRST(1)
        ) u_vertices (
            .clk_i(clk_i),
            .write_i(write && |(write_half & (half == 1 ? write_index_i : ~write_index_i))),
            .write_address_i(write_address[INDEX_BITS-2:0]),
            .write_data_i(write_messages_i),
            .read_i(enable_i),
            .read_address_i(read_address[INDEX_BITS-2:0]),
            .read_data_o(from_ram)
        );
      end else begin : g_no_memory
        assign from_ram = 0;
      end

      assign from_registers[0+:BITS] = from_ram[0+:BITS];
      for (level = 0; level < LOG_UNITS; level = level + 1) begin : g_level
        localparam LENGTH = 1 << level;
        localparam FIRST_UNIT = (2 + half) * LENGTH % UNITS;
        reg [LENGTH*BITS-1:0] messages_q;
        always @(posedge clk_i) begin
          if (write && write_length_i[level+1]) begin
            messages_q <= write_messages_i[FIRST_UNIT*BITS+:LENGTH*BITS];
          end
        end
        assign from_registers[LENGTH*BITS+:LENGTH*BITS] = messages_q;
      end

      assign pairs_o[half*UNITS*BITS+:UNITS*BITS] = use_registers_q ? from_registers : from_ram;
    end
  endgenerate
endmodule

`default_nettype wire
