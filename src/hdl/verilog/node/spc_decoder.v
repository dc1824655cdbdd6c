// Decodes a single-parity-check (SPC) node. It takes the hard decisions, and inverts the least
// reliable one if their parity is odd.
//
// Magnitudes are compared in the same pairs as in the polar tree, so ties are broken as they would
// be if the subtree were decoded bit by bit.
`default_nettype none

module ibfec_spc_decoder #(
    // The number of messages, which is a power of two above 1.
    parameter LENGTH = 4,
    parameter BITS = 4
) (
    input  wire [LENGTH*BITS-1:0] messages_i,
    output wire [LENGTH-1:0]      codeword_o
);
  wire [LENGTH-1:0] signs;

  ibfec_hard_decision #(.LANES(LENGTH), .BITS(BITS)) u_signs (
      .messages_i(messages_i), .bits_o(signs)
  );

  // Each round compares the two halves of the messages that are left, and keeps the smaller ones.
  genvar half;
  generate
    for (half = LENGTH / 2; half > 0; half = half / 2) begin : g_round
      wire [2*half*BITS-1:0] messages;
      // These mark the inputs that may still be the least reliable, before the round and after it.
      wire [LENGTH-1:0] candidates, survivors;
      wire [half-1:0] first_greater;
      reg [half*BITS-1:0] minima;

      if (2 * half == LENGTH) begin : g_first
        assign messages = messages_i;
        assign candidates = {LENGTH{1'b1}};
      end else begin : g_next
        assign messages = g_round[2*half].minima;
        assign candidates = g_round[2*half].survivors;
      end

      ibfec_comparator #(.LANES(half), .BITS(BITS - 1), .SLOT_BITS(BITS)) u_comparator (
          .first_i(messages[0+:half*BITS]), .second_i(messages[half*BITS+:half*BITS]),
          .first_greater_o(first_greater)
      );

      integer lane;
      always @* begin
        for (lane = 0; lane < half; lane = lane + 1) begin
          minima[lane*BITS+:BITS] =
              first_greater[lane] ? messages[(half+lane)*BITS+:BITS] : messages[lane*BITS+:BITS];
        end
      end

      assign survivors = candidates & {(LENGTH / (2 * half)) {first_greater, ~first_greater}};
    end
  endgenerate

  wire [LENGTH-1:0] least_reliable = g_round[1].survivors;
  wire unused_minimum = ^g_round[1].minima;

  assign codeword_o = signs ^ (least_reliable & {LENGTH{^signs}});
endmodule

`default_nettype wire
