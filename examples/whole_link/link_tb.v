// A whole link, which counts its errors:
//
//   random messages -> link_encoder -> awgn_channel -> link -> comparison
//
// It takes the arguments +ebn0=DB, +frames=COUNT and +seed=NUMBER.
`default_nettype none

module link_tb #(
    // The bits of a frame, and those of its message.
    parameter N = 648,
    parameter K = 324
);
  localparam MESSAGE_BEATS = (K + 7) / 8;
  localparam [7:0] LAST_BEAT_MASK = 8'hff >> (8 * MESSAGE_BEATS - K);

  reg clk = 1'b0, rst_n = 1'b0;
  initial forever #1 clk = !clk;
  always @(posedge clk) rst_n <= 1'b1;

  real ebn0_db;
  integer frames;
  reg [15:0] seed;
  reg [63:0] variance;

  initial begin
    if (!$value$plusargs("ebn0=%f", ebn0_db)) ebn0_db = 2.0;
    if (!$value$plusargs("frames=%d", frames)) frames = 1000;
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    variance = $realtobits(N / (2.0 * K * 10.0 ** (ebn0_db / 10.0)));
  end

  // The source offers a random byte in every cycle. The encoder ignores the bits beyond K.
  reg [46:0] bytes_sent = 0;
  integer beat_sent = 0;
  wire [63:0] message;
  wire message_ready;
  wire message_last = beat_sent == MESSAGE_BEATS - 1;

  random_word u_message (.index_i({seed, 1'b0, bytes_sent}), .word_o(message));

  always @(posedge clk) begin
    if (rst_n && message_ready) begin
      bytes_sent <= bytes_sent + 1;
      beat_sent <= message_last ? 0 : beat_sent + 1;
    end
  end

  wire [7:0] code_bits, tag;
  wire [15:0] encoder_status;
  wire code_valid, code_ready, code_last;

  link_encoder u_encoder (
      .aclk(clk), .aresetn(rst_n),
      .s_axis_tdata(message[7:0]), .s_axis_tvalid(rst_n), .s_axis_tready(message_ready),
      .s_axis_tlast(message_last), .s_axis_tid(8'd0), .s_axis_tuser(16'd0),
      .m_axis_tdata(code_bits), .m_axis_tvalid(code_valid), .m_axis_tready(code_ready),
      .m_axis_tlast(code_last), .m_axis_tid(tag), .m_axis_tuser(encoder_status)
  );

  // The channel has no delay, so the handshake passes straight through it.
  reg [43:0] beats_received = 0;
  wire [63:0] llrs;

  always @(posedge clk) if (rst_n && code_valid && code_ready) beats_received <= beats_received + 1;

  genvar lane;
  generate
    for (lane = 0; lane < 8; lane = lane + 1) begin : g_channel
      awgn_channel u_channel (
          .bit_i(code_bits[lane]), .index_i({seed, 1'b1, beats_received, lane[2:0]}),
          .variance_i(variance), .llr_o(llrs[8*lane+:8])
      );
    end
  endgenerate

  wire [7:0] decoded, decoded_tag;
  wire [15:0] status;
  wire decoded_valid, decoded_last;

  link u_decoder (
      .aclk(clk), .aresetn(rst_n),
      .s_axis_tdata(llrs), .s_axis_tvalid(code_valid), .s_axis_tready(code_ready),
      .s_axis_tlast(code_last), .s_axis_tid(tag), .s_axis_tuser(16'd0),
      .m_axis_tdata(decoded), .m_axis_tvalid(decoded_valid), .m_axis_tready(1'b1),
      .m_axis_tlast(decoded_last), .m_axis_tid(decoded_tag), .m_axis_tuser(status)
  );

  // The sink draws the source's bytes again.
  reg [46:0] bytes_decoded = 0;
  wire [63:0] expected;

  random_word u_expected (.index_i({seed, 1'b0, bytes_decoded}), .word_o(expected));

  wire [7:0] wrong = (decoded ^ expected[7:0]) & (decoded_last ? LAST_BEAT_MASK : 8'hff);
  wire unused = ^{message[63:8], expected[63:8], encoder_status, status[15:1], decoded_tag};

  function [63:0] ones(input [7:0] bits);
    for (ones = 0; bits != 0; bits = bits & (bits - 1)) ones = ones + 1;
  endfunction

  integer frames_decoded = 0, frame_errors = 0, undetected = 0;
  reg [63:0] bit_errors = 0;
  reg had_error = 1'b0;
  wire has_error = had_error || wrong != 0;

  always @(posedge clk) begin
    if (frames_decoded >= frames) begin
      $display("Eb/N0         %.2f dB", ebn0_db);
      $display("Frames        %0d", frames);
      $display("Frame errors  %0d, FER %.2e", frame_errors, 1.0 * frame_errors / frames);
      $display("Bit errors    %0d, BER %.2e", bit_errors, 1.0 * bit_errors / frames / K);
      $display("Undetected    %0d", undetected);
      $finish;
    end else if (rst_n && decoded_valid) begin
      bytes_decoded <= bytes_decoded + 1;
      bit_errors <= bit_errors + ones(wrong);
      had_error <= has_error && !decoded_last;
      if (decoded_last) frames_decoded <= frames_decoded + 1;
      if (decoded_last && has_error) frame_errors <= frame_errors + 1;
      // Bit 0 of the status says that the CRC or the parity checks hold.
      if (decoded_last && has_error && status[0]) undetected <= undetected + 1;
    end
  end
endmodule

`default_nettype wire
