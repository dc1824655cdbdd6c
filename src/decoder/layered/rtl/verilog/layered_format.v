// Takes a control word, and works out its frame's format: the code's row of ibfec_layered_codes,
// the lengths, and the set of tables for its rate.
//
// The word is held while every register settles, so each of them has a cycle for its own step. A
// word that is not valid gives a frame of one byte and one message bit.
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

    // This is {n, k, code}.
    input  wire [47:0]             control_i,
    input  wire                    control_valid_i,
    output wire                    control_ready_o,

    // The format is valid from two cycles before this until done_i, and its set from one.
    output wire                    valid_o,
    input  wire                    done_i,
    output reg                     refused_o,
    output reg  [LENGTH_BITS-1:0]  n_o,
    output reg  [LENGTH_BITS-1:0]  k_o,
    // The numbers of message bits and of parity bits among the n.
    output reg  [LENGTH_BITS-1:0]  message_sent_o,
    output reg  [LENGTH_BITS-1:0]  parity_sent_o,
    // The set for the rate k / n, which translates the channel's messages.
    output reg  [SET_BITS-1:0]     channel_set_o,
    output reg  [FIELDS_BITS-1:0]  fields_o,

    // A column that is erased does not count towards n in the set for the check nodes. That set is
    // valid while choosing_o is low.
    input  wire                    erased_column_i,
    input  wire [LIFTING_BITS-1:0] lifting_i,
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
  localparam LENGTHS_SETTLED = 8, SETTLED = LENGTHS_SETTLED + RATE_BITS + 3;

  reg [15:0] asked_code_q, asked_k_q, asked_n_q;
  reg [CODE_BITS-1:0] code_q;
  // Bit c is set from c cycles after the word was taken.
  reg [SETTLED:0] age_q;
  reg idle_q;

  assign control_ready_o = idle_q;
  assign valid_o = age_q[SETTLED];

  always @(posedge clk_i) begin
    idle_q <= rst_ni && !age_q[0] && !(idle_q && control_valid_i);
    age_q <= !rst_ni || done_i ? 0 : {age_q[SETTLED-1:0], age_q[0] || idle_q && control_valid_i};
    if (idle_q) {asked_n_q, asked_k_q, asked_code_q} <= control_i;
  end

  wire [3*LENGTH_BITS+CHOICES*CHOICE_BITS+FIELDS_BITS-1:0] stored;

  ibfec_layered_codes u_codes (.clk_i(clk_i), .enable_i(1'b1), .address_i(code_q), .data_o(stored));

  wire [LENGTH_BITS-1:0] asked_k = asked_k_q[LENGTH_BITS-1:0], asked_n = asked_n_q[LENGTH_BITS-1:0];
  wire is_known =
      asked_code_q >> CODE_BITS == 0 && {1'b0, asked_code_q[CODE_BITS-1:0]} < CODES[CODE_BITS:0];
  reg [LENGTH_BITS-1:0] whole_k_q, punctured_q, whole_parity_q, k_q, message_q, longest_q, n_q;
  reg [CHOICES*CHOICE_BITS-1:0] choices_q;
  reg bad_fields_q, bad_k_q, bad_n_q;

  always @(posedge clk_i) begin
    code_q <= is_known ? asked_code_q[CODE_BITS-1:0] : 0;
    {whole_k_q, punctured_q, whole_parity_q, choices_q, fields_o} <= stored;
    k_q <= asked_k == 0 ? whole_k_q : asked_k;
    message_q <= k_q - punctured_q;
    longest_q <= message_q + whole_parity_q;
    n_q <= asked_n == 0 ? longest_q : asked_n;

    bad_fields_q <= !is_known || asked_k_q >> LENGTH_BITS != 0 || asked_n_q >> LENGTH_BITS != 0;
    bad_k_q <= k_q <= punctured_q || k_q > whole_k_q;
    bad_n_q <= n_q < k_q || n_q > longest_q;
    refused_o <= bad_fields_q || bad_k_q || bad_n_q;

    n_o <= refused_o ? 1 : n_q;
    k_o <= refused_o ? 1 : k_q;
    message_sent_o <= refused_o ? 1 : message_q;
    parity_sent_o <= refused_o ? 0 : n_q - message_q;
  end

  // This divides k by the number of received bits, one bit in each cycle. Bit c of divided_q is set
  // from c cycles after the division starts.
  reg [LENGTH_BITS-1:0] received_q;
  reg [LENGTH_BITS:0] remainder_q;
  reg [RATE_BITS-1:0] rate_q;
  reg [RATE_BITS+1:0] divided_q;
  reg has_no_parity_q;
  wire [LENGTH_BITS-1:0] lifting = {{(LENGTH_BITS - LIFTING_BITS) {1'b0}}, lifting_i};
  wire [LENGTH_BITS+1:0] difference = {1'b0, remainder_q} - {2'b00, received_q};
  wire fits = !difference[LENGTH_BITS+1];
  wire unused = difference[LENGTH_BITS];

  assign choosing_o = !divided_q[RATE_BITS+1];

  integer choice;
  always @(posedge clk_i) begin
    if (!age_q[LENGTHS_SETTLED]) received_q <= n_q;
    else if (erased_column_i) received_q <= received_q - lifting;
    divided_q <= !age_q[LENGTHS_SETTLED-1] || erased_column_i ? 0 : {divided_q[RATE_BITS:0], 1'b1};
    has_no_parity_q <= received_q <= k_q;
    remainder_q <= !divided_q[0] ? {1'b0, k_q} :
        {fits ? difference[LENGTH_BITS-1:0] : remainder_q[LENGTH_BITS-1:0], 1'b0};
    if (!divided_q[RATE_BITS]) rate_q <= {rate_q[RATE_BITS-2:0], fits};
    for (choice = 0; choice < CHOICES; choice = choice + 1) begin
      if (choice == 0 || has_no_parity_q ||
          rate_q >= choices_q[choice*CHOICE_BITS+SET_BITS+:RATE_BITS]) begin
        set_o <= choices_q[choice*CHOICE_BITS+:SET_BITS];
      end
    end
    if (!age_q[SETTLED-1]) channel_set_o <= set_o;
  end
endmodule

`default_nettype wire
