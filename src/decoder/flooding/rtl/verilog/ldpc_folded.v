// A flooding LDPC decoder that visits UNITS edges in each cycle, first by variable and then by check.
// Each edge's word is its message, below its variable's decision for the checks to add up.
//
// A slot passes these stages: 0, its ROM word is fetched; 1, the banks are read; 2, the network
// routes them; 3, the units translate; 4, they gather. Once its nodes are whole: 5, the units answer;
// 6, the banks are written.
`default_nettype none

module ibfec_ldpc_folded #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter COUNT_BITS = 3,
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter WORD_BITS = 4,
    // Unless 0: the columns from this one on are not in a frame.
    parameter FIRST_PUNCTURED = 0,
    parameter VARIABLE_SLOTS = 8,
    parameter SLOTS = 16,
    parameter SLOT_BITS = 4,
    parameter ADDRESS_BITS = 3,
    parameter STAGES = 1,
    parameter [8*STAGES-1:0] RADICES = 4,
    parameter DIGIT_BITS = 2,
    parameter RUN_BITS = 2,
    parameter CHECK_TABLE_BITS = 8,
    parameter VARIABLE_TABLE_BITS = 8,
    parameter ITERATIONS = 10,
    parameter EARLY_STOP = 1,
    parameter LAST_ROW = 10,
    parameter ROW_BITS = 4,
    parameter TAG_BITS = 18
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
  localparam LAST_VARIABLE_SLOT = VARIABLE_SLOTS - 1, LAST_SLOT = SLOTS - 1;
  // The word of the first punctured column, and the units there whose columns are sent.
  localparam BORDER_WORD = FIRST_PUNCTURED / UNITS, SENT_UNITS = FIRST_PUNCTURED % UNITS;

  wire load, load_slot, loaded, frame_slot, idle, variables, checks, done, holds;
  wire [WORD_BITS-1:0] load_word;
  wire [TAG_BITS-1:0] tag;
  wire [7:0] iterations;
  wire [ROW_BITS-1:0] row;
  wire [CHECK_TABLE_BITS+VARIABLE_TABLE_BITS-1:0] tables;
  reg step_q, holds_q;

  wire has_left = valid_o && ready_i && last_o;
  assign tag_o = {iterations, holds, tag[TAG_BITS-10:0]};
  wire unused = tag[TAG_BITS-9];

  ibfec_frame_slots #(
      .INDEX_BITS(WORD_BITS), .TAG_BITS(TAG_BITS)
  ) u_slots (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .last_i(last_i), .tag_i(tag_i),
      .write_o(load), .write_slot_o(load_slot), .write_index_o(load_word),
      .loaded_o(loaded), .read_slot_o(frame_slot), .tag_o(tag), .release_i(has_left)
  );

  ibfec_ldpc_control #(
      .ITERATIONS(ITERATIONS), .EARLY_STOP(EARLY_STOP), .LAST_ROW(LAST_ROW), .ROW_BITS(ROW_BITS)
  ) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni), .start_i(loaded), .limit_i(tag[TAG_BITS-1-:8]),
      .step_i(step_q), .holds_i(holds_q), .release_i(has_left),
      .idle_o(idle), .variables_o(variables), .checks_o(checks), .done_o(done),
      .row_o(row), .iterations_o(iterations), .holds_o(holds)
  );

  ibfec_ldpc_tables u_tables (.clk_i(clk_i), .enable_i(1'b1), .address_i(row), .data_o(tables));

  // Stages 0 and 5 each count through the slots; both rest at the next phase's first.
  reg [SLOT_BITS-1:0] slot_0, slot_5;
  reg issued_q, valid_1, valid_2, valid_3, valid_4, valid_6;
  wire valid_0 = (variables || checks) && !issued_q;
  wire valid_5;
  wire [SLOT_BITS-1:0] last_slot = checks ? LAST_SLOT[SLOT_BITS-1:0] : LAST_VARIABLE_SLOT[SLOT_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni || idle) begin
      {slot_0, slot_5, issued_q, step_q, valid_1, valid_2, valid_3, valid_4, valid_6} <= 0;
    end else begin
      if (valid_0) slot_0 <= checks && slot_0 == last_slot ? 0 : slot_0 + 1'b1;
      if (valid_5) slot_5 <= checks && slot_5 == last_slot ? 0 : slot_5 + 1'b1;
      issued_q <= !step_q && (issued_q || valid_0 && slot_0 == last_slot);
      step_q <= valid_5 && slot_5 == last_slot;
      {valid_1, valid_2, valid_3, valid_4, valid_6} <= {valid_0, valid_1, valid_2, valid_3, valid_5};
    end
  end

  wire last_1, last_6;
  wire [WORD_BITS-1:0] word_1, word_6;
  wire [UNITS-1:0] present_1, write_6, decisions_5;
  wire [STAGES*UNITS*DIGIT_BITS-1:0] routes_1, routes_6;
  wire [UNITS*ADDRESS_BITS-1:0] addresses_1, addresses_6;
  wire [UNITS*CHANNEL_BITS-1:0] channel_2;
  wire [UNITS*(BITS+1)-1:0] words_2;
  wire [UNITS*BITS-1:0] messages_5;

  reg last_2, last_3, last_4, odd_word_2, odd_word_3, odd_word_4;
  reg [UNITS-1:0] present_2, present_3, punctured_2, punctured_3, parities_3, decisions_6;
  reg [UNITS*CHANNEL_BITS-1:0] channel_3;
  reg [UNITS*BITS-1:0] messages_3;
  reg [UNITS*(BITS+1)-1:0] words_6;

  ibfec_ldpc_reads u_reads (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(slot_0),
      .data_o({last_1, word_1, present_1, routes_1, addresses_1})
  );

  ibfec_ldpc_writes u_writes (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(slot_5),
      .data_o({last_6, word_6, write_6, routes_6, addresses_6})
  );

  ibfec_ram #(
      .WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(WORD_BITS + 1)
  ) u_channel (
      .clk_i(clk_i), .write_i(load), .write_address_i({load_slot, load_word}),
      .write_data_i(messages_i),
      .read_i(1'b1), .read_address_i({frame_slot, word_1}), .read_data_o(channel_2)
  );

  ibfec_ldpc_banks #(
      .UNITS(UNITS), .WIDTH(BITS + 1), .ADDRESS_BITS(ADDRESS_BITS),
      .STAGES(STAGES), .RADICES(RADICES), .DIGIT_BITS(DIGIT_BITS)
  ) u_banks (
      .clk_i(clk_i), .read_addresses_i(addresses_1), .read_routes_i(routes_1), .words_o(words_2),
      .write_i(valid_6 ? write_6 : {UNITS{1'b0}}), .write_addresses_i(addresses_6),
      .write_routes_i(routes_6), .words_i(words_6)
  );

  // The banks hold nothing of this frame until its first messages are made.
  wire is_silent = variables && iterations == 8'd0;

  wire at_border_1 = word_1 == BORDER_WORD[WORD_BITS-1:0];
  wire beyond_1 = $signed({1'b0, word_1}) > $signed(BORDER_WORD[WORD_BITS:0]);

  integer unit;
  always @(posedge clk_i) begin
    {last_2, odd_word_2, present_2} <= {last_1, word_1[0], present_1};
    {last_3, odd_word_3, present_3, channel_3} <= {last_2, odd_word_2, present_2, channel_2};
    {last_4, odd_word_4} <= {last_3, odd_word_3};
    {punctured_3, decisions_6} <= {punctured_2, decisions_5};
    for (unit = 0; unit < UNITS; unit = unit + 1) begin
      punctured_2[unit] <= FIRST_PUNCTURED != 0 && (unit < SENT_UNITS ? beyond_1 : beyond_1 || at_border_1);
      messages_3[unit*BITS+:BITS] <= is_silent ? {BITS{1'b0}} : words_2[unit*(BITS+1)+:BITS];
      // A check that holds leaves its unit's parity even for the next.
      if (!checks) parities_3[unit] <= 1'b0;
      else if (valid_2 && present_2[unit]) parities_3[unit] <= parities_3[unit] ^ words_2[unit*(BITS+1)+BITS];
      words_6[unit*(BITS+1)+:BITS+1] <= {decisions_5[unit], messages_5[unit*BITS+:BITS]};
    end
    holds_q <= !checks || holds_q && !(valid_3 && last_3 && |parities_3);
  end

  ibfec_ldpc_units u_units (
      .clk_i(clk_i), .clear_i(!rst_ni || idle), .checks_i(checks), .tables_i(tables),
      .present_i(present_3), .channel_i(channel_3), .punctured_i(punctured_3), .messages_i(messages_3),
      .valid_i(valid_4), .last_i(last_4), .odd_word_i(odd_word_4),
      .valid_o(valid_5), .messages_o(messages_5), .decisions_o(decisions_5)
  );

  ibfec_run_emitter #(
      .UNITS(UNITS), .UNIT_BITS(UNIT_BITS), .COUNT_BITS(COUNT_BITS), .WORD_BITS(WORD_BITS),
      .RUN_BITS(RUN_BITS)
  ) u_emitter (
      .clk_i(clk_i), .write_i(variables && valid_6 && last_6), .word_i(word_6),
      .decisions_i(decisions_6), .send_i(done),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
