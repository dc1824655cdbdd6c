// Steps through ibfec_polar_program. A step computes the 2^level messages of one vertex of the
// tree. It is issued as words of 2^LOG_UNITS messages, its last word first, and then waits.
//
// A tick is the time of one word or one wait. It has a cycle, or turn, for each of FRAMES frames.
`default_nettype none

module ibfec_polar_sequencer #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter FRAMES = 1,
    parameter STEPS = 2,
    // The width of a step's lowest fields, which only later stages read.
    parameter FIELD_BITS = 1
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    // A step that is marked START waits for this. start_o then announces it a cycle ahead.
    input  wire                       may_start_i,
    output wire                       start_o,

    output reg                        valid_o,
    output wire                       turn_o,
    // The vertex's length, which is a power of two and so one-hot.
    output reg  [LOG_N:0]             length_o,
    // Words count up from 0, which is the vertex's last one.
    output reg  [LOG_N-LOG_UNITS-1:0] index_o,
    output reg                        last_word_o,
    // The last index of the step before this one.
    output reg  [LOG_N-LOG_UNITS-1:0] previous_mask_o,
    output reg  [FIELD_BITS-1:0]      fields_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam ADDRESS_BITS = bits_for(STEPS - 1);
  localparam LEVEL_BITS = bits_for(LOG_N);
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam STEP_BITS = LEVEL_BITS + 4 + FIELD_BITS;
  localparam LAST_STEP = STEPS - 1;
  localparam [INDEX_BITS-1:0] ONE = 1;

  // The program wraps around. Fetching runs ahead, so that a register follows the ROM directly.
  reg [ADDRESS_BITS-1:0] address_q;
  reg [1:0] fetched_q;
  wire [STEP_BITS-1:0] step;
  reg [STEP_BITS-1:0] next_step_q;
  reg [INDEX_BITS-1:0] mask_q;
  reg [2:0] waits_q;
  reg turn_q;

  wire [LEVEL_BITS-1:0] level;
  wire [2:0] waits;
  wire starts;
  wire [FIELD_BITS-1:0] fields;
  assign {level, waits, starts, fields} = next_step_q;
  wire [LOG_N-1:0] mask = ~({LOG_N{1'b1}} << level);

  assign turn_o = FRAMES == 2 && turn_q;
  wire tick_ends = FRAMES == 1 || turn_q;
  wire step_ends = tick_ends && last_word_o && waits_q == 0;
  wire advance = step_ends && fetched_q[1] && (may_start_i || !starts);
  wire fetch = advance || !fetched_q[1];
  assign start_o = advance && starts;

  ibfec_polar_program u_program (
      .clk_i(clk_i), .enable_i(fetch), .address_i(address_q), .data_o(step)
  );

  always @(posedge clk_i) begin
    turn_q <= rst_ni && !turn_q;
    if (!rst_ni || fetch && address_q == LAST_STEP[ADDRESS_BITS-1:0]) address_q <= 0;
    else if (fetch) address_q <= address_q + 1'b1;
    if (!rst_ni) begin
      fetched_q <= 2'b00;
      {valid_o, last_word_o, waits_q} <= 5'b01000;
    end else begin
      fetched_q <= {fetched_q[0], 1'b1};
      if (advance) begin
        {valid_o, last_word_o, waits_q} <= {1'b1, !mask[LOG_UNITS], waits};
      end else if (tick_ends) begin
        valid_o <= !last_word_o;
        last_word_o <= last_word_o || (index_o | ONE) == mask_q;
        if (last_word_o && waits_q != 0) waits_q <= waits_q - 1'b1;
      end
    end
  end

  always @(posedge clk_i) begin
    if (fetch) next_step_q <= step;
    if (advance) begin
      length_o <= {mask, 1'b1} & ~{1'b0, mask};
      {previous_mask_o, mask_q} <= {mask_q, mask[LOG_N-1:LOG_UNITS]};
      fields_o <= fields;
    end
    if (advance) index_o <= 0;
    else if (tick_ends) index_o <= index_o + 1'b1;
  end
endmodule

`default_nettype wire
