//! The fixed Verilog modules, and which of them a core needs.

macro_rules! modules {
    ($($name:literal),* $(,)?) => { [$(($name, include_str!(concat!("verilog/", $name, ".v")))),*] };
}

const LIBRARY: &[(&str, &str)] = &modules![
    "adder",
    "bp_agreement",
    "bp_blocks",
    "bp_folded",
    "bp_levels",
    "bp_priors",
    "channel_quantizer",
    "crc_check",
    "delay",
    "frame_slots",
    "gearbox",
    "iteration_control",
    "layered_answers",
    "layered_channel",
    "layered_control",
    "layered_decisions",
    "layered_folded",
    "layered_minima",
    "layered_units",
    "ldpc_banks",
    "ldpc_control",
    "ldpc_finish",
    "ldpc_folded",
    "ldpc_lift",
    "ldpc_merge",
    "ldpc_network",
    "ldpc_remove",
    "ldpc_seed",
    "ldpc_serial",
    "ldpc_serial_lut",
    "ldpc_whole",
    "lookup",
    "pair_lut",
    "pair_memory",
    "pair_order",
    "parity_decoder",
    "polar_node",
    "polar_step",
    "polar_transform",
    "ram",
    "rotator",
    "run_emitter",
    "sc_channel",
    "sc_emitter",
    "sc_leaves",
    "sc_messages",
    "sc_path",
    "sc_pipeline",
    "sc_sequencer",
    "sc_sums",
    "sc_units",
    "sc_window",
    "scl_costs",
    "scl_emitter",
    "scl_folded",
    "scl_leaves",
    "scl_metrics",
    "scl_output",
    "scl_pointers",
    "scl_schedule",
    "scl_selector",
    "scl_sorter",
    "scl_sums",
    "shift_quantizer",
    "shuffle",
    "signed_values",
    "signs",
    "size_quantizer",
    "stream_input",
    "stream_output",
    "threshold_quantizer",
    "translate",
    "transposer",
    "widen",
];

/// `top` and every module below it, by name, each after those that it instantiates.
pub(super) fn with_dependencies(
    top: String,
    generated: &[(&'static str, String)],
) -> Vec<(&'static str, String)> {
    let generated = generated.iter().map(|(name, text)| (*name, text.as_str()));
    let known: Vec<_> = generated.chain(LIBRARY.iter().copied()).collect();
    let mut modules = Vec::new();
    add("top", &top, &known, &mut modules);
    modules
}

fn add(
    name: &'static str,
    text: &str,
    known: &[(&'static str, &str)],
    modules: &mut Vec<(&'static str, String)>,
) {
    let instantiated =
        text.lines().filter_map(|line| line.trim_start().strip_prefix("ibfec_")?.split(' ').next());
    for child in instantiated {
        if modules.iter().all(|module| module.0 != child) {
            let &(child, text) =
                known.iter().find(|module| module.0 == child).expect("the module exists");
            add(child, text, known, modules);
        }
    }
    modules.push((name, text.to_owned()));
}
