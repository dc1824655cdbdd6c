// Turns the signed byte in every lane into a sign-magnitude message.
`default_nettype none

module ibfec_channel_quantizer #(
    parameter LANES = 1,
    parameter BITS = 4,
    // "nearest": byte v stands for v. "floor": for v + 1/2. "message": it holds the message.
    parameter [55:0] BYTES = "nearest",
    // The least byte of each magnitude above 0, the first lowest. No byte reaches 128.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0
) (
    input  wire [8*LANES-1:0]    bytes_i,
    // Lane 0 is at an odd position in the frame.
    input  wire                  odd_i,
    // Reads all bytes as 0.
    input  wire                  blank_i,
    output reg  [LANES*BITS-1:0] messages_o
);
  localparam RANKS = (1 << (BITS - 1)) - 1;

  // All thresholds are compared at once, a bit at a time, which maps to far less than carry chains.
  // Row p holds bit p of each threshold less one; row 7 marks those that a byte can reach.
  // Row 8 + p marks the ranks that bit p of a magnitude changes at.
  function [16*RANKS-1:0] rows(input integer ranks);
    integer rank, place;
    reg [7:0] threshold, limit;
    begin
      for (rank = 1; rank <= ranks; rank = rank + 1) begin
        threshold = THRESHOLDS[8*(rank-1)+:8];
        limit = {!threshold[7], threshold[6:0] - 7'd1};
        for (place = 0; place < 8; place = place + 1) begin
          rows[place*RANKS+rank-1] = limit[place];
          rows[(8+place)*RANKS+rank-1] = rank % (1 << place) == 0;
        end
      end
    end
  endfunction

  localparam [16*RANKS-1:0] ROWS = rows(RANKS);

  function [BITS-1:0] quantize(input [7:0] value, input odd);
    integer place;
    reg [RANKS-1:0] reached;
    begin
      // Inverting a negative byte leaves its size less one, so there a tie reaches the threshold.
      reached = {RANKS{BYTES == "nearest" && value[7]}};
      for (place = 0; place < 7; place = place + 1) begin
        reached = value[place] ^ value[7] ?
            reached | ~ROWS[place*RANKS+:RANKS] : reached & ~ROWS[place*RANKS+:RANKS];
      end
      for (place = 0; place < BITS - 1; place = place + 1) begin
        quantize[place] = ^(reached & ROWS[7*RANKS+:RANKS] & ROWS[(8+place)*RANKS+:RANKS]);
      end
      // A zero favours neither bit, so its sign alternates.
      quantize[BITS-1] = value[7] || BYTES == "nearest" && value == 8'd0 && odd;
    end
  endfunction

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[lane*BITS+:BITS] =
          blank_i ? {BYTES == "nearest" && odd_i != lane[0], {(BITS - 1) {1'b0}}} :
          BYTES == "message" ? bytes_i[8*lane+:BITS] : quantize(bytes_i[8*lane+:8], odd_i ^ lane[0]);
    end
  end
endmodule

`default_nettype wire
