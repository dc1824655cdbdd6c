//! Which designs the search starts from, and which lie next to a given one.

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::choice::Platform;
use super::{Choice, Lab};
use crate::code::Code;
use crate::decoder::shared::polar::{DEFAULT_NARROWING_DB, LIST_SIZES, can_narrow, wired_nodes};
use crate::decoder::{Effort, unit_counts};
use crate::design::Design;
use crate::hdl::Architecture;
use crate::quantize::{Method, NodeKind, NodeSettings, Objective, Widths};
use crate::support::Result;

/// Iterations run up to twice the design's, or up to this.
const USUAL_ITERATIONS: usize = 20;
/// More units have to buy this many times the iterations.
const ITERATIONS_STEP: f64 = 1.3;
/// The share of a frame's cycles that its input beats, and its output beats, may take at hardly any
/// cost in throughput. The output gets less, since bits leave in bursts.
const PORT_SHARES: [f64; 2] = [0.75, 0.25];
const DESIGN_SNR_STEP_DB: f64 = 0.3;
/// What narrower nodes may cost an unrolled core. The search starts from the second.
const NARROWINGS_DB: [f64; 4] = [0.0, DEFAULT_NARROWING_DB, 0.05, 0.1];

/// Returns, for each effort worth having, the smallest core that takes at most `most_cycles` for a
/// frame. If there is none, it returns the fastest.
pub(super) fn platforms(lab: &Lab, most_cycles: f64) -> Result<Vec<Platform>> {
    let efforts = match Platform::of(&lab.own).effort {
        Effort::Paths(_) => [1].into_iter().chain(LIST_SIZES).map(Effort::Paths).collect(),
        Effort::Iterations(own) => vec![Effort::Iterations((2 * own).clamp(USUAL_ITERATIONS, 255))],
    };
    let climb = |&effort: &Effort| climb(lab, effort, most_cycles);
    let climbs: Vec<Climb> = efforts.par_iter().map(climb).collect();
    let found = climbs.iter().flat_map(|climb| climb.found.iter().copied()).collect_vec();
    if !found.is_empty() {
        return Ok(found);
    }
    let own_effort = |fastest| Platform { effort: Platform::of(&lab.own).effort, ..fastest };
    match climbs.into_iter().next().expect("there is an effort").fastest? {
        fastest @ Platform { effort: Effort::Paths(_), .. } => Ok(vec![fastest]),
        fastest => Ok(vec![own_effort(fastest)]),
    }
}

struct Climb {
    found: Vec<Platform>,
    /// The fastest core, or the reason why there is no core at all.
    fastest: Result<Platform>,
}

/// Adds units until `effort` fits. Smaller cores are kept too, if fewer iterations fit them.
fn climb(lab: &Lab, effort: Effort, most_cycles: f64) -> Climb {
    let (mut found, mut tried): (Vec<Platform>, _) = (Vec::new(), Vec::new());
    for platform in cores(lab, effort) {
        let probed = cycles(lab, platform);
        let Ok(&full) = probed.as_ref() else {
            tried.push(probed.map(|cycles| (cycles, platform)));
            continue;
        };
        tried.push(Ok((full, platform)));
        if full <= most_cycles {
            found.push(with_narrow_ports(lab, platform, full));
            break;
        }
        let Effort::Iterations(most) = effort else { continue };
        let last = found.last().map_or(1, |last| last.effort.count());
        let fewest = (last as f64 * ITERATIONS_STEP).ceil() as usize;
        let fitting =
            (fewest..=(most as f64 * most_cycles / full) as usize).rev().find_map(|count| {
                let platform = Platform { effort: Effort::Iterations(count), ..platform };
                let cycles = cycles(lab, platform).ok().filter(|&cycles| cycles <= most_cycles)?;
                Some(with_narrow_ports(lab, platform, cycles))
            });
        found.extend(fitting);
    }
    let (built, refusals): (Vec<_>, Vec<_>) = tried.into_iter().partition_result();
    let fastest = built.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|fastest| fastest.1);
    Climb {
        found,
        fastest: fastest.ok_or_else(|| refusals.into_iter().next().expect("cores were tried")),
    }
}

