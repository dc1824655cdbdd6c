// Adds to each window of a sliding-window code all later ones. That is the sum of all windows, less
// the earlier ones, so a frame starts to leave once its last window comes.
//
// ibfec_polar_stream_transform describes the ports.
`default_nettype none

module ibfec_polar_window_sums #(
    parameter LANES = 8,
    // The words of a frame, and those of a window, which are a power of two.
    parameter WORDS = 16,
    parameter WINDOW_WORDS = 4,
    parameter TAG_BITS = 1
) (
    input  wire                clk_i,
    input  wire                rst_ni,
    input  wire                enable_i,
    input  wire                flush_i,

    input  wire [LANES-1:0]    bits_i,
    input  wire                valid_i,
    input  wire [TAG_BITS-1:0] tag_i,

    output wire [LANES-1:0]    bits_o,
    output wire                valid_o,
    output wire [TAG_BITS-1:0] tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam INDEX_BITS = bits_for(WORDS - 1);
  localparam FIRST_END = WINDOW_WORDS - 1, BEFORE_LAST = WORDS - WINDOW_WORDS - 1, END = WORDS - 1;

  reg [INDEX_BITS-1:0] index_q;
  reg in_first_q, in_last_q;
  wire ends = index_q == END[INDEX_BITS-1:0];

  always @(posedge clk_i) begin
    if (flush_i || enable_i && valid_i && ends) begin
      index_q <= 0;
      in_first_q <= 1'b1;
      in_last_q <= 1'b0;
    end else if (enable_i && valid_i) begin
      index_q <= index_q + 1'b1;
      if (index_q == FIRST_END[INDEX_BITS-1:0]) in_first_q <= 1'b0;
      if (index_q == BEFORE_LAST[INDEX_BITS-1:0]) in_last_q <= 1'b1;
    end
  end

  wire [LANES-1:0] old_sum, old_total, late_earlier;
  wire [TAG_BITS-1:0] late_tag;
  wire late_valid;
  wire [LANES-1:0] earlier = in_first_q ? 0 : old_sum;
  wire [LANES-1:0] sum = earlier ^ bits_i;
  wire [LANES-1:0] total = in_last_q ? sum : old_total;

  ibfec_delay #(.WIDTH(2 * LANES), .CYCLES(WINDOW_WORDS)) u_window (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .data_i({sum, total}), .data_o({old_sum, old_total})
  );

  ibfec_delay #(.WIDTH(1 + TAG_BITS + LANES), .CYCLES(WORDS - WINDOW_WORDS)) u_frame (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_i),
      .data_i({valid_i, tag_i, earlier}), .data_o({late_valid, late_tag, late_earlier})
  );

  ibfec_stages #(.WIDTH(1 + TAG_BITS + LANES)) u_output (
      .clk_i(clk_i), .enable_i(enable_i), .clear_i(flush_i),
      .data_i({late_valid, late_tag, late_earlier ^ total}), .data_o({valid_o, tag_o, bits_o})
  );
endmodule

`default_nettype wire
