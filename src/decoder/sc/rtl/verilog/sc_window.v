// The root of a sliding-window decoder: its first half is the buffer, and its second is the newest
// window. Each g below the root writes the buffer, but a frame's first one only copies its window in.
`default_nettype none

module ibfec_sc_window #(
    parameter UNITS = 4,
    // Enough to count the words of two windows.
    parameter INDEX_BITS = 5,
    parameter CHANNEL_BITS = 4,
    parameter BITS = 4,
    parameter UNIT_BITS = 5,
    // With 1, both halves are relabelled into one alphabet.
    parameter RELABELS = 1,
    parameter TABLE_BITS = 128
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          enable_i,
    input  wire                          load_i,
    input  wire                          load_slot_i,
    input  wire [INDEX_BITS-1:0]         load_index_i,
    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,
    input  wire                          slot_i,
    input  wire [INDEX_BITS-1:0]         index_i,
    // A cycle later. At the table's top: a byte for each of the window's magnitudes, above the buffer's.
    input  wire [TABLE_BITS-1:0]         table_i,
    output wire [2*UNITS*UNIT_BITS-1:0]  pairs_o,
    // Another cycle later: a g below the root gives a word; its step ends; that ends the frame.
    input  wire                          write_i,
    input  wire [INDEX_BITS-1:0]         write_index_i,
    input  wire [UNITS*BITS-1:0]         results_i,
    input  wire                          ends_i,
    input  wire                          last_step_i
);
  localparam BUFFER_BITS = CHANNEL_BITS > BITS ? CHANNEL_BITS : BITS;
  localparam ADDRESS_BITS = INDEX_BITS > 1 ? INDEX_BITS - 1 : 1;
  localparam WINDOW_LABELS_AT = TABLE_BITS - (8 << (CHANNEL_BITS - 1));

  wire [INDEX_BITS:0] load_address = {load_index_i, load_slot_i};
  wire [INDEX_BITS:0] read_address = {index_i, slot_i};
  wire unused = ^{load_address, read_address, write_index_i};

  wire [UNITS*CHANNEL_BITS-1:0] window;
  wire [UNITS*BUFFER_BITS-1:0] buffer, wide_window, wide_results;
  reg [UNITS*CHANNEL_BITS-1:0] window_q;
  reg is_first_q;

  always @(posedge clk_i) begin
    if (!rst_ni) is_first_q <= 1'b1;
    else if (enable_i && ends_i) is_first_q <= last_step_i;
    if (enable_i) window_q <= window;
  end

  ibfec_ram #(
      .WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(INDEX_BITS)
  ) u_windows (
      .clk_i(clk_i), .write_i(load_i), .write_address_i(load_address[INDEX_BITS-1:0]),
      .write_data_i(messages_i),
      .read_i(enable_i), .read_address_i(read_address[INDEX_BITS-1:0]), .read_data_o(window)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(CHANNEL_BITS), .OUT_BITS(BUFFER_BITS)) u_widen_window (
      .messages_i(window_q), .messages_o(wide_window)
  );

  ibfec_widen #(.LANES(UNITS), .IN_BITS(BITS), .OUT_BITS(BUFFER_BITS)) u_widen_results (
      .messages_i(results_i), .messages_o(wide_results)
  );

  ibfec_ram #(
      .WIDTH(UNITS * BUFFER_BITS), .ADDRESS_BITS(ADDRESS_BITS), .WRITE_FIRST(1)
  ) u_buffer (
      .clk_i(clk_i), .write_i(enable_i && write_i), .write_address_i(write_index_i[ADDRESS_BITS-1:0]),
      .write_data_i(is_first_q ? wide_window : wide_results),
      .read_i(enable_i), .read_address_i(index_i[ADDRESS_BITS-1:0]), .read_data_o(buffer)
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(BUFFER_BITS), .TRANSLATES(RELABELS), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .VALUES_AT(WINDOW_LABELS_AT - (8 << (BUFFER_BITS - 1)))
  ) u_buffer_labels (
      .table_i(table_i), .messages_i(buffer), .values_o(pairs_o[0+:UNITS*UNIT_BITS])
  );

  ibfec_translate #(
      .LANES(UNITS), .BITS(CHANNEL_BITS), .TRANSLATES(RELABELS), .VALUE_BITS(UNIT_BITS),
      .TABLE_BITS(TABLE_BITS), .VALUES_AT(WINDOW_LABELS_AT)
  ) u_window_labels (
      .table_i(table_i), .messages_i(window), .values_o(pairs_o[UNITS*UNIT_BITS+:UNITS*UNIT_BITS])
  );
endmodule

`default_nettype wire
