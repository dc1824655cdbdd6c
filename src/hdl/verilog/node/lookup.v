// Looks an index up in every lane, in one table that all lanes share. With a table of signals, it
// is a crossbar. Entry i is in the low VALUE_BITS of slot i, and slot 0 is lowest.
`default_nettype none

module ibfec_lookup #(
    parameter LANES = 1,
    parameter INDEX_BITS = 3,
    parameter VALUE_BITS = 3,
    parameter SLOT_BITS = VALUE_BITS
) (
    input  wire [(SLOT_BITS<<INDEX_BITS)-1:0] table_i,
    input  wire [LANES*INDEX_BITS-1:0]        index_i,
    output wire [LANES*VALUE_BITS-1:0]        value_o
);
  // Lanes are handled in groups, since Verilog guarantees no vector of over 65,536 bits.
  localparam TABLE_BITS = SLOT_BITS << INDEX_BITS;
  localparam GROUP = TABLE_BITS < 65536 ? 65536 / TABLE_BITS : 1;

  genvar first, level;
  generate
    for (first = 0; first < LANES; first = first + GROUP) begin : g_group
      localparam COUNT = LANES - first < GROUP ? LANES - first : GROUP;
      wire [COUNT*INDEX_BITS-1:0] index = index_i[first*INDEX_BITS+:COUNT*INDEX_BITS];

      // This is a tree of multiplexers, in which each bit of the index halves the table. For a
      // part-select, Yosys would build a whole barrel shifter.
      for (level = 0; level < INDEX_BITS; level = level + 1) begin : g_mux_level
        localparam HALF = SLOT_BITS << (INDEX_BITS - 1 - level);
        reg [COUNT*HALF-1:0] selected;
        integer lane;
        if (level == 0) begin : g_first
          always @* begin
            for (lane = 0; lane < COUNT; lane = lane + 1) begin
              selected[lane*HALF+:HALF] =
                  index[(lane+1)*INDEX_BITS-1] ? table_i[HALF+:HALF] : table_i[0+:HALF];
            end
          end
        end else begin : g_next
          wire [2*COUNT*HALF-1:0] previous = g_mux_level[level-1].selected;
          always @* begin
            for (lane = 0; lane < COUNT; lane = lane + 1) begin
              selected[lane*HALF+:HALF] = index[(lane+1)*INDEX_BITS-1-level] ?
                  previous[(2*lane+1)*HALF+:HALF] : previous[2*lane*HALF+:HALF];
            end
          end
        end
      end

      wire [COUNT*SLOT_BITS-1:0] slots = g_mux_level[INDEX_BITS-1].selected;
      wire unused_upper_bits = ^slots;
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
