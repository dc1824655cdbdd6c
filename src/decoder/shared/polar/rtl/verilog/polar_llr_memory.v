// One bank of the LLR memory. For every path, it holds one half of each vertex between the root and
// the one being decoded, and gives each unit its input from that half of the parent vertex.
//
// Short vertices are in registers, which the next step but one can read. A step of length s below a
// word runs in units s to 2s - 1, so that no message needs a shifter.
`default_nettype none

module ibfec_polar_llr_memory #(
    parameter LOG_N = 7,
    parameter LOG_UNITS = 2,
    parameter PATHS = 1,
    parameter FRAMES = 1,
    // No step is shorter than 2^LOG_SHORTEST.
    parameter LOG_SHORTEST = 0,
    parameter BITS = 4,
    // With 0 this bank has the first halves, and with 1 the second.
    parameter HALF = 0
) (
    input  wire                               clk_i,

    input  wire                               turn_s0_i,
    input  wire [LOG_N:0]                     length_s0_i,
    input  wire [LOG_N-LOG_UNITS-1:0]         index_s0_i,
    // These are zero if the parent is the root.
    output wire [(PATHS*BITS<<LOG_UNITS)-1:0] messages_s2_o,

    // The length is zero while the stage is empty.
    input  wire                               turn_s3_i,
    input  wire [LOG_N:0]                     length_s3_i,
    input  wire [LOG_N-LOG_UNITS-1:0]         index_s3_i,
    input  wire [(PATHS*BITS<<LOG_UNITS)-1:0] messages_s3_i
);
  localparam UNITS = 1 << LOG_UNITS;
  localparam INDEX_BITS = LOG_N - LOG_UNITS;
  localparam WORD_BITS = UNITS * BITS;
  localparam ALL_BITS = PATHS * WORD_BITS;

  // A half of w words has the addresses w to 2w - 1. Its vertex's second half is written first.
  wire [INDEX_BITS-1:0] half_s3 = length_s3_i[LOG_N:LOG_UNITS+1];
  wire [INDEX_BITS-1:0] in_half_s3 = half_s3 & (HALF == 0 ? index_s3_i : ~index_s3_i);
  wire [ALL_BITS-1:0] from_ram_s2;

  // The second register has the other turn's short vertices. With one turn, it has the vertex of
  // two words instead, whose child would otherwise wait longer.
  wire is_inner_s0 = !length_s0_i[LOG_N-1];
  wire is_short_s0 = ~|length_s0_i[LOG_N:LOG_UNITS];
  wire is_word_s0 = FRAMES == 1 && is_inner_s0 && length_s0_i[LOG_UNITS];
  wire in_ram_s0 = is_inner_s0 && !is_short_s0 && !is_word_s0;
  wire unused = ^{length_s3_i};

  ibfec_polar_bank #(
      .WIDTH(ALL_BITS), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS), .ADDRESS_BITS(INDEX_BITS - 1)
  ) u_ram (
      .clk_i(clk_i), .write_i(|in_half_s3), .write_turn_i(turn_s3_i),
      .write_address_i(index_s3_i | half_s3), .write_data_i(messages_s3_i),
      .turn_s0_i(turn_s0_i), .address_s0_i(index_s0_i | length_s0_i[LOG_N-1:LOG_UNITS]),
      .read_s0_i(in_ram_s0), .data_s2_o(from_ram_s2)
  );

  reg [ALL_BITS-1:0] first_q, second_q;
  reg [1:0] reads_s1, reads_s2;

  always @(posedge clk_i) begin : registers
    integer path, level, lane, from;
    reads_s1 <= {is_short_s0 && turn_s0_i || is_word_s0, is_short_s0 && !turn_s0_i};
    reads_s2 <= reads_s1;
    if (FRAMES == 1 && in_half_s3[0]) second_q <= messages_s3_i;
    for (path = 0; path < PATHS * UNITS; path = path + UNITS) begin
      for (lane = 0; lane < 1 << LOG_SHORTEST && lane < UNITS; lane = lane + 1) begin
        first_q[(path+lane)*BITS+:BITS] <= 0;
        if (FRAMES > 1) second_q[(path+lane)*BITS+:BITS] <= 0;
      end
      for (level = LOG_SHORTEST; level < LOG_UNITS; level = level + 1) begin
        for (lane = 1 << level; lane < 2 << level; lane = lane + 1) begin
          from = path + (lane + (1 + HALF << level)) % UNITS;
          if (length_s3_i[level+1] && turn_s3_i) begin
            second_q[(path+lane)*BITS+:BITS] <= messages_s3_i[from*BITS+:BITS];
          end else if (length_s3_i[level+1]) begin
            first_q[(path+lane)*BITS+:BITS] <= messages_s3_i[from*BITS+:BITS];
          end
        end
      end
    end
  end

  // Each source is zero unless it is read, which takes fewer LUTs than a multiplexer.
  assign messages_s2_o =
      from_ram_s2 | first_q & {ALL_BITS{reads_s2[0]}} | second_q & {ALL_BITS{reads_s2[1]}};
endmodule

`default_nettype wire
