// Delays a word by CYCLES enabled cycles, in a chain of as many registers. CYCLES may be 0.
`default_nettype none

module ibfec_stages #(
    parameter WIDTH = 8,
    parameter CYCLES = 1
) (
    input  wire             clk_i,
    input  wire             enable_i,
    // In an enabled cycle, this empties all registers.
    input  wire             clear_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  generate
    if (CYCLES == 0) begin : g_wire
      wire unused = ^{clk_i, enable_i, clear_i};
      assign data_o = data_i;
    end else begin : g_registers
      reg [CYCLES*WIDTH-1:0] stages_q;
      wire [(CYCLES+1)*WIDTH-1:0] taps = {stages_q, data_i};

      always @(posedge clk_i) if (enable_i) stages_q <= clear_i ? 0 : taps[CYCLES*WIDTH-1:0];

      assign data_o = taps[CYCLES*WIDTH+:WIDTH];
    end
  endgenerate
endmodule

`default_nettype wire
