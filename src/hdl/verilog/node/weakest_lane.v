// Finds the least reliable of the messages that are present, by a tournament.
//
// Each round compares the two halves of what is left, and the first half wins a tie. Those are the
// pairs of the polar tree, so ties are broken as they would be if a subtree were decoded bit by
// bit.
`default_nettype none

module ibfec_weakest_lane #(
    parameter LOG_LANES = 2,
    parameter BITS = 4,
    // With 1, a register follows every second round, except the last round.
    parameter PIPELINED = 0
) (
    input  wire                         clk_i,
    input  wire [(BITS<<LOG_LANES)-1:0] messages_i,
    input  wire [(1<<LOG_LANES)-1:0]    present_i,
    // The lane is one-hot.
    output wire [(1<<LOG_LANES)-1:0]    lane_o,
    output wire [BITS-2:0]              magnitude_o
);
  localparam LANES = 1 << LOG_LANES;

  genvar round;
  generate
    for (round = 0; round <= LOG_LANES; round = round + 1) begin : g_round
      // These are what is left after the round, and the inputs that may still be the weakest.
      localparam COUNT = LANES >> round;
      wire [COUNT*BITS-1:0] minima;
      wire [COUNT-1:0] present;
      wire [LANES-1:0] survivors;

      if (round == 0) begin : g_inputs
        assign {minima, present, survivors} = {messages_i, present_i, {LANES{1'b1}}};
      end else begin : g_winners
        wire [COUNT*BITS-1:0] first, second;
        wire [COUNT-1:0] first_present, second_present, first_greater;
        assign {second, first} = g_round[round-1].minima;
        assign {second_present, first_present} = g_round[round-1].present;

        ibfec_comparator #(.LANES(COUNT), .BITS(BITS - 1), .SLOT_BITS(BITS)) u_comparator (
            .first_i(first), .second_i(second), .first_greater_o(first_greater)
        );

        wire [COUNT-1:0] second_wins = second_present & (first_greater | ~first_present);
        reg [COUNT*BITS-1:0] winners;
        integer lane;
        always @* begin
          for (lane = 0; lane < COUNT; lane = lane + 1) begin
            winners[lane*BITS+:BITS] =
                second_wins[lane] ? second[lane*BITS+:BITS] : first[lane*BITS+:BITS];
          end
        end

        wire [COUNT*(BITS+1)+LANES-1:0] result = {
          winners,
          first_present | second_present,
          g_round[round-1].survivors & {(LANES / (2 * COUNT)) {second_wins, ~second_wins}}
        };

        if (PIPELINED != 0 && round % 2 == 0 && round < LOG_LANES) begin : g_register
          reg [COUNT*(BITS+1)+LANES-1:0] result_q;
          always @(posedge clk_i) result_q <= result;
          assign {minima, present, survivors} = result_q;
        end else begin : g_wire
          assign {minima, present, survivors} = result;
        end
      end
    end
  endgenerate

  wire unused = ^{clk_i, g_round[LOG_LANES].minima, g_round[LOG_LANES].present};
  assign lane_o = g_round[LOG_LANES].survivors;
  assign magnitude_o = g_round[LOG_LANES].minima[BITS-2:0];
endmodule

`default_nettype wire
