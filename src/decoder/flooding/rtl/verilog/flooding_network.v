// A multistage network of switches. It takes an entry from each unit to a bank, or with
// TO_UNITS = 1 from each bank to a unit.
//
// A lane's number is written in the mixed radix of RADICES, and each stage of switches changes one
// digit. That is far smaller than a crossbar, and the banks are chosen so that it is enough.
`default_nettype none

module ibfec_flooding_network #(
    parameter LANES = 4,
    parameter WIDTH = 5,
    parameter STAGES = 1,
    // This has a byte for each stage. The lowest is that of the lowest digit, nearest the units.
    parameter [8*STAGES-1:0] RADICES = 4,
    // The width of a digit, which must hold the largest radix less one.
    parameter DIGIT_BITS = 2,
    parameter TO_UNITS = 0
) (
    // For each output lane of each stage, this has the digit of the input lane that it takes.
    input  wire [STAGES*LANES*DIGIT_BITS-1:0] routes_i,
    input  wire [LANES*WIDTH-1:0]             entries_i,
    output wire [LANES*WIDTH-1:0]             entries_o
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
      localparam STAGE = TO_UNITS != 0 ? STAGES - 1 - step : step;
      localparam RADIX = radix_of(STAGE);
      localparam WEIGHT = weight_of(STAGE);
      wire [LANES*WIDTH-1:0] inputs, outputs;

      if (step == 0) begin : g_first
        assign inputs = entries_i;
      end else begin : g_next
        assign inputs = g_step[step-1].outputs;
      end

      for (first = 0; first < LANES / RADIX; first = first + 1) begin : g_switch
        localparam LANE = first / WEIGHT * WEIGHT * RADIX + first % WEIGHT;
        wire [(WIDTH<<DIGIT_BITS)-1:0] choices;
        wire [RADIX*DIGIT_BITS-1:0] digits;
        wire [RADIX*WIDTH-1:0] selected;

        for (port = 0; port < 1 << DIGIT_BITS; port = port + 1) begin : g_port
          localparam PORT_LANE = LANE + port % RADIX * WEIGHT;
          assign choices[port*WIDTH+:WIDTH] = inputs[PORT_LANE*WIDTH+:WIDTH];
          if (port < RADIX) begin : g_output
            assign digits[port*DIGIT_BITS+:DIGIT_BITS] =
                routes_i[(STAGE*LANES+PORT_LANE)*DIGIT_BITS+:DIGIT_BITS];
            assign outputs[PORT_LANE*WIDTH+:WIDTH] = selected[port*WIDTH+:WIDTH];
          end
        end

        ibfec_lookup #(.LANES(RADIX), .INDEX_BITS(DIGIT_BITS), .VALUE_BITS(WIDTH)) u_lookup (
            .table_i(choices), .index_i(digits), .value_o(selected)
        );
      end
    end
  endgenerate

  assign entries_o = g_step[STAGES-1].outputs;
endmodule

`default_nettype wire
