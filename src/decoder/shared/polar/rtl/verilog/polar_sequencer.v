// Steps through ibfec_polar_program once for each frame. A step computes the 2^level messages of
// one vertex of the tree, and is issued as a word of 2^LOG_UNITS messages in each cycle.
`default_nettype none

module ibfec_polar_sequencer #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter STEPS = 2,
    // The width of a step's lowest fields, which only later stages read.
    parameter FIELD_BITS = 1
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       enable_i,
    // While this is low, nothing is issued.
    input  wire                       run_i,

    output wire                       valid_o,
    // The vertex's length, less 1.
    output reg  [LOG_N-1:0]           mask_o,
    // The word's index within the vertex, with ones in the bits above it.
    output reg  [LOG_N-LOG_UNITS-1:0] index_o,
    output wire                       last_word_o,
    output reg                        last_step_o,
    output reg  [FIELD_BITS-1:0]      fields_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam ADDRESS_BITS = bits_for(STEPS - 1);
  localparam LEVEL_BITS = bits_for(LOG_N);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam LAST_STEP = STEPS - 1;

  // The program wraps around. Fetching runs two steps ahead, to keep the ROM off every long path.
  reg [ADDRESS_BITS-1:0] address_q;
  reg [1:0] fetched_q;
  reg pause_q, pausing_q;

  wire [LEVEL_BITS-1:0] level;
  wire [INDEX_BITS-1:0] word;
  wire [FIELD_BITS-1:0] fields;
  wire pause, last_step;
  wire [LOG_N-1:0] mask = ~({LOG_N{1'b1}} << level);

  assign valid_o = fetched_q[1] && run_i && !pausing_q;
  // A step at the root's level reads just one word.
  assign last_word_o = &index_o || mask_o[LOG_N-1];
  wire fetch = enable_i && (!fetched_q[1] || valid_o && last_word_o);

  ibfec_polar_program u_program (
      .clk_i(clk_i),
      .enable_i(fetch),
      .address_i(address_q),
      .data_o({level, word, pause, last_step, fields})
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      address_q <= {ADDRESS_BITS{1'b0}};
      fetched_q <= 2'b00;
      pausing_q <= 1'b0;
    end else begin
      if (enable_i) pausing_q <= valid_o && last_word_o && pause_q;
      if (fetch) begin
        address_q <= address_q == LAST_STEP[ADDRESS_BITS-1:0] ? 0 : address_q + 1'b1;
        fetched_q <= {fetched_q[0], 1'b1};
      end
    end
    if (fetch) begin
      mask_o <= mask;
      pause_q <= pause;
      last_step_o <= last_step;
      fields_o <= fields;
      index_o <= ~mask[LOG_N-1:LOG_UNITS] | word;
    end else if (enable_i && valid_o) begin
      index_o <= index_o + 1'b1;
    end
  end
endmodule

`default_nettype wire
