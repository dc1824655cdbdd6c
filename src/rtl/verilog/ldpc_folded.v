// A flooding LDPC decoder that visits UNITS edges in each cycle, first by variable and then by check.
// Each edge's word is its message, below its variable's decision for the checks to add up.
//
// A slot passes these stages: 0, its ROM word is fetched; 1, the banks are read; 2, the crossbar
// routes them; 3, the units gather. Once its nodes are whole: 4, the units answer; 5, banks are written.
`default_nettype none

module ibfec_ldpc_folded #(
    parameter UNITS = 4,
    parameter UNIT_BITS = 2,
    parameter COUNT_BITS = 3,
    parameter BITS = 4,
    parameter CHANNEL_BITS = 4,
    parameter WORD_BITS = 4,
    parameter VARIABLE_SLOTS = 8,
    parameter SLOTS = 16,
    parameter SLOT_BITS = 4,
    parameter ADDRESS_BITS = 3,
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

  // Stages 0 and 4 each count through the slots; both rest at the next phase's first.
  reg [SLOT_BITS-1:0] slot_0, slot_4;
  reg issued_q, valid_1, valid_2, valid_3, valid_5;
  wire valid_0 = (variables || checks) && !issued_q;
  wire valid_4;
  wire [SLOT_BITS-1:0] last_slot = checks ? LAST_SLOT[SLOT_BITS-1:0] : LAST_VARIABLE_SLOT[SLOT_BITS-1:0];

  always @(posedge clk_i) begin
    if (!rst_ni || idle) begin
      {slot_0, slot_4, issued_q, step_q, valid_1, valid_2, valid_3, valid_5} <= 0;
    end else begin
      if (valid_0) slot_0 <= checks && slot_0 == last_slot ? 0 : slot_0 + 1'b1;
      if (valid_4) slot_4 <= checks && slot_4 == last_slot ? 0 : slot_4 + 1'b1;
      issued_q <= !step_q && (issued_q || valid_0 && slot_0 == last_slot);
      step_q <= valid_4 && slot_4 == last_slot;
      {valid_1, valid_2, valid_3, valid_5} <= {valid_0, valid_1, valid_2, valid_4};
    end
  end

  wire last_1, last_5;
  wire [WORD_BITS-1:0] word_1, word_5;
  wire [UNITS-1:0] present_1, write_5, decisions_4;
  wire [UNITS*UNIT_BITS-1:0] banks_1, units_5;
  wire [UNITS*ADDRESS_BITS-1:0] addresses_1, addresses_5;
  wire [UNITS*CHANNEL_BITS-1:0] channel_2;
  wire [UNITS*(BITS+1)-1:0] words_2;
  wire [UNITS*BITS-1:0] messages_4;

  reg last_2, last_3, odd_word_2, odd_word_3;
  reg [UNITS-1:0] present_2, present_3, parities_3, decisions_5;
  reg [UNITS*CHANNEL_BITS-1:0] channel_3;
  reg [UNITS*BITS-1:0] messages_3;
  reg [UNITS*(BITS+1)-1:0] words_5;

  ibfec_ldpc_reads u_reads (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(slot_0),
      .data_o({last_1, word_1, present_1, banks_1, addresses_1})
  );

  ibfec_ldpc_writes u_writes (
      .clk_i(clk_i), .enable_i(1'b1), .address_i(slot_4),
      .data_o({last_5, word_5, write_5, units_5, addresses_5})
  );

  ibfec_ram #(
      .WIDTH(UNITS * CHANNEL_BITS), .ADDRESS_BITS(WORD_BITS + 1)
  ) u_channel (
      .clk_i(clk_i), .write_i(load), .write_address_i({load_slot, load_word}),
      .write_data_i(messages_i),
      .read_i(1'b1), .read_address_i({frame_slot, word_1}), .read_data_o(channel_2)
  );

  ibfec_ldpc_banks #(
      .UNITS(UNITS), .UNIT_BITS(UNIT_BITS), .WIDTH(BITS + 1), .ADDRESS_BITS(ADDRESS_BITS)
  ) u_banks (
      .clk_i(clk_i), .read_addresses_i(addresses_1), .read_banks_i(banks_1), .words_o(words_2),
      .write_i(valid_5 ? write_5 : {UNITS{1'b0}}), .write_addresses_i(addresses_5),
      .write_units_i(units_5), .words_i(words_5)
  );

  // The banks hold nothing of this frame until its first messages are made.
  wire is_silent = variables && iterations == 8'd0;

  integer unit;
  always @(posedge clk_i) begin
    {last_2, odd_word_2, present_2} <= {last_1, word_1[0], present_1};
    {last_3, odd_word_3, present_3, channel_3} <= {last_2, odd_word_2, present_2, channel_2};
    decisions_5 <= decisions_4;
    for (unit = 0; unit < UNITS; unit = unit + 1) begin
      messages_3[unit*BITS+:BITS] <= is_silent ? {BITS{1'b0}} : words_2[unit*(BITS+1)+:BITS];
      // A check that holds leaves its unit's parity even for the next.
      if (!checks) parities_3[unit] <= 1'b0;
      else if (valid_2 && present_2[unit]) parities_3[unit] <= parities_3[unit] ^ words_2[unit*(BITS+1)+BITS];
      words_5[unit*(BITS+1)+:BITS+1] <= {decisions_4[unit], messages_4[unit*BITS+:BITS]};
    end
    holds_q <= !checks || holds_q && !(valid_3 && last_3 && |parities_3);
  end

  ibfec_ldpc_units u_units (
      .clk_i(clk_i), .clear_i(!rst_ni || idle), .checks_i(checks), .tables_i(tables),
      .valid_i(valid_3), .last_i(last_3), .odd_word_i(odd_word_3), .present_i(present_3),
      .channel_i(channel_3), .messages_i(messages_3),
      .valid_o(valid_4), .messages_o(messages_4), .decisions_o(decisions_4)
  );

  ibfec_ldpc_emitter #(
      .UNITS(UNITS), .UNIT_BITS(UNIT_BITS), .COUNT_BITS(COUNT_BITS), .WORD_BITS(WORD_BITS),
      .RUN_BITS(RUN_BITS)
  ) u_emitter (
      .clk_i(clk_i), .write_i(variables && valid_5 && last_5), .word_i(word_5),
      .decisions_i(decisions_5), .send_i(done),
      .bits_o(bits_o), .count_o(count_o), .valid_o(valid_o), .ready_i(ready_i), .last_o(last_o)
  );
endmodule

`default_nettype wire
