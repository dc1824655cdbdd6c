// Holds every path's message and CRC, and sends on the best: the first of least metric among those
// that pass the CRC, or among all if none does. The next frame is decoded meanwhile.
`default_nettype none

module ibfec_scl_selector #(
    parameter LOG_PATHS = 2,
    parameter LOG_RUN = 3,
    // Enough to count a frame's words.
    parameter ADDRESS_BITS = 4,
    parameter LAST_WORD_BITS = 8,
    // Without a CRC, this is 1 and every path passes.
    parameter CRC_BITS = 1,
    parameter TAG_BITS = 1
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    // By position, then by path.
    input  wire [(1<<LOG_RUN<<LOG_PATHS)-1:0] bits_i,
    input  wire                               valid_i,
    output wire                               ready_o,
    input  wire                               last_i,
    input  wire [(8<<LOG_PATHS)-1:0]          metrics_i,
    input  wire [TAG_BITS-1:0]                tag_i,

    output wire [(1<<LOG_RUN)-1:0]            bits_o,
    output wire [LOG_RUN:0]                   count_o,
    output reg                                valid_o,
    input  wire                               ready_i,
    output reg                                last_o,
    output reg  [TAG_BITS-1:0]                tag_o
);
  localparam PATHS = 1 << LOG_PATHS, RUN = 1 << LOG_RUN;
  localparam [1:0] FILL = 2'd0, SCAN = 2'd1, SEND = 2'd2, DRAIN = 2'd3;

  reg [1:0] state_q;
  reg [ADDRESS_BITS-1:0] address_q, last_address_q;
  reg [LOG_PATHS-1:0] path_q, best_q;
  reg [8*PATHS-1:0] metrics_q;
  reg [8:0] least_q;
  wire [PATHS-1:0] passed;
  wire [PATHS*RUN-1:0] by_path, stored;

  wire take = valid_i && ready_o;
  wire advance = !valid_o || ready_i;
  wire is_last = address_q == last_address_q;
  wire [8:0] key = {!passed[path_q], metrics_q[7:0]};
  assign ready_o = state_q == FILL;
  assign count_o = last_o ? LAST_WORD_BITS[LOG_RUN:0] : RUN[LOG_RUN:0];

  always @(posedge clk_i) begin
    if (!rst_ni || state_q == DRAIN && advance) begin
      {state_q, address_q, valid_o} <= 0;
    end else if (take) begin
      {state_q, address_q} <= last_i ? {SCAN, {ADDRESS_BITS{1'b0}}} : {FILL, address_q + 1'b1};
    end else if (state_q == SCAN && &path_q) begin
      state_q <= SEND;
    end else if (state_q == SEND && advance) begin
      {state_q, address_q, valid_o, last_o} <= {is_last ? DRAIN : SEND, address_q + 1'b1, 1'b1, is_last};
    end
    path_q <= state_q == SCAN ? path_q + 1'b1 : 0;
    metrics_q <= ready_o ? metrics_i : metrics_q >> 8;
    if (ready_o) {last_address_q, tag_o} <= {address_q, tag_i};
    if (state_q == SCAN && (path_q == 0 || key < least_q)) {least_q, best_q} <= {key, path_q};
  end

  genvar path, lane;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      wire [4:0] unused;

      for (lane = 0; lane < RUN; lane = lane + 1) begin : g_lane
        assign by_path[path*RUN+lane] = bits_i[lane*PATHS+path];
      end

      ibfec_crc_check #(
          .WORD_BITS(RUN), .OUT_BITS(1), .MESSAGE_WORDS(1), .COUNT_BITS(1),
          .LAST_WORD_BITS(LAST_WORD_BITS), .CRC_BITS(CRC_BITS)
      ) u_crc (
          .clk_i(clk_i), .rst_ni(rst_ni), .word_i(by_path[path*RUN+:RUN]), .valid_i(take),
          .last_i(last_i), .tag_i(1'b0), .ready_i(1'b1), .passed_o(passed[path]), .word_o(unused[0]),
          .ready_o(unused[1]), .valid_o(unused[2]), .last_o(unused[3]), .tag_o(unused[4])
      );
    end
  endgenerate

  ibfec_ram #(
      .WIDTH(PATHS * RUN), .ADDRESS_BITS(ADDRESS_BITS)
  ) u_words (
      .clk_i(clk_i), .write_i(take), .write_address_i(address_q), .write_data_i(by_path),
      .read_i(state_q == SEND && advance), .read_address_i(address_q), .read_data_o(stored)
  );

  ibfec_lookup #(.INDEX_BITS(LOG_PATHS), .VALUE_BITS(RUN), .SLOT_BITS(RUN)) u_best (
      .table_i(stored), .index_i(best_q), .value_o(bits_o)
  );
endmodule

`default_nettype wire
