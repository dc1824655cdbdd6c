//! A generated core in other people's tools and designs.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::designs::switched;
use crate::support::outside::{cases, drive};
use crate::support::{Desk, PROJECT};

const ODD_FOLDER: &str = "a $b [c] {d \"e\" `f` #g;";

/// A small core of each decoder and architecture.
fn cores() -> Vec<Desk> {
    let polar = |keys| Desk::polar(16, 7, &format!("quantization.bits=3 {keys}"));
    let ldpc = |keys| {
        let code = "code.family=ldpc code.construction=peg code.n=16 code.checks=8";
        Desk::with_design(&format!("{code} quantization.bits=3 decoder.iterations=4 {keys}"))
    };
    let layered = Desk::with_design(
        "code.family=ldpc code.file=h.qc decoder.algorithm=layered decoder.iterations=4 \
         quantization.bits=3 hardware.parallelism=2",
    );
    layered.write("h.qc", "4 2 4\n0 1 3 -1\n2 1 0 0");
    vec![
        polar("hardware.parallelism=2 code.crc=crc6"),
        polar("hardware.architecture=unrolled"),
        polar("hardware.parallelism=2 code.window=8 hardware.input_bytes=3"),
        polar("hardware.parallelism=2 decoder.algorithm=scl decoder.list_size=2 code.crc=crc6"),
        polar("hardware.parallelism=2 decoder.algorithm=bp"),
        polar("hardware.architecture=parallel decoder.algorithm=bp"),
        ldpc("hardware.parallelism=2"),
        ldpc("hardware.architecture=parallel"),
        layered,
    ]
}

fn switched_core() -> Desk {
    switched("5g-bg2-z2 5g-bg2-z3", "quantization.method=min-sum decoder.iterations=2")
}

fn in_odd_folder(keys: &str) -> Desk {
    let desk = Desk::polar(8, 4, &format!("quantization.bits=2 hardware.parallelism=1 {keys}"));
    desk.ok(&format!("ibfec generate link.toml --out '{ODD_FOLDER}'"));
    desk
}

#[test]
fn the_vivado_scripts_run_against_stubs() {
    let desk = in_odd_folder("hardware.part=XC7A100T-1CSG324C");
    let sources = desk.read(&format!("{ODD_FOLDER}/files.f")).lines().count();
    for (script, reader, ending) in [
        ("vivado", "read_verilog", "read_xdc synth_design opt_design place_design route_design"),
        ("package_ip", "add_files", "ipx::check_integrity ipx::save_core close_project"),
    ] {
        let stubs = format!("{PROJECT}/tests/outside/vivado_stubs.tcl");
        let calls = desk.ok(&format!("tclsh '{stubs}' '{ODD_FOLDER}/flow/{script}.tcl'"));
        assert_eq!(calls.lines().filter(|&call| call == reader).count(), sources);
        assert!(calls.lines().join(" ").contains(ending), "{calls}");
        let text = desk.read(&format!("{ODD_FOLDER}/flow/{script}.tcl"));
        assert!(text.contains("-part xc7a100tcsg324-1"), "{text}");
    }
}

#[test]
fn the_makefile_routes_and_holds_the_core_to_its_clock() {
    for part in ["hardware.target=ecp5 hardware.part=LFE5U-12F", "hardware.target=ice40"] {
        let desk = in_odd_folder(&format!("{part} hardware.clock_mhz=21"));
        let made = desk.run_in(ODD_FOLDER, "make -C flow").expect(0).stdout;
        assert!(made.contains("PASS at 21.00 MHz"), "{made}");
        if part.contains("ice40") {
            assert!(
                desk.run_in(ODD_FOLDER, "make -C flow synth").expect(0).stdout.contains("SB_LUT4")
            );
            desk.edit(&format!("{ODD_FOLDER}/constraints/clock.pcf"), "aclk 21", "aclk 900");
            desk.run_in(ODD_FOLDER, "make -C flow").expect(2).says("FAIL at 900");
        }
    }
}

#[test]
fn fusesoc_lints_simulates_and_synthesizes_a_core() {
    let desk = Desk::polar(8, 4, "quantization.bits=2 hardware.parallelism=1 header=mine");
    desk.ok("ibfec generate link.toml --out core");
    let run = |target| {
        desk.run_in(
            "core",
            &format!("fusesoc --cores-root flow run --target {target} ibfec:cores:link"),
        )
    };
    run("lint").expect(0);
    assert!(run("sim").expect(0).stdout.contains("PASS"));
    run("synth").expect(0);
    assert!(
        desk.read("core/build/ibfec_cores_link_1/synth/ibfec_cores_link_1.json").contains("FDRE")
    );
}

#[test]
fn cocotb_drives_each_decoder() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(30);
    for desk in cores() {
        desk.ok("ibfec generate link.toml --out core");
        let frames: Vec<Vec<i32>> =
            (0..8).map(|_| (0..16).map(|_| rng.random_range(-30..45)).collect()).collect();
        drive(&desk, &cases(&desk, &frames, ""), 0.3);
    }
}

#[test]
fn no_path_joins_an_input_to_an_output_without_a_register() {
    for desk in cores().into_iter().chain([switched_core()]) {
        desk.ok("ibfec generate link.toml --out core");
        let files = desk.read("core/files.f").lines().join(" ");
        // Single bits, so that a vector does not join what passes side by side in it.
        let script = "hierarchy -top link; proc; flatten; opt_clean; memory -nordff; simplemap; \
                      splitnets; opt_clean -purge; select -set reached i:* %co*:-$_DFF_P_; \
                      select -assert-min 100 @reached; select -assert-none @reached o:* %i";
        desk.run_in("core", &format!("yosys -q -f 'verilog -defer' -p '{script}' {files}"))
            .expect(0);
    }
}

#[test]
fn different_cores_live_in_one_design() {
    let (desk, mut instances, mut files) = (Desk::new(), String::new(), Vec::new());
    let mut modules: Vec<String> = Vec::new();
    for (index, source) in cores().into_iter().chain([switched_core()]).enumerate() {
        let (name, out) = (format!("core{index}"), desk.path(&format!("core{index}")));
        source.ok(&format!("ibfec generate link.toml --set name={name} --out '{}'", out.display()));
        files.push(format!("-c {name}.f {name}/testbench/*.v"));
        let list = desk.read(&format!("{name}/files.f"));
        desk.write(&format!("{name}.f"), &list.replace("rtl/", &format!("{name}/rtl/")));
        let own = list.lines().filter_map(|path| path.strip_prefix(&format!("rtl/{name}")));
        modules.extend(own.filter(|ending| ending.starts_with('_')).map(str::to_owned));
        // All testbenches must run to their ends, so none may end the simulation.
        let testbench = format!("{name}/testbench/{name}_tb.v");
        desk.edit(&testbench, "$finish_and_return(failed)", "disable clock");
        desk.edit(&testbench, "always #5", "initial begin : clock forever #5");
        desk.edit(&testbench, "aclk = !aclk;", "aclk = !aclk; end");
        instances += &format!("{name}_tb u_{name} ();\n");
    }
    // Otherwise the cores `link` and `link_polar` could both have a module `link_polar_node`.
    for (long, short) in modules.iter().cartesian_product(&modules) {
        assert!(long == short || !long.ends_with(short), "{long} ends as {short}");
    }
    desk.write("all.v", &format!("module all;\n{instances}endmodule\n"));
    desk.ok(&format!("sh -c 'iverilog -g2001 -s all -o all.vvp all.v {}'", files.join(" ")));
    assert_eq!(desk.ok("vvp all.vvp").matches("PASS").count(), files.len());
}
