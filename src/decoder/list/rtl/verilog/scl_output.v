// The output side of the list decoder. It picks the information bits out of all paths' decoded
// words, packs them, and sends on those of the best path.
`default_nettype none

module ibfec_scl_output #(
    parameter LOG_UNITS = 2,
    parameter LOG_PATHS = 2,
    parameter LOG_RUN = 2,
    parameter SYSTEMATIC = 0,
    parameter INFORMATION_BITS = 64,
    parameter CRC_BITS = 1,
    parameter TAG_BITS = 1
) (
    input  wire                                 clk_i,
    input  wire                                 rst_ni,
    // While this is low, the decoder has to stall.
    output wire                                 enable_o,
    input  wire                                 valid_i,
    input  wire [LOG_UNITS:0]                   skip_i, count_i,
    input  wire                                 last_i,
    input  wire [(1<<LOG_UNITS<<LOG_PATHS)-1:0] words_i,
    input  wire [(8<<LOG_PATHS)-1:0]            metrics_i,
    input  wire [TAG_BITS-1:0]                  tag_i,

    output wire [(1<<LOG_RUN)-1:0]              bits_o,
    output wire [LOG_RUN:0]                     count_o,
    output wire                                 valid_o,
    input  wire                                 ready_i,
    output wire                                 last_o,
    output wire [TAG_BITS-1:0]                  tag_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam RUN = 1 << LOG_RUN;
  // The path metrics travel beside the bits, together with the frame's tag.
  localparam SIDEBAND_BITS = 8 * PATHS + TAG_BITS;

  wire [PATHS*RUN-1:0] run_bits, word_bits;
  wire [LOG_RUN:0] run_count;
  wire run_valid, run_ready, run_last, word_valid, word_ready, word_last;
  wire [SIDEBAND_BITS-1:0] run_sideband, word_sideband;

  assign enable_o = !run_valid || run_ready;

  ibfec_scl_emitter #(
      .LOG_UNITS(LOG_UNITS), .PATHS(PATHS), .LOG_RUN(LOG_RUN), .SYSTEMATIC(SYSTEMATIC),
      .TAG_BITS(SIDEBAND_BITS)
  ) u_emitter (
      .clk_i(clk_i), .rst_ni(rst_ni), .enable_i(enable_o), .valid_i(valid_i), .skip_i(skip_i),
      .count_i(count_i), .last_i(last_i), .tag_i({metrics_i, tag_i}), .words_i(words_i),
      .valid_o(run_valid), .bits_o(run_bits), .count_o(run_count), .last_o(run_last),
      .tag_o(run_sideband)
  );

  ibfec_gearbox #(
      .ITEM_BITS(PATHS), .IN_ITEMS(RUN), .OUT_ITEMS(RUN), .TAG_BITS(SIDEBAND_BITS)
  ) u_pack (
      .clk_i(clk_i), .rst_ni(rst_ni), .items_i(run_bits), .count_i(run_count),
      .valid_i(run_valid), .ready_o(run_ready), .last_i(run_last), .tag_i(run_sideband),
      .items_o(word_bits), .valid_o(word_valid), .ready_i(word_ready), .last_o(word_last),
      .tag_o(word_sideband)
  );

  ibfec_scl_selector #(
      .LOG_PATHS(LOG_PATHS), .LOG_RUN(LOG_RUN), .INFORMATION_BITS(INFORMATION_BITS),
      .CRC_BITS(CRC_BITS), .TAG_BITS(TAG_BITS)
  ) u_selector (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .bits_i(word_bits), .valid_i(word_valid), .ready_o(word_ready), .last_i(word_last),
      .metrics_i(word_sideband[TAG_BITS+:8*PATHS]), .tag_i(word_sideband[0+:TAG_BITS]),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o),
      .tag_o(tag_o)
  );
endmodule

`default_nettype wire
