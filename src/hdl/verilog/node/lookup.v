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
  // Lanes share their vectors in groups, since Verilog guarantees no vector of over 65,536 bits.
  localparam TABLE_BITS = SLOT_BITS << INDEX_BITS;
  localparam GROUP = TABLE_BITS < 65536 ? 65536 / TABLE_BITS : 1;

  genvar first, place;
  generate
    for (first = 0; first < LANES; first = first + GROUP) begin : g_group
      localparam COUNT = LANES - first < GROUP ? LANES - first : GROUP;
      wire [COUNT*INDEX_BITS-1:0] index = index_i[first*INDEX_BITS+:COUNT*INDEX_BITS];

      // Each bit of the index halves the table. Yosys would build a whole shifter for a part-select.
      for (place = 0; place < INDEX_BITS; place = place + 1) begin : g_place
        localparam HALF = SLOT_BITS << (INDEX_BITS - 1 - place);
        reg [COUNT*HALF-1:0] rest;
        integer lane;
        if (place == 0) begin : g_first
          always @* begin
            for (lane = 0; lane < COUNT; lane = lane + 1) begin
              rest[lane*HALF+:HALF] =
                  index[(lane+1)*INDEX_BITS-1] ? table_i[HALF+:HALF] : table_i[0+:HALF];
            end
          end
        end else begin : g_next
          wire [2*COUNT*HALF-1:0] both = g_place[place-1].rest;
          always @* begin
            for (lane = 0; lane < COUNT; lane = lane + 1) begin
              rest[lane*HALF+:HALF] = index[(lane+1)*INDEX_BITS-1-place] ?
                  both[(2*lane+1)*HALF+:HALF] : both[2*lane*HALF+:HALF];
            end
          end
        end
      end

      wire [COUNT*SLOT_BITS-1:0] slots = g_place[INDEX_BITS-1].rest;
      wire unused_spare = ^slots;
      reg [COUNT*VALUE_BITS-1:0] values;

      integer slot;
      always @* begin
        for (slot = 0; slot < COUNT; slot = slot + 1) begin
          values[slot*VALUE_BITS+:VALUE_BITS] = slots[slot*SLOT_BITS+:VALUE_BITS];
        end
      end

      assign value_o[first*VALUE_BITS+:COUNT*VALUE_BITS] = values;
    end
  endgenerate
endmodule

`default_nettype wire
