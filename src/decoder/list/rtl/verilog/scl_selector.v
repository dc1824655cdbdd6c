// Stores every path's information bits, checks their CRCs, and sends on the best path's. That is
// the first with the smallest path metric among those that pass the CRC, or among all if none does.
// The next frame is decoded meanwhile.
`default_nettype none

module ibfec_scl_selector #(
    parameter LOG_PATHS = 2,
    parameter LOG_RUN = 3,
    parameter INFORMATION_BITS = 64,
    // Without a CRC, this is 1 and every path passes.
    parameter CRC_BITS = 1,
    parameter TAG_BITS = 1
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    // Bit i of path p is at i * PATHS + p.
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
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam PATHS = 1 << LOG_PATHS;
  localparam RUN = 1 << LOG_RUN;
  localparam WORDS = (INFORMATION_BITS + RUN - 1) / RUN;
  localparam ADDRESS_BITS = bits_for(WORDS - 1);
  localparam LAST_WORD_BITS = INFORMATION_BITS - (WORDS - 1) * RUN;

  // FILL stores a frame, SCAN looks at one path in each cycle, SEND reads the best one out, and
  // DRAIN waits for its last word to be taken.
  localparam [1:0] FILL = 2'd0, SCAN = 2'd1, SEND = 2'd2, DRAIN = 2'd3;

  reg [1:0] state_q;
  reg [ADDRESS_BITS-1:0] address_q, last_address_q;
  reg [LOG_PATHS-1:0] path_q, best_path_q;
  reg [8*PATHS-1:0] metrics_q;
  reg [8:0] best_key_q;
  wire [PATHS-1:0] passed;
  wire [PATHS*RUN-1:0] by_path, stored;

  wire take = valid_i && ready_o;
  wire advance = !valid_o || ready_i;
  wire is_last = address_q == last_address_q;
  // The path with the smallest key is the best.
  wire [8:0] key = {!passed[path_q], metrics_q[7:0]};
  assign ready_o = state_q == FILL;
  assign count_o = last_o ? LAST_WORD_BITS[LOG_RUN:0] : RUN[LOG_RUN:0];

  always @(posedge clk_i) begin
    if (!rst_ni || state_q == DRAIN && advance) begin
      state_q <= FILL;
      address_q <= 0;
      valid_o <= 1'b0;
    end else if (take) begin
      state_q <= last_i ? SCAN : FILL;
      address_q <= last_i ? {ADDRESS_BITS{1'b0}} : address_q + 1'b1;
    end else if (state_q == SCAN && &path_q) begin
      state_q <= SEND;
    end else if (state_q == SEND && advance) begin
      state_q <= is_last ? DRAIN : SEND;
      address_q <= address_q + 1'b1;
      valid_o <= 1'b1;
      last_o <= is_last;
    end
    path_q <= state_q == SCAN ? path_q + 1'b1 : 0;
    metrics_q <= ready_o ? metrics_i : metrics_q >> 8;
    if (ready_o) begin
      last_address_q <= address_q;
      tag_o <= tag_i;
    end
    if (state_q == SCAN && (path_q == 0 || key < best_key_q)) begin
      best_key_q <= key;
      best_path_q <= path_q;
    end
  end

  genvar path, lane;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : g_path
      wire [4:0] unused;

      for (lane = 0; lane < RUN; lane = lane + 1) begin : g_lane
        assign by_path[path*RUN+lane] = bits_i[lane*PATHS+path];
      end

      ibfec_crc_check #(
          .WORD_BITS(RUN), .OUT_BITS(1), .MESSAGE_WORDS(1),
          .LAST_WORD_BITS(LAST_WORD_BITS), .CRC_BITS(CRC_BITS)
      ) u_crc (
          .clk_i(clk_i), .rst_ni(rst_ni), .word_i(by_path[path*RUN+:RUN]), .valid_i(take),
          .last_i(last_i), .tag_i(1'b0), .ready_i(1'b1), .passed_o(passed[path]),
          .word_o(unused[0]), .ready_o(unused[1]), .valid_o(unused[2]),
          .last_o(unused[3]), .tag_o(unused[4])
      );
    end
  endgenerate

  ibfec_ram #(
      .WIDTH(PATHS * RUN), .ADDRESS_BITS(ADDRESS_BITS)
  ) u_words (
      .clk_i(clk_i), .write_i(take), .write_address_i(address_q), .write_data_i(by_path),
      .read_i(state_q == SEND && advance), .read_address_i(address_q), .read_data_o(stored)
  );

  ibfec_lookup #(.INDEX_BITS(LOG_PATHS), .VALUE_BITS(RUN)) u_best (
      .table_i(stored), .index_i(best_path_q), .value_o(bits_o)
  );
endmodule

`default_nettype wire
