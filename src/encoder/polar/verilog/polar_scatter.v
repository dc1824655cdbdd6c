// Puts a frame's bits at the positions of the information set, and zeros at the frozen ones. It
// gives LANES positions in a cycle. ibfec_polar_counts and ibfec_polar_routes describe their words.
`default_nettype none

module ibfec_polar_scatter #(
    parameter WORD_BITS = 8,
    parameter LANES = 8,
    // The number of output words in a frame.
    parameter WORDS = 16,
    parameter TAG_BITS = 1
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,

    input  wire [WORD_BITS-1:0] word_i,
    input  wire                 valid_i,
    output wire                 ready_o,
    input  wire [TAG_BITS-1:0]  tag_i,

    output reg  [LANES-1:0]     bits_o,
    output wire                 valid_o,
    input  wire                 ready_i,
    output wire                 last_o,
    // This is valid with the last word.
    output wire [TAG_BITS-1:0]  tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam LEVELS = bits_for(LANES - 1), COUNT_BITS = bits_for(LANES);
  localparam ADDRESS_BITS = bits_for(WORDS - 1), ROUTE_BITS = (LEVELS + 1) * LANES;

  wire [ADDRESS_BITS-1:0] count_address, route_address;
  wire [COUNT_BITS:0] stored_count;
  wire [ROUTE_BITS-1:0] stored_route, route;
  wire [COUNT_BITS-1:0] count;
  wire [LANES-1:0] piece;
  wire [TAG_BITS-1:0] tag;
  wire count_enable, route_enable, counted, ends, advance, valid, last, unused_routed;
  wire output_free = !valid_o || ready_i;

  ibfec_polar_counts u_counts (
      .clk_i(clk_i), .enable_i(count_enable), .address_i(count_address), .data_o(stored_count)
  );

  ibfec_rom_reader #(.WIDTH(1 + COUNT_BITS), .WORDS(WORDS)) u_count_reader (
      .clk_i(clk_i), .rst_ni(rst_ni), .first_i({ADDRESS_BITS{1'b0}}),
      .enable_o(count_enable), .address_o(count_address), .stored_i(stored_count),
      .data_o({ends, count}), .valid_o(counted), .ready_i(advance)
  );

  ibfec_unpacker #(.WORD_BITS(WORD_BITS), .PIECE_BITS(LANES), .TAG_BITS(TAG_BITS)) u_unpacker (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .word_i(word_i), .valid_i(valid_i), .ready_o(ready_o), .tag_i(tag_i),
      .request_i(counted), .count_i(count), .ends_i(ends), .fields_i(ends), .advance_o(advance),
      .piece_o(piece), .fields_o(last), .valid_o(valid), .ready_i(output_free), .tag_o(tag)
  );

  ibfec_polar_routes u_routes (
      .clk_i(clk_i), .enable_i(route_enable), .address_i(route_address), .data_o(stored_route)
  );

  // The first route is ready before the first piece.
  ibfec_rom_reader #(.WIDTH(ROUTE_BITS), .WORDS(WORDS)) u_route_reader (
      .clk_i(clk_i), .rst_ni(rst_ni), .first_i({ADDRESS_BITS{1'b0}}),
      .enable_o(route_enable), .address_o(route_address), .stored_i(stored_route),
      .data_o(route), .valid_o(unused_routed), .ready_i(valid && output_free)
  );

  // Each bit moves up by the frozen positions below it, in steps of falling powers of two.
  reg [LANES-1:0] moved;
  integer level;
  always @* begin
    moved = piece;
    for (level = LEVELS - 1; level >= 0; level = level - 1) begin
      moved = moved & ~route[level*LANES+:LANES] |
          moved << (1 << level) & route[level*LANES+:LANES];
    end
  end

  always @(posedge clk_i) if (output_free) bits_o <= moved & route[LEVELS*LANES+:LANES];

  ibfec_stages #(.WIDTH(2 + TAG_BITS)) u_output (
      .clk_i(clk_i), .enable_i(output_free || !rst_ni), .clear_i(!rst_ni),
      .data_i({valid, last, tag}), .data_o({valid_o, last_o, tag_o})
  );
endmodule

`default_nettype wire
