//! The design's name, which becomes a Verilog module's and a folder's.

use crate::support::{Error, Result};

/// Verilator mangles module names much longer than this.
const MAX_LENGTH: usize = 64;

/// The keywords of IEEE 1800-2017, which include Verilog's, and the names that simulators add.
/// Tools often read `.v` files as SystemVerilog.
const RESERVED: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell \
    chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force foreach \
    forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins \
    illegal_bins implements implies import incdir include initial inout input inside instance int \
    integer interconnect interface intersect join join_any join_none large let liblist library \
    local localparam logic longint macromodule mailbox matches medium modport module nand negedge \
    nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed \
    parameter pmos posedge primitive priority process program property protected pull0 pull1 \
    pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence \
    rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran \
    rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore \
    sequence shortint shortreal showcancelled signed small soft solve specify specparam static std \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table \
    tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 \
    triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use \
    uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with \
    within wone wor wreal xnor xor TOP";

pub(crate) fn check_name(name: &str) -> Result<()> {
    let nearest = nearest_valid(name);
    if nearest == name {
        return Ok(());
    }
    let message = if is_reserved(name) {
        format!("the name `{name}` is a Verilog keyword, or one of the core's ports")
    } else {
        format!(
            "the name must be a Verilog identifier: a letter or `_`, then letters, digits and `_`, \
             at most {MAX_LENGTH} in all"
        )
    };
    Err(Error::input(message).help(format!("try name = \"{nearest}\"")))
}

/// Checks the name of a core that also has the control port.
pub(crate) fn check_switched_name(name: &str) -> Result<()> {
    if matches!(name.strip_prefix("s_axis_ctrl_t"), Some("data" | "valid" | "ready")) {
        let message = format!("the name `{name}` is one of the core's ports");
        return Err(Error::input(message).help(format!("try name = \"fec_{name}\"")));
    }
    check_name(name)
}

fn is_reserved(name: &str) -> bool {
    let is_port = matches!(name, "aclk" | "aresetn")
        || ["s_axis_t", "m_axis_t"].iter().any(|stream| {
            matches!(
                name.strip_prefix(stream),
                Some("data" | "valid" | "ready" | "last" | "user" | "id")
            )
        });
    is_port || RESERVED.split(' ').any(|word| word == name)
}

pub(crate) fn nearest_valid(text: &str) -> String {
    let mut name = text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.is_empty() || is_reserved(&name) || name.starts_with(|c: char| c.is_ascii_digit()) {
        name.insert_str(0, "fec_");
    }
    name.truncate(MAX_LENGTH);
    name
}
