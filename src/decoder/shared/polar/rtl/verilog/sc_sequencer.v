// Runs the program once for each frame. A step computes the 2^level messages of one vertex of the
// tree, a word of 2^LOG_UNITS in each cycle; ibfec_sc_program explains its other fields.
`default_nettype none

module ibfec_sc_sequencer #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter LEVEL_BITS = 3,
    parameter STEPS = 2,
    parameter ADDRESS_BITS = 1,
    // The fields of a step that only later stages read.
    parameter ACTION_BITS = 1
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       enable_i,
    input  wire                       loaded_i,

    output wire                       valid_o,
    // The vertex's length, less 1.
    output reg  [LOG_N-1:0]           mask_o,
    // The word's number, with ones in the bits above it.
    output reg  [LOG_N-LOG_UNITS-1:0] index_o,
    output wire                       last_word_o,
    output reg                        last_step_o,
    output reg  [ACTION_BITS-1:0]     action_o
);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam LAST_STEP = STEPS - 1;

  // The program is a ring. Fetching runs two steps ahead, to keep the ROM off every long path.
  reg [ADDRESS_BITS-1:0] address_q;
  reg [1:0] fetched_q;
  reg pause_q, pausing_q;

  wire [LEVEL_BITS-1:0] level;
  wire [INDEX_BITS-1:0] word;
  wire [ACTION_BITS-1:0] action;
  wire pause, last_step;
  wire [LOG_N-1:0] mask = ~({LOG_N{1'b1}} << level);

  assign valid_o = fetched_q[1] && loaded_i && !pausing_q;
  // A step at the root's level reads just one word.
  assign last_word_o = &index_o || mask_o[LOG_N-1];
  wire fetch = enable_i && (!fetched_q[1] || valid_o && last_word_o);

  ibfec_sc_program u_program (
      .clk_i(clk_i),
      .enable_i(fetch),
      .address_i(address_q),
      .data_o({level, word, pause, last_step, action})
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
      {mask_o, pause_q, last_step_o, action_o} <= {mask, pause, last_step, action};
      index_o <= ~mask[LOG_N-1:LOG_UNITS] | word;
    end else if (enable_i && valid_o) begin
      index_o <= index_o + 1'b1;
    end
  end
endmodule

`default_nettype wire
