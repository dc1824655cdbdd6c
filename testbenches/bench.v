// Drives ibfec_top with a script, and compares every output port with the model's results.
// It ends with a line that starts with PASS or with FAIL.
//
// The script is a series of commands, each {operation, argument, tlast, tid, tuser, tdata}.
// A result is {frame, is_beat, tlast, tid, tuser, tdata}. The one after the last has is_beat = 0.
`default_nettype none

module ibfec_bench #(
    // The widths of s_axis_tdata and of m_axis_tdata.
    parameter IN_BITS = 8,
    parameter OUT_BITS = 8,
    // A core that takes or gives no beat for this many cycles has hung.
    parameter TIMEOUT = 1000,
    // With 1, the bench prints the cycle of each frame's end and of each MARK.
    parameter VERBOSE = 0
) (
    input  wire                 aclk,
    input  wire [IN_BITS+63:0]  command_i,
    output wire                 next_command_o,
    input  wire [OUT_BITS+59:0] result_i,
    output wire                 next_result_o,
    output reg                  done_o = 1'b0,
    output reg                  failed_o = 1'b0
);
  localparam [3:0] BEAT = 4'd0;  // Offers a beat after `argument` idle cycles.
  localparam [3:0] IDLE = 4'd1;  // Waits `argument` cycles.
  localparam [3:0] DRAIN = 4'd2;  // Waits until `argument` frames have come out.
  localparam [3:0] SINK = 4'd3;  // Sets {ignore results, wait for tvalid, stalls in 256 cycles}.
  localparam [3:0] BLOCK = 4'd4;  // Refuses results for the next `argument` cycles.
  localparam [3:0] RESET = 4'd5;  // Resets the core for `argument` cycles.
  localparam [3:0] MARK = 4'd6;  // Times the next beat.
  localparam [3:0] FINISH = 4'd7;

  reg aresetn = 1'b0;
  reg [IN_BITS-1:0] s_axis_tdata = 0;
  reg s_axis_tvalid = 1'b0, s_axis_tlast = 1'b0, m_axis_tready = 1'b0;
  reg [15:0] s_axis_tuser = 16'd0;
  reg [7:0] s_axis_tid = 8'd0;
  wire [OUT_BITS-1:0] m_axis_tdata;
  wire s_axis_tready, m_axis_tvalid, m_axis_tlast;
  wire [15:0] m_axis_tuser;
  wire [7:0] m_axis_tid;

  ibfec_top u_core (
      .aclk(aclk), .aresetn(aresetn),
      .s_axis_tdata(s_axis_tdata), .s_axis_tvalid(s_axis_tvalid), .s_axis_tready(s_axis_tready),
      .s_axis_tlast(s_axis_tlast), .s_axis_tuser(s_axis_tuser), .s_axis_tid(s_axis_tid),
      .m_axis_tdata(m_axis_tdata), .m_axis_tvalid(m_axis_tvalid), .m_axis_tready(m_axis_tready),
      .m_axis_tlast(m_axis_tlast), .m_axis_tuser(m_axis_tuser), .m_axis_tid(m_axis_tid)
  );

  reg [63:0] cycle = 64'd0;
  reg [31:0] random = 32'h2545f491;
  reg [31:0] waited = 0, blocked = 0, idle_cycles = 0, frames_out = 0, beat = 0;
  reg [7:0] stalls = 8'd0;
  reg ignoring = 1'b0, waits_for_valid = 1'b0, marked = 1'b0;

  // The source carries out the commands.
  wire [3:0] operation = command_i[IN_BITS+60+:4];
  wire [31:0] argument = command_i[IN_BITS+28+:32];
  wire taken = s_axis_tvalid && s_axis_tready;
  wire free = !s_axis_tvalid || taken;
  wire is_timed = operation == BEAT || operation == IDLE || operation == RESET;
  assign next_command_o = free && operation != FINISH &&
      (is_timed ? waited >= argument : operation != DRAIN || frames_out >= argument);

  always @(posedge aclk) begin
    cycle <= cycle + 1;
    random <= random * 32'd1664525 + 32'd1013904223;
    if (free) begin
      waited <= next_command_o ? 0 : waited + 1;
      aresetn <= operation != RESET || next_command_o;
      s_axis_tvalid <= operation == BEAT && next_command_o;
      // While tvalid is low, the other ports carry values that the core must not use.
      {s_axis_tlast, s_axis_tid, s_axis_tuser, s_axis_tdata} <=
          operation == BEAT && next_command_o ?
          command_i[IN_BITS+24:0] : {random[31:23], 8'd0, random[22:15], ~s_axis_tdata};
    end
    if (next_command_o && operation == SINK) {ignoring, waits_for_valid, stalls} <= argument[9:0];
    if (next_command_o && operation == BLOCK) blocked <= argument;
    else if (blocked != 0) blocked <= blocked - 1;
    if (taken && marked && VERBOSE != 0) $display("IN %0d", cycle);
    if (next_command_o && operation == MARK) marked <= 1'b1;
    else if (taken) marked <= 1'b0;
  end

  // The sink stalls as it is told to, and checks each output beat.
  wire [31:0] frame = result_i[OUT_BITS+28+:32];
  wire is_expected = result_i[OUT_BITS+25];
  wire [OUT_BITS+24:0] outputs = {m_axis_tlast, m_axis_tid, m_axis_tuser, m_axis_tdata};
  wire [OUT_BITS+24:0] expected = result_i[OUT_BITS+24:0];
  wire given = aresetn && m_axis_tvalid && m_axis_tready && !ignoring;
  assign next_result_o = given && is_expected;

  reg [OUT_BITS+24:0] held;
  reg stalled = 1'b0, was_reset = 1'b0;
  wire has_unknown = ^{outputs, m_axis_tvalid, s_axis_tready} === 1'bx;
  wire has_moved = stalled && {m_axis_tvalid, outputs} !== {1'b1, held};

  task stop(input [8*48-1:0] reason);
    begin
      if (!done_o) $display("FAIL frame %0d: %0s", frame, reason);
      done_o <= 1'b1;
      failed_o <= 1'b1;
    end
  endtask

  integer position, first_wrong;
  always @(posedge aclk) begin
    m_axis_tready <= blocked == 0 && random[31:24] >= stalls && (!waits_for_valid || m_axis_tvalid);
    held <= outputs;
    stalled <= aresetn && m_axis_tvalid && !m_axis_tready;
    was_reset <= !aresetn;
    idle_cycles <=
        taken || given || blocked != 0 || free && operation != DRAIN ? 0 : idle_cycles + 1;

    if (next_result_o) begin
      if (outputs !== expected && !has_moved) begin
        for (position = OUT_BITS + 24; position >= 0; position = position - 1) begin
          if (outputs[position] !== expected[position]) first_wrong = position;
        end
        $display("MISMATCH frame %0d beat %0d bit %0d of {tlast, tid, tuser, tdata} is %b", frame,
                 beat, first_wrong, outputs[first_wrong]);
        failed_o <= 1'b1;
      end
      beat <= expected[OUT_BITS+24] ? 0 : beat + 1;
      if (expected[OUT_BITS+24]) frames_out <= frames_out + 1;
      if (expected[OUT_BITS+24] && VERBOSE != 0) $display("OUT %0d %0d", frame, cycle);
    end
    if (VERBOSE != 0 && cycle[7:0] == 8'd0) begin
      $display("ALIVE");
      $fflush;
    end

    if (cycle != 0 && has_unknown) stop("an output is X or Z");
    else if (was_reset && m_axis_tvalid) stop("m_axis_tvalid is high after a reset");
    else if (has_moved) stop("an output changed in a stall");
    else if (given && !is_expected) stop("the core gave a beat too many");
    else if (idle_cycles > TIMEOUT) stop("the core hung");
    else if (operation == FINISH && !done_o) begin
      if (failed_o) $display("FAIL: the outputs above differ from the model's");
      else $display("PASS: %0d results equal the model's", frames_out);
      done_o <= 1'b1;
    end
  end
endmodule

`default_nettype wire
