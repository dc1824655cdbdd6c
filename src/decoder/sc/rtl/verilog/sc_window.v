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
    input  wire                          rst_ni,
    input  wire                          enable_i,

    input  wire                          load_i,
    input  wire                          load_slot_i,
    input  wire [INDEX_BITS-1:0]         load_index_i,
    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,

    input  wire                          slot_s0_i,
    input  wire [INDEX_BITS-1:0]         index_s0_i,

    // The top of the table has a byte for each of the window's magnitudes, above the buffer's.
    input  wire [TABLE_BITS-1:0]         table_s1_i,
    output wire [2*UNITS*UNIT_BITS-1:0]  pairs_s1_o,

    // A g just below the root gives a word of results.
    input  wire                          write_s2_i,
    input  wire [INDEX_BITS-1:0]         index_s2_i,
    input  wire [UNITS*BITS-1:0]         results_s2_i,
    input  wire                          step_end_s2_i,
    input  wire                          last_step_s2_i
);
  localparam BUFFER_BITS = CHANNEL_BITS > BITS ? CHANNEL_BITS : BITS;
  localparam ADDRESS_BITS = INDEX_BITS > 1 ? INDEX_BITS - 1 : 1;
  localparam WINDOW_LABELS_OFFSET = TABLE_BITS - (8 << (CHANNEL_BITS - 1));

  wire [INDEX_BITS:0] load_address = {load_index_i, load_slot_i};
  wire [INDEX_BITS:0] read_address = {index_s0_i, slot_s0_i};
  wire unused = ^{load_address, read_address, index_s2_i};

  wire [UNITS*CHANNEL_BITS-1:0] window_s1;
  wire [UNITS*BUFFER_BITS-1:0] buffer_s1, wide_window_s2, wide_results_s2;
  reg [UNITS*CHANNEL_BITS-1:0] window_s2;
  reg first_step_q;

  always @(posedge clk_i) begin
    if (!rst_ni) first_step_q <= 1'b1;
    else if (enable_i && step_end_s2_i) first_step_q <= last_step_s2_i;
    if (enable_i) window_s2 <= window_s1;
  end

  ibfec_ram #(
      .WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(INDEX_BITS)
  ) u_windows (
      .clk_i(clk_i), .write_i(load_i), .write_address_i(load_address[INDEX_BITS-1:0]),
      .write_data_i(messages_i),
      .read_i(enable_i), .read_address_i(read_address[INDEX_BITS-1:0]), .read_data_o(window_s1)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(CHANNEL_BITS), .OUT_BITS(BUFFER_BITS)) u_widen_window (
      .messages_i(window_s2), .messages_o(wide_window_s2)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(BITS), .OUT_BITS(BUFFER_BITS)) u_widen_results (
      .messages_i(results_s2_i), .messages_o(wide_results_s2)
  );

  ibfec_ram #(
      .WIDTH(UNITS * BUFFER_BITS), .ADDRESS_BITS(ADDRESS_BITS), .WRITE_FIRST(1)
  ) u_buffer (
      .clk_i(clk_i), .write_i(enable_i && write_s2_i),
      .write_address_i(index_s2_i[ADDRESS_BITS-1:0]),
      .write_data_i(first_step_q ? wide_window_s2 : wide_results_s2),
      .read_i(enable_i), .read_address_i(index_s0_i[ADDRESS_BITS-1:0]), .read_data_o(buffer_s1)
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(BUFFER_BITS), .USE_TABLE(RELABEL), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .TABLE_OFFSET(WINDOW_LABELS_OFFSET - (8 << (BUFFER_BITS - 1)))
  ) u_buffer_labels (
      .table_i(table_s1_i), .messages_i(buffer_s1),
      .values_o(pairs_s1_o[0+:UNITS*UNIT_BITS])
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(CHANNEL_BITS), .USE_TABLE(RELABEL), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .TABLE_OFFSET(WINDOW_LABELS_OFFSET)
  ) u_window_labels (
      .table_i(table_s1_i), .messages_i(window_s1),
      .values_o(pairs_s1_o[UNITS*UNIT_BITS+:UNITS*UNIT_BITS])
  );
endmodule

`default_nettype wire
