// Adds up the signed values of a repetition node's messages, without requantizing. The node's bit
// is the sum's sign.
//
// A negative message in a lane that breaks ties counts one lower. So if the values cancel, the bit
// is that message's sign.
`default_nettype none

module ibfec_repetition_sum #(
    parameter LOG_LANES = 2,
    parameter BITS = 4,
    // VALUES has a byte for each magnitude, magnitude 0 lowest. With a sign, each fits VALUE_BITS.
    parameter VALUE_BITS = 5,
    parameter [(8<<(BITS-1))-1:0] VALUES = 0,
    // ibfec_adder_tree describes this.
    parameter PIPELINED = 0
) (
    input  wire                            clk_i,
    input  wire [(BITS<<LOG_LANES)-1:0]    messages_i,
    input  wire [(1<<LOG_LANES)-1:0]       present_i,
    input  wire [(1<<LOG_LANES)-1:0]       breaks_tie_i,
    output wire [VALUE_BITS+LOG_LANES-1:0] sum_o
);
  localparam LANES = 1 << LOG_LANES;
  localparam MAGNITUDES = 1 << (BITS - 1);

  // This gives the term of each {breaks a tie, sign, magnitude}.
  function [4*8*MAGNITUDES-1:0] all_terms(input integer count);
    integer magnitude;
    reg [7:0] value;
    for (magnitude = 0; magnitude < count; magnitude = magnitude + 1) begin
      value = VALUES[8*magnitude+:8];
      all_terms[8*magnitude+:8] = value;
      all_terms[8*(count+magnitude)+:8] = -value;
      all_terms[8*(2*count+magnitude)+:8] = value;
      all_terms[8*(3*count+magnitude)+:8] = ~value;
    end
  endfunction

  localparam [4*8*MAGNITUDES-1:0] TERMS = all_terms(MAGNITUDES);

  reg [LANES*(BITS+1)-1:0] indices;
  wire [LANES*VALUE_BITS-1:0] values;
  reg [LANES*VALUE_BITS-1:0] terms;

  always @* begin : index
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      indices[lane*(BITS+1)+:BITS+1] = {breaks_tie_i[lane], messages_i[lane*BITS+:BITS]};
    end
  end

  ibfec_lookup #(
      .LANES(LANES), .INDEX_BITS(BITS + 1), .VALUE_BITS(VALUE_BITS), .SLOT_BITS(8)
  ) u_values (
      .table_i(TERMS), .index_i(indices), .value_o(values)
  );

  always @* begin : mask
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      terms[lane*VALUE_BITS+:VALUE_BITS] =
          values[lane*VALUE_BITS+:VALUE_BITS] & {VALUE_BITS{present_i[lane]}};
    end
  end

  ibfec_adder_tree #(
      .LOG_LANES(LOG_LANES), .BITS(VALUE_BITS), .SIGNED(1), .PIPELINED(PIPELINED)
  ) u_tree (
      .clk_i(clk_i), .terms_i(terms), .sum_o(sum_o)
  );
endmodule

`default_nettype wire
