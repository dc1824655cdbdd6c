// Takes a word from each unit to a bank, or with INWARD from each bank to a unit.
//
// A lane's number is written in the mixed radix of RADICES, and each stage of switches changes one
// digit. That is far smaller than a crossbar, and the banks are chosen so that it is enough.
`default_nettype none

module ibfec_ldpc_network #(
    parameter LANES = 4,
    parameter WIDTH = 5,
    parameter STAGES = 1,
    // A byte for each stage, that of the lowest digit lowest. It is the one nearest to the units.
    parameter [8*STAGES-1:0] RADICES = 4,
    // Enough to count to the largest radix less one.
    parameter DIGIT_BITS = 2,
    parameter INWARD = 0
) (
    // By stage, then by the lane of a stage's output: the digit of the lane that it takes.
    input  wire [STAGES*LANES*DIGIT_BITS-1:0] digits_i,
    input  wire [LANES*WIDTH-1:0]             words_i,
    output wire [LANES*WIDTH-1:0]             words_o
);
  function integer radix_of(input integer digit);
    radix_of = {24'd0, RADICES[8*digit+:8]};
  endfunction

  function integer weight_of(input integer digit);
    integer lower;
    begin
      weight_of = 1;
      for (lower = 0; lower < digit; lower = lower + 1) weight_of = weight_of * radix_of(lower);
    end
  endfunction

  genvar step, first, port;
  generate
    for (step = 0; step < STAGES; step = step + 1) begin : g_step
      localparam STAGE = INWARD != 0 ? STAGES - 1 - step : step;
      localparam RADIX = radix_of(STAGE), WEIGHT = weight_of(STAGE);
      wire [LANES*WIDTH-1:0] earlier, words;

      if (step == 0) begin : g_first
        assign earlier = words_i;
      end else begin : g_next
        assign earlier = g_step[step-1].words;
      end

      for (first = 0; first < LANES / RADIX; first = first + 1) begin : g_switch
        localparam LANE = first / WEIGHT * WEIGHT * RADIX + first % WEIGHT;
        wire [(WIDTH<<DIGIT_BITS)-1:0] choices;
        wire [RADIX*DIGIT_BITS-1:0] digits;
        wire [RADIX*WIDTH-1:0] chosen;

        for (port = 0; port < 1 << DIGIT_BITS; port = port + 1) begin : g_port
          localparam AT = LANE + port % RADIX * WEIGHT;
          assign choices[port*WIDTH+:WIDTH] = earlier[AT*WIDTH+:WIDTH];
          if (port < RADIX) begin : g_output
            assign digits[port*DIGIT_BITS+:DIGIT_BITS] = digits_i[(STAGE*LANES+AT)*DIGIT_BITS+:DIGIT_BITS];
            assign words[AT*WIDTH+:WIDTH] = chosen[port*WIDTH+:WIDTH];
          end
        end

        ibfec_lookup #(
            .LANES(RADIX), .INDEX_BITS(DIGIT_BITS), .VALUE_BITS(WIDTH), .SLOT_BITS(WIDTH)
        ) u_lookup (
            .table_i(choices), .index_i(digits), .value_o(chosen)
        );
      end
    end
  endgenerate

  assign words_o = g_step[STAGES-1].words;
endmodule

`default_nettype wire
