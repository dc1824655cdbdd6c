// Keeps each path's decided words, whose polar transforms are its bits of u.
//
// They are stored as ibfec_polar_partial_sums stores codewords, and found through the same
// pointers, but set side by side and not added. So a step at the root's level gives all of them.
`default_nettype none

module ibfec_scl_decisions #(
    parameter INDEX_BITS = 5,
    parameter UNITS = 4,
    parameter LOG_PATHS = 2,
    parameter FRAMES = 1
) (
    input  wire                              clk_i,
    input  wire                              turn_s0_i,
    input  wire [INDEX_BITS-1:0]             index_s0_i,
    // The word is a stored one, and not the newest leaf's.
    input  wire                              adds_left_s0_i,
    input  wire [(LOG_PATHS<<LOG_PATHS)-1:0] pointers_s2_i,

    input  wire                              valid_s3_i,
    input  wire                              turn_s3_i,
    input  wire [INDEX_BITS-1:0]             words_s3_i,
    input  wire [INDEX_BITS-1:0]             index_s3_i,
    input  wire [(UNITS<<LOG_PATHS)-1:0]     leaves_s3_i,
    output wire [(UNITS<<LOG_PATHS)-1:0]     decisions_s3_o
);
  localparam LANES = UNITS << LOG_PATHS;

  wire [LANES-1:0] own_s2, stored_s2;
  reg [LANES-1:0] stored_s3;
  reg [3:1] is_stored_q;

  ibfec_polar_bank #(.WIDTH(LANES), .FRAMES(FRAMES), .INDEX_BITS(INDEX_BITS)) u_ram (
      .clk_i(clk_i), .write_i(valid_s3_i), .write_turn_i(turn_s3_i),
      .write_address_i(index_s3_i | words_s3_i), .write_data_i(decisions_s3_o),
      .turn_s0_i(turn_s0_i), .address_s0_i(index_s0_i), .read_s0_i(1'b1), .data_s2_o(own_s2)
  );

  ibfec_polar_crossbar #(.LOG_PATHS(LOG_PATHS), .WIDTH(UNITS)) u_crossbar (
      .words_i(own_s2), .pointers_i(pointers_s2_i), .words_o(stored_s2)
  );

  always @(posedge clk_i) {is_stored_q, stored_s3} <= {is_stored_q[2:1], adds_left_s0_i, stored_s2};

  assign decisions_s3_o = is_stored_q[3] ? stored_s3 : leaves_s3_i;
endmodule

`default_nettype wire
