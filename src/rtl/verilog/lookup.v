// Reads one table in every lane. Entry i is in the low bits of slot i, and slot 0 is lowest.
`default_nettype none

module ibfec_lookup #(
    parameter LANES = 1,
    parameter INDEX_BITS = 3,
    parameter VALUE_BITS = 3,
    parameter SLOT_BITS = 4
) (
    input  wire [(SLOT_BITS<<INDEX_BITS)-1:0] table_i,
    input  wire [LANES*INDEX_BITS-1:0]        index_i,
    output reg  [LANES*VALUE_BITS-1:0]        value_o
);
  // Each bit of the index halves the table. Yosys would build a whole shifter for a part-select.
  genvar place;
  generate
    for (place = 0; place < INDEX_BITS; place = place + 1) begin : g_place
      localparam HALF = SLOT_BITS << (INDEX_BITS - 1 - place);
      reg [LANES*HALF-1:0] rest;
      integer lane;
      if (place == 0) begin : g_first
        always @* begin
          for (lane = 0; lane < LANES; lane = lane + 1) begin
            rest[lane*HALF+:HALF] =
                index_i[(lane+1)*INDEX_BITS-1] ? table_i[HALF+:HALF] : table_i[0+:HALF];
          end
        end
      end else begin : g_next
        wire [2*LANES*HALF-1:0] both = g_place[place-1].rest;
        always @* begin
          for (lane = 0; lane < LANES; lane = lane + 1) begin
            rest[lane*HALF+:HALF] = index_i[(lane+1)*INDEX_BITS-1-place] ?
                both[(2*lane+1)*HALF+:HALF] : both[2*lane*HALF+:HALF];
          end
        end
      end
    end
  endgenerate

  wire [LANES*SLOT_BITS-1:0] slots = g_place[INDEX_BITS-1].rest;
  wire unused_spare = ^slots;

  integer slot;
  always @* begin
    for (slot = 0; slot < LANES; slot = slot + 1) begin
      value_o[slot*VALUE_BITS+:VALUE_BITS] = slots[slot*SLOT_BITS+:VALUE_BITS];
    end
  end
endmodule

`default_nettype wire
