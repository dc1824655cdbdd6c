// Turns the signed byte in every lane into a sign-magnitude message.
`default_nettype none

module ibfec_channel_quantizer #(
    parameter LANES = 1,
    parameter BITS = 4,
    // "nearest": byte v stands for v. "floor": for v + 1/2. "message": it holds the message.
    parameter [55:0] BYTES = "nearest",
    // The least byte of each magnitude above 0, the first lowest.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0
) (
    input  wire [8*LANES-1:0]    bytes_i,
    // Lane 0 is at an odd position in the frame.
    input  wire                  odd_i,
    // Reads all bytes as 0.
    input  wire                  blank_i,
    output reg  [LANES*BITS-1:0] messages_o
);
  // The message of each byte. As a table this maps to far less logic than as comparisons.
  function [8*256-1:0] tabulate(input integer largest);
    integer code, size, rank;
    begin
      for (code = 0; code < 256; code = code + 1) begin
        size = code < 128 ? code : BYTES == "floor" || code == 128 ? 255 - code : 256 - code;
        tabulate[8*code+:8] = 8'd0;
        for (rank = 1; rank <= largest; rank = rank + 1) begin
          if (size >= {24'd0, THRESHOLDS[8*(rank-1)+:8]}) tabulate[8*code+:8] = rank[7:0];
        end
        tabulate[8*code+BITS-1] = code >= 128;
      end
    end
  endfunction

  localparam [8*256-1:0] MESSAGES = tabulate((1 << (BITS - 1)) - 1);

  reg [7:0] value;
  reg [BITS-1:0] message;

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      value = bytes_i[8*lane+:8];
      message = BYTES == "message" ? value[BITS-1:0] : MESSAGES[8*value+:BITS];
      if (blank_i) message = {BITS{1'b0}};
      // A zero favours neither bit, so its sign alternates.
      if (BYTES == "nearest" && (blank_i || value == 8'd0)) message[BITS-1] = odd_i ^ lane[0];
      messages_o[lane*BITS+:BITS] = message;
    end
  end
endmodule

`default_nettype wire
