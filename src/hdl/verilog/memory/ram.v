// A RAM with one write port and one read port. Data comes a cycle after its address.
`default_nettype none

module ibfec_ram #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 4,
    // The number of words that are used. What a read beyond them gives is undefined.
    parameter WORDS = 1 << ADDRESS_BITS,
    // With 1, a read sees a write in the same cycle. With 0, what such a read gives is undefined.
    parameter WRITE_FIRST = 0,
    // With 1, it asks for block RAM. With 0, the tool chooses.
    parameter BLOCK = 0
) (
    input  wire                    clk_i,
    input  wire                    write_i,
    input  wire [ADDRESS_BITS-1:0] write_address_i,
    input  wire [WIDTH-1:0]        write_data_i,
    input  wire                    read_i,
    input  wire [ADDRESS_BITS-1:0] read_address_i,
    output wire [WIDTH-1:0]        read_data_o
);
  // Yosys 0.23 miswires the 72-bit write port of AMD's block RAM, so a memory that may become one
  // is cut into columns. Over 1024 words, 32 bits would need a multiplexer between two block RAMs.
  localparam IS_WHOLE = ADDRESS_BITS <= 6 && BLOCK == 0 || WIDTH <= 36;
  localparam COLUMN_BITS = IS_WHOLE ? WIDTH : ADDRESS_BITS <= 10 ? 32 : 18;
  // Linters want a memory to need every bit of its address.
  localparam LAST_WORD = WORDS > 1 << (ADDRESS_BITS - 1) ? WORDS - 1 : 1 << (ADDRESS_BITS - 1);

  genvar low;
  generate
    for (low = 0; low < WIDTH; low = low + COLUMN_BITS) begin : g_column
      localparam BITS = WIDTH - low < COLUMN_BITS ? WIDTH - low : COLUMN_BITS;
      wire [BITS-1:0] data = write_data_i[low+:BITS];

      if (WRITE_FIRST != 0) begin : g_write_first
        reg [BITS-1:0] words_q[0:LAST_WORD];
        reg [ADDRESS_BITS-1:0] address_q;
        always @(posedge clk_i) begin
          if (write_i) words_q[write_address_i] <= data;
          if (read_i) address_q <= read_address_i;
        end
        assign read_data_o[low+:BITS] = words_q[address_q];
      end else if (BLOCK != 0) begin : g_block
        (* no_rw_check, ram_style = "block" *) reg [BITS-1:0] words_q[0:LAST_WORD];
        reg [BITS-1:0] data_q;
        always @(posedge clk_i) begin
          if (write_i) words_q[write_address_i] <= data;
          if (read_i) data_q <= words_q[read_address_i];
        end
        assign read_data_o[low+:BITS] = data_q;
      end else begin : g_plain
        (* no_rw_check *) reg [BITS-1:0] words_q[0:LAST_WORD];
        reg [BITS-1:0] data_q;
        always @(posedge clk_i) begin
          if (write_i) words_q[write_address_i] <= data;
          if (read_i) data_q <= words_q[read_address_i];
        end
        assign read_data_o[low+:BITS] = data_q;
      end
    end
  endgenerate
endmodule

`default_nettype wire
