// The posteriors, and the loop that updates one word of them in each cycle. No logic detects
// hazards: the lists of layers have idle cycles wherever a word is not yet written.
// ibfec_layered_folded describes the parameters and the stages.
`default_nettype none

module ibfec_layered_datapath #(
    parameter LANES = 4,
    parameter BITS = 4,
    parameter VALUE_BITS = 5,
    parameter POSTERIOR_BITS = 7,
    parameter FROZEN_FROM = 0,
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0,
    parameter WORDS = 16,
    parameter WORD_BITS = 4,
    parameter EDGES = 16,
    parameter EDGE_BITS = 4,
    parameter ENTRY_BITS = 3,
    parameter HAS_REVISITS = 0,
    parameter ACCUMULATORS = 0,
    parameter BLOCK_RAM = 0,
    parameter READ_CYCLES = 1,
    parameter BUFFER_CYCLES = 1,
    parameter DEEP = 0,
    parameter SHIFT_BITS = 2,
    parameter [LANES-1:0] SIZES = 1 << (LANES - 1),
    parameter GAP_UNIT = 1,
    parameter GAP_BITS = 0,
    parameter DROP_BITS = 0,
    parameter GAP_PORT_BITS = 1,
    parameter [15:0] SHIFTER_REGISTERS = 0,
    parameter SHIFTER_CYCLES = 0
) (
    input  wire                            clk_i,
    input  wire                            rst_ni,
    input  wire [SHIFT_BITS-1:0]           last_lane_i,
    input  wire [GAP_PORT_BITS-1:0]        gap_i,

    input  wire                            reads_s0_i,
    input  wire                            last_s0_i,
    input  wire                            deferred_s0_i,
    input  wire                            revisit_s0_i,
    input  wire                            first_iteration_s0_i,
    // The word is read from channel_s3_i, and perhaps as zeros.
    input  wire                            from_channel_s0_i,
    input  wire                            punctured_s0_i,
    input  wire                            incomplete_s0_i,
    input  wire                            bank_s0_i,
    input  wire [WORD_BITS-1:0]            word_s0_i,
    input  wire [ENTRY_BITS-1:0]           entry_s0_i,
    input  wire [EDGE_BITS-1:0]            edge_s0_i,
    input  wire [TABLE_BITS-1:0]           table_s0_i,
    input  wire [LANES*POSTERIOR_BITS-1:0] channel_s3_i,
    input  wire [SHIFT_BITS-1:0]           shift_s3_i,

    output wire                            valid_s6_o,
    // The signs of the posteriors that are written, and their {word, bank}.
    output wire                            valid_s8_o,
    output wire [WORD_BITS:0]              address_s8_o,
    output reg  [LANES-1:0]                decisions_s8_o
);
  localparam WIDTH = LANES * POSTERIOR_BITS;

  wire [WIDTH-1:0] stored, stored_s3, rotated_s3, posteriors_s8;
  wire [LANES*VALUE_BITS-1:0] old_c2v_s3, c2v_s8;
  wire [LANES*BITS-1:0] messages_s8;
  wire [WORD_BITS-1:0] read_word, word_s5;
  wire [EDGE_BITS-1:0] read_edge, edge_s5, edge_s8;
  wire [ENTRY_BITS-1:0] entry_s5;
  wire [TABLE_BITS-1:0] table_s5, table_s8;
  wire from_channel_s3, first_iteration_s3, erased_s3, incomplete_s3;
  wire valid_s5, last_s5, deferred_s5, revisit_s5, bank_s5;

  // Each field of the step is delayed to where it is needed.
  ibfec_stages #(.WIDTH(WORD_BITS), .CYCLES(3 - READ_CYCLES)) u_read_word (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(word_s0_i), .data_o(read_word)
  );

  ibfec_stages #(.WIDTH(EDGE_BITS), .CYCLES(1 + SHIFTER_CYCLES)) u_read_edge (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(edge_s0_i), .data_o(read_edge)
  );

  ibfec_stages #(.WIDTH(1), .CYCLES(3)) u_shifter_fields (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni),
      .data_i(from_channel_s0_i), .data_o(from_channel_s3)
  );

  ibfec_stages #(.WIDTH(3), .CYCLES(3 + SHIFTER_CYCLES)) u_s3_fields (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni),
      .data_i({first_iteration_s0_i, from_channel_s0_i && punctured_s0_i, incomplete_s0_i}),
      .data_o({first_iteration_s3, erased_s3, incomplete_s3})
  );

  ibfec_stages #(.WIDTH(1), .CYCLES(5 + SHIFTER_CYCLES + DEEP)) u_valid (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(!rst_ni), .data_i(reads_s0_i), .data_o(valid_s5)
  );

  ibfec_stages #(
      .WIDTH(4 + WORD_BITS + EDGE_BITS + ENTRY_BITS + TABLE_BITS),
      .CYCLES(5 + SHIFTER_CYCLES + DEEP)
  ) u_s5_fields (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({last_s0_i, deferred_s0_i, revisit_s0_i, bank_s0_i, word_s0_i, edge_s0_i, entry_s0_i,
               table_s0_i}),
      .data_o({last_s5, deferred_s5, revisit_s5, bank_s5, word_s5, edge_s5, entry_s5, table_s5})
  );

  ibfec_ram #(
      .WIDTH(WIDTH), .ADDRESS_BITS(WORD_BITS), .WORDS(WORDS), .BLOCK(BLOCK_RAM)
  ) u_posteriors (
      .clk_i(clk_i), .write_i(valid_s8_o), .write_address_i(address_s8_o[WORD_BITS:1]),
      .write_data_i(posteriors_s8), .read_i(1'b1), .read_address_i(read_word), .read_data_o(stored)
  );

  ibfec_stages #(.WIDTH(WIDTH), .CYCLES(READ_CYCLES - 1)) u_stored (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(stored), .data_o(stored_s3)
  );

  ibfec_layered_shifter #(
      .LANES(LANES), .BITS(POSTERIOR_BITS), .SHIFT_BITS(SHIFT_BITS), .SIZES(SIZES),
      .GAP_UNIT(GAP_UNIT), .GAP_BITS(GAP_BITS), .DROP_BITS(DROP_BITS), .REGISTERS(SHIFTER_REGISTERS)
  ) u_shifter (
      .clk_i(clk_i), .last_lane_i(last_lane_i), .gap_i(gap_i),
      .items_i(from_channel_s3 ? channel_s3_i : stored_s3), .shift_i(shift_s3_i),
      .items_o(rotated_s3)
  );

  ibfec_layered_c2v_memory #(
      .LANES(LANES), .EDGES(EDGES), .EDGE_BITS(EDGE_BITS), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
  ) u_c2v (
      .clk_i(clk_i), .write_i(valid_s8_o), .write_edge_i(edge_s8), .table_i(table_s8),
      .messages_i(messages_s8), .values_i(c2v_s8), .read_edge_i(read_edge), .values_o(old_c2v_s3)
  );

  ibfec_layered_units #(
      .LANES(LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS), .POSTERIOR_BITS(POSTERIOR_BITS),
      .FROZEN_FROM(FROZEN_FROM), .THRESHOLDS(THRESHOLDS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES),
      .ENTRY_BITS(ENTRY_BITS), .HAS_REVISITS(HAS_REVISITS), .ACCUMULATORS(ACCUMULATORS),
      .BLOCK_RAM(BLOCK_RAM), .BUFFER_CYCLES(BUFFER_CYCLES), .DEEP(DEEP),
      .TAG_BITS(EDGE_BITS + WORD_BITS + 1)
  ) u_units (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .posteriors_s3_i(rotated_s3), .old_c2v_s3_i(old_c2v_s3),
      .first_iteration_s3_i(first_iteration_s3), .erased_s3_i(erased_s3),
      .incomplete_s3_i(incomplete_s3),
      .valid_s5_i(valid_s5), .last_s5_i(last_s5), .deferred_s5_i(deferred_s5),
      .revisit_s5_i(revisit_s5), .entry_s5_i(entry_s5), .table_s5_i(table_s5),
      .tag_s5_i({edge_s5, word_s5, bank_s5}),
      .valid_s6_o(valid_s6_o), .valid_s8_o(valid_s8_o), .tag_s8_o({edge_s8, address_s8_o}),
      .table_s8_o(table_s8), .messages_s8_o(messages_s8), .c2v_s8_o(c2v_s8),
      .posteriors_s8_o(posteriors_s8)
  );

  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      decisions_s8_o[lane] = posteriors_s8[(lane+1)*POSTERIOR_BITS-1];
    end
  end
endmodule

`default_nettype wire
