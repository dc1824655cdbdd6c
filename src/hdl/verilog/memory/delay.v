// Delays a word by CYCLES enabled cycles. A short delay is a chain of registers, and a long one is
// a ring buffer in RAM.
`default_nettype none

module ibfec_delay #(
    parameter WIDTH = 8,
    parameter CYCLES = 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             enable_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  generate
    if (CYCLES <= 4) begin : g_chain
      // Clearing keeps the chain out of shift-register cells, whose enable Yosys up to 0.67 drops.
      ibfec_stages #(.WIDTH(WIDTH), .CYCLES(CYCLES)) u_chain (
          .clk_i(clk_i), .enable_i(enable_i), .clear_i(!rst_ni), .data_i(data_i), .data_o(data_o)
      );
    end else begin : g_ring
      localparam ADDRESS_BITS = bits_for(CYCLES - 1);
      // The write pointer runs this far ahead, and the RAM's output register adds one more cycle.
      localparam LEAD = CYCLES - 1;
      reg [ADDRESS_BITS-1:0] read_q, write_q;

      always @(posedge clk_i) begin
        if (!rst_ni) begin
          read_q  <= {ADDRESS_BITS{1'b0}};
          write_q <= LEAD[ADDRESS_BITS-1:0];
        end else if (enable_i) begin
          read_q  <= read_q + 1'b1;
          write_q <= write_q + 1'b1;
        end
      end

      ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_ring (
          .clk_i(clk_i), .write_i(enable_i), .write_address_i(write_q), .write_data_i(data_i),
          .read_i(enable_i), .read_address_i(read_q), .read_data_o(data_o)
      );
    end
  endgenerate
endmodule

`default_nettype wire
