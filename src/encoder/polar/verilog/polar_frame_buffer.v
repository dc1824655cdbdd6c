// Gathers each frame, and then sends it with a word in every enabled cycle. The stages after it
// rely on that, since they pair words by their distance in time.
`default_nettype none

module ibfec_polar_frame_buffer #(
    parameter LANES = 8,
    parameter WORDS = 16,
    parameter TAG_BITS = 1
) (
    input  wire                clk_i,
    input  wire                rst_ni,

    input  wire [LANES-1:0]    bits_i,
    input  wire                valid_i,
    output wire                ready_o,
    input  wire                last_i,
    input  wire [TAG_BITS-1:0] tag_i,

    input  wire                enable_i,
    // This is high from a reset until a frame is complete, which takes more than WORDS cycles.
    output reg                 starting_o,
    output wire [LANES-1:0]    bits_o,
    output wire                valid_o,
    output wire                last_o,
    output wire [TAG_BITS-1:0] tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam INDEX_BITS = bits_for(WORDS - 1), LAST_WORD = WORDS - 1;

  reg [INDEX_BITS-1:0] index_q;
  wire [INDEX_BITS-1:0] write_index;
  wire [TAG_BITS-1:0] tag, tag_s1;
  wire [LANES-1:0] bits_s1;
  wire write, write_slot, read_slot, loaded, valid_s1, last_s1;
  wire is_last = index_q == LAST_WORD[INDEX_BITS-1:0];
  wire read = loaded && enable_i;

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(write), .write_slot_o(write_slot), .write_index_o(write_index),
      .loaded_o(loaded), .read_slot_o(read_slot), .tag_o(tag), .release_i(read && is_last)
  );

  ibfec_ram #(.WIDTH(LANES), .ADDRESS_BITS(INDEX_BITS + 1), .WORDS(2 * WORDS)) u_words (
      .clk_i(clk_i), .write_i(write), .write_address_i({write_index, write_slot}),
      .write_data_i(bits_i),
      .read_i(enable_i), .read_address_i({index_q, read_slot}), .read_data_o(bits_s1)
  );

  always @(posedge clk_i) begin
    if (!rst_ni || read && is_last) index_q <= 0;
    else if (read) index_q <= index_q + 1'b1;
    starting_o <= !rst_ni || starting_o && !loaded;
  end

  ibfec_stages #(.WIDTH(2 + TAG_BITS)) u_s1 (
      .clk_i(clk_i), .enable_i(enable_i), .clear_i(!rst_ni),
      .data_i({loaded, is_last, tag}), .data_o({valid_s1, last_s1, tag_s1})
  );

  ibfec_stages #(.WIDTH(2 + TAG_BITS + LANES)) u_output (
      .clk_i(clk_i), .enable_i(enable_i), .clear_i(!rst_ni),
      .data_i({valid_s1, last_s1, tag_s1, bits_s1}), .data_o({valid_o, last_o, tag_o, bits_o})
  );
endmodule

`default_nettype wire
