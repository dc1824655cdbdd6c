//! Mapped netlists, from the oldest Yosys that we support and from a current one.

use crate::support::cores::NO_ENABLED_CHAIN;
use crate::support::designs::{standard, tiny};
use crate::support::netlists::{ROUTE, assert_memories_become_ram, assert_netlist_matches};
use crate::support::{Desk, number};

#[test]
fn memories_become_ram_where_there_is_block_ram_only() {
    assert_memories_become_ram(&["ice40"]);
}

#[test]
fn mapped_netlists_equal_the_model() {
    // Long enough for block RAM, as memory and as ROM.
    let keys = "code.construction=ga hardware.parallelism=2 quantization.bits=3 quantization.internal_bits=4";
    let desk = Desk::polar(1024, 512, keys);
    // The long tests have UltraScale+ too.
    for target in ["xc7", "ecp5", "ice40"] {
        assert_netlist_matches(&desk, target, "--frames 16");
    }
}

/// These posteriors are wider than 36 bits, and have few words.
#[test]
fn a_shallow_block_ram_keeps_its_wide_words() {
    let keys = "code.parity_rows=4 quantization.method=min-sum hardware.block_ram=true";
    assert_netlist_matches(&standard("5g-bg2-z8", keys), "xc7", "--frames 16");
}

#[test]
fn a_netlist_shows_what_only_synthesis_gets_wrong() {
    let desk = tiny();
    desk.ok("ibfec generate link.toml --out core");
    let right = ".status_i({14'd0, packed_tag[8], 1'b1}),";
    let differing = format!("\n`ifdef SYNTHESIS\n.status_i(16'd0),\n`else\n{right}\n`endif\n");
    desk.edit("core/rtl/link.v", right, &differing);
    let cosim = "ibfec cosim core/design.json --rtl core --frames 8 --simulator icarus";
    desk.ok(cosim);
    desk.run(&format!("{cosim} --netlist")).expect(1).says("m_axis_tuser[0]").says("--netlist");
}

/// A shift register that ignored a stall once gave this core a wrong bit, in frame 835.
#[test]
fn a_netlist_keeps_its_pipeline_through_stalls() {
    let desk = Desk::polar(64, 23, "code.construction=ga hardware.parallelism=4");
    assert_netlist_matches(&desk, "xc7", "");
}

#[test]
fn the_check_for_enabled_chains_can_fail() {
    let desk = Desk::new();
    for (length, status) in [(2, 0), (3, 1)] {
        let row = format!("reg [{length}:1] r; always @(posedge c) if (e) r <= {{r, d}};");
        let ports = "input c, e, d, output q";
        desk.write("m.v", &format!("module m({ports}); {row} assign q = r[{length}]; endmodule"));
        desk.run(&format!("yosys -q -p 'hierarchy -top m; proc; {NO_ENABLED_CHAIN}' m.v"))
            .expect(status);
    }
}

#[test]
fn a_current_yosys_maps_and_routes_a_core() {
    let desk = tiny().with_current_yosys();
    for target in ["ecp5", "ice40"] {
        let options = format!("--set hardware.target={target} --set hardware.clock_mhz=10");
        let part = if target == "ecp5" { "--set hardware.part=LFE5U-12F" } else { "" };
        let routed = desk.json(&format!("{ROUTE} {options} {part}"));
        assert!(number(&routed["fmax_mhz"]) > 10.0 && number(&routed["luts"]) > 100.0, "{routed}");
    }
    for target in ["ecp5", "xc7"] {
        assert_netlist_matches(&desk, target, "--frames 48");
    }
    assert!(desk.json("ibfec synth link.toml")["modules"].to_string().contains("stream_input"));
}

/// This core's program and tables fill only part of their block RAMs.
#[test]
fn a_current_yosys_keeps_every_bit_of_an_ice40_rom() {
    let keys = "code.construction=ga hardware.parallelism=1 quantization.bits=3 quantization.internal_bits=4";
    let desk = Desk::polar(128, 61, keys).with_current_yosys();
    assert_netlist_matches(&desk, "ice40", "--frames 16");
}
