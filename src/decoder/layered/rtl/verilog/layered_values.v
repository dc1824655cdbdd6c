// Translates the magnitude of a message in every lane to the magnitude of its value, and keeps its
// sign. The table is chosen one cycle before the messages come.
//
// A few tables are wired into each lane. Of more, the chosen one is held in a register, and each
// lane has a multiplexer.
`default_nettype none

module ibfec_layered_values #(
    parameter LANES = 1,
    parameter BITS = 4,
    parameter VALUE_BITS = 5,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    // This has a byte for each magnitude of each table, the first lowest.
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire                        clk_i,
    input  wire                        choose_i,
    input  wire [TABLE_BITS-1:0]       table_i,

    input  wire [LANES*BITS-1:0]       messages_i,
    output reg  [LANES*VALUE_BITS-1:0] values_o
);
  localparam MAGNITUDES = 1 << (BITS - 1);
  localparam SIZE_BITS = VALUE_BITS - 1;

  // Plane p holds bit p of every entry, so that each bit maps to LUTs of its own.
  localparam ENTRIES = MAGNITUDES << TABLE_BITS;

  function [SIZE_BITS*ENTRIES-1:0] bit_planes(input integer entries);
    integer entry, p;
    for (entry = 0; entry < entries; entry = entry + 1) begin
      for (p = 0; p < SIZE_BITS; p = p + 1) begin
        bit_planes[p*ENTRIES+entry] = VALUES[8*(entry%(TABLES*MAGNITUDES))+p];
      end
    end
  endfunction

  localparam [SIZE_BITS*ENTRIES-1:0] PLANES = bit_planes(ENTRIES);

  function [SIZE_BITS-1:0] size_of(input [TABLE_BITS-1:0] number, input [BITS-2:0] magnitude);
    integer p;
    reg [ENTRIES-1:0] plane;
    for (p = 0; p < SIZE_BITS; p = p + 1) begin
      plane = PLANES[p*ENTRIES+:ENTRIES];
      size_of[p] = plane[{number, magnitude}];
    end
  endfunction

  reg [LANES*(BITS-1)-1:0] magnitudes;
  wire [LANES*SIZE_BITS-1:0] sizes;

  always @* begin : split
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      magnitudes[lane*(BITS-1)+:BITS-1] = messages_i[lane*BITS+:BITS-1];
    end
  end

  generate
    if (TABLE_BITS <= 3) begin : g_wired
      reg [TABLE_BITS-1:0] table_q;
      reg [LANES*SIZE_BITS-1:0] wired;
      integer lane;

      always @(posedge clk_i) if (choose_i) table_q <= table_i;

      always @* begin
        for (lane = 0; lane < LANES; lane = lane + 1) begin
          wired[lane*SIZE_BITS+:SIZE_BITS] = size_of(table_q, magnitudes[lane*(BITS-1)+:BITS-1]);
        end
      end

      assign sizes = wired;
    end else begin : g_held
      reg [MAGNITUDES*SIZE_BITS-1:0] table_q;
      integer entry;

      always @(posedge clk_i) begin
        for (entry = 0; entry < MAGNITUDES; entry = entry + 1) begin
          if (choose_i) table_q[entry*SIZE_BITS+:SIZE_BITS] <= size_of(table_i, entry[BITS-2:0]);
        end
      end

      ibfec_lookup #(.LANES(LANES), .INDEX_BITS(BITS - 1), .VALUE_BITS(SIZE_BITS)) u_lookup (
          .table_i(table_q), .index_i(magnitudes), .value_o(sizes)
      );
    end
  endgenerate

  always @* begin : join_signs
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      values_o[lane*VALUE_BITS+:VALUE_BITS] =
          {messages_i[(lane+1)*BITS-1], sizes[lane*SIZE_BITS+:SIZE_BITS]};
    end
  end
endmodule

`default_nettype wire
