// An LDPC decoder with the flooding schedule, folded onto UNITS units that each visit one edge in a
// cycle. An iteration is a pass over the variable nodes, and then one over the check nodes.
//
// The edge memory has one entry for each edge, which holds its variable-to-check (v2c) and its
// check-to-variable (c2v) message in turn. Above the message is the hard decision of the edge's
// variable node, from which the check pass computes the syndrome.
//
// A signal's suffix is its pipeline stage. A step enters s5 once its nodes have all their inputs.
//   s0  The step is fetched from the read program.
//   s1  The memory banks are read.
//   s2  The network routes their entries to the units.
//   s3  The units translate their messages.
//   s4  The units accumulate them.
//   s5  The units compute an output, and the step is fetched from the write program.
//   s6  The network routes the outputs to the banks, which are written.
`default_nettype none

module ibfec_flooding_folded #(
    // The number of units, which is also that of the memory banks and of the messages in a word.
    parameter UNITS = 4,
    // The width of a v2c or c2v message, with its sign.
    parameter BITS = 4,
    // The width of a channel message, with its sign.
    parameter CHANNEL_BITS = 4,
    // The number of columns in the parity-check matrix.
    parameter COLUMNS = 64,
    // The number of columns that a frame has. Any later ones are punctured.
    parameter SENT_COLUMNS = 64,
    // The number of steps in the pass over the variable nodes.
    parameter VARIABLE_STEPS = 8,
    // The number of steps in both passes together.
    parameter STEPS = 16,
    // The number of stages of switches between the units and the banks.
    parameter NETWORK_STAGES = 1,
    // The number of ports of a switch, with a byte for each stage. The lowest is nearest the units.
    parameter [8*NETWORK_STAGES-1:0] RADICES = 4,
    // The number of runs of message bits in ibfec_message_runs.
    parameter RUNS = 4,
    // The width of the check nodes' part of a word of ibfec_flooding_tables.
    parameter CHECK_TABLE_BITS = 8,
    // The width of the variable nodes' part.
    parameter VARIABLE_TABLE_BITS = 8,
    // The number of words in ibfec_flooding_tables.
    parameter TABLES = 11,
    // The most iterations that a frame may take.
    parameter ITERATIONS = 10,
    // With 1, a frame ends once its syndrome is zero.
    parameter EARLY_STOP = 1,
    // The width of the tag. Its top 8 bits bring the iteration limit in, and take the iterations
    // used out. The next bit takes out whether the syndrome is zero, and the rest passes through.
    parameter TAG_BITS = 18,
    // What follows is derived. Do not set it.
    parameter COUNT_BITS = bits_for(UNITS)
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,

    input  wire [UNITS*CHANNEL_BITS-1:0] messages_i,
    input  wire                          valid_i,
    output wire                          ready_o,
    input  wire                          last_i,
    input  wire [TAG_BITS-1:0]           tag_i,

    output wire [UNITS-1:0]              bits_o,
    output wire [COUNT_BITS-1:0]         count_o,
    output wire                          valid_o,
    input  wire                          ready_i,
    output wire                          last_o,
    output wire [TAG_BITS-1:0]           tag_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  function integer largest_radix(input integer stages);
    integer stage, radix;
    begin
      largest_radix = 1;
      for (stage = 0; stage < stages; stage = stage + 1) begin
        radix = {24'd0, RADICES[8*stage+:8]};
        if (radix > largest_radix) largest_radix = radix;
      end
    end
  endfunction

  localparam WORDS = (COLUMNS + UNITS - 1) / UNITS;
  localparam INDEX_BITS = bits_for(WORDS - 1);
  localparam STEP_BITS = bits_for(STEPS - 1);
  // An edge's address in its bank is the number of its step in the variable pass.
  localparam ADDRESS_BITS = bits_for(VARIABLE_STEPS - 1);
  localparam DIGIT_BITS = bits_for(largest_radix(NETWORK_STAGES) - 1);
  localparam TABLE_ADDRESS_BITS = bits_for(TABLES - 1);
  localparam ENTRY_BITS = BITS + 1;
  localparam THROUGH_BITS = TAG_BITS - 9;
  localparam LAST_VARIABLE_STEP = VARIABLE_STEPS - 1;
  localparam LAST_STEP = STEPS - 1;
  // The first punctured column is in the border word, after SENT_UNITS columns that are sent.
  localparam PUNCTURED = COLUMNS > SENT_COLUMNS;
  localparam BORDER_WORD = SENT_COLUMNS / UNITS;
  localparam SENT_UNITS = SENT_COLUMNS % UNITS;

  wire load, load_slot, loaded, frame_slot, idle, variable_pass, check_pass, done, syndrome_zero;
  wire [INDEX_BITS-1:0] load_index;
  wire [TAG_BITS-1:0] tag;
  wire [7:0] iterations;
  wire [TABLE_ADDRESS_BITS-1:0] table_address;
  wire [CHECK_TABLE_BITS+VARIABLE_TABLE_BITS-1:0] tables;
  reg pass_end_q, checks_satisfied_q;

  wire sent = valid_o && ready_i && last_o;
  assign tag_o = {iterations, syndrome_zero, tag[THROUGH_BITS-1:0]};
  wire unused = tag[THROUGH_BITS];

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .TAG_BITS(TAG_BITS)) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_index),
      .loaded_o(loaded), .read_slot_o(frame_slot), .tag_o(tag), .release_i(sent)
  );

  ibfec_flooding_control #(
      .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP), .TABLES(TABLES)
  ) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .start_i(loaded), .limit_i(tag[TAG_BITS-1-:8]),
      .pass_end_i(pass_end_q), .syndrome_zero_i(checks_satisfied_q), .release_i(sent),
      .idle_o(idle), .variable_pass_o(variable_pass), .check_pass_o(check_pass), .done_o(done),
      .table_address_o(table_address), .iterations_o(iterations), .syndrome_zero_o(syndrome_zero)
  );

  ibfec_flooding_tables u_tables (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(table_address), .data_o(tables)
  );

  // Stages s0 and s5 each count through the steps. Both wait at the next pass's first step.
  reg [STEP_BITS-1:0] step_s0, step_s5;
  reg all_issued_q, valid_s1, valid_s2, valid_s3, valid_s4, valid_s6;
  wire valid_s0 = (variable_pass || check_pass) && !all_issued_q;
  wire valid_s5;
  wire [STEP_BITS-1:0] last_step =
      check_pass ? LAST_STEP[STEP_BITS-1:0] : LAST_VARIABLE_STEP[STEP_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni || idle) begin
      step_s0 <= 0;
      step_s5 <= 0;
      all_issued_q <= 1'b0;
      pass_end_q <= 1'b0;
      valid_s1 <= 1'b0;
      valid_s2 <= 1'b0;
      valid_s3 <= 1'b0;
      valid_s4 <= 1'b0;
      valid_s6 <= 1'b0;
    end else begin
      if (valid_s0) step_s0 <= check_pass && step_s0 == last_step ? 0 : step_s0 + 1'b1;
      if (valid_s5) step_s5 <= check_pass && step_s5 == last_step ? 0 : step_s5 + 1'b1;
      all_issued_q <= !pass_end_q && (all_issued_q || valid_s0 && step_s0 == last_step);
      pass_end_q <= valid_s5 && step_s5 == last_step;
      valid_s1 <= valid_s0;
      valid_s2 <= valid_s1;
      valid_s3 <= valid_s2;
      valid_s4 <= valid_s3;
      valid_s6 <= valid_s5;
    end
  end

  wire last_s1, last_s6;
  wire [INDEX_BITS-1:0] word_s1, word_s6;
  wire [UNITS-1:0] has_edge_s1, write_s6, decisions_s5;
  wire [NETWORK_STAGES*UNITS*DIGIT_BITS-1:0] routes_s1, routes_s6;
  wire [UNITS*ADDRESS_BITS-1:0] addresses_s1, addresses_s6;
  wire [UNITS*CHANNEL_BITS-1:0] channel_s2;
  wire [UNITS*ENTRY_BITS-1:0] entries_s2;
  wire [UNITS*BITS-1:0] messages_s5;

  reg last_s2, last_s3, last_s4, odd_word_s2, odd_word_s3, odd_word_s4;
  reg [UNITS-1:0] has_edge_s2, has_edge_s3, punctured_s2, punctured_s3, syndrome_s3, decisions_s6;
  reg [UNITS*CHANNEL_BITS-1:0] channel_s3;
  reg [UNITS*BITS-1:0] messages_s3;
  reg [UNITS*ENTRY_BITS-1:0] entries_s6;

  ibfec_flooding_read_program u_read_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(step_s0),
      .data_o({last_s1, word_s1, has_edge_s1, routes_s1, addresses_s1})
  );

  ibfec_flooding_write_program u_write_program (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(step_s5),
      .data_o({last_s6, word_s6, write_s6, routes_s6, addresses_s6})
  );

  ibfec_ram #(.WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(INDEX_BITS + 1)) u_channel (
      .clk_i(clk_i), .write_i(load), .write_address_i({load_slot, load_index}),
      .write_data_i(messages_i),
      .read_i(1'b1), .read_address_i({frame_slot, word_s1}), .read_data_o(channel_s2)
  );

  ibfec_flooding_edge_memory #(
      .UNITS(UNITS), .WIDTH(ENTRY_BITS), .ADDRESS_BITS(ADDRESS_BITS),
      .STAGES(NETWORK_STAGES), .RADICES(RADICES), .DIGIT_BITS(DIGIT_BITS)
  ) u_edges (
      .clk_i(clk_i),
      .read_addresses_i(addresses_s1), .read_routes_i(routes_s1), .entries_o(entries_s2),
      .write_i(valid_s6 ? write_s6 : {UNITS{1'b0}}), .write_addresses_i(addresses_s6),
      .write_routes_i(routes_s6), .entries_i(entries_s6)
  );

  // In a frame's first pass, the banks hold no c2v messages of that frame yet.
  wire first_pass = variable_pass && iterations == 8'd0;

  wire at_border_s1 = word_s1 == BORDER_WORD[INDEX_BITS-1:0];
  wire past_border_s1 = $signed({1'b0, word_s1}) > $signed(BORDER_WORD[INDEX_BITS:0]);

  integer unit;
  always @(posedge clk_i) begin
    last_s2 <= last_s1;
    odd_word_s2 <= word_s1[0];
    has_edge_s2 <= has_edge_s1;

    last_s3 <= last_s2;
    odd_word_s3 <= odd_word_s2;
    has_edge_s3 <= has_edge_s2;
    channel_s3 <= channel_s2;
    punctured_s3 <= punctured_s2;

    last_s4 <= last_s3;
    odd_word_s4 <= odd_word_s3;

    decisions_s6 <= decisions_s5;

    for (unit = 0; unit < UNITS; unit = unit + 1) begin
      punctured_s2[unit] <=
          PUNCTURED && (unit < SENT_UNITS ? past_border_s1 : past_border_s1 || at_border_s1);
      messages_s3[unit*BITS+:BITS] <= first_pass ? {BITS{1'b0}} : entries_s2[unit*ENTRY_BITS+:BITS];
      // A satisfied check leaves its unit's syndrome bit at 0, ready for the next check.
      if (!check_pass) begin
        syndrome_s3[unit] <= 1'b0;
      end else if (valid_s2 && has_edge_s2[unit]) begin
        syndrome_s3[unit] <= syndrome_s3[unit] ^ entries_s2[unit*ENTRY_BITS+BITS];
      end
      entries_s6[unit*ENTRY_BITS+:ENTRY_BITS] <= {decisions_s5[unit], messages_s5[unit*BITS+:BITS]};
    end
    checks_satisfied_q <=
        !check_pass || checks_satisfied_q && !(valid_s3 && last_s3 && |syndrome_s3);
  end

  ibfec_flooding_units u_units (
      .clk_i(clk_i), .clear_i(!rst_ni || idle), .check_pass_i(check_pass), .tables_i(tables),
      .has_edge_s3_i(has_edge_s3), .channel_s3_i(channel_s3), .punctured_s3_i(punctured_s3),
      .messages_s3_i(messages_s3),
      .valid_s4_i(valid_s4), .last_s4_i(last_s4), .odd_word_s4_i(odd_word_s4),
      .valid_s5_o(valid_s5), .messages_s5_o(messages_s5), .decisions_s5_o(decisions_s5)
  );

  ibfec_run_emitter #(.LANES(UNITS), .WORDS(WORDS), .RUNS(RUNS)) u_emitter (
      .clk_i(clk_i), .write_i(variable_pass && valid_s6 && last_s6), .address_i(word_s6),
      .decisions_i(decisions_s6), .send_i(done),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
