// Takes all paths' information bits twice. The first time, it checks their CRCs. The second time,
// it sends on the best path's. That is the first with the smallest path metric among those that
// pass the CRC, or among all if none does.
`default_nettype none

module ibfec_scl_selector #(
    parameter LOG_PATHS = 2,
    parameter LOG_RUN = 0,
    parameter METRIC_BITS = 8,
    parameter INFORMATION_BITS = 64,
    // Without a CRC, this is 1 and every path passes.
    parameter CRC_BITS = 1,
    parameter TAG_BITS = 1,
    // What follows is derived. Do not set it.
    parameter SIDEBAND_BITS = (METRIC_BITS << LOG_PATHS) + TAG_BITS
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    // Bit i of path p is at i * PATHS + p.
    input  wire [(1<<LOG_RUN<<LOG_PATHS)-1:0] bits_i,
    input  wire [LOG_RUN:0]                   count_i,
    input  wire                               valid_i,
    output wire                               ready_o,
    input  wire                               last_i,
    // This is {path metrics, tag}. It stays from the frame's first run until its last.
    input  wire [SIDEBAND_BITS-1:0]           sideband_i,

    output wire [(1<<LOG_RUN)-1:0]            bits_o,
    output wire [LOG_RUN:0]                   count_o,
    output wire                               valid_o,
    input  wire                               ready_i,
    output wire                               last_o,
    output wire [TAG_BITS-1:0]                tag_o
);
  localparam PATHS = 1 << LOG_PATHS;
  localparam RUN = 1 << LOG_RUN;
  localparam LAST_WORD_BITS = (INFORMATION_BITS - 1) % RUN + 1;

  // CHECK takes a frame for the first time, SCAN looks at one path in each cycle, CHOOSE lets the
  // last of those comparisons end, and SEND takes the frame again.
  localparam [1:0] CHECK = 2'd0, SCAN = 2'd1, CHOOSE = 2'd2, SEND = 2'd3;

  reg [1:0] state_q;
  reg [LOG_PATHS-1:0] path_q, rival_q, best_path_q;
  // The path with the smallest key is the best.
  reg [METRIC_BITS:0] key_q, best_key_q;
  reg has_rival_q;
  wire [PATHS*RUN-1:0] word, by_path;
  wire [SIDEBAND_BITS-1:0] sideband;
  wire [METRIC_BITS-1:0] metric;
  wire [PATHS-1:0] passed;
  wire valid;

  wire ready = state_q == CHECK || state_q == SEND && ready_i;
  assign valid_o = state_q == SEND && valid;
  assign count_o = last_o ? LAST_WORD_BITS[LOG_RUN:0] : RUN[LOG_RUN:0];
  assign tag_o = sideband[TAG_BITS-1:0];

  genvar path, lane;
  generate
    if (LOG_RUN > 0) begin : g_words
      // A CRC takes whole words.
      ibfec_gearbox #(
          .ITEM_BITS(PATHS), .IN_ITEMS(RUN), .OUT_ITEMS(RUN), .TAG_BITS(SIDEBAND_BITS)
      ) u_pack (
          .clk_i(clk_i), .rst_ni(rst_ni), .items_i(bits_i), .count_i(count_i), .valid_i(valid_i),
          .ready_o(ready_o), .last_i(last_i), .tag_i(sideband_i),
          .items_o(word), .valid_o(valid), .ready_i(ready), .last_o(last_o), .tag_o(sideband)
      );
    end else begin : g_bits
      wire unused = ^count_i;
      assign {word, valid, last_o, sideband} = {bits_i, valid_i, last_i, sideband_i};
      assign ready_o = ready;
    end

    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      wire [4:0] unused;

      for (lane = 0; lane < RUN; lane = lane + 1) begin : g_lane
        assign by_path[path*RUN+lane] = word[lane*PATHS+path];
      end

      ibfec_crc_check #(
          .WORD_BITS(RUN), .OUT_BITS(1), .MESSAGE_WORDS(1),
          .LAST_WORD_BITS(LAST_WORD_BITS), .CRC_BITS(CRC_BITS)
      ) u_crc (
          .clk_i(clk_i), .rst_ni(rst_ni), .word_i(by_path[path*RUN+:RUN]),
          .valid_i(valid && state_q == CHECK), .last_i(last_o), .tag_i(1'b0), .ready_i(1'b1),
          .passed_o(passed[path]), .word_o(unused[0]), .ready_o(unused[1]), .valid_o(unused[2]),
          .last_o(unused[3]), .tag_o(unused[4])
      );
    end
  endgenerate

  ibfec_lookup #(.INDEX_BITS(LOG_PATHS), .VALUE_BITS(METRIC_BITS)) u_metric (
      .table_i(sideband[TAG_BITS+:PATHS*METRIC_BITS]), .index_i(path_q), .value_o(metric)
  );

  ibfec_lookup #(.INDEX_BITS(LOG_PATHS), .VALUE_BITS(RUN)) u_best (
      .table_i(by_path), .index_i(best_path_q), .value_o(bits_o)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) state_q <= CHECK;
    else if (valid && ready && last_o || state_q == SCAN && &path_q || state_q == CHOOSE) begin
      state_q <= state_q + 1'b1;
    end
    path_q <= state_q == SCAN ? path_q + 1'b1 : 0;
    {has_rival_q, rival_q, key_q} <= {state_q == SCAN, path_q, !passed[path_q], metric};
    if (has_rival_q && (rival_q == 0 || key_q < best_key_q)) begin
      {best_path_q, best_key_q} <= {rival_q, key_q};
    end
  end
endmodule

`default_nettype wire
