// Runs a frame's instructions, which ibfec_circulant_instructions describes. An instruction waits
// for its idle cycles, and then makes each word of its block column: in one step if it loads, and
// otherwise in one for each term.
`default_nettype none

module ibfec_circulant_sequencer #(
    parameter LANES = 8,
    parameter INSTRUCTIONS = 16,
    parameter INSTRUCTION_BITS = 4,
    // The widths of an instruction's fields, of a term's address, and of a word's index.
    parameter IDLE_BITS = 3,
    parameter TERMS_BITS = 3,
    parameter LIFTING_BITS = 5,
    parameter ADDRESS_BITS = 6,
    parameter INDEX_BITS = 2,
    parameter COUNT_BITS = 4
) (
    input  wire                        clk_i,
    // A reset starts a frame. The next four describe its code, and may change only during a reset.
    input  wire                        rst_ni,
    input  wire [INSTRUCTION_BITS-1:0] first_instruction_i,
    input  wire [ADDRESS_BITS-1:0]     first_term_i,
    input  wire [LIFTING_BITS-1:0]     lifting_i,
    input  wire [INDEX_BITS-1:0]       last_index_i,

    input  wire                        advance_i,
    output wire                        valid_o,
    // These are {loads, stores, sends, accumulates}.
    output wire [3:0]                  flags_o,
    output wire [ADDRESS_BITS-1:0]     term_o,
    output wire [INDEX_BITS-1:0]       index_o,
    output wire                        last_word_o,
    // The number of the word's bits that count.
    output wire [COUNT_BITS-1:0]       count_o
);
  localparam WIDTH = 5 + IDLE_BITS + TERMS_BITS + LIFTING_BITS;

  wire [INSTRUCTION_BITS-1:0] address;
  wire [WIDTH-1:0] stored;
  wire [3:0] flags;
  wire [IDLE_BITS-1:0] idle;
  wire [TERMS_BITS-1:0] last_term;
  wire [LIFTING_BITS-1:0] length;
  wire enable, fetched, is_last;

  reg [3:0] flags_q;
  reg [IDLE_BITS-1:0] idle_q;
  reg [TERMS_BITS-1:0] last_term_q, terms_left_q;
  reg [LIFTING_BITS-1:0] bits_left_q;
  reg [ADDRESS_BITS-1:0] first_term_q, term_q;
  reg [INDEX_BITS-1:0] index_q;
  reg running_q, waiting_q, ended_q, word_end_q, last_word_q;

  wire steps = running_q && !waiting_q;
  wire free = !running_q || !waiting_q && word_end_q && last_word_q;
  wire loads = flags_q[3];
  wire has_more = {1'b0, bits_left_q} > LANES[LIFTING_BITS:0];

  ibfec_circulant_instructions u_instructions (
      .clk_i(clk_i), .enable_i(enable), .address_i(address), .data_o(stored)
  );

  ibfec_rom_reader #(.WIDTH(WIDTH), .WORDS(INSTRUCTIONS)) u_reader (
      .clk_i(clk_i), .rst_ni(rst_ni), .first_i(first_instruction_i),
      .enable_o(enable), .address_o(address), .stored_i(stored),
      .data_o({is_last, flags, idle, last_term, length}), .valid_o(fetched),
      .ready_i(advance_i && free)
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      running_q <= 1'b0;
      ended_q <= 1'b0;
      flags_q <= 0;
      first_term_q <= first_term_i;
      term_q <= first_term_i;
    end else if (advance_i) begin
      if (free) begin
        running_q <= fetched && !ended_q;
        ended_q <= ended_q || fetched && is_last;
        flags_q <= flags;
      end
      if (steps && !loads) begin
        term_q <= word_end_q && !last_word_q ? first_term_q : term_q + 1'b1;
        if (free) first_term_q <= term_q + 1'b1;
      end
    end

    if (advance_i && free) begin
      idle_q <= idle;
      waiting_q <= idle != 0;
      last_term_q <= last_term;
      terms_left_q <= last_term;
      word_end_q <= last_term == 0;
      index_q <= 0;
      last_word_q <= last_index_i == 0;
      bits_left_q <= length == 0 ? lifting_i : length;
    end else if (advance_i && waiting_q) begin
      idle_q <= idle_q - 1'b1;
      waiting_q <= idle_q != 1;
    end else if (advance_i && word_end_q) begin
      terms_left_q <= last_term_q;
      word_end_q <= last_term_q == 0;
      index_q <= index_q + 1'b1;
      last_word_q <= index_q + 1'b1 == last_index_i;
      bits_left_q <= has_more ? bits_left_q - LANES[LIFTING_BITS-1:0] : 0;
    end else if (advance_i) begin
      terms_left_q <= terms_left_q - 1'b1;
      word_end_q <= terms_left_q == 1;
    end
  end

  wire [COUNT_BITS-1:0] count = has_more ? LANES[COUNT_BITS-1:0] : bits_left_q[COUNT_BITS-1:0];

  ibfec_stages #(.WIDTH(6 + ADDRESS_BITS + INDEX_BITS + COUNT_BITS)) u_step (
      .clk_i(clk_i), .enable_i(advance_i || !rst_ni), .clear_i(!rst_ni),
      .data_i({steps, flags_q, term_q, index_q, last_word_q, count}),
      .data_o({valid_o, flags_o, term_o, index_o, last_word_o, count_o})
  );
endmodule

`default_nettype wire
