// The output FIFO. It stores the decided words of a frame, or of a sliding window, in a slot, and
// then sends on the information bits among them, for all paths at once.
//
// ibfec_polar_runs lists those bits as runs within a word, and one run leaves in each cycle.
`default_nettype none

module ibfec_polar_output #(
    parameter LOG_UNITS = 2,
    parameter PATHS = 1,
    parameter FRAMES = 1,
    // A slot has 2^INDEX_BITS words.
    parameter INDEX_BITS = 5,
    // With 0, the polar transform of a stored word gives its bits. With 1, it holds them as it is.
    parameter SYSTEMATIC = 0,
    parameter RUNS = 2,
    // The longest run has 2^LOG_RUN bits.
    parameter LOG_RUN = 0,
    // With 1, each frame is sent twice.
    parameter TWICE = 0,
    parameter TAG_BITS = 1
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,

    // This has a bit for each turn, which says that it may fill a slot.
    output wire [FRAMES-1:0]             free_o,
    input  wire                          write_i,
    input  wire                          turn_i,
    input  wire [(PATHS<<LOG_UNITS)-1:0] words_i,
    // This word completes the slot.
    input  wire                          commit_i,
    input  wire [TAG_BITS-1:0]           tag_i,

    // Bit i of path p is at i * PATHS + p.
    output reg  [(PATHS<<LOG_RUN)-1:0]   bits_o,
    output wire [LOG_RUN:0]              count_o,
    output reg                           valid_o,
    input  wire                          ready_i,
    output reg                           last_o,
    output wire [TAG_BITS-1:0]           tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam UNITS = 1 << LOG_UNITS;
  localparam ADDRESS_BITS = bits_for(RUNS - 1);
  localparam OFFSET_BITS = bits_for(UNITS - 1);
  // A run is {word, ends its slot, ends its frame, offset, count}. The last four travel with it.
  localparam SIDE_BITS = 2 + OFFSET_BITS + LOG_RUN + 1;
  localparam LAST_RUN = RUNS - 1;

  wire [FRAMES-1:0] loaded, write_slot, read_slot;
  wire [INDEX_BITS-1:0] write_index;
  wire [INDEX_BITS+SIDE_BITS-1:0] run;
  wire [PATHS*UNITS-1:0] words_s1;
  wire [(PATHS<<LOG_RUN)-1:0] bits_s2;
  reg [ADDRESS_BITS-1:0] address_q;
  reg [INDEX_BITS-1:0] word_s0;
  reg [SIDE_BITS-1:0] side_s0, side_s1, side_s2;
  reg [PATHS*UNITS-1:0] words_s2;
  reg [LOG_RUN:0] count_q;
  reg [1:0] fetched_q;
  reg turn_q, again_q, draining_q, valid_s1, valid_s2, ends_slot_q;

  wire turn = FRAMES == 2 && turn_q;
  wire enable = !valid_o || ready_i;
  // After a slot's last run, reading pauses until that has left, since its tag is in the slot.
  wire read = enable && fetched_q[1] && !draining_q && (turn ? loaded[FRAMES-1] : loaded[0]);
  wire fetch = read || !fetched_q[1];
  wire drained = valid_o && ready_i && ends_slot_q;
  wire releases = drained && (TWICE == 0 || again_q);
  assign count_o = LOG_RUN > 0 ? count_q : 1;

  ibfec_polar_slots #(.FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni), .ready_o(free_o), .write_turn_i(turn_i), .valid_i(write_i),
      .last_i(commit_i), .tag_i(tag_i), .write_slot_o(write_slot), .write_index_o(write_index),
      .loaded_o(loaded), .read_turn_i(turn), .read_slot_o(read_slot), .tag_o(tag_o),
      .release_i(releases)
  );

  ibfec_polar_runs u_runs (.clk_i(clk_i), .enable_i(fetch), .address_i(address_q), .data_o(run));

  ibfec_ram #(.WIDTH(PATHS * UNITS), .ADDRESS_BITS(FRAMES + INDEX_BITS)) u_words (
      .clk_i(clk_i), .write_i(write_i), .write_address_i({write_slot, write_index}),
      .write_data_i(words_i),
      .read_i(enable), .read_address_i({read_slot, word_s0}), .read_data_o(words_s1)
  );

  ibfec_polar_run_shifter #(
      .LOG_UNITS(LOG_UNITS), .PATHS(PATHS), .SYSTEMATIC(SYSTEMATIC), .LOG_RUN(LOG_RUN)
  ) u_shifter (
      .words_i(words_s2), .offset_i(side_s2[LOG_RUN+1+:OFFSET_BITS]), .bits_o(bits_s2)
  );

  always @(posedge clk_i) begin
    if (!rst_ni || fetch && address_q == LAST_RUN[ADDRESS_BITS-1:0]) address_q <= 0;
    else if (fetch) address_q <= address_q + 1'b1;
    if (!rst_ni) begin
      {fetched_q, turn_q, again_q, draining_q, valid_s1, valid_s2, valid_o} <= 0;
    end else begin
      fetched_q <= {fetched_q[0], 1'b1};
      turn_q <= turn_q != releases;
      again_q <= again_q != drained;
      draining_q <= draining_q ? !drained : read && side_s0[SIDE_BITS-1];
      if (enable) {valid_s1, valid_s2, valid_o} <= {read, valid_s1, valid_s2};
    end
    if (fetch) {word_s0, side_s0} <= run;
    if (enable) {side_s1, side_s2, words_s2} <= {side_s0, side_s1, words_s1};
    // Clearing keeps these out of shift-register cells, whose enable Yosys up to 0.67 drops.
    if (enable && !valid_s2) {ends_slot_q, last_o, count_q, bits_o} <= 0;
    else if (enable) begin
      {ends_slot_q, last_o, count_q} <= {side_s2[SIDE_BITS-1-:2], side_s2[LOG_RUN:0]};
      bits_o <= bits_s2;
    end
  end
endmodule

`default_nettype wire
