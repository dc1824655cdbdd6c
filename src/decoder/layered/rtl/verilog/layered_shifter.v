// Rotates the first items of a word: lane l takes the item of lane (l + shift_i) mod the size.
// The lanes beyond the size hold any value.
//
// A barrel shifter rotates all LANES. Where the size is less, the items that went round the end
// then lie too high by the gap between the two, and a second shifter brings them down. A last
// multiplexer merges them with the rest.
`default_nettype none

module ibfec_layered_shifter #(
    parameter LANES = 4,
    parameter BITS = 1,
    parameter SHIFT_BITS = 2,
    // Bit s - 1 is set for each size s that occurs. Every gap is a multiple of GAP_UNIT, and
    // GAP_BITS count those multiples. With no gap, GAP_BITS is 0.
    parameter [LANES-1:0] SIZES = 1 << (LANES - 1),
    parameter GAP_UNIT = 1,
    parameter GAP_BITS = 0,
    // The second shifter takes the gap's lowest DROP_BITS. The rest, 0, 1 or 2, goes to the merge.
    parameter DROP_BITS = 0,
    // Each level of either shifter takes two bits. Bit l puts a register after level l. The merge
    // is not counted, and needs a register somewhere before it.
    parameter [15:0] REGISTERS = 0,
    // What follows is derived. Do not set it.
    parameter GAP_PORT_BITS = GAP_BITS > 0 ? GAP_BITS : 1
) (
    input  wire                     clk_i,
    // These give the size, and stay while any item is under way.
    input  wire [SHIFT_BITS-1:0]    last_lane_i,
    input  wire [GAP_PORT_BITS-1:0] gap_i,

    input  wire [LANES*BITS-1:0]    items_i,
    input  wire [SHIFT_BITS-1:0]    shift_i,
    output wire [LANES*BITS-1:0]    items_o
);
  localparam WIDTH = LANES * BITS;
  localparam [WIDTH-1:0] NONE = 0, ALL = ~NONE;
  localparam TURNS = (SHIFT_BITS + 1) / 2, DROPS = (DROP_BITS + 1) / 2;

  function integer gap_of(input integer size);
    gap_of = SIZES[size-1] ? (LANES - size) / GAP_UNIT : 0;
  endfunction

  // This counts the registers after the levels below `levels`.
  function integer cycles(input integer levels);
    integer level;
    begin
      cycles = 0;
      for (level = 0; level < levels; level = level + 1) if (REGISTERS[level]) cycles = cycles + 1;
    end
  endfunction

  // This marks the items that some size needs of a level, where that level's bits of its gap, from
  // bit `low` up, are `digit`.
  function [WIDTH-1:0] needed(input integer low, input integer bits, input integer digit);
    integer size, dropped;
    begin
      needed = 0;
      for (size = 1; size <= LANES; size = size + 1) begin
        dropped = gap_of(size) % (1 << low + bits);
        if (dropped >> low == digit) begin
          needed = needed | ~(ALL >> BITS * (size - 1)) >> BITS * dropped * GAP_UNIT;
        end
      end
    end
  endfunction

  // This finds the largest size that has a gap. No lane beyond it takes a dropped item.
  function integer merged_lanes(input integer largest_size);
    integer size;
    begin
      merged_lanes = 0;
      for (size = 1; size <= largest_size; size = size + 1) begin
        if (gap_of(size) > 0) merged_lanes = size;
      end
    end
  endfunction

  genvar level;
  generate
    // A lone bit of the shift goes first, where it can share LUTs with a multiplexer before it.
    for (level = 0; level < TURNS; level = level + 1) begin : g_rotate
      localparam LOW = level == 0 ? 0 : 2 * level - SHIFT_BITS % 2;
      localparam DIGIT_BITS = level == 0 ? 2 - SHIFT_BITS % 2 : 2;
      wire [WIDTH-1:0] items, rotated, result;
      wire [DIGIT_BITS-1:0] digit;

      if (level == 0) begin : g_first
        assign items = items_i;
      end else begin : g_next
        assign items = g_rotate[level-1].result;
      end

      ibfec_stages #(.WIDTH(DIGIT_BITS), .CYCLES(cycles(level))) u_digit (
          .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
          .data_i(shift_i[LOW+:DIGIT_BITS]), .data_o(digit)
      );

      ibfec_rotator #(
          .LANES(LANES), .BITS(BITS), .SHIFT_BITS(DIGIT_BITS), .STEP(1 << LOW)
      ) u_rotator (
          .items_i(items), .shift_i(digit), .items_o(rotated)
      );

      ibfec_stages #(.WIDTH(WIDTH), .CYCLES(REGISTERS[level] ? 1 : 0)) u_result (
          .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(rotated), .data_o(result)
      );
    end

    // Only small sizes have a gap's lowest bits, so the first levels need few lanes.
    for (level = 0; level < DROPS; level = level + 1) begin : g_drop
      localparam LOW = level == 0 ? 0 : 2 * level - DROP_BITS % 2;
      localparam DIGIT_BITS = level == 0 ? 2 - DROP_BITS % 2 : 2;
      localparam DISTANCE = BITS * GAP_UNIT << LOW;
      localparam [WIDTH-1:0] BY_1 = needed(LOW, DIGIT_BITS, 1), BY_2 = needed(LOW, DIGIT_BITS, 2);
      localparam [WIDTH-1:0] BY_3 = needed(LOW, DIGIT_BITS, 3);
      wire [WIDTH-1:0] items, result;
      wire [1:0] digit = {DIGIT_BITS == 2 && gap_i[LOW+1], gap_i[LOW]};

      if (level == 0) begin : g_first
        assign items = g_rotate[TURNS-1].result;
      end else begin : g_next
        assign items = g_drop[level-1].result;
      end

      ibfec_stages #(.WIDTH(WIDTH), .CYCLES(REGISTERS[TURNS+level] ? 1 : 0)) u_result (
          .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
          .data_i(items & (digit == 2'd0 ? ALL : ~(BY_1 | BY_2 | BY_3)) |
                  items >> DISTANCE & (digit == 2'd1 ? BY_1 : NONE) |
                  items >> 2 * DISTANCE & (digit == 2'd2 ? BY_2 : NONE) |
                  items >> 3 * DISTANCE & (digit == 2'd3 ? BY_3 : NONE)),
          .data_o(result)
      );
    end

    if (GAP_BITS == 0) begin : g_one_size
      wire unused = ^{last_lane_i, gap_i};
      assign items_o = g_rotate[TURNS-1].result;
    end else begin : g_merge
      // There is a register before the merge, and the sources are decoded in front of it.
      localparam CYCLES = cycles(TURNS + DROPS);
      localparam DISTANCE = BITS * GAP_UNIT << DROP_BITS;
      localparam MERGED_LANES = merged_lanes(LANES);
      wire [SHIFT_BITS-1:0] last_unwrapped;
      wire [MERGED_LANES-1:0] wrapped = {MERGED_LANES{1'b1}} << 1 << last_unwrapped;
      wire [GAP_BITS+1:0] gap = {2'b00, gap_i} >> DROP_BITS;
      wire [1:0] wrapped_source = gap[1:0] + 1'b1;
      wire [WIDTH-1:0] rotated, by_0;
      wire [WIDTH-1:0] by_1 = by_0 >> DISTANCE, by_2 = by_0 >> 2 * DISTANCE;
      wire unused = ^{gap, by_0, by_1, by_2};
      // These are the two bits of each lane's source: 0 for `rotated`, and then by_0 to by_2.
      reg [MERGED_LANES-1:0] low_q, high_q;
      reg [WIDTH-1:0] merged;

      if (DROPS == 0) begin : g_first
        assign by_0 = rotated;
      end else begin : g_next
        assign by_0 = g_drop[DROPS-1].result;
      end

      ibfec_stages #(.WIDTH(SHIFT_BITS), .CYCLES(CYCLES - 1)) u_unwrapped (
          .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
          .data_i(last_lane_i - shift_i), .data_o(last_unwrapped)
      );

      always @(posedge clk_i) begin
        low_q <= wrapped_source[0] ? wrapped : 0;
        high_q <= wrapped_source[1] ? wrapped : 0;
      end

      ibfec_stages #(.WIDTH(WIDTH), .CYCLES(CYCLES - cycles(TURNS))) u_rotated (
          .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
          .data_i(g_rotate[TURNS-1].result), .data_o(rotated)
      );

      integer lane;
      always @* begin
        merged = rotated;
        for (lane = 0; lane < MERGED_LANES; lane = lane + 1) begin
          merged[lane*BITS+:BITS] =
              high_q[lane] ? (low_q[lane] ? by_2[lane*BITS+:BITS] : by_1[lane*BITS+:BITS]) :
                             (low_q[lane] ? by_0[lane*BITS+:BITS] : rotated[lane*BITS+:BITS]);
        end
      end

      assign items_o = merged;
    end
  endgenerate
endmodule

`default_nettype wire
