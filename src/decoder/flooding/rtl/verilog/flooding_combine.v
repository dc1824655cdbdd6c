// Combines two terms into one in every lane. ibfec_flooding_term describes terms and their kinds.
// A node's total is the combination of all its terms, in any order.
`default_nettype none

module ibfec_flooding_combine #(
    parameter LANES = 1,
    parameter [63:0] KIND = "min",
    parameter SUM_BITS = 7
) (
    input  wire [LANES*(SUM_BITS+1)-1:0] first_i,
    input  wire [LANES*(SUM_BITS+1)-1:0] second_i,
    output reg  [LANES*(SUM_BITS+1)-1:0] combined_o
);
  localparam TERM_BITS = SUM_BITS + 1;

  generate
    if (KIND == "min") begin : g_min
      localparam MIN_BITS = SUM_BITS / 2;

      // The term with the smaller min1 wins. The new min2 is the winner's min2 or the loser's min1.
      wire [LANES-1:0] second_wins, loser_is_min2;
      reg [LANES*MIN_BITS-1:0] winner_min1, winner_min2, loser_min1;

      ibfec_comparator #(.LANES(LANES), .BITS(MIN_BITS), .SLOT_BITS(TERM_BITS)) u_min1 (
          .first_i(first_i), .second_i(second_i), .first_greater_o(second_wins)
      );

      always @* begin : order_terms
        integer lane;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          {winner_min2[lane*MIN_BITS+:MIN_BITS], winner_min1[lane*MIN_BITS+:MIN_BITS]} =
              second_wins[lane] ?
              second_i[lane*TERM_BITS+:2*MIN_BITS] : first_i[lane*TERM_BITS+:2*MIN_BITS];
          loser_min1[lane*MIN_BITS+:MIN_BITS] = second_wins[lane] ?
              first_i[lane*TERM_BITS+:MIN_BITS] : second_i[lane*TERM_BITS+:MIN_BITS];
        end
      end

      ibfec_comparator #(.LANES(LANES), .BITS(MIN_BITS)) u_min2 (
          .first_i(winner_min2), .second_i(loser_min1), .first_greater_o(loser_is_min2)
      );

      always @* begin : pack_terms
        integer lane;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          combined_o[lane*TERM_BITS+:TERM_BITS] = {
            first_i[lane*TERM_BITS+SUM_BITS] ^ second_i[lane*TERM_BITS+SUM_BITS],
            1'b1,
            loser_is_min2[lane] ?
                loser_min1[lane*MIN_BITS+:MIN_BITS] : winner_min2[lane*MIN_BITS+:MIN_BITS],
            winner_min1[lane*MIN_BITS+:MIN_BITS]
          };
        end
      end
    end else begin : g_sum
      reg [SUM_BITS-1:0] first, second;
      reg first_sign, second_sign;

      // A variable node carries the second sign into the sum, and keeps the first for later.
      integer lane;
      always @* begin
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          {first_sign, first} = first_i[lane*TERM_BITS+:TERM_BITS];
          {second_sign, second} = second_i[lane*TERM_BITS+:TERM_BITS];
          combined_o[lane*TERM_BITS+:TERM_BITS] = {
            first_sign ^ (second_sign && KIND != "variable"),
            first + second + {{(SUM_BITS - 1) {1'b0}}, second_sign && KIND == "variable"}
          };
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
