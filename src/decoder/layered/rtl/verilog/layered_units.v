// A check node in every lane. For one edge in each cycle, it computes the variable-to-check (v2c)
// value, and later the new check-to-variable (c2v) message and the new posterior:
//   v2c       = posterior - old c2v
//   posterior = v2c + new c2v
// Neither changes a sum that is frozen. One row is written while the next is read.
//
// The v2c values wait in a ring, each at the place that gives the order of writing. Where a row has
// one word twice, the second edge is deferred. It is revisited once the first has been written, and
// its entry then gets a v2c that includes the first edge's update.
`default_nettype none

module ibfec_layered_units #(
    parameter LANES = 1,
    // The width of a c2v message, and of its value. Each is a sign above a magnitude.
    parameter BITS = 4,
    parameter VALUE_BITS = 5,
    parameter POSTERIOR_BITS = 7,
    // A sum that reaches this, or falls below its negative, is frozen. With 0, none ever is.
    parameter FROZEN_FROM = 0,
    // ibfec_abs_quantizer describes this.
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    // ibfec_layered_values describes these three.
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0,
    parameter ENTRY_BITS = 3,
    parameter HAS_REVISITS = 0,
    // With 1, an edge may be incomplete.
    parameter ACCUMULATORS = 0,
    parameter BLOCK_RAM = 0,
    // With 2, a register follows the buffer, as block RAM needs. That takes DEEP.
    parameter BUFFER_CYCLES = 1,
    // With 1, s4 and s7 take two cycles each.
    parameter DEEP = 0,
    parameter TAG_BITS = 1
) (
    input  wire                            clk_i,
    input  wire                            rst_ni,

    // These are registered at once.
    input  wire [LANES*POSTERIOR_BITS-1:0] posteriors_s3_i,
    input  wire [LANES*VALUE_BITS-1:0]     old_c2v_s3_i,
    // In a frame's first iteration, the stored c2v messages are another frame's, and count as 0.
    input  wire                            first_iteration_s3_i,
    // The posteriors count as 0.
    input  wire                            erased_s3_i,
    // Lane 0 lacks this edge. It counts as a certain 0 there, and its posterior stays as it is.
    input  wire                            incomplete_s3_i,

    input  wire                            valid_s5_i,
    // The edge is the last of its row, not counting revisits.
    input  wire                            last_s5_i,
    input  wire                            deferred_s5_i,
    input  wire                            revisit_s5_i,
    input  wire [ENTRY_BITS-1:0]           entry_s5_i,
    input  wire [TABLE_BITS-1:0]           table_s5_i,
    // This comes back when the edge is written.
    input  wire [TAG_BITS-1:0]             tag_s5_i,

    output wire                            valid_s6_o,
    output reg                             valid_s8_o,
    output reg  [TAG_BITS-1:0]             tag_s8_o,
    output reg  [TABLE_BITS-1:0]           table_s8_o,
    output reg  [LANES*BITS-1:0]           messages_s8_o,
    output reg  [LANES*VALUE_BITS-1:0]     c2v_s8_o,
    output reg  [LANES*POSTERIOR_BITS-1:0] posteriors_s8_o
);
  localparam WIDTH = LANES * POSTERIOR_BITS;
  localparam MINIMA_BITS = LANES * (BITS - 1);

  // The comparison is spelt out bit by bit, so that it needs no carry chain.
  function is_frozen(input [POSTERIOR_BITS-1:0] sum);
    integer position;
    begin
      is_frozen = FROZEN_FROM != 0;
      for (position = 0; FROZEN_FROM != 0 && position < POSTERIOR_BITS - 1; position = position + 1)
        is_frozen = FROZEN_FROM[position] ? is_frozen && sum[position] != sum[POSTERIOR_BITS-1] :
                                            is_frozen || sum[position] != sum[POSTERIOR_BITS-1];
    end
  endfunction

  // This adds a magnitude, or subtracts it, on one carry chain. Written as a subtraction, it keeps
  // `sum` on the chain's direct input, so that the inversion shares the chain's LUTs.
  function [POSTERIOR_BITS-1:0] plus(
      input [POSTERIOR_BITS-1:0] sum, input positive, input [VALUE_BITS-2:0] size);
    reg unused_borrow;
    {plus, unused_borrow} = {sum, !positive} -
        {{{(POSTERIOR_BITS - VALUE_BITS + 1) {1'b0}}, size} ^ {POSTERIOR_BITS{positive}}, 1'b1};
  endfunction

  reg [WIDTH-1:0] posteriors_s4, v2c_s4, v2c_s5, v2c_s8;
  reg [LANES*VALUE_BITS-1:0] old_c2v_s4;
  reg [MINIMA_BITS-1:0] magnitudes_s5;
  reg [LANES-1:0] signs_s5;
  wire [WIDTH-1:0] subtracted_s4;
  wire [MINIMA_BITS-1:0] magnitudes_s4;
  wire incomplete_s3 = ACCUMULATORS != 0 && incomplete_s3_i;
  wire incomplete_s4;
  reg incomplete_s5;

  always @* begin : subtract_old_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      v2c_s4[lane*POSTERIOR_BITS+:POSTERIOR_BITS] =
          plus(posteriors_s4[lane*POSTERIOR_BITS+:POSTERIOR_BITS],
               old_c2v_s4[(lane+1)*VALUE_BITS-1], old_c2v_s4[lane*VALUE_BITS+:VALUE_BITS-1]);
      signs_s5[lane] = v2c_s5[(lane+1)*POSTERIOR_BITS-1];
    end
    signs_s5[0] = v2c_s5[POSTERIOR_BITS-1] && !incomplete_s5;
  end

  ibfec_stages #(.WIDTH(1), .CYCLES(1 + DEEP)) u_incomplete (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(incomplete_s3), .data_o(incomplete_s4)
  );

  ibfec_stages #(.WIDTH(WIDTH), .CYCLES(DEEP)) u_before_quantizer (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0), .data_i(v2c_s4), .data_o(subtracted_s4)
  );

  ibfec_abs_quantizer #(
      .LANES(LANES), .SUM_BITS(POSTERIOR_BITS), .LEVEL_BITS(BITS - 1), .THRESHOLDS(THRESHOLDS)
  ) u_quantizer (
      .sums_i(subtracted_s4), .levels_o(magnitudes_s4)
  );

  always @(posedge clk_i) begin : read_side
    integer lane;
    posteriors_s4 <= erased_s3_i ? 0 : posteriors_s3_i;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      old_c2v_s4[lane*VALUE_BITS+:VALUE_BITS] <=
          first_iteration_s3_i || is_frozen(posteriors_s3_i[lane*POSTERIOR_BITS+:POSTERIOR_BITS]) ?
          0 : old_c2v_s3_i[lane*VALUE_BITS+:VALUE_BITS];
    end
    v2c_s5 <= subtracted_s4;
    magnitudes_s5 <= magnitudes_s4;
    incomplete_s5 <= incomplete_s4;
    if (incomplete_s3) old_c2v_s4[VALUE_BITS-1:0] <= 0;
    if (incomplete_s4) magnitudes_s5[BITS-2:0] <= {(BITS - 1) {1'b1}};
  end

  // The entries from entry_s6 up to complete_q belong to rows whose minima are known.
  reg [ENTRY_BITS-1:0] arrived_q, complete_q, entry_s6, entry_s7;
  reg [TABLE_BITS-1:0] table_s6;
  reg first_s5, row_complete_s6, valid_s7;
  wire revisit_s5 = HAS_REVISITS != 0 && revisit_s5_i;
  wire first_visit_s5 = valid_s5_i && !revisit_s5;
  assign valid_s6_o = entry_s6 != complete_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      first_s5 <= 1'b1;
      arrived_q <= 0;
      complete_q <= 0;
      entry_s6 <= 0;
    end else begin
      if (first_visit_s5) first_s5 <= last_s5_i;
      if (valid_s5_i && !deferred_s5_i) arrived_q <= arrived_q + 1'b1;
      if (valid_s5_i && (last_s5_i || revisit_s5)) complete_q <= arrived_q + 1'b1;
      if (valid_s6_o) entry_s6 <= entry_s6 + 1'b1;
    end
    row_complete_s6 <= valid_s5_i && last_s5_i;
    table_s6 <= table_s5_i;
    entry_s7 <= entry_s6;
    valid_s7 <= valid_s6_o;
  end

  wire [MINIMA_BITS-1:0] min1_s7, min2_s7;
  wire [LANES*ENTRY_BITS-1:0] min1_entry_s7;
  wire [LANES-1:0] parity_s7;
  reg [MINIMA_BITS-1:0] magnitudes_s7;

  ibfec_layered_min_finder #(.LANES(LANES), .BITS(BITS - 1), .INDEX_BITS(ENTRY_BITS)) u_min_finder (
      .clk_i(clk_i), .valid_i(first_visit_s5), .first_i(first_s5), .index_i(entry_s5_i),
      .magnitudes_i(magnitudes_s5), .signs_i(signs_s5), .capture_i(row_complete_s6),
      .min1_o(min1_s7), .min2_o(min2_s7), .min1_index_o(min1_entry_s7), .parity_o(parity_s7)
  );

  always @* begin : other_edges_minimum
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      magnitudes_s7[lane*(BITS-1)+:BITS-1] =
          min1_entry_s7[lane*ENTRY_BITS+:ENTRY_BITS] == entry_s7 ?
          min2_s7[lane*(BITS-1)+:BITS-1] : min1_s7[lane*(BITS-1)+:BITS-1];
    end
  end

  // From here on, signals without a suffix are in the last cycle of s7.
  wire [WIDTH-1:0] v2c;
  wire [MINIMA_BITS-1:0] magnitudes;
  wire [LANES-1:0] parity, first_signs;
  wire [TAG_BITS-1:0] tag;
  wire [TABLE_BITS-1:0] next_table;
  wire [LANES*VALUE_BITS-1:0] c2v;
  wire valid, row_starts, incomplete;
  reg [TABLE_BITS-1:0] table_q;
  reg [LANES*BITS-1:0] messages;

  ibfec_stages #(.WIDTH(2 + TABLE_BITS + LANES + MINIMA_BITS), .CYCLES(DEEP)) u_after_minima (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({valid_s7, row_complete_s6, table_s6, parity_s7, magnitudes_s7}),
      .data_o({valid, row_starts, next_table, parity, magnitudes})
  );

  // The buffer is read as late as it can be, since an address is cheaper to delay than a word.
  wire [ENTRY_BITS-1:0] read_entry = BUFFER_CYCLES == 1 + DEEP ? entry_s6 : entry_s7;
  wire [TAG_BITS+WIDTH:0] buffered;
  wire [LANES-1:0] buffered_signs;

  ibfec_ram #(
      .WIDTH(1 + TAG_BITS + WIDTH), .ADDRESS_BITS(ENTRY_BITS), .BLOCK(BLOCK_RAM)
  ) u_v2c_buffer (
      .clk_i(clk_i), .write_i(valid_s5_i), .write_address_i(entry_s5_i),
      .write_data_i({incomplete_s5, tag_s5_i, v2c_s5}),
      .read_i(1'b1), .read_address_i(read_entry), .read_data_o(buffered)
  );

  // A revisit replaces the v2c, but the parity holds the sign of the first visit.
  generate
    if (HAS_REVISITS != 0) begin : g_first_signs
      ibfec_ram #(.WIDTH(LANES), .ADDRESS_BITS(ENTRY_BITS)) u_signs (
          .clk_i(clk_i),
          .write_i(first_visit_s5), .write_address_i(entry_s5_i), .write_data_i(signs_s5),
          .read_i(1'b1), .read_address_i(read_entry), .read_data_o(buffered_signs)
      );
    end else begin : g_one_visit
      assign buffered_signs = 0;
    end
  endgenerate

  ibfec_stages #(.WIDTH(LANES + 1 + TAG_BITS + WIDTH), .CYCLES(BUFFER_CYCLES - 1)) u_after_buffer (
      .clk_i(clk_i), .enable_i(1'b1), .clear_i(1'b0),
      .data_i({buffered_signs, buffered}), .data_o({first_signs, incomplete, tag, v2c})
  );

  always @* begin : new_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      messages[lane*BITS+:BITS] = {
        parity[lane] ^ (HAS_REVISITS != 0 ? first_signs[lane] : v2c[(lane+1)*POSTERIOR_BITS-1]),
        magnitudes[lane*(BITS-1)+:BITS-1]
      };
    end
  end

  ibfec_layered_values #(
      .LANES(LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
  ) u_translate (
      .clk_i(clk_i), .choose_i(row_starts), .table_i(next_table),
      .messages_i(messages), .values_o(c2v)
  );

  always @(posedge clk_i) begin : write_side
    integer lane;
    if (row_starts) table_q <= next_table;
    valid_s8_o <= valid;
    tag_s8_o <= tag;
    table_s8_o <= table_q;
    messages_s8_o <= messages;
    v2c_s8 <= v2c;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      c2v_s8_o[lane*VALUE_BITS+:VALUE_BITS] <=
          is_frozen(v2c[lane*POSTERIOR_BITS+:POSTERIOR_BITS]) ?
          0 : c2v[lane*VALUE_BITS+:VALUE_BITS];
    end
    if (ACCUMULATORS != 0 && incomplete) c2v_s8_o[VALUE_BITS-1:0] <= 0;
  end

  always @* begin : add_new_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      posteriors_s8_o[lane*POSTERIOR_BITS+:POSTERIOR_BITS] =
          plus(v2c_s8[lane*POSTERIOR_BITS+:POSTERIOR_BITS],
               !c2v_s8_o[(lane+1)*VALUE_BITS-1], c2v_s8_o[lane*VALUE_BITS+:VALUE_BITS-1]);
    end
  end
endmodule

`default_nettype wire