/// Lists the cores by rising size. Not all of them can be built.
fn cores(lab: &Lab, effort: Effort) -> Vec<Platform> {
    let space = lab.own.decoder.search_space();
    let whole = match effort {
        Effort::Paths(_) => Architecture::Unrolled,
        Effort::Iterations(_) => Architecture::Parallel,
    };
    // Unless the user has chosen, a second frame comes before more units, since it costs fewer LUTs.
    let can_interleave = matches!(effort, Effort::Paths(_)) || space.can_interleave;
    let takes_turns = can_interleave && !lab.has_interleave_key;
    let turns = if takes_turns { &[Some(false), Some(true)][..] } else { &[None] };
    let folded = iproduct!(space.unit_counts, turns)
        .map(|(units, &turns)| (Architecture::Folded, units, turns));
    let bytes = [None; 2];
    let platform = |(architecture, parallelism, interleave)| Platform {
        effort,
        architecture,
        parallelism,
        interleave,
        bytes,
    };
    folded.chain([(whole, lab.own.frame_format().n, None)]).map(platform).collect()
}

/// Returns a platform's cycles with min-sum. Other arithmetic takes as many, except that a polar
/// tree with a table for each node has fewer leaves, and takes more.
fn cycles(lab: &Lab, platform: Platform) -> Result<f64> {
    let mut probe = platform.with(min_sum(4, 4));
    let takes_an_snr = lab.own.max_iterations().is_some() && lab.own.codes().is_none();
    probe.design_ebn0_db = takes_an_snr.then_some(lab.own.design_ebn0_db);
    Ok(lab.screen(&probe)?.cycles as f64)
}

/// Narrows the ports, since each byte of a beat needs a channel quantizer or widens a gearbox.
fn with_narrow_ports(lab: &Lab, platform: Platform, cycles: f64) -> Platform {
    let frame_bytes = [lab.own.frame_format().n, lab.own.frame_format().k.div_ceil(8)];
    let narrowest = |port: usize| {
        let suffices =
            |&bytes: &usize| frame_bytes[port] as f64 / bytes as f64 <= PORT_SHARES[port] * cycles;
        let is_free = platform.is_folded() && !lab.has_beat_keys[port];
        unit_counts(platform.parallelism).find(suffices).filter(|_| is_free)
    };
    Platform { bytes: [0, 1].map(narrowest), ..platform }
}

/// Returns `choice` with the next larger number of units, if there is one.
pub(super) fn faster(lab: &Lab, choice: &Choice) -> Option<Choice> {
    let Platform { effort, parallelism, interleave, .. } = choice.platform;
    let is_next = |next: &Platform| {
        next.is_folded() && next.parallelism > parallelism && next.interleave == interleave
    };
    let next = cores(lab, effort).into_iter().find(is_next)?;
    Some(Choice { platform: with_narrow_ports(lab, next, cycles(lab, next).ok()?), ..*choice })
}

fn min_sum(bits: usize, channel_bits: usize) -> Method {
    Method::MinSum { widths: Widths { bits, channel_bits } }
}

/// Lists the objectives that suit the code, with the default first.
fn objectives(own: &Design) -> &'static [Objective] {
    let all = &[Objective::FrameErrors, Objective::Information, Objective::Bhattacharyya];
    if let Code::Ldpc(_) = own.code() { &all[1..] } else { all }
}

/// Returns a coarse grid. Wider messages, and the finer settings, are reached as neighbours.
pub(super) fn grid(own: &Design, platform: Platform) -> Vec<Choice> {
    use NodeKind::{Lut, Min, Threshold, Uniform};
    let widths = [(2, 2), (3, 3), (4, 3), (4, 4), (5, 4), (5, 5), (6, 4), (6, 5), (6, 6)];
    let min_sums = widths.map(|(bits, channel_bits)| min_sum(bits, channel_bits));
    let kinds = [(Min, Uniform), (Min, Threshold), (Min, Lut), (Lut, Lut)];
    let has_shared_tables = own.decoder.search_space().has_shared_tables;
    let tables = iproduct!(2..=5, kinds).filter_map(|(bits, (check_node, variable_node))| {
        // A table that changes at run time is a multiplexer in every unit, which soon outgrows an
        // adder.
        let most_bits = match (check_node, variable_node) {
            (Lut, _) if !has_shared_tables => 0,
            (_, Lut) if !has_shared_tables && platform.is_folded() => 3,
            (_, Lut) if !has_shared_tables => 4,
            _ => 5,
        };
        let (internal_bits, objective) = (bits + 1, objectives(own)[0]);
        let nodes = NodeSettings { check_node, variable_node, internal_bits, objective };
        (bits <= most_bits)
            .then_some(Method::Ib { widths: Widths { bits, channel_bits: bits }, nodes })
    });
    let choices = min_sums.into_iter().chain(tables).map(|method| platform.with(method));
    let has_tree = platform.is_folded() && matches!(platform.effort, Effort::Paths(_));
    let wired = (2..=5).filter(|_| has_tree).map(|bits| {
        let widths = Widths { bits, channel_bits: bits };
        Choice {
            is_wired: true,
            ..platform.with(Method::Ib { widths, nodes: wired_nodes(widths) })
        }
    });
    choices.map(|choice| narrowed(&choice, 1).unwrap_or(choice)).chain(wired).collect()
}

