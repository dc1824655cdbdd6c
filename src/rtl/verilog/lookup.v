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
    output wire [LANES*VALUE_BITS-1:0]        value_o
);
  // Each bit of the index halves the table. Yosys would build a whole shifter for a part-select.
  genvar lane, place;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      for (place = 0; place < INDEX_BITS; place = place + 1) begin : g_place
        localparam HALF = SLOT_BITS << (INDEX_BITS - 1 - place);
        wire upper = index_i[(lane+1)*INDEX_BITS-1-place];
        wire [HALF-1:0] rest;
        if (place == 0) begin : g_first
          assign rest = upper ? table_i[HALF+:HALF] : table_i[0+:HALF];
        end else begin : g_next
          assign rest = upper ? g_place[place-1].rest[HALF+:HALF] : g_place[place-1].rest[0+:HALF];
        end
      end
      wire [SLOT_BITS-1:0] slot = g_place[INDEX_BITS-1].rest;
      wire unused_spare = ^slot;
      assign value_o[lane*VALUE_BITS+:VALUE_BITS] = slot[VALUE_BITS-1:0];
    end
  endgenerate
endmodule

`default_nettype wire
