// The hard decisions of two passes, in a bank each. In step with the decoder's reads, it checks the
// older ones, or hands them to the emitter. ibfec_layered_folded describes the parameters.
`default_nettype none

module ibfec_layered_decisions #(
    parameter LANES = 4,
    parameter WORDS = 16,
    parameter WORD_BITS = 4,
    parameter BLOCK_RAM = 0,
    parameter SHIFT_BITS = 2,
    parameter [LANES-1:0] SIZES = 1 << (LANES - 1),
    parameter GAP_UNIT = 1,
    parameter GAP_BITS = 0,
    parameter DROP_BITS = 0,
    parameter GAP_PORT_BITS = 1,
    parameter [15:0] SHIFTER_REGISTERS = 0,
    parameter SHIFTER_CYCLES = 0
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,
    input  wire [SHIFT_BITS-1:0]    last_lane_i,
    input  wire [GAP_PORT_BITS-1:0] gap_i,

    // An address is {word, bank}.
    input  wire                     write_i,
    input  wire [WORD_BITS:0]       write_address_i,
    input  wire [LANES-1:0]         decisions_i,

    input  wire [WORD_BITS:0]       address_s2_i,
    input  wire [SHIFT_BITS-1:0]    shift_s4_i,
    // The word is an edge of a row of checks, and perhaps that row's last.
    input  wire                     checks_s0_i,
    input  wire                     last_s0_i,
    // The check of lane 0 lacks that edge.
    input  wire                     incomplete_s0_i,
    // The word is part of a result.
    input  wire                     unloads_s0_i,
    input  wire                     list_end_s0_i,

    output wire                     result_valid_o,
    output wire [WORD_BITS-1:0]     result_word_o,
    output reg  [LANES-1:0]         result_o,

    // A check has failed, a pass is checked, or a result is complete. Each is high for one cycle.
    // With two frames, frame_o says whose it is.
    output wire                     frame_o,
    output wire                     check_failed_o,
    output wire                     checked_o,
    output wire                     unloaded_o
);
  wire [LANES-1:0] stored_s3, rotated_s4;
  reg [LANES-1:0] stored_s4;
  wire checks_s5, last_s5, incomplete_s5, list_end_s5;

  ibfec_ram #(
      .WIDTH(LANES), .ADDRESS_BITS(WORD_BITS + 1), .WORDS(2 * WORDS), .BLOCK(BLOCK_RAM)
  ) u_banks (
      .clk_i(clk_i),
      .write_i(write_i), .write_address_i(write_address_i), .write_data_i(decisions_i),
      .read_i(1'b1), .read_address_i(address_s2_i), .read_data_o(stored_s3)
  );

  ibfec_layered_shifter #(
      .LANES(LANES), .SHIFT_BITS(SHIFT_BITS), .SIZES(SIZES), .GAP_UNIT(GAP_UNIT),
      .GAP_BITS(GAP_BITS), .DROP_BITS(DROP_BITS), .REGISTERS(SHIFTER_REGISTERS)
  ) u_shifter (
      .clk_i(clk_i), .last_lane_i(last_lane_i), .gap_i(gap_i),
      .items_i(stored_s4), .shift_i(shift_s4_i), .items_o(rotated_s4)
  );

  always @(posedge clk_i) begin
    stored_s4 <= stored_s3;
    result_o <= rotated_s4;
  end

  ibfec_stages #(.WIDTH(5), .CYCLES(5 + SHIFTER_CYCLES)) u_flags (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni),
      .data_i({checks_s0_i, last_s0_i, incomplete_s0_i, unloads_s0_i, list_end_s0_i}),
      .data_o({checks_s5, last_s5, incomplete_s5, result_valid_o, list_end_s5})
  );

  ibfec_stages #(.WIDTH(WORD_BITS), .CYCLES(3 + SHIFTER_CYCLES)) u_word (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i(address_s2_i[WORD_BITS:1]), .data_o(result_word_o)
  );

  localparam [LANES-1:0] NONE = 0, FIRST_LANE = 1;

  ibfec_layered_syndrome #(.LANES(LANES), .SIZES(SIZES), .SHIFT_BITS(SHIFT_BITS)) u_syndrome (
      .clk_i(clk_i), .rst_ni(rst_ni), .last_lane_i(last_lane_i),
      .valid_i(checks_s5), .last_i(last_s5),
      .decisions_i(result_o & ~(incomplete_s5 ? FIRST_LANE : NONE)), .failed_o(check_failed_o)
  );

  ibfec_stages #(.WIDTH(3), .CYCLES(2)) u_ends (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni),
      .data_i({result_word_o[0], list_end_s5 && !result_valid_o, list_end_s5 && result_valid_o}),
      .data_o({frame_o, checked_o, unloaded_o})
  );
endmodule

`default_nettype wire
