// Turns the sequencer's steps into addresses and flags, in three cycles. ibfec_layered_steps and
// ibfec_layered_shifts describe the fields of a step.
//
// A block row of W parts has its checks p, p + W, and so on in part p, and a block column has its
// bits likewise in W words. So a part of a circulant is again a circulant, on one word.
`default_nettype none

module ibfec_layered_addresses #(
    parameter PARTS = 1,
    parameter PART_BITS = 1,
    parameter STEP_BITS = 4,
    parameter SHIFT_ADDRESS_BITS = 4,
    parameter SHIFT_BITS = 3,
    parameter WORD_BITS = 4,
    parameter ROWS_BITS = 1,
    parameter ENTRY_BITS = 3,
    parameter EDGE_BITS = 4,
    parameter CLASS_BITS = 1,
    parameter PASS_BITS = 1
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,

    // These describe the frame's code, and stay while any of its steps is under way.
    input  wire [PART_BITS-1:0]          last_part_i,
    input  wire [SHIFT_BITS-1:0]         last_lane_i,
    // A step's shift is this far beyond the step's own address.
    input  wire [SHIFT_ADDRESS_BITS-1:0] shift_offset_i,
    // The number of block rows that the frame has beyond the fewest of its code.
    input  wire [ROWS_BITS-1:0]          extra_rows_i,

    input  wire                          valid_i,
    input  wire [STEP_BITS-1:0]          step_i,
    input  wire [PART_BITS-1:0]          part_i,
    input  wire                          row_end_i,
    input  wire                          repeats_i,
    input  wire                          list_end_i,
    input  wire [PASS_BITS-1:0]          pass_i,

    output reg                           reads_s0_o,
    output reg                           unloads_s0_o,
    output reg                           list_end_s0_o,
    output reg                           is_check_s0_o,
    output reg                           last_s0_o,
    output reg                           deferred_s0_o,
    output reg                           revisit_s0_o,
    output reg                           punctured_s0_o,
    // The part's first check lacks this edge.
    output reg                           incomplete_s0_o,
    // No earlier layer of the pass has this word.
    output reg                           first_use_s0_o,
    output reg  [WORD_BITS-1:0]          word_s0_o,
    // The part's check c has the word's bit c + rotation_s0_o, counted round the end.
    output reg  [SHIFT_BITS-1:0]         rotation_s0_o,
    // The edge's entry in the v2c buffer, and its address in the c2v memory.
    output reg  [ENTRY_BITS-1:0]         entry_s0_o,
    output reg  [EDGE_BITS-1:0]          edge_s0_o,
    output reg  [CLASS_BITS-1:0]         class_s0_o,
    output reg  [PASS_BITS-1:0]          pass_s0_o
);
  localparam FIELDS_BITS = 8 + ROWS_BITS + WORD_BITS + ENTRY_BITS + CLASS_BITS;

  wire [FIELDS_BITS-1:0] stored_step;
  wire [PART_BITS+SHIFT_BITS-1:0] stored_shift;
  reg [SHIFT_ADDRESS_BITS-1:0] wide_step;

  always @* begin
    wide_step = 0;
    wide_step[STEP_BITS-1:0] = step_i;
  end

  ibfec_layered_steps u_steps (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(step_i), .data_o(stored_step)
  );

  ibfec_layered_shifts u_shifts (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(wide_step + shift_offset_i), .data_o(stored_shift)
  );

  // A register follows each ROM, since block RAM is slow to give its data.
  reg reads, unloads, is_check, last, deferred, revisit, punctured, incomplete;
  reg [ROWS_BITS-1:0] first_below;
  reg [WORD_BITS-1:0] column_word;
  reg [ENTRY_BITS-1:0] rank;
  reg [CLASS_BITS-1:0] row_class;
  reg [PART_BITS-1:0] part_shift;
  reg [SHIFT_BITS-1:0] lane_shift;
  wire valid, row_end, repeats, list_end;
  wire [PART_BITS-1:0] part;
  wire [PASS_BITS-1:0] pass;

  always @(posedge clk_i) begin
    {reads, unloads, is_check, last, deferred, revisit, punctured, incomplete, first_below,
     column_word, rank, row_class} <= stored_step;
    {part_shift, lane_shift} <= stored_shift;
  end

  ibfec_stages #(.WIDTH(3), .CYCLES(2)) u_valid (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni),
      .data_i({valid_i, row_end_i, list_end_i}), .data_o({valid, row_end, list_end})
  );

  ibfec_stages #(.WIDTH(1 + PART_BITS + PASS_BITS), .CYCLES(2)) u_fields (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({repeats_i, part_i, pass_i}), .data_o({repeats, part, pass})
  );

  // Shifting past the last part leads to the next lane of the first parts.
  wire [PART_BITS:0] shifted_part = {1'b0, part} + {1'b0, part_shift};
  wire carries = PARTS > 1 && shifted_part > {1'b0, last_part_i};
  wire [PART_BITS-1:0] word_part = shifted_part[PART_BITS-1:0] + (carries ? ~last_part_i : 0);
  reg [WORD_BITS-1:0] wide_part;
  reg [EDGE_BITS-1:0] wide_rank;

  always @* begin
    wide_part = 0;
    wide_part[PART_BITS-1:0] = word_part;
    wide_rank = 0;
    wide_rank[ENTRY_BITS-1:0] = rank;
  end

  // Edges are numbered in the order of their writing: entries round a ring, and c2v messages from
  // the start of each pass, in each frame's own half of their memory.
  reg [ENTRY_BITS-1:0] entries_q, first_entry_q;
  reg [EDGE_BITS-1:0] edges_q, first_edge_q;
  wire counts = valid && reads && !deferred;
  wire [ENTRY_BITS-1:0] entries_d = counts ? entries_q + 1'b1 : entries_q;
  wire [EDGE_BITS-1:0] edges_d = counts ? edges_q + 1'b1 : edges_q;

  always @(posedge clk_i) begin
    entries_q <= rst_ni ? entries_d : 0;
    if (!rst_ni || row_end) first_entry_q <= rst_ni ? entries_d : 0;
    if (!rst_ni || list_end && !repeats) begin
      edges_q <= 0;
      first_edge_q <= 0;
    end else begin
      edges_q <= row_end && repeats ? first_edge_q : edges_d;
      if (row_end && !repeats) first_edge_q <= edges_d;
    end

    reads_s0_o <= rst_ni && valid && reads;
    unloads_s0_o <= rst_ni && valid && unloads;
    list_end_s0_o <= rst_ni && list_end;
    is_check_s0_o <= is_check;
    last_s0_o <= last;
    deferred_s0_o <= deferred;
    revisit_s0_o <= revisit;
    punctured_s0_o <= punctured;
    incomplete_s0_o <= incomplete && part == 0;
    first_use_s0_o <= extra_rows_i < first_below;
    word_s0_o <= PARTS > 1 ? column_word + wide_part : column_word;
    rotation_s0_o <= !carries ? lane_shift : lane_shift == last_lane_i ? 0 : lane_shift + 1'b1;
    entry_s0_o <= first_entry_q + rank;
    edge_s0_o <= first_edge_q + wide_rank;
    class_s0_o <= row_class;
    pass_s0_o <= pass;
  end
endmodule

`default_nettype wire
