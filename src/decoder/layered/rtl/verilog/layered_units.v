// A check in every lane. It takes its old messages out of its posteriors, an edge a cycle, and then
// puts new ones in while the next check is gathered. A signal's name ends in its stage.
//
// Messages are stored packed: two magnitudes for each check, and two bits for each edge.
`default_nettype none

module ibfec_layered_units #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter SUM_BITS = 8,
    parameter POSTERIOR_BITS = 8,
    parameter NEAR_BITS = 6,
    parameter [8*((1<<(BITS-1))-1)-1:0] THRESHOLDS = 0,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0,
    parameter ROW_BITS = 2,
    parameter EDGE_BITS = 4,
    parameter PLACE_BITS = 2,
    // With 1, a row may have several edges in one word. Each then hands its sum on to the next.
    parameter REPEATS = 0,
    parameter SHIFT_BITS = 3
) (
    input  wire                      clk_i,

    input  wire [ROW_BITS-1:0]       row_0,
    input  wire [EDGE_BITS-1:0]      edge_0,
    input  wire [TABLE_BITS-1:0]     table_1,
    // No old message is of this frame.
    input  wire                      silent_1,
    input  wire [LANES*SUM_BITS-1:0] posteriors_2,
    // The edge will be handed a sum, which already holds the posterior.
    input  wire                      is_handed_2,
    input  wire                      valid_3,
    input  wire                      first_3,
    // Where the edge waits for its answer.
    input  wire [PLACE_BITS-1:0]     place_3,
    input  wire                      whole_4,

    // From here on, edges come in the order of their writing.
    input  wire [PLACE_BITS-1:0]     place_4,
    input  wire                      valid_5,
    input  wire [ROW_BITS-1:0]       row_5,
    input  wire [EDGE_BITS-1:0]      edge_5,
    input  wire [TABLE_BITS-1:0]     table_5,
    // Unless 0: the sum is handed on, and rotated by this.
    input  wire [SHIFT_BITS-1:0]     handing_5,
    // The posteriors' low bits, and their signs.
    output reg  [LANES*SUM_BITS-1:0] posteriors_5,
    output reg  [LANES-1:0]          decisions_5
);
  localparam LEVELS_BITS = LANES * (BITS - 1), KEPT_BITS = SUM_BITS + REPEATS;

  wire [LEVELS_BITS-1:0] least_1, second_1, levels_3, least_5, second_5;
  wire [LANES-1:0] signs_1, is_least_1, parities_5;
  wire [LANES*SUM_BITS-1:0] removals_1, answers_5;
  wire [LANES*POSTERIOR_BITS-1:0] rotated_5;
  wire [LANES*PLACE_BITS-1:0] places_5;
  wire [LANES*KEPT_BITS-1:0] kept_5;
  reg [LANES*SUM_BITS-1:0] removals_2, rests_3;
  reg [LANES*POSTERIOR_BITS-1:0] sums_5, handed_5;
  reg [LANES*KEPT_BITS-1:0] kept_3;
  reg [LANES-1:0] signs_3, signs_5, is_least_5;
  reg [PLACE_BITS-1:0] place_5;

  ibfec_ram #(
      .WIDTH(2 * LEVELS_BITS), .ADDRESS_BITS(ROW_BITS)
  ) u_rows (
      .clk_i(clk_i), .write_i(valid_5), .write_address_i(row_5), .write_data_i({second_5, least_5}),
      .read_i(1'b1), .read_address_i(row_0), .read_data_o({second_1, least_1})
  );

  ibfec_ram #(
      .WIDTH(2 * LANES), .ADDRESS_BITS(EDGE_BITS)
  ) u_edges (
      .clk_i(clk_i), .write_i(valid_5), .write_address_i(edge_5), .write_data_i({is_least_5, signs_5}),
      .read_i(1'b1), .read_address_i(edge_0), .read_data_o({is_least_1, signs_1})
  );

  ibfec_layered_answers #(
      .LANES(LANES), .BITS(BITS), .SUM_BITS(SUM_BITS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
  ) u_old (
      .table_i(table_1), .least_i(least_1), .second_i(second_1),
      .signs_i(~signs_1), .is_least_i(is_least_1), .values_o(removals_1)
  );

  reg [LANES*SUM_BITS-1:0] rests_2;
  reg [LANES*KEPT_BITS-1:0] kept_2;
  integer taking;
  always @* begin
    for (taking = 0; taking < LANES; taking = taking + 1) begin
      rests_2[taking*SUM_BITS+:SUM_BITS] =
          removals_2[taking*SUM_BITS+:SUM_BITS] + posteriors_2[taking*SUM_BITS+:SUM_BITS];
      kept_2[(taking+1)*KEPT_BITS-1] = rests_2[(taking+1)*SUM_BITS-1];
      kept_2[taking*KEPT_BITS+:SUM_BITS] =
          REPEATS != 0 && is_handed_2 ? removals_2[taking*SUM_BITS+:SUM_BITS] : rests_2[taking*SUM_BITS+:SUM_BITS];
      signs_3[taking] = rests_3[(taking+1)*SUM_BITS-1];
    end
  end

  always @(posedge clk_i) begin
    removals_2 <= silent_1 ? 0 : removals_1;
    {rests_3, kept_3} <= {rests_2, kept_2};
    place_5 <= place_4;
    handed_5 <= REPEATS != 0 && valid_5 && handing_5 != 0 ? rotated_5 : 0;
  end

  ibfec_size_quantizer #(
      .LANES(LANES), .SUM_BITS(SUM_BITS), .NEAR_BITS(NEAR_BITS), .LEVEL_BITS(BITS - 1), .THRESHOLDS(THRESHOLDS)
  ) u_quantizer (
      .sums_i(rests_3), .levels_o(levels_3)
  );

  ibfec_layered_minima #(
      .LANES(LANES), .LEVEL_BITS(BITS - 1), .PLACE_BITS(PLACE_BITS)
  ) u_minima (
      .clk_i(clk_i), .valid_i(valid_3), .first_i(first_3), .place_i(place_3),
      .levels_i(levels_3), .signs_i(signs_3), .keep_i(whole_4),
      .least_o(least_5), .second_o(second_5), .places_o(places_5), .parities_o(parities_5)
  );

  ibfec_ram #(
      .WIDTH(LANES * KEPT_BITS), .ADDRESS_BITS(PLACE_BITS)
  ) u_waiting (
      .clk_i(clk_i), .write_i(valid_3), .write_address_i(place_3), .write_data_i(kept_3),
      .read_i(1'b1), .read_address_i(place_4), .read_data_o(kept_5)
  );

  integer answering;
  always @* begin
    for (answering = 0; answering < LANES; answering = answering + 1) begin
      signs_5[answering] = parities_5[answering] ^ kept_5[(answering+1)*KEPT_BITS-1];
      is_least_5[answering] = places_5[answering*PLACE_BITS+:PLACE_BITS] == place_5;
    end
  end

  ibfec_layered_answers #(
      .LANES(LANES), .BITS(BITS), .SUM_BITS(SUM_BITS),
      .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
  ) u_new (
      .table_i(table_5), .least_i(least_5), .second_i(second_5),
      .signs_i(signs_5), .is_least_i(is_least_5), .values_o(answers_5)
  );

  function [POSTERIOR_BITS-1:0] widened(input [SUM_BITS-1:0] value);
    widened = {{(POSTERIOR_BITS - SUM_BITS + 1){value[SUM_BITS-1]}}, value[SUM_BITS-2:0]};
  endfunction

  integer giving;
  always @* begin
    for (giving = 0; giving < LANES; giving = giving + 1) begin
      sums_5[giving*POSTERIOR_BITS+:POSTERIOR_BITS] =
          widened(kept_5[giving*KEPT_BITS+:SUM_BITS]) + widened(answers_5[giving*SUM_BITS+:SUM_BITS]) +
          (REPEATS != 0 ? handed_5[giving*POSTERIOR_BITS+:POSTERIOR_BITS] : 0);
      posteriors_5[giving*SUM_BITS+:SUM_BITS] = sums_5[giving*POSTERIOR_BITS+:SUM_BITS];
      decisions_5[giving] = sums_5[(giving+1)*POSTERIOR_BITS-1];
    end
  end

  ibfec_rotator #(
      .LANES(LANES), .BITS(POSTERIOR_BITS), .SHIFT_BITS(SHIFT_BITS)
  ) u_handing (
      .items_i(sums_5), .shift_i(handing_5), .items_o(rotated_5)
  );
endmodule

`default_nettype wire
