// The output port. It drives the stream from registers, with spare bits 0 and the status on the
// last beat only.
//
// A skid buffer takes the word that is under way when a stall begins, so ready_o is registered.
`default_nettype none

module ibfec_stream_output #(
    parameter WORD_BITS = 8,
    // The number of valid bits in a frame's last word.
    parameter LAST_WORD_BITS = 8
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,

    input  wire [WORD_BITS-1:0] word_i,
    input  wire                 valid_i,
    output wire                 ready_o,
    input  wire                 last_i,
    input  wire [7:0]           id_i,
    input  wire [15:0]          status_i,

    output reg  [WORD_BITS-1:0] word_o,
    output reg                  valid_o,
    input  wire                 ready_i,
    output reg                  last_o,
    output reg  [7:0]           id_o,
    output reg  [15:0]          status_o
);
  // A beat is {last, id, status, word}.
  localparam BEAT_BITS = WORD_BITS + 25;
  localparam [WORD_BITS-1:0] ZEROS = 0;
  localparam [WORD_BITS-1:0] LAST_MASK = ~ZEROS >> (WORD_BITS - LAST_WORD_BITS);

  reg [BEAT_BITS-1:0] skid_q;
  reg skid_valid_q;

  wire [BEAT_BITS-1:0] beat =
      last_i ? {1'b1, id_i, status_i, word_i & LAST_MASK} : {1'b0, id_i, 16'd0, word_i};
  assign ready_o = !skid_valid_q;

  wire output_free = !valid_o || ready_i;
  wire offered = skid_valid_q || valid_i;

  always @(posedge clk_i) begin
    // Between beats the outputs are 0, and so never X.
    if (!rst_ni || output_free && !offered) begin
      valid_o <= 1'b0;
      {last_o, id_o, status_o, word_o} <= {25'd0, ZEROS};
    end else if (output_free) begin
      valid_o <= 1'b1;
      {last_o, id_o, status_o, word_o} <= skid_valid_q ? skid_q : beat;
    end
    skid_valid_q <= rst_ni && !output_free && offered;
    if (!skid_valid_q) skid_q <= beat;
  end
endmodule

`default_nettype wire
