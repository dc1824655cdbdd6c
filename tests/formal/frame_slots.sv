// ibfec_frame_slots is a queue of SLOTS frames. Each word gets the next address in its frame's slot,
// no complete frame is overwritten, and frames are read in the order in which they came.
`default_nettype none

module proof #(
    parameter INDEX_BITS = 4,
    parameter SLOTS = 2,
    parameter TAG_BITS = 1,
    parameter INVARIANTS = 1
) (
    input wire clk_i, rst_ni, valid_i, last_i, release_i,
    input wire [TAG_BITS-1:0] tag_i
);
  wire started, ready_o, write_o, write_slot_o, loaded_o, read_slot_o;
  wire [INDEX_BITS-1:0] write_index_o;
  wire [TAG_BITS-1:0] tag_o;

  ibfec_frame_slots #(.INDEX_BITS(INDEX_BITS), .SLOTS(SLOTS), .TAG_BITS(TAG_BITS)) dut (.*);
  // To the decoder, a complete frame is one beat.
  source_rules #(1 + TAG_BITS) rules (
      clk_i, rst_ni, loaded_o, release_i, {read_slot_o, tag_o}, started
  );

  always @* if (started && rst_ni && release_i) assume (loaded_o);

  wire push = valid_i && ready_o;

  // These count the complete frames since the reset, modulo 4, and the words of the next frame.
  reg [1:0] written, released;
  reg [INDEX_BITS-1:0] words;
  reg [TAG_BITS-1:0] oldest_tag, newest_tag;
  wire [1:0] held = written - released, left = held - release_i;

  always @(posedge clk_i) begin
    written <= rst_ni ? written + (push && last_i) : 0;
    released <= rst_ni ? released + release_i : 0;
    words <= !rst_ni || push && last_i ? 0 : words + push;
    if (push && last_i) newest_tag <= tag_i;
    if (left == 0) oldest_tag <= tag_i;
    else if (release_i) oldest_tag <= newest_tag;
  end

  always @* begin
    if (started) begin
      assert (held <= SLOTS);
      assert (ready_o == (held < SLOTS) && write_o == push);
      assert (write_slot_o == written % SLOTS && write_index_o == words);
      assert (loaded_o == (held > 0) && read_slot_o == released % SLOTS);
      if (loaded_o) assert (tag_o == oldest_tag);
      if (loaded_o && write_o) assert (write_slot_o != read_slot_o);
    end
  end

  // Induction also needs to know what the hidden registers hold.
  (* hierconn *) wire [1:0] \dut.full_q ;
  (* hierconn *) wire [TAG_BITS-1:0] \dut.tag0_q , \dut.tag1_q ;

  always @* begin
    if (INVARIANTS && started) begin
      assert (\dut.full_q [!read_slot_o] == (held == 2));
      if (held == 2) assert ((read_slot_o ? \dut.tag0_q : \dut.tag1_q ) == newest_tag);
    end
  end
endmodule
