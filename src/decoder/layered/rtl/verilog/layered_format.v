// Takes a control word, and works out its frame's format: the code's row of ibfec_layered_codes,
// the lengths, and the set of tables for its rate.
`default_nettype none

module ibfec_layered_format #(
    parameter CODES = 2,
    // Each code has a choice of this many sets of tables.
    parameter CHOICES = 2,
    parameter SET_BITS = 1,
    // This is wide enough for the longest frame, and at most 16.
    parameter LENGTH_BITS = 11,
    // This is less than LENGTH_BITS.
    parameter LIFTING_BITS = 4,
    // The width of the fields of a code's row that are only passed on.
    parameter FIELDS_BITS = 1
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,

    // ibfec_control_input describes these.
    input  wire [47:0]             control_i,
    input  wire                    control_valid_i,
    output wire                    control_ready_o,
    output wire                    length_valid_o,
    input  wire                    length_ready_i,

    // The format is valid from two cycles before this until done_i, and its set from one.
    output wire                    valid_o,
    input  wire                    done_i,
    output wire                    refused_o,
    output wire [LENGTH_BITS-1:0]  n_o,
    output wire [LENGTH_BITS-1:0]  k_o,
    // The numbers of message bits and of parity bits among the n.
    output wire [LENGTH_BITS-1:0]  message_sent_o,
    output reg  [LENGTH_BITS-1:0]  parity_sent_o,
    // The set for the rate k / n, which translates the channel's messages.
    output reg  [SET_BITS-1:0]     channel_set_o,
    output reg  [FIELDS_BITS-1:0]  fields_o,

    // A run of run_i parity bits that are erased does not count towards n in the set for the check
    // nodes. That set is valid while choosing_o is low.
    input  wire                    erased_run_i,
    input  wire [LIFTING_BITS-1:0] run_i,
    output wire                    choosing_o,
    output reg  [SET_BITS-1:0]     set_o
);
  // This is $clog2(largest + 1), and at least 1. Verilog-2001 has no $clog2.
  function integer bits_for(input integer largest);
    for (bits_for = 1; largest > 1; bits_for = bits_for + 1) largest = largest / 2;
  endfunction

  localparam CODE_BITS = bits_for(CODES - 1);
  // A rate is counted in 32nds, from 0 to 32.
  localparam RATE_BITS = 6;
  localparam CHOICE_BITS = RATE_BITS + SET_BITS;
  // These count the cycles after a word is taken.
  localparam LENGTHS_SETTLED = 11, SETTLED = LENGTHS_SETTLED + RATE_BITS + 3;

  wire [CODE_BITS-1:0] code;
  wire [SETTLED:0] age;
  wire [3*LENGTH_BITS+CHOICES*CHOICE_BITS+FIELDS_BITS-1:0] stored;
  reg [LENGTH_BITS-1:0] whole_k_q, punctured_q, whole_parity_q;
  reg [CHOICES*CHOICE_BITS-1:0] choices_q;

  assign valid_o = age[SETTLED];

  ibfec_control_input #(.CODES(CODES), .LENGTH_BITS(LENGTH_BITS), .CYCLES(SETTLED)) u_control (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .control_i(control_i), .control_valid_i(control_valid_i), .control_ready_o(control_ready_o),
      .code_o(code), .whole_k_i(whole_k_q), .punctured_i(punctured_q),
      .whole_parity_i(whole_parity_q), .age_o(age), .done_i(done_i),
      .refused_o(refused_o), .n_o(n_o), .k_o(k_o), .message_sent_o(message_sent_o),
      .length_valid_o(length_valid_o), .length_ready_i(length_ready_i)
  );

  ibfec_layered_codes u_codes (.clk_i(clk_i), .enable_i(1'b1), .address_i(code), .data_o(stored));

  always @(posedge clk_i) begin
    {whole_k_q, punctured_q, whole_parity_q, choices_q, fields_o} <= stored;
    parity_sent_o <= n_o - message_sent_o;
  end

  // This divides k by the number of received bits, one bit in each cycle. Bit c of divided_q is set
  // from c cycles after the division starts.
  reg [LENGTH_BITS-1:0] received_q;
  reg [LENGTH_BITS:0] remainder_q;
  reg [RATE_BITS-1:0] rate_q;
  reg [RATE_BITS+1:0] divided_q;
  reg has_no_parity_q;
  wire [LENGTH_BITS-1:0] run = {{(LENGTH_BITS - LIFTING_BITS) {1'b0}}, run_i};
  wire [LENGTH_BITS+1:0] difference = {1'b0, remainder_q} - {2'b00, received_q};
  wire fits = !difference[LENGTH_BITS+1];
  wire unused = ^{difference[LENGTH_BITS], age};

  assign choosing_o = !divided_q[RATE_BITS+1];

  integer choice;
  always @(posedge clk_i) begin
    if (!age[LENGTHS_SETTLED]) received_q <= n_o;
    else if (erased_run_i) received_q <= received_q - run;
    divided_q <= !age[LENGTHS_SETTLED-1] || erased_run_i ? 0 : {divided_q[RATE_BITS:0], 1'b1};
    has_no_parity_q <= received_q <= k_o;
    remainder_q <= !divided_q[0] ? {1'b0, k_o} :
        {fits ? difference[LENGTH_BITS-1:0] : remainder_q[LENGTH_BITS-1:0], 1'b0};
    if (!divided_q[RATE_BITS]) rate_q <= {rate_q[RATE_BITS-2:0], fits};
    for (choice = 0; choice < CHOICES; choice = choice + 1) begin
      if (choice == 0 || has_no_parity_q ||
          rate_q >= choices_q[choice*CHOICE_BITS+SET_BITS+:RATE_BITS]) begin
        set_o <= choices_q[choice*CHOICE_BITS+:SET_BITS];
      end
    end
    if (!age[SETTLED-1]) channel_set_o <= set_o;
  end
endmodule

`default_nettype wire
