// The hard decisions of two passes, in a bank each. It computes the syndrome of the older ones in
// step with the decoder's reads, and on request sends on their message bits.
// ibfec_layered_folded describes the parameters and the stages.
`default_nettype none

module ibfec_layered_decisions #(
    parameter UNITS = 4,
    parameter COLUMN_WORDS = 1,
    parameter INDEX_BITS = 4,
    parameter SHIFT_BITS = 3,
    parameter FINE_BITS = 2,
    parameter RESULT_WORDS = 4,
    parameter RUNS = 4,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(UNITS)
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    // An address is {bank, word}.
    input  wire                  write_i,
    input  wire [INDEX_BITS:0]   write_address_i,
    input  wire [UNITS-1:0]      decisions_i,

    // A pass starts.
    input  wire                  start_s0_i,
    input  wire [INDEX_BITS:0]   address_s0_i,
    input  wire [SHIFT_BITS-1:0] shift_s1_i,
    // The word is an edge of a row of checks, and perhaps that row's last.
    input  wire                  check_s1_i,
    input  wire                  last_s1_i,
    // All checks since the start of the pass are satisfied.
    output wire                  syndrome_zero_s2_o,
    // The word is part of the result, and perhaps its last.
    input  wire                  unload_s2_i,
    input  wire                  unload_end_s2_i,

    output wire [UNITS-1:0]      bits_o,
    output wire [COUNT_BITS-1:0] count_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam RESULT_INDEX_BITS = bits_for(RESULT_WORDS - 1);

  wire [UNITS-1:0] stored_s1, fine_rotated_s1, rotated_s2, result;
  reg [UNITS-1:0] fine_rotated_s2, syndrome_q;
  reg [SHIFT_BITS-1:FINE_BITS] shift_s2;
  reg check_s2, row_end_s2, failed_q, send_q;
  reg [RESULT_INDEX_BITS-1:0] result_index_q;
  wire result_valid, result_last, unused_ready, unused_tag;

  ibfec_ram #(.WIDTH(UNITS), .ADDRESS_BITS(INDEX_BITS + 1), .WRITE_FIRST(1)) u_decisions (
      .clk_i(clk_i),
      .write_i(write_i), .write_address_i(write_address_i), .write_data_i(decisions_i),
      .read_i(1'b1), .read_address_i(address_s0_i), .read_data_o(stored_s1)
  );

  ibfec_rotator #(.LANES(UNITS), .SHIFT_BITS(FINE_BITS)) u_fine_rotator (
      .items_i(stored_s1), .shift_i(shift_s1_i[FINE_BITS-1:0]), .items_o(fine_rotated_s1)
  );

  ibfec_rotator #(
      .LANES(UNITS), .SHIFT_BITS(SHIFT_BITS - FINE_BITS), .STEP(1 << FINE_BITS)
  ) u_coarse_rotator (
      .items_i(fine_rotated_s2), .shift_i(shift_s2), .items_o(rotated_s2)
  );

  wire [UNITS-1:0] syndrome_d = syndrome_q ^ rotated_s2;
  assign syndrome_zero_s2_o = !failed_q && !(row_end_s2 && |syndrome_d);
  wire sent = valid_o && ready_i && last_o;

  always @(posedge clk_i) begin
    // A row of satisfied checks leaves the syndrome bits at 0, ready for the next row.
    if (start_s0_i) syndrome_q <= 0;
    else if (check_s2) syndrome_q <= syndrome_d;
    check_s2 <= check_s1_i;
    row_end_s2 <= check_s1_i && last_s1_i;
    fine_rotated_s2 <= fine_rotated_s1;
    shift_s2 <= shift_s1_i[SHIFT_BITS-1:FINE_BITS];
    failed_q <= !start_s0_i && !syndrome_zero_s2_o;

    if (!rst_ni || send_q) result_index_q <= 0;
    else if (result_valid) result_index_q <= result_index_q + 1'b1;
    send_q <= rst_ni && (result_valid && result_last || send_q && !sent);
  end

  // The program leaves this enough time to give each block column before the next one comes.
  ibfec_transposer #(.LANES(UNITS), .WORDS(COLUMN_WORDS), .INTERLEAVE(0)) u_deinterleave (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .items_i(rotated_s2), .valid_i(unload_s2_i), .ready_o(unused_ready),
      .last_i(unload_end_s2_i), .tag_i(1'b0),
      .items_o(result), .valid_o(result_valid), .ready_i(1'b1), .last_o(result_last),
      .tag_o(unused_tag)
  );

  ibfec_run_emitter #(.LANES(UNITS), .WORDS(RESULT_WORDS), .RUNS(RUNS)) u_emitter (
      .clk_i(clk_i), .write_i(result_valid), .address_i(result_index_q), .decisions_i(result),
      .send_i(send_q), .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i),
      .last_o(last_o)
  );
endmodule

`default_nettype wire