/// Moves `choice` by `steps` along `NARROWINGS_DB`, if its nodes can be narrowed.
fn narrowed(choice: &Choice, steps: isize) -> Option<Choice> {
    let at = NARROWINGS_DB.iter().position(|&db| db == choice.narrowing_db)?;
    let narrowing_db = *NARROWINGS_DB.get(at.checked_add_signed(steps)?)?;
    let is_unrolled = choice.platform.architecture == Architecture::Unrolled;
    (is_unrolled && can_narrow(choice.method)).then_some(Choice { narrowing_db, ..*choice })
}

/// Changes the widths of a message, of the channel's message, and of a translated value.
fn resized(choice: &Choice, [bits, channel, internal]: [isize; 3]) -> Option<Choice> {
    let widths = Widths {
        bits: choice.widths().bits.checked_add_signed(bits)?,
        channel_bits: choice.widths().channel_bits.checked_add_signed(channel)?,
    };
    let method = match choice.nodes() {
        None => Method::MinSum { widths },
        Some(nodes) => {
            let internal_bits = nodes.internal_bits.checked_add_signed(internal)?;
            Method::Ib { widths, nodes: NodeSettings { internal_bits, ..nodes } }
        }
    };
    Some(Choice { method, ..*choice })
}

/// Lists neighbours that may need less SNR. `designed_db` is the design SNR of `choice`.
pub(super) fn richer(own: &Design, choice: &Choice, designed_db: f64) -> Vec<Choice> {
    let wider = [[0, 0, 1], [0, 1, 0], [1, 0, 1]].into_iter().filter_map(|by| resized(choice, by));
    let steps = [-DESIGN_SNR_STEP_DB, DESIGN_SNR_STEP_DB].into_iter();
    let snrs = steps.filter(|_| own.codes().is_none()).map(|step| Choice {
        design_ebn0_db: Some((100.0 * (designed_db + step)).round() / 100.0),
        ..*choice
    });
    let other_nodes = choice.nodes().into_iter().filter(|_| !choice.is_wired).flat_map(|nodes| {
        let aims =
            objectives(own).iter().map(move |&objective| NodeSettings { objective, ..nodes });
        let is_wide = own.decoder.search_space().has_wide_checks;
        let check_node = if is_wide { NodeKind::Uniform } else { NodeKind::Lut };
        aims.chain([NodeSettings { check_node, ..nodes }])
    });
    let widths = choice.widths();
    let other_nodes =
        other_nodes.map(|nodes| Choice { method: Method::Ib { widths, nodes }, ..*choice });
    wider.chain(snrs).chain(other_nodes).chain(narrowed(choice, -1)).collect()
}

/// Lists neighbours that may take fewer LUTs.
pub(super) fn leaner(lab: &Lab, choice: &Choice) -> Vec<Choice> {
    let narrower = [[0, 0, -1], [0, -1, 0], [-1, 0, -1], [-1, 0, 0]];
    let mut choices = narrower.into_iter().filter_map(|by| resized(choice, by)).collect_vec();
    choices.extend(narrowed(choice, 1));
    if lab.own.decoder.search_space().has_tables_by_iteration && choice.has_tables() {
        let count = (choice.platform.effort.count() as f64 / ITERATIONS_STEP) as usize;
        let platform = Platform { effort: Effort::Iterations(count), ..choice.platform };
        choices.push(Choice { platform, ..*choice });
    }
    // Yosys may map a wider input, with its shorter gearbox, to a few percent fewer LUTs.
    if let Platform { bytes: [Some(input), output], parallelism, .. } = choice.platform {
        let wider = unit_counts(parallelism).find(|&bytes| bytes > input);
        choices.extend(wider.map(|input| Choice {
            platform: Platform { bytes: [Some(input), output], ..choice.platform },
            ..*choice
        }));
    }
    // With the fewest units, the longer program may cost more than they save.
    choices.extend((choice.platform.parallelism == 1).then(|| faster(lab, choice)).flatten());
    choices
}
