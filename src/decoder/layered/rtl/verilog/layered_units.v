// A check node in every lane, with the memory of its check-to-variable (c2v) messages. For one edge
// in each cycle, it computes the variable-to-check (v2c) value, and later the new posterior:
//   v2c       = posterior - old c2v
//   posterior = v2c + new c2v
// One row's posteriors are computed while the next row's v2c values come in.
//
// The c2v messages are stored compressed: min1 and min2 for each check node, and two bits for each
// edge. ibfec_layered_folded describes the parameters and the stages.
`default_nettype none

module ibfec_layered_units #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter V2C_BITS = 8,
    parameter POSTERIOR_BITS = 8,
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    // The number of tables in VALUES, over all phases.
    parameter TABLES = 1,
    parameter SELECT_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0,
    parameter ROW_BITS = 2,
    parameter EDGE_BITS = 4,
    parameter ENTRY_BITS = 2,
    parameter FORWARDING = 0,
    parameter SHIFT_BITS = 3
) (
    input  wire                      clk_i,

    input  wire [ROW_BITS-1:0]       row_s0_i,
    input  wire [EDGE_BITS-1:0]      edge_s0_i,

    // This selects the table that added the old c2v, even if the phase has changed since.
    input  wire [SELECT_BITS-1:0]    table_s1_i,
    // In a frame's first iteration, the stored c2v messages are another frame's, and count as 0.
    input  wire                      first_iteration_s1_i,

    input  wire [LANES*V2C_BITS-1:0] posteriors_s2_i,
    // The edge will be forwarded a sum that already contains the posterior.
    input  wire                      is_forwarded_s2_i,

    input  wire                      valid_s3_i,
    input  wire                      first_s3_i,
    // The entry of the v2c buffer in which the edge waits. It also serves as min1_index.
    input  wire [ENTRY_BITS-1:0]     entry_s3_i,

    // From here on, edges come in the order of the write program.
    input  wire                      row_complete_s4_i,
    input  wire [ENTRY_BITS-1:0]     entry_s4_i,

    input  wire                      valid_s5_i,
    input  wire [ROW_BITS-1:0]       row_s5_i,
    input  wire [EDGE_BITS-1:0]      edge_s5_i,
    input  wire [SELECT_BITS-1:0]    table_s5_i,
    // Unless this is 0, the sum is rotated by it and forwarded to the next edge.
    input  wire [SHIFT_BITS-1:0]     forward_shift_s5_i,
    // These are the low bits of the new posteriors, and their true signs.
    output reg  [LANES*V2C_BITS-1:0] posteriors_s5_o,
    output reg  [LANES-1:0]          decisions_s5_o
);
  localparam MINIMA_BITS = LANES * (BITS - 1);
  // The buffer holds an edge's v2c. An edge that is forwarded a sum stores its negated old c2v
  // there instead, and so needs one more bit for the sign of its v2c.
  localparam BUFFERED_BITS = V2C_BITS + FORWARDING;

  wire [MINIMA_BITS-1:0] min1_s1, min2_s1, v2c_magnitudes_s3, min1_s5, min2_s5;
  wire [LANES-1:0] c2v_signs_s1, is_min1_s1, parity_s5;
  wire [LANES*V2C_BITS-1:0] negated_c2v_s1, c2v_s5;
  wire [LANES*POSTERIOR_BITS-1:0] rotated_s5;
  wire [LANES*ENTRY_BITS-1:0] min1_index_s5;
  wire [LANES*BUFFERED_BITS-1:0] buffered_s5;
  reg [LANES*V2C_BITS-1:0] negated_c2v_s2, v2c_s2, v2c_s3;
  reg [LANES*POSTERIOR_BITS-1:0] sums_s5, forwarded_s5;
  reg [LANES*BUFFERED_BITS-1:0] buffered_s2, buffered_s3;
  reg [LANES-1:0] v2c_signs_s3, c2v_signs_s5, is_min1_s5;
  reg [ENTRY_BITS-1:0] entry_s5;

  ibfec_ram #(.WIDTH(2 * MINIMA_BITS), .ADDRESS_BITS(ROW_BITS)) u_minima (
      .clk_i(clk_i),
      .write_i(valid_s5_i), .write_address_i(row_s5_i), .write_data_i({min2_s5, min1_s5}),
      .read_i(1'b1), .read_address_i(row_s0_i), .read_data_o({min2_s1, min1_s1})
  );

  ibfec_ram #(.WIDTH(2 * LANES), .ADDRESS_BITS(EDGE_BITS)) u_edges (
      .clk_i(clk_i),
      .write_i(valid_s5_i), .write_address_i(edge_s5_i), .write_data_i({is_min1_s5, c2v_signs_s5}),
      .read_i(1'b1), .read_address_i(edge_s0_i), .read_data_o({is_min1_s1, c2v_signs_s1})
  );

  ibfec_layered_c2v #(
      .LANES(LANES), .BITS(BITS), .VALUE_BITS(V2C_BITS),
      .TABLES(TABLES), .SELECT_BITS(SELECT_BITS), .VALUES(VALUES)
  ) u_old_c2v (
      .select_i(table_s1_i), .min1_i(min1_s1), .min2_i(min2_s1),
      .signs_i(~c2v_signs_s1), .is_min1_i(is_min1_s1), .values_o(negated_c2v_s1)
  );

  always @* begin : subtract_old_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      v2c_s2[lane*V2C_BITS+:V2C_BITS] =
          negated_c2v_s2[lane*V2C_BITS+:V2C_BITS] + posteriors_s2_i[lane*V2C_BITS+:V2C_BITS];
      buffered_s2[(lane+1)*BUFFERED_BITS-1] = v2c_s2[(lane+1)*V2C_BITS-1];
      buffered_s2[lane*BUFFERED_BITS+:V2C_BITS] = FORWARDING != 0 && is_forwarded_s2_i ?
          negated_c2v_s2[lane*V2C_BITS+:V2C_BITS] : v2c_s2[lane*V2C_BITS+:V2C_BITS];
      v2c_signs_s3[lane] = v2c_s3[(lane+1)*V2C_BITS-1];
    end
  end

  always @(posedge clk_i) begin
    negated_c2v_s2 <= first_iteration_s1_i ? 0 : negated_c2v_s1;
    v2c_s3 <= v2c_s2;
    buffered_s3 <= buffered_s2;
    entry_s5 <= entry_s4_i;
    forwarded_s5 <= FORWARDING != 0 && valid_s5_i && forward_shift_s5_i != 0 ? rotated_s5 : 0;
  end

  ibfec_abs_quantizer #(
      .LANES(LANES), .SUM_BITS(V2C_BITS), .LEVEL_BITS(BITS - 1), .THRESHOLDS(THRESHOLDS)
  ) u_quantizer (
      .sums_i(v2c_s3), .levels_o(v2c_magnitudes_s3)
  );

  ibfec_layered_min_finder #(.LANES(LANES), .BITS(BITS - 1), .INDEX_BITS(ENTRY_BITS)) u_min_finder (
      .clk_i(clk_i), .valid_i(valid_s3_i), .first_i(first_s3_i), .index_i(entry_s3_i),
      .magnitudes_i(v2c_magnitudes_s3), .signs_i(v2c_signs_s3), .capture_i(row_complete_s4_i),
      .min1_o(min1_s5), .min2_o(min2_s5), .min1_index_o(min1_index_s5), .parity_o(parity_s5)
  );

  ibfec_ram #(.WIDTH(LANES * BUFFERED_BITS), .ADDRESS_BITS(ENTRY_BITS)) u_v2c_buffer (
      .clk_i(clk_i), .write_i(valid_s3_i), .write_address_i(entry_s3_i), .write_data_i(buffered_s3),
      .read_i(1'b1), .read_address_i(entry_s4_i), .read_data_o(buffered_s5)
  );

  always @* begin : compress_new_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      c2v_signs_s5[lane] = parity_s5[lane] ^ buffered_s5[(lane+1)*BUFFERED_BITS-1];
      is_min1_s5[lane] = min1_index_s5[lane*ENTRY_BITS+:ENTRY_BITS] == entry_s5;
    end
  end

  ibfec_layered_c2v #(
      .LANES(LANES), .BITS(BITS), .VALUE_BITS(V2C_BITS),
      .TABLES(TABLES), .SELECT_BITS(SELECT_BITS), .VALUES(VALUES)
  ) u_new_c2v (
      .select_i(table_s5_i), .min1_i(min1_s5), .min2_i(min2_s5),
      .signs_i(c2v_signs_s5), .is_min1_i(is_min1_s5), .values_o(c2v_s5)
  );

  function [POSTERIOR_BITS-1:0] sign_extend(input [V2C_BITS-1:0] value);
    sign_extend = {{(POSTERIOR_BITS - V2C_BITS + 1) {value[V2C_BITS-1]}}, value[V2C_BITS-2:0]};
  endfunction

  always @* begin : add_new_c2v
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      sums_s5[lane*POSTERIOR_BITS+:POSTERIOR_BITS] =
          sign_extend(buffered_s5[lane*BUFFERED_BITS+:V2C_BITS]) +
          sign_extend(c2v_s5[lane*V2C_BITS+:V2C_BITS]) +
          (FORWARDING != 0 ? forwarded_s5[lane*POSTERIOR_BITS+:POSTERIOR_BITS] : 0);
      posteriors_s5_o[lane*V2C_BITS+:V2C_BITS] = sums_s5[lane*POSTERIOR_BITS+:V2C_BITS];
      decisions_s5_o[lane] = sums_s5[(lane+1)*POSTERIOR_BITS-1];
    end
  end

  ibfec_rotator #(.LANES(LANES), .BITS(POSTERIOR_BITS), .SHIFT_BITS(SHIFT_BITS)) u_forward (
      .items_i(sums_s5), .shift_i(forward_shift_s5_i), .items_o(rotated_s5)
  );
endmodule

`default_nettype wire
