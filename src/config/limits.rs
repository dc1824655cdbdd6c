//! Which cores can be built.

use itertools::Itertools;

use super::{Architecture, Hardware, Method, NodeKind, Shape, Size, Target};
use crate::error::Error;
use crate::text::word;

const MIN_LENGTH: usize = 4;
/// Of units, bytes in a beat, and an unrolled code's length. Verilator stops at longer loops.
pub(super) const MAX_LANES: usize = 1024;
/// Of a folded LDPC core. Each unit has a memory bank, and a prime number of them needs crossbars.
const MAX_LDPC_PARALLELISM: usize = 128;
const MAX_FOLDED_EDGES: usize = 1 << 20;
const MAX_PARALLEL_EDGES: usize = 1 << 15;
/// In all `lut` nodes together: more than the largest FPGAs hold.
const MAX_LUT_ENTRIES: usize = 1 << 24;
/// Of belief propagation. A folded core has a word of program for each cycle of an iteration.
const MAX_BP_STEPS: usize = 1 << 16;
/// Of a layered core, which has two words of program for each circulant of its units' size.
const MAX_LAYERED_STEPS: usize = 1 << 17;
pub(crate) const LIST_SIZES: [usize; 3] = [2, 4, 8];

/// The error comes with the key at fault.
type Verdict = Result<(), (&'static str, Error)>;

fn refuse(key: &'static str, message: impl Into<String>, help: impl Into<String>) -> Verdict {
    Err((key, Error::input(message).help(help)))
}

/// Those that a layered core can have, rising.
pub(crate) fn unit_counts(lifting: usize) -> impl Iterator<Item = usize> {
    (1..=lifting.min(MAX_LANES)).filter(move |&units| lifting.is_multiple_of(units))
}

impl Hardware {
    /// Whether a core can be built for a code of this size.
    pub(crate) fn check_limits(&self, size: Size, method: &Method) -> Verdict {
        if method.widths().is_none() {
            let message = "floating point is a model only: it has no hardware";
            return refuse("quantization.method", message, "choose method = \"ib\" or \"min-sum\"");
        }
        if size.n < MIN_LENGTH {
            let message = format!("a core needs a length of {MIN_LENGTH} or more");
            return refuse("code.n", message, format!("choose n = {MIN_LENGTH}"));
        }
        if !self.architecture.suits(size.iterates()) {
            let message = "this decoder has no such architecture";
            return refuse("hardware.architecture", message, "choose \"folded\"");
        }
        match size.shape {
            Shape::Polar { window, list_size, leaf_length } => {
                self.check_polar(size.n, window.is_some(), list_size)?;
                let units = self.parallelism.min(size.most_units());
                if leaf_length > units {
                    let message = format!("a leaf has to fit the {units} units of a path");
                    return refuse("decoder.leaf_length", message, format!("choose {units}"));
                }
            }
            Shape::Bp { per_block_bits } => self.check_bp(size, per_block_bits)?,
            Shape::Flooding { edges, .. } => self.check_flooding(size.n, edges)?,
            Shape::Layered { edges, lifting } => self.check_layered(edges, lifting)?,
        }
        self.check_tables(size, method)?;
        self.check_ports_and_part()
    }

    fn is_folded(&self) -> bool {
        self.architecture == Architecture::Folded
    }

    fn check_polar(&self, n: usize, is_windowed: bool, list_size: Option<usize>) -> Verdict {
        if !self.is_folded() && (is_windowed || list_size.is_some()) {
            let message = "lists and sliding windows have a folded core only";
            return refuse("hardware.architecture", message, "choose \"folded\"");
        }
        if !self.is_folded() && n > MAX_LANES {
            let message = format!("an unrolled core is limited to n = {MAX_LANES}");
            let help = "choose architecture = \"folded\", or a shorter code";
            return refuse("hardware.architecture", message, help);
        }
        if is_windowed && list_size.is_some() {
            let message = "a list decoder for a sliding-window code is a model only";
            return refuse("code.window", message, "choose algorithm = \"sc\", or remove `window`");
        }
        if let Some(size) = list_size.filter(|size| !LIST_SIZES.contains(size)) {
            let nearest = LIST_SIZES.into_iter().rev().min_by_key(|offered| offered.abs_diff(size));
            let other = if size == 1 { ", or algorithm = \"sc\"" } else { "" };
            let help = format!("choose list_size = {}{other}", nearest.unwrap_or_default());
            return refuse("decoder.list_size", "a core has a list of 2, 4 or 8", help);
        }
        let most = n.min(MAX_LANES / list_size.unwrap_or(1));
        let nearest = 1 << self.parallelism.clamp(1, most).ilog2();
        if self.is_folded() && self.parallelism != nearest {
            let message = format!("`parallelism` must be a power of two, from 1 to {most}");
            return refuse("hardware.parallelism", message, format!("choose {nearest}"));
        }
        Ok(())
    }

    fn check_bp(&self, size: Size, per_block_bits: Option<u64>) -> Verdict {
        let n = size.n;
        if let Some(bits) = per_block_bits {
            let size = match bits as f64 {
                bits @ 1e9.. => format!("{:.2} Gbit", bits / 1e9),
                bits @ 1e6.. => format!("{:.1} Mbit", bits / 1e6),
                bits => format!("{:.1} kbit", bits / 1e3),
            };
            let message = format!("per-block tables are a model only: these would take {size}");
            let help = "choose tables = \"shared\", whose few hundred bits fit any FPGA";
            return refuse("quantization.tables", message, help);
        }
        if !self.is_folded() {
            if n <= MAX_LANES {
                return Ok(());
            }
            let message = format!("a parallel core is limited to n = {MAX_LANES}");
            let help = "choose architecture = \"folded\", or a shorter code";
            return refuse("hardware.architecture", message, help);
        }
        let fewest = (n * n.ilog2() as usize).div_ceil(MAX_BP_STEPS).next_power_of_two();
        let most = n.min(MAX_LANES / 2);
        let nearest = 1 << self.parallelism.clamp(fewest, most).ilog2();
        if self.parallelism != nearest {
            let message = format!("`parallelism` must be a power of two, from {fewest} to {most}");
            return refuse("hardware.parallelism", message, format!("choose {nearest}"));
        }
        Ok(())
    }

    fn check_flooding(&self, n: usize, edges: usize) -> Verdict {
        let most_edges = if self.is_folded() { MAX_FOLDED_EDGES } else { MAX_PARALLEL_EDGES };
        if edges > most_edges {
            let message = format!("this architecture is limited to matrices of {most_edges} ones");
            let help = if self.is_folded() { "choose a shorter code" } else { "choose \"folded\"" };
            return refuse("hardware.architecture", message, help);
        }
        let most = n.min(MAX_LDPC_PARALLELISM);
        if self.is_folded() && !(1..=most).contains(&self.parallelism) {
            let message = format!("`parallelism` must be from 1 to {most}");
            return refuse("hardware.parallelism", message, format!("choose {most}"));
        }
        Ok(())
    }

    fn check_layered(&self, edges: usize, lifting: usize) -> Verdict {
        if lifting == 1 {
            let message =
                "a layered core needs a quasi-cyclic matrix, and this one has no such blocks";
            let help = "choose algorithm = \"flooding\", whose cores take any matrix";
            return refuse("decoder.algorithm", message, help);
        }
        if !self.is_folded() {
            let message = "a layered decoder has a folded core only";
            return refuse("hardware.architecture", message, "choose \"folded\"");
        }
        let fitting = unit_counts(lifting).filter(|units| edges / units <= MAX_LAYERED_STEPS);
        let fitting = fitting.collect_vec();
        if fitting.contains(&self.parallelism) {
            return Ok(());
        }
        let message = if !lifting.is_multiple_of(self.parallelism) {
            format!("`parallelism` must divide the lifting size, which is {lifting}")
        } else if self.parallelism > MAX_LANES {
            format!("a core is limited to {MAX_LANES} units")
        } else {
            format!("a layered core is limited to {MAX_LAYERED_STEPS} ones for each unit")
        };
        let help = match fitting[..] {
            [] => "choose a shorter code".to_owned(),
            _ => format!("choose one of {}", fitting.iter().join(", ")),
        };
        refuse("hardware.parallelism", message, help)
    }

    fn check_tables(&self, Size { n, shape, .. }: Size, method: &Method) -> Verdict {
        let Method::Ib { widths, nodes } = method else { return Ok(()) };
        // Estimates: of what pruning leaves of a polar tree, and of the trees in LDPC nodes.
        let tables = match shape {
            Shape::Polar { list_size: Some(size), .. } => n / 2 + size * self.parallelism,
            // Their units take one bit more.
            Shape::Polar { window: Some(_), .. } => n + 4 * self.parallelism,
            Shape::Polar { .. } if self.is_folded() => n / 4 + self.parallelism,
            Shape::Polar { .. } => n * n.ilog2() as usize / 2,
            Shape::Bp { .. } => 4 * self.parallelism.min(n / 2),
            Shape::Flooding { degrees, .. } if self.is_folded() => 8 * degrees * self.parallelism,
            Shape::Flooding { edges, .. } => 8 * edges,
            Shape::Layered { .. } => 0,
        };
        let fitting = (MAX_LUT_ENTRIES / tables.max(1)).max(1).ilog2() as usize / 2;
        let bits = widths.bits.max(widths.channel_bits);
        if [nodes.check_node, nodes.variable_node].contains(&NodeKind::Lut) && bits > fitting {
            let message =
                format!("{bits}-bit `lut` nodes would hold over {MAX_LUT_ENTRIES} entries");
            let narrower =
                if fitting >= 2 { format!("{fitting} bits, or ") } else { String::new() };
            let help = format!("choose {narrower}`min` and `uniform` nodes");
            return refuse("quantization.bits", message, help);
        }
        Ok(())
    }

    fn check_ports_and_part(&self) -> Verdict {
        for (key, bytes) in [
            ("hardware.input_bytes", self.input_bytes),
            ("hardware.output_bytes", self.output_bytes),
        ] {
            if !(1..=MAX_LANES).contains(&bytes) {
                let message = format!("a beat is limited to {MAX_LANES} bytes");
                return refuse(key, message, format!("choose 1 to {MAX_LANES}"));
            }
        }
        let (target, part) = (self.target, &self.part);
        if !target.has_part(part) {
            let message = format!("`{part:.40}` is no known part of the target `{}`", word(target));
            let all = [Target::Xc7, Target::Xcup, Target::Ecp5, Target::Ice40];
            let help = match all.into_iter().find(|other| other.has_part(part)) {
                Some(other) => format!("choose target = \"{}\"", word(other)),
                None => format!(
                    "write it like \"{}\". The known devices are:{}",
                    target.default_part(),
                    target.known_parts()
                ),
            };
            return refuse("hardware.part", message, help);
        }
        Ok(())
    }
}
