// Delays a word by CYCLES registers, which may be none. It never stalls.
`default_nettype none

module ibfec_stages #(
    parameter WIDTH = 8,
    parameter CYCLES = 1
) (
    input  wire             clk_i,
    // This empties all registers. Tie it to 0 for a word that valid bits describe.
    input  wire             clear_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  generate
    if (CYCLES == 0) begin : g_wire
      wire unused = ^{clk_i, clear_i};
      assign data_o = data_i;
    end else begin : g_registers
      reg [CYCLES*WIDTH-1:0] stages_q;
      wire [(CYCLES+1)*WIDTH-1:0] taps = {stages_q, data_i};

      always @(posedge clk_i) stages_q <= clear_i ? 0 : taps[CYCLES*WIDTH-1:0];

      assign data_o = taps[CYCLES*WIDTH+:WIDTH];
    end
  endgenerate
endmodule

`default_nettype wire
