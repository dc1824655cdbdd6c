// Delays a word by CYCLES enabled cycles. A long delay is a ring in memory, not a row of registers.
`default_nettype none

module ibfec_delay #(
    parameter WIDTH = 8,
    parameter CYCLES = 1,
    // Enough to count to CYCLES - 1.
    parameter ADDRESS_BITS = 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             enable_i,
    input  wire [WIDTH-1:0] data_i,
    output reg  [WIDTH-1:0] data_o
);
  generate
    if (CYCLES == 1) begin : g_register
      wire unused_reset = rst_ni;
      always @(posedge clk_i) if (enable_i) data_o <= data_i;
    end else if (CYCLES <= 4) begin : g_row
      wire unused_reset = rst_ni;
      reg [(CYCLES-1)*WIDTH-1:0] row_q;
      always @(posedge clk_i) if (enable_i) {data_o, row_q} <= {row_q, data_i};
    end else begin : g_ring
      localparam LEAD = CYCLES - 1;
      reg [WIDTH-1:0] ring_q[0:(1<<ADDRESS_BITS)-1];
      reg [ADDRESS_BITS-1:0] read_q, write_q;

      always @(posedge clk_i) begin
        if (!rst_ni) begin
          read_q  <= {ADDRESS_BITS{1'b0}};
          write_q <= LEAD[ADDRESS_BITS-1:0];
        end else if (enable_i) begin
          read_q  <= read_q + 1'b1;
          write_q <= write_q + 1'b1;
        end
        if (enable_i) begin
          ring_q[write_q] <= data_i;
          data_o <= ring_q[read_q];
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
