// Quantizes the signed byte in every lane to a sign-magnitude channel message.
`default_nettype none

module ibfec_channel_quantizer #(
    parameter LANES = 1,
    parameter BITS = 4,
    // With "nearest", the byte v stands for v, and with "floor" for v + 1/2. With "message", its
    // low bits are the message already.
    parameter [55:0] BYTE_FORMAT = "nearest",
    // This lists the smallest byte of each magnitude above 0, the first lowest. No input reaches a
    // threshold of 128.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    // With 1, each message has one more bit on top, which is set for the bytes nearest to zero.
    parameter ERASURES = 0
) (
    input  wire [8*LANES-1:0]               bytes_i,
    // Lane 0 is at an odd position in the frame.
    input  wire                             odd_i,
    // While this is high, all bytes are read as 0.
    input  wire                             blank_i,
    output reg  [LANES*(BITS+ERASURES)-1:0] messages_o
);
  localparam COUNT = (1 << (BITS - 1)) - 1;
  localparam NEAREST = BYTE_FORMAT == "nearest";

  // This counts the low bits that are zero in all thresholds, and is at least 1.
  function integer low_bits(input integer thresholds);
    integer level;
    begin
      low_bits = 6;
      for (level = 0; level < thresholds; level = level + 1) begin
        while (low_bits > 1 && THRESHOLDS[8*level+:8] << 8 - low_bits != 8'd0) begin
          low_bits = low_bits - 1;
        end
      end
    end
  endfunction

  // Those bits of a byte matter only by being all zero, so they are one bit of a table's index.
  localparam LOW_BITS = low_bits(COUNT);
  localparam ENTRIES = 512 >> LOW_BITS;

  // Plane p holds bit p of the magnitude of every index. That maps to fewer LUTs than comparators.
  function [(BITS-1)*ENTRIES-1:0] bit_planes(input integer entries);
    integer index, value, level, p;
    for (index = 0; index < entries; index = index + 1) begin
      value = (index / 2 << LOW_BITS) + index % 2;
      if (value > 127) value = NEAREST && value > 128 ? 256 - value : 255 - value;
      level = 0;
      while (level < COUNT && value[7:0] >= THRESHOLDS[8*(level%COUNT)+:8]) level = level + 1;
      for (p = 0; p < BITS - 1; p = p + 1) bit_planes[p*ENTRIES+index] = level[p];
    end
  endfunction

  localparam [(BITS-1)*ENTRIES-1:0] PLANES = bit_planes(ENTRIES);

  function [BITS-1:0] quantize(input [7:0] value, input odd);
    integer p;
    reg [8-LOW_BITS:0] index;
    reg [ENTRIES-1:0] plane;
    begin
      index = {value[7:LOW_BITS], |value[LOW_BITS-1:0]};
      for (p = 0; p < BITS - 1; p = p + 1) begin
        plane = PLANES[p*ENTRIES+:ENTRIES];
        quantize[p] = plane[index];
      end
      // A zero favours neither bit, so its sign alternates with its position.
      quantize[BITS-1] = value[7] || NEAREST && index == 0 && odd;
    end
  endfunction

  // Without erasures, the message's sign takes the place of that bit.
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages_o[(lane+1)*(BITS+ERASURES)-1] =
          blank_i || bytes_i[8*lane+:8] == {8{!NEAREST && bytes_i[8*lane+7]}};
      messages_o[lane*(BITS+ERASURES)+:BITS] =
          blank_i ? {NEAREST && odd_i != lane[0], {(BITS - 1) {1'b0}}} :
          BYTE_FORMAT == "message" ? bytes_i[8*lane+:BITS] :
          quantize(bytes_i[8*lane+:8], odd_i ^ lane[0]);
    end
  end
endmodule

`default_nettype wire
