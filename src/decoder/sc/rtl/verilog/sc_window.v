// The root of a sliding-window decoder's tree. Its first half is the buffer, and its second half is
// the newest window of channel messages, of which two are stored.
//
// Each g just below the root writes the buffer. A frame's first g only copies its window there.
`default_nettype none

module ibfec_sc_window #(
    parameter UNITS = 4,
    // The width of an index that counts the words of two windows.
    parameter INDEX_BITS = 5,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    // The width of a unit's inputs.
    parameter UNIT_BITS = 5,
    // With 1, both halves are relabelled into one alphabet.
    parameter RELABEL = 1,
    parameter TABLE_BITS = 128
) (
    input  wire                          clk_i,

    input  wire                          load_i,
    input  wire                          load_slot_i,
    input  wire [INDEX_BITS-1:0]         load_index_i,
    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,

    // While this is low, the pairs are zero.
    input  wire                          read_s0_i,
    input  wire                          slot_s0_i,
    input  wire [INDEX_BITS-1:0]         index_s0_i,

    // The top of the table has a byte for each of the window's magnitudes, above the buffer's.
    input  wire [TABLE_BITS-1:0]         table_s2_i,
    output wire [2*UNITS*UNIT_BITS-1:0]  pairs_s2_o,

    // The buffer takes a word of results, or else a copy of the window's word.
    input  wire                          write_s3_i,
    input  wire                          copy_s3_i,
    input  wire [INDEX_BITS-1:0]         index_s3_i,
    input  wire [UNITS*BITS-1:0]         results_s3_i
);
  localparam BUFFER_BITS = CHANNEL_BITS > BITS ? CHANNEL_BITS : BITS;
  localparam WINDOW_LABELS_OFFSET = TABLE_BITS - (8 << (CHANNEL_BITS - 1));

  wire [UNITS*CHANNEL_BITS-1:0] window_s2;
  wire [UNITS*BUFFER_BITS-1:0] buffer_s2, wide_window_s3, wide_results_s3;
  reg [UNITS*CHANNEL_BITS-1:0] window_s3;

  wire [2*UNITS*UNIT_BITS-1:0] pairs_s2;
  reg read_s1, read_s2;

  always @(posedge clk_i) {read_s1, read_s2, window_s3} <= {read_s0_i, read_s1, window_s2};
  // Without labels, the zeros that the RAMs give are enough.
  assign pairs_s2_o = RELABEL == 0 || read_s2 ? pairs_s2 : 0;

  // Steps count words backwards.
  ibfec_polar_bank #(
      .WIDTH(UNITS * CHANNEL_BITS), .INDEX_BITS(INDEX_BITS + 1), .ADDRESS_BITS(INDEX_BITS)
  ) u_windows (
      .clk_i(clk_i), .write_i(load_i), .write_turn_i(1'b0),
      .write_address_i({~load_index_i, load_slot_i}), .write_data_i(messages_i),
      .turn_s0_i(1'b0), .address_s0_i({index_s0_i, slot_s0_i}), .read_s0_i(read_s0_i),
      .data_s2_o(window_s2)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(CHANNEL_BITS), .OUT_BITS(BUFFER_BITS)) u_widen_window (
      .messages_i(window_s3), .messages_o(wide_window_s3)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(BITS), .OUT_BITS(BUFFER_BITS)) u_widen_results (
      .messages_i(results_s3_i), .messages_o(wide_results_s3)
  );

  ibfec_polar_bank #(
      .WIDTH(UNITS * BUFFER_BITS), .INDEX_BITS(INDEX_BITS), .ADDRESS_BITS(INDEX_BITS - 1)
  ) u_buffer (
      .clk_i(clk_i), .write_i(write_s3_i), .write_turn_i(1'b0), .write_address_i(index_s3_i),
      .write_data_i(copy_s3_i ? wide_window_s3 : wide_results_s3),
      .turn_s0_i(1'b0), .address_s0_i(index_s0_i), .read_s0_i(read_s0_i), .data_s2_o(buffer_s2)
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(BUFFER_BITS), .USE_TABLE(RELABEL), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .TABLE_OFFSET(WINDOW_LABELS_OFFSET - (8 << (BUFFER_BITS - 1)))
  ) u_buffer_labels (
      .table_i(table_s2_i), .messages_i(buffer_s2), .values_o(pairs_s2[0+:UNITS*UNIT_BITS])
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(CHANNEL_BITS), .USE_TABLE(RELABEL), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .TABLE_OFFSET(WINDOW_LABELS_OFFSET)
  ) u_window_labels (
      .table_i(table_s2_i), .messages_i(window_s2),
      .values_o(pairs_s2[UNITS*UNIT_BITS+:UNITS*UNIT_BITS])
  );
endmodule

`default_nettype wire
