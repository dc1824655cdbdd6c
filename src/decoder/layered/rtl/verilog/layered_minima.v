// Gathers a check in every lane, an edge a cycle: its two least magnitudes, the place of the least,
// and the parity of its signs.
`default_nettype none

module ibfec_layered_minima #(
    parameter LANES = 1,
    parameter LEVEL_BITS = 3,
    parameter PLACE_BITS = 2
) (
    input  wire                        clk_i,

    input  wire                        valid_i,
    input  wire                        first_i,
    input  wire [PLACE_BITS-1:0]       place_i,
    input  wire [LANES*LEVEL_BITS-1:0] levels_i,
    input  wire [LANES-1:0]            signs_i,

    // In the cycle after a check's last edge. Its results then stay until the next.
    input  wire                        keep_i,
    output reg  [LANES*LEVEL_BITS-1:0] least_o,
    output reg  [LANES*LEVEL_BITS-1:0] second_o,
    output reg  [LANES*PLACE_BITS-1:0] places_o,
    output reg  [LANES-1:0]            parities_o
);
  reg [LANES*LEVEL_BITS-1:0] least_q, second_q;
  reg [LANES*PLACE_BITS-1:0] places_q;
  reg [LANES-1:0] parities_q;

  // A bit at a time, since carry chains this short would only cost LUTs.
  function is_below(input [LEVEL_BITS-1:0] level, input [LEVEL_BITS-1:0] other);
    integer digit;
    begin
      is_below = 1'b0;
      for (digit = 0; digit < LEVEL_BITS; digit = digit + 1) begin
        if (level[digit] != other[digit]) is_below = other[digit];
      end
    end
  endfunction

  reg [LANES-1:0] is_least, is_second;
  integer lane, unit;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      is_least[lane] = is_below(levels_i[lane*LEVEL_BITS+:LEVEL_BITS], least_q[lane*LEVEL_BITS+:LEVEL_BITS]);
      is_second[lane] = is_below(levels_i[lane*LEVEL_BITS+:LEVEL_BITS], second_q[lane*LEVEL_BITS+:LEVEL_BITS]);
    end
  end

  always @(posedge clk_i) begin
    for (unit = 0; unit < LANES; unit = unit + 1) begin
      if (valid_i && (first_i || is_least[unit])) begin
        least_q[unit*LEVEL_BITS+:LEVEL_BITS] <= levels_i[unit*LEVEL_BITS+:LEVEL_BITS];
        places_q[unit*PLACE_BITS+:PLACE_BITS] <= place_i;
      end
      if (first_i) begin
        second_q[unit*LEVEL_BITS+:LEVEL_BITS] <= {LEVEL_BITS{1'b1}};
      end else if (valid_i && is_second[unit]) begin
        second_q[unit*LEVEL_BITS+:LEVEL_BITS] <=
            is_least[unit] ? least_q[unit*LEVEL_BITS+:LEVEL_BITS] : levels_i[unit*LEVEL_BITS+:LEVEL_BITS];
      end
    end
    if (valid_i) parities_q <= first_i ? signs_i : parities_q ^ signs_i;
    if (keep_i) {least_o, second_o, places_o, parities_o} <= {least_q, second_q, places_q, parities_q};
  end
endmodule

`default_nettype wire
