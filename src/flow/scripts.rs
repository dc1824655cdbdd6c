//! The files of a core's `constraints/` and `flow/`.

use itertools::Itertools;
use serde_json::json;

use crate::code::FrameFormat;
use crate::design::Design;
use crate::hdl::{Core, End, Target};
use crate::support::{File, render, word};

impl Target {
    /// Returns the lines of a Yosys script that map `top` to this target, as one flat module.
    pub(super) fn synthesis(self, top: &str) -> String {
        let amd = |family| {
            format!("synth_xilinx -family {family} -flatten -noiopad -noclkbuf -top {top}")
        };
        match self {
            Self::Xc7 => amd("xc7"),
            Self::Xcup => amd("xcup"),
            Self::Ecp5 => format!(
                "# With its default of 8 cuts for each gate, the ABC of Yosys 0.23 aborts on some cores.\n\
                 scratchpad -set abc9.if.C 16\n\
                 synth_ecp5 -abc9 -top {top}"
            ),
            // An older `setundef` ignores its selection, so `opt_expr` makes use of the don't-cares
            // first.
            Self::Ice40 => format!(
                "synth_ice40 -top {top} -run :map_ram\n\
                 # Yosys 0.71 loses bits of a ROM unless the unused bits of its block RAMs are defined.\n\
                 memory_libmap -lib +/ice40/brams.txt\n\
                 opt_expr -mux_undef\n\
                 setundef -zero -params t:$__ICE40_RAM4K_\n\
                 synth_ice40 -run map_ram:"
            ),
        }
    }
}

/// Returns the lines of a Yosys script that read `sources`.
pub(super) fn reading(sources: &[File]) -> String {
    sources.iter().map(|file| format!("read_verilog -defer {}", file.path)).join("\n")
}

/// Returns the design's part if its maker is that of `other`, and else the default part of `other`.
fn part_for(design: &Design, other: Target) -> (Target, &str) {
    let hardware = &design.hardware;
    match hardware.target.is_lattice() == other.is_lattice() {
        true => (hardware.target, &hardware.part),
        false => (other, other.default_part()),
    }
}

/// Returns nextpnr's options, except for the names of its input and outputs.
pub(super) fn nextpnr_options(design: &Design) -> String {
    let (target, part) = part_for(design, Target::Ecp5);
    let device = target.nextpnr_options(part).expect("the part has been checked");
    let kind = constraint_kind(target);
    format!("{device} --{kind} constraints/clock.{kind} --{kind}-allow-unconstrained")
}

fn constraint_kind(lattice: Target) -> &'static str {
    if lattice == Target::Ice40 { "pcf" } else { "lpf" }
}

pub(crate) fn files(design: &Design, core: &Core) -> Vec<File> {
    let (hardware, FrameFormat { n, k }) = (&design.hardware, design.frame_format());
    let (lattice, lattice_part) = part_for(design, Target::Ecp5);
    let (amd, amd_part) = part_for(design, Target::Xc7);
    let [input_bytes, output_bytes] = hardware.beat_bytes(core.end);
    let codes = design.codes().map_or(format!("a ({n},{k}) code"), |_| "a list of codes".into());
    let kind = if core.end == End::Decoder { "A decoder" } else { "An encoder" };
    let values = json!({
        "name": core.name,
        "sources": core.files.iter().map(|file| &file.path).collect_vec(),
        "reading": reading(&core.files),
        "target": word(hardware.target),
        "synthesis": hardware.target.synthesis(&core.name),
        "is_lattice": hardware.target.is_lattice(),
        "lattice": word(lattice),
        "lattice_part": lattice_part,
        "lattice_synthesis": lattice.synthesis(&core.name),
        "constraint_kind": constraint_kind(lattice),
        "nextpnr_options": nextpnr_options(design),
        "vivado_part": amd.vivado_part(amd_part),
        "clock_mhz": hardware.clock_mhz.to_string(),
        "period_ns": format!("{:.3}", 1000.0 / hardware.clock_mhz),
        "in_bits": 8 * input_bytes,
        "out_bits": 8 * output_bytes,
        "is_switched": design.codes().is_some(),
        "subject": format!("{kind} for {codes}"),
    });
    let script = |(path, template)| {
        File::with_header(core.identity(), path, "#", &render(template, &values))
    };
    let scripts = [
        ("constraints/clock.xdc", include_str!("../../constraints/clock.xdc.j2")),
        match lattice {
            Target::Ice40 => {
                ("constraints/clock.pcf", include_str!("../../constraints/clock.pcf.j2"))
            }
            _ => ("constraints/clock.lpf", include_str!("../../constraints/clock.lpf.j2")),
        },
        ("flow/yosys.ys", include_str!("templates/yosys.ys.j2")),
        ("flow/wrapped.ys", include_str!("templates/wrapped.ys.j2")),
        ("flow/Makefile", include_str!("templates/Makefile.j2")),
        ("flow/vivado.tcl", include_str!("templates/vivado.tcl.j2")),
        ("flow/package_ip.tcl", include_str!("templates/package_ip.tcl.j2")),
    ];
    let core_path = format!("flow/{}.core", core.name);
    let mut fusesoc = script((&core_path, include_str!("templates/fusesoc.core.j2")));
    // FuseSoC knows its files by their first line.
    fusesoc.text.insert_str(0, "CAPI=2:\n");
    let wrapper = render(include_str!("templates/wrapper.v.j2"), &values);
    let others = [fusesoc, File::verilog(core.identity(), "flow", "wrapper", &wrapper)];
    scripts.into_iter().map(script).chain(others).collect()
}
