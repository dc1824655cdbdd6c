// ibfec_stream_input gives frames of exactly their length: the input's own beats in their order, and
// zero bytes after an early tlast. It drops only the beats that overrun a frame, through the next
// tlast. With BEATS = 0, it takes one length for each frame, and no beat of a frame before that.
// The quantizer's arithmetic is taken as it is; co-simulation checks that.
`default_nettype none

module proof #(
    parameter LANES = 1,
    parameter BEATS = 8,
    parameter USE_TLAST = 1,
    parameter [55:0] BYTE_FORMAT = "nearest",
    parameter ERASURES = 0,
    parameter LENGTH_BITS = 1,
    parameter INVARIANTS = 1
) (
    input wire clk_i, rst_ni, valid_i, last_i, ready_i, length_valid_i,
    input wire [LENGTH_BITS-1:0] length_i,
    input wire [8*LANES-1:0] bytes_i,
    input wire [15:0] sideband_i
);
  localparam BITS = 3, WIDTH = LANES * (BITS + ERASURES);
  localparam MOST_BEATS = BEATS > 0 ? BEATS : ((1 << LENGTH_BITS) - 1) / LANES + 1;
  localparam BEAT_BITS = MOST_BEATS > 1 ? $clog2(MOST_BEATS) : 1;
  localparam [23:0] THRESHOLDS = {8'd50, 8'd21, 8'd7};

  wire started, ready_o, valid_o, last_o, misframed_o, length_ready_o;
  wire [WIDTH-1:0] messages_o;
  wire [15:0] sideband_o;

  ibfec_stream_input #(
      .LANES(LANES), .BEATS(BEATS), .USE_TLAST(USE_TLAST), .BITS(BITS),
      .BYTE_FORMAT(BYTE_FORMAT), .THRESHOLDS(THRESHOLDS), .ERASURES(ERASURES),
      .LENGTH_BITS(LENGTH_BITS)
  ) dut (.*);
  source_rules #(18 + WIDTH) rules (
      clk_i, rst_ni, valid_o, ready_i, {last_o, misframed_o, sideband_o, messages_o}, started
  );

  // A length is at least 1, and stays until it is taken. A core with fixed frames ties it off.
  reg length_waits;
  reg [LENGTH_BITS-1:0] waiting_length;
  always @(posedge clk_i) begin
    length_waits <= rst_ni && length_valid_i && !length_ready_o;
    waiting_length <= length_i;
  end
  always @* begin
    assume (length_i > 0 && (BEATS == 0 || length_valid_i));
    if (started && length_waits) assume (length_valid_i && length_i == waiting_length);
  end

  // These are the beats of the frame that comes in, and of the one that goes out.
  wire [BEAT_BITS:0] beats = BEATS > 0 ? BEATS : (length_i + LANES - 1) / LANES;
  reg [BEAT_BITS:0] kept_beats;
  wire [BEAT_BITS:0] sent_beats = BEATS > 0 ? BEATS : kept_beats;

  // These count the beats of the current frame that each side has passed.
  reg [BEAT_BITS:0] received, sent;
  // The output is owed one of the input's beats, and then this much padding.
  reg has_beat;
  reg [BEAT_BITS:0] padding;
  reg [WIDTH-1:0] beat;
  reg [15:0] sideband;
  reg is_misframed, is_overrun, was_reset;

  wire [WIDTH-1:0] quantized, zeros;
  ibfec_channel_quantizer #(
      .LANES(LANES), .BITS(BITS), .BYTE_FORMAT(BYTE_FORMAT), .THRESHOLDS(THRESHOLDS),
      .ERASURES(ERASURES)
  )
      own_bytes (bytes_i, received[0] && LANES % 2 == 1, 1'b0, quantized),
      zero_bytes ({LANES{8'd0}}, sent[0] && LANES % 2 == 1, 1'b0, zeros);

  wire taken = valid_i && ready_o, kept = taken && !is_overrun, pop = valid_o && ready_i;
  wire is_full = received == beats - 1;
  wire is_marked = USE_TLAST ? last_i : is_full;
  wire [BEAT_BITS+1:0] owed = padding + has_beat;

  always @(posedge clk_i) begin
    was_reset <= !rst_ni;
    if (pop) begin
      sent <= sent == sent_beats - 1 ? 0 : sent + 1;
      if (has_beat) has_beat <= 1'b0;
      else padding <= padding - 1;
    end
    if (kept) begin
      has_beat <= 1'b1;
      kept_beats <= beats;
      beat <= quantized;
      received <= is_full || is_marked ? 0 : received + 1;
      padding <= is_marked ? beats - 1 - received : 0;
      is_misframed <= is_full != is_marked;
      is_overrun <= is_full && !is_marked;
      if (received == 0) sideband <= sideband_i;
    end else if (taken && last_i) begin
      is_overrun <= 1'b0;
    end
    if (!rst_ni) begin
      received <= 0;
      sent <= 0;
      has_beat <= 1'b0;
      padding <= 0;
      is_overrun <= 1'b0;
    end
  end

  always @* begin
    if (started) begin
      // It takes a beat exactly when that overwrites none, from the second cycle after a reset on.
      assert (ready_o == (!was_reset && (is_overrun || length_valid_i && owed == pop)));
      assert (length_ready_o == (kept && is_full || pop && owed == 2));
      assert (valid_o == (owed > 0));
      if (valid_o) begin
        assert (messages_o == (has_beat ? beat : zeros));
        assert (last_o == (sent == sent_beats - 1));
        if (last_o) assert (misframed_o == is_misframed && sideband_o == sideband);
      end
    end
  end

  // Induction also needs to know what the hidden registers hold.
  localparam [1:0] RESET = 0, TAKE = 1, PAD = 2, DROP = 3;
  (* hierconn *) wire [1:0] \dut.state_q ;
  (* hierconn *) wire [BEAT_BITS-1:0] \dut.beat_q ;
  (* hierconn *) wire [$clog2((1<<LENGTH_BITS)+LANES+1)-1:0] \dut.end_q ;
  wire [BEAT_BITS:0] made = valid_o && sent + 1 == sent_beats ? 0 : sent + valid_o;

  always @* begin
    if (INVARIANTS && started) begin
      assert (\dut.state_q == (was_reset ? RESET : is_overrun ? DROP : owed > 1 ? PAD : TAKE));
      assert ((sent < sent_beats || sent == 0 && !valid_o) && \dut.beat_q == made);
      if (BEATS == 0) assert (\dut.end_q == (made + 1) * LANES);
      if (made != 0) assert (length_waits && sent_beats == beats);
      assert (received == (padding > 0 ? 0 : made));
      if (padding > 0) assert (sent + owed == sent_beats && is_misframed && !is_overrun && USE_TLAST);
      if (is_overrun) assert (received == 0 && USE_TLAST);
      if (was_reset) assert (sent == 0 && owed == 0 && !is_overrun);
      if (made != 0) assert (sideband_o == sideband);
    end
  end
endmodule
