// Sends on the message bits that a step names: `count` bits after the first `skip`. They come from
// u at the newest leaf, or for a systematic code from a word of the finished codeword.
`default_nettype none

module ibfec_sc_emitter #(
    parameter LOG_UNITS = 2,
    parameter SYSTEMATIC = 0,
    parameter TAG_BITS = 1
) (
    input  wire                      clk_i,
    input  wire                      rst_ni,
    input  wire                      enable_i,

    input  wire                      valid_s2_i,
    input  wire [LOG_UNITS:0]        skip_s2_i,
    input  wire [LOG_UNITS:0]        count_s2_i,
    input  wire                      last_s2_i,
    input  wire [TAG_BITS-1:0]       tag_s2_i,
    input  wire [(1<<LOG_UNITS)-1:0] codeword_s2_i,
    // The leaf's codeword, in the layout of ibfec_polar_leaf_decoder.
    input  wire [(2<<LOG_UNITS)-1:1] leaf_s3_i,

    output reg                       valid_o,
    output reg  [(1<<LOG_UNITS)-1:0] bits_o,
    output reg  [LOG_UNITS:0]        count_o,
    output reg                       last_o,
    output reg  [TAG_BITS-1:0]       tag_o
);
  localparam UNITS = 1 << LOG_UNITS;

  reg valid_s3, last_s3;
  reg [LOG_UNITS:0] skip_s3, count_s3;
  reg [TAG_BITS-1:0] tag_s3;
  reg [UNITS-1:0] codeword_s3, aligned_leaf_s3;
  wire [UNITS-1:0] u_s3;

  // The leaf moves to bit 0. The zeros after a short one do not change the start of its transform.
  integer length, lane;
  always @* begin
    aligned_leaf_s3 = {UNITS{1'b0}};
    for (length = 1; length <= UNITS; length = 2 * length) begin
      for (lane = 0; lane < length; lane = lane + 1) begin
        aligned_leaf_s3[lane] = aligned_leaf_s3[lane] | leaf_s3_i[length+lane];
      end
    end
  end

  ibfec_polar_transform #(.LENGTH(UNITS)) u_transform (.bits_i(aligned_leaf_s3), .bits_o(u_s3));

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_s3 <= 1'b0;
      valid_o <= 1'b0;
    end else if (enable_i) begin
      valid_s3 <= valid_s2_i && count_s2_i != 0;
      valid_o <= valid_s3;
    end
    if (enable_i) begin
      skip_s3 <= skip_s2_i;
      count_s3 <= count_s2_i;
      last_s3 <= last_s2_i;
      tag_s3 <= tag_s2_i;
      codeword_s3 <= codeword_s2_i;

      count_o <= count_s3;
      last_o <= last_s3;
      tag_o <= tag_s3;
      // A leaf skips at most one bit, which is the frozen bit of an SPC node.
      bits_o <= SYSTEMATIC != 0 ? codeword_s3 >> skip_s3 : u_s3 >> skip_s3[0];
    end
  end
endmodule

`default_nettype wire
