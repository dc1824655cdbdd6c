// Keeps the decisions of two passes. It checks the older ones in step with the decoder's reads, and
// on request sends their message. A signal's name ends in its stage.
`default_nettype none

module ibfec_layered_decisions #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter COUNT_BITS = 3,
    // Words in a block column.
    parameter PARTS = 1,
    parameter WORD_BITS = 4,
    parameter EARLY_BITS = 2,
    parameter SHIFT_BITS = 3,
    parameter RESULT_BITS = 4,
    parameter RUN_BITS = 2
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,

    input  wire                  write_i,
    input  wire [WORD_BITS:0]    write_address_i,
    input  wire [UNITS-1:0]      decisions_i,

    input  wire                  start_0,
    input  wire [WORD_BITS:0]    address_0,
    input  wire [SHIFT_BITS-1:0] shift_1,
    // The word is an edge of a check; that check's last.
    input  wire                  checks_1,
    input  wire                  last_1,
    // All checks since start_0 hold.
    output wire                  holds_2,
    // The word is one of the result; the result's last.
    input  wire                  unloads_2,
    input  wire                  ends_2,

    output wire [UNITS-1:0]      bits_o,
    output wire [COUNT_BITS-1:0] count_o,
    output wire                  valid_o,
    input  wire                  ready_i,
    output wire                  last_o
);
  wire [UNITS-1:0] stored_1, turned_1, rotated_2, ordered;
  reg [UNITS-1:0] turned_2, parities_q;
  reg [SHIFT_BITS-1:EARLY_BITS] shift_2;
  reg checks_2, whole_2, failed_q, send_q;
  reg [RESULT_BITS-1:0] word_q;
  wire is_ordered, is_all_ordered, unused_ready, unused_tag;

  ibfec_ram #(
      .WIDTH(UNITS), .ADDRESS_BITS(WORD_BITS + 1), .WRITE_FIRST(1)
  ) u_decisions (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(write_address_i), .write_data_i(decisions_i),
      .read_i(1'b1), .read_address_i(address_0), .read_data_o(stored_1)
  );

  ibfec_rotator #(
      .LANES(UNITS), .SHIFT_BITS(EARLY_BITS)
  ) u_early (
      .items_i(stored_1), .shift_i(shift_1[EARLY_BITS-1:0]), .items_o(turned_1)
  );

  ibfec_rotator #(
      .LANES(UNITS), .SHIFT_BITS(SHIFT_BITS - EARLY_BITS), .STEP(1 << EARLY_BITS)
  ) u_late (
      .items_i(turned_2), .shift_i(shift_2), .items_o(rotated_2)
  );

  wire [UNITS-1:0] parities_2 = parities_q ^ rotated_2;
  assign holds_2 = !failed_q && !(whole_2 && |parities_2);

  always @(posedge clk_i) begin
    // A check that holds leaves the parities even for the next.
    if (start_0) parities_q <= 0;
    else if (checks_2) parities_q <= parities_2;
    {checks_2, whole_2} <= {checks_1, checks_1 && last_1};
    {turned_2, shift_2} <= {turned_1, shift_1[SHIFT_BITS-1:EARLY_BITS]};
    failed_q <= !start_0 && !holds_2;

    if (!rst_ni || send_q) word_q <= 0;
    else if (is_ordered) word_q <= word_q + 1'b1;
    send_q <= rst_ni && (is_ordered && is_all_ordered || send_q && !(valid_o && ready_i && last_o));
  end

  // The program leaves it time to give each block column before the next comes.
  ibfec_transposer #(
      .LANES(UNITS), .WORDS(PARTS), .SPREAD(0)
  ) u_order (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .items_i(rotated_2), .valid_i(unloads_2), .ready_o(unused_ready), .last_i(ends_2), .tag_i(1'b0),
      .items_o(ordered), .valid_o(is_ordered), .ready_i(1'b1), .last_o(is_all_ordered), .tag_o(unused_tag)
  );

  ibfec_run_emitter #(
      .UNITS(UNITS), .UNIT_BITS(UNIT_BITS), .COUNT_BITS(COUNT_BITS), .WORD_BITS(RESULT_BITS),
      .RUN_BITS(RUN_BITS)
  ) u_emitter (
      .clk_i(clk_i), .write_i(is_ordered), .word_i(word_q), .decisions_i(ordered), .send_i(send_q),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
