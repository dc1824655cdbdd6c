// Cuts the input stream into frames of exactly BEATS beats, and quantizes their bytes.
// It pads a frame whose tlast is early, and after a missing one drops beats through the next tlast.
`default_nettype none

module ibfec_stream_input #(
    parameter LANES = 1,
    parameter BEATS = 8,
    // Enough to count to BEATS - 1.
    parameter BEAT_BITS = 3,
    parameter USE_TLAST = 1,
    parameter BITS = 4,
    parameter [55:0] BYTES = "nearest",
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire [8*LANES-1:0]    bytes_i,
    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire                  last_i,
    input  wire [15:0]           first_beat_i,

    output reg  [LANES*BITS-1:0] messages_o,
    output reg                   valid_o,
    input  wire                  ready_i,
    output reg                   last_o,
    // With the last beat: whether tlast was misplaced, and first_beat_i as the frame began.
    output reg                   misframed_o,
    output reg  [15:0]           first_beat_o
);
  localparam [1:0] RESET = 2'd0, TAKE = 2'd1, PAD = 2'd2, DROP = 2'd3;
  localparam LAST_BEAT = BEATS - 1;

  reg [1:0] state_q;
  reg [BEAT_BITS-1:0] beat_q;

  wire is_last = beat_q == LAST_BEAT[BEAT_BITS-1:0];
  wire marked_last = USE_TLAST != 0 ? last_i : is_last;
  wire padding = state_q == PAD;
  wire free = !valid_o || ready_i;
  wire step = free && (padding || state_q == TAKE && valid_i);
  assign ready_o = state_q == TAKE && free || state_q == DROP;

  wire [LANES*BITS-1:0] messages_d;
  ibfec_channel_quantizer #(
      .LANES(LANES),
      .BITS(BITS),
      .BYTES(BYTES),
      .THRESHOLDS(THRESHOLDS)
  ) u_quantizer (
      .bytes_i(bytes_i),
      .odd_i(LANES % 2 == 1 && beat_q[0]),
      .blank_i(padding),
      .messages_o(messages_d)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= RESET;
      beat_q  <= {BEAT_BITS{1'b0}};
      valid_o <= 1'b0;
    end else begin
      if (free) valid_o <= step;
      if (step) begin
        beat_q <= is_last ? {BEAT_BITS{1'b0}} : beat_q + 1'b1;
        if (is_last) state_q <= padding || marked_last ? TAKE : DROP;
        else if (marked_last) state_q <= PAD;
      end else if (state_q == RESET || state_q == DROP && valid_i && last_i) begin
        state_q <= TAKE;
      end
    end
    if (step) begin
      messages_o <= messages_d;
      last_o <= is_last;
      misframed_o <= padding || !marked_last;
      if (beat_q == {BEAT_BITS{1'b0}}) first_beat_o <= first_beat_i;
    end
  end
endmodule

`default_nettype wire
