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
  integer lane;
  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      value_o[lane*VALUE_BITS+:VALUE_BITS] =
          table_i[index_i[lane*INDEX_BITS+:INDEX_BITS]*SLOT_BITS+:VALUE_BITS];
    end
  end
endmodule

`default_nettype wire
