// The input port. It cuts the stream into frames of the right length, and quantizes their bytes.
//
// A frame whose tlast is early is padded with zero bytes. After a missing tlast, beats are dropped
// up to and including the next tlast.
`default_nettype none

module ibfec_stream_input #(
    // The number of bytes in a beat.
    parameter LANES = 1,
    // The number of beats in a frame. With 0, length_i gives each frame's length.
    parameter BEATS = 8,
    // With 0, last_i is ignored, and frames are only counted.
    parameter USE_TLAST = 1,
    // The width of a channel message.
    parameter BITS = 4,
    // ibfec_channel_quantizer describes these three.
    parameter [55:0] BYTE_FORMAT = "nearest",
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    parameter ERASURES = 0,
    parameter LENGTH_BITS = 1,
    // What follows is derived. Do not set it.
    parameter MESSAGES_BITS = LANES * (BITS + ERASURES)
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,

    // The number of bytes in the next frame, which is at least 1. It is taken with the last beat.
    input  wire [LENGTH_BITS-1:0]   length_i,
    input  wire                     length_valid_i,
    output wire                     length_ready_o,

    input  wire [8*LANES-1:0]       bytes_i,
    input  wire                     valid_i,
    output wire                     ready_o,
    input  wire                     last_i,
    // The sideband is sampled on a frame's first beat.
    input  wire [15:0]              sideband_i,

    output reg  [MESSAGES_BITS-1:0] messages_o,
    output reg                      valid_o,
    input  wire                     ready_i,
    output reg                      last_o,
    // These are valid with the last beat. A frame is misframed if its tlast was misplaced.
    output reg                      misframed_o,
    output reg  [15:0]              sideband_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam [1:0] RESET = 2'd0, TAKE = 2'd1, PAD = 2'd2, DROP = 2'd3;
  localparam BEAT_BITS = bits_for(BEATS > 0 ? BEATS - 1 : ((1 << LENGTH_BITS) - 1) / LANES);
  localparam LAST_BEAT = BEATS - 1;
  localparam END_BITS = bits_for((1 << LENGTH_BITS) + LANES);

  reg [1:0] state_q;
  reg [BEAT_BITS-1:0] beat_q;
  // The number of the frame's bytes up to the end of this beat.
  reg [END_BITS-1:0] end_q;

  wire is_last = BEATS > 0 ? beat_q == LAST_BEAT[BEAT_BITS-1:0] :
                             end_q >= {{(END_BITS - LENGTH_BITS) {1'b0}}, length_i};
  wire marked_last = USE_TLAST != 0 ? last_i : is_last;
  wire padding = BEATS != 1 && state_q == PAD;
  wire taking = state_q == TAKE && length_valid_i;
  wire output_free = !valid_o || ready_i;
  wire advance = output_free && (padding || taking && valid_i);
  assign ready_o = taking && output_free || state_q == DROP;
  assign length_ready_o = advance && is_last;

  wire [MESSAGES_BITS-1:0] messages_d;
  ibfec_channel_quantizer #(
      .LANES(LANES),
      .BITS(BITS),
      .BYTE_FORMAT(BYTE_FORMAT),
      .THRESHOLDS(THRESHOLDS),
      .ERASURES(ERASURES)
  ) u_quantizer (
      .bytes_i(bytes_i),
      .odd_i(LANES % 2 == 1 && beat_q[0]),
      .blank_i(padding),
      .messages_o(messages_d)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= RESET;
      valid_o <= 1'b0;
    end else begin
      if (output_free) valid_o <= advance;
      if (advance) begin
        if (is_last) state_q <= padding || marked_last ? TAKE : DROP;
        else if (marked_last) state_q <= PAD;
      end else if (state_q == RESET || state_q == DROP && valid_i && last_i) begin
        state_q <= TAKE;
      end
    end
    if (!rst_ni || advance && is_last) begin
      beat_q <= {BEAT_BITS{1'b0}};
      end_q <= LANES[END_BITS-1:0];
    end else if (advance) begin
      beat_q <= beat_q + 1'b1;
      end_q <= end_q + LANES[END_BITS-1:0];
    end
    if (advance) begin
      messages_o <= messages_d;
      last_o <= is_last;
      misframed_o <= padding || !marked_last;
      if (beat_q == {BEAT_BITS{1'b0}}) sideband_o <= sideband_i;
    end
  end
endmodule

`default_nettype wire
