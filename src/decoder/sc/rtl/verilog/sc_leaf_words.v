// Joins what ibfec_sc_leaf_unit finds in each word of a longer leaf, which has up to 16 of them.
//
// A cycle after the last word, it gives the leaf's head: the bit of a repetition leaf in every
// lane, or the one bit that an SPC leaf flips. ibfec_polar_partial_sums has an SPC leaf's hard
// decisions.
`default_nettype none

module ibfec_sc_leaf_words #(
    parameter LOG_UNITS = 3,
    parameter FRAMES = 1,
    parameter MAGNITUDE_BITS = 3,
    // The width of a word's sum, and of the whole leaf's.
    parameter SUM_BITS = 8,
    parameter TOTAL_BITS = 9
) (
    input  wire                      clk_i,
    // These two stay until the leaf is decoded.
    input  wire                      is_spc_i,
    input  wire                      is_repetition_i,

    input  wire                      turn_i,
    input  wire                      first_i,
    // This is high for a valid last word only.
    input  wire                      last_i,
    input  wire [2:0]                index_i,
    input  wire                      parity_i,
    input  wire [(1<<LOG_UNITS)-1:0] weakest_i,
    input  wire [MAGNITUDE_BITS-1:0] magnitude_i,
    input  wire [SUM_BITS-1:0]       sum_i,

    output reg                       valid_o,
    // This is zero unless it is valid.
    output reg  [(1<<LOG_UNITS)-1:0] head_o,
    // For each turn, this holds which word has the flipped bit, until the next such leaf.
    output reg  [3*FRAMES-1:0]       flipped_words_o
);
  localparam UNITS = 1 << LOG_UNITS;
  // The weakest message has the least key, which is {magnitude, its position with the bits
  // reversed}. That breaks ties as the polar tree would.
  localparam KEY_BITS = MAGNITUDE_BITS + LOG_UNITS + 3;
  localparam STATE_BITS = 1 + KEY_BITS + TOTAL_BITS;

  reg [KEY_BITS-1:0] key;
  always @* begin : make_key
    integer position, lane;
    key = {magnitude_i, {LOG_UNITS + 3{1'b0}}};
    key[2:0] = ~{index_i[0], index_i[1], index_i[2]};
    for (position = 0; position < LOG_UNITS; position = position + 1) begin
      for (lane = 0; lane < UNITS; lane = lane + 1) begin
        key[LOG_UNITS+2-position] =
            key[LOG_UNITS+2-position] || weakest_i[lane] && (lane >> position) % 2 == 1;
      end
    end
  end

  // The state goes round once in each tick.
  reg [STATE_BITS-1:0] newer_q, older_q;
  wire parity, final_parity;
  wire [KEY_BITS-1:0] least, final_least;
  wire [TOTAL_BITS-1:0] total, final_total;
  assign {parity, least, total} = FRAMES == 2 ? older_q : newer_q;
  assign {final_parity, final_least, final_total} = newer_q;

  wire [TOTAL_BITS+SUM_BITS-1:0] sum = {{TOTAL_BITS{sum_i[SUM_BITS-1]}}, sum_i};
  wire unused = ^{sum, weakest_i, final_least, final_total};
  reg turn_q, flips_q, is_summed_q;

  always @(posedge clk_i) begin
    newer_q <= {
      parity_i ^ (parity && !first_i),
      first_i || key < least ? key : least,
      sum[TOTAL_BITS-1:0] + (first_i ? {TOTAL_BITS{1'b0}} : total)
    };
    older_q <= newer_q;
    {valid_o, turn_q} <= {last_i, turn_i};
    {flips_q, is_summed_q} <= last_i ? {is_spc_i, is_repetition_i} : 2'b00;
    if (flips_q && turn_q) begin
      flipped_words_o[3*FRAMES-1-:3] <= ~{final_least[0], final_least[1], final_least[2]};
    end else if (flips_q) begin
      flipped_words_o[2:0] <= ~{final_least[0], final_least[1], final_least[2]};
    end
  end

  always @* begin : make_head
    integer position, lane;
    for (lane = 0; lane < UNITS; lane = lane + 1) begin
      head_o[lane] = flips_q && final_parity;
      for (position = 0; position < LOG_UNITS; position = position + 1) begin
        head_o[lane] =
            head_o[lane] && final_least[LOG_UNITS+2-position] == ((lane >> position) % 2 == 1);
      end
      head_o[lane] = head_o[lane] || is_summed_q && final_total[TOTAL_BITS-1];
    end
  end
endmodule

`default_nettype wire
