// The check-to-variable (c2v) message of every edge. A read gives its value after two cycles.
//
// Values are stored as they are if they are hardly wider than their messages, or if there are too
// many tables to wire into each lane. Otherwise the messages are stored, with the number of their
// table, which has to be the one that added them to the posteriors.
`default_nettype none

module ibfec_layered_c2v_memory #(
    parameter LANES = 1,
    parameter EDGES = 16,
    parameter EDGE_BITS = 4,
    // ibfec_layered_units describes these.
    parameter BITS = 4,
    parameter VALUE_BITS = 5,
    parameter TABLES = 1,
    parameter TABLE_BITS = 1,
    parameter [(8*TABLES<<(BITS-1))-1:0] VALUES = 0
) (
    input  wire                        clk_i,

    input  wire                        write_i,
    input  wire [EDGE_BITS-1:0]        write_edge_i,
    input  wire [TABLE_BITS-1:0]       table_i,
    input  wire [LANES*BITS-1:0]       messages_i,
    input  wire [LANES*VALUE_BITS-1:0] values_i,

    input  wire [EDGE_BITS-1:0]        read_edge_i,
    output wire [LANES*VALUE_BITS-1:0] values_o
);
  localparam STORES_VALUES = VALUE_BITS <= BITS + 1 || TABLE_BITS > 3;
  localparam MESSAGES_BITS = LANES * (STORES_VALUES ? VALUE_BITS : BITS);
  localparam WIDTH = STORES_VALUES ? MESSAGES_BITS : TABLE_BITS + MESSAGES_BITS;

  wire [WIDTH-1:0] word, stored;
  reg [MESSAGES_BITS-1:0] stored_q;

  ibfec_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(EDGE_BITS), .WORDS(EDGES)) u_edges (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(write_edge_i), .write_data_i(word),
      .read_i(1'b1), .read_address_i(read_edge_i), .read_data_o(stored)
  );

  always @(posedge clk_i) stored_q <= stored[MESSAGES_BITS-1:0];

  generate
    if (STORES_VALUES) begin : g_values
      wire unused = ^{table_i, messages_i, VALUES};
      assign word = values_i;
      assign values_o = stored_q;
    end else begin : g_messages
      wire unused = ^values_i;
      assign word = {table_i, messages_i};

      ibfec_layered_values #(
          .LANES(LANES), .BITS(BITS), .VALUE_BITS(VALUE_BITS),
          .TABLES(TABLES), .TABLE_BITS(TABLE_BITS), .VALUES(VALUES)
      ) u_translate (
          .clk_i(clk_i), .choose_i(1'b1), .table_i(stored[WIDTH-1-:TABLE_BITS]),
          .messages_i(stored_q), .values_o(values_o)
      );
    end
  endgenerate
endmodule

`default_nettype wire
