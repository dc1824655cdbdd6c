//! A candidate's figures, which are measured, or else estimated from the nearest measurements.

use serde::Serialize;

use super::Choice;
use super::lab::Screen;
use crate::decoder::Effort;
use crate::design::Design;
use crate::flow::Resources;
use crate::quantize::NodeKind;
use crate::simulate::Counts;

pub(super) struct Candidate {
    pub choice: Choice,
    pub screen: Screen,
    /// The Eb/N0 that reaches the FER, or infinity. Like the figures below, it is `None` until
    /// measured.
    pub ebn0_db: Option<f64>,
    /// The counts of a second simulation, at the limit on Eb/N0.
    pub confirmation: Option<Counts>,
    pub area: Option<Resources>,
    pub cycles: Option<u64>,
    pub fmax_mhz: Option<f64>,
    /// The Eb/N0 of the neighbour that it was meant to improve on.
    pub rival_db: f64,
    pub has_neighbours: bool,
    /// Whether `ebn0_db` is from a second, longer simulation.
    pub is_rechecked: bool,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Figure {
    pub value: f64,
    pub measured: bool,
}

impl Figure {
    fn of(measured: Option<f64>, estimate: impl FnOnce() -> f64) -> Self {
        Self { value: measured.unwrap_or_else(estimate), measured: measured.is_some() }
    }
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Figures {
    pub ebn0_db: Figure,
    pub luts: Figure,
    pub cycles_per_frame: Figure,
    /// The throughput at `hardware.clock_mhz`, or at the routed clock if that is lower. It counts
    /// as measured if the cycles are.
    pub throughput_mbps: Figure,
}

impl Candidate {
    pub(super) fn new(choice: Choice, screen: Screen, rival_db: f64) -> Self {
        Self {
            choice,
            screen,
            ebn0_db: None,
            confirmation: None,
            area: None,
            cycles: None,
            fmax_mhz: None,
            rival_db,
            has_neighbours: false,
            is_rechecked: false,
        }
    }

    pub(super) fn figures(&self, all: &[Self], own: &Design) -> Figures {
        let ebn0_db = Figure::of(self.ebn0_db, || {
            let error = |other: &Self| Some(other.ebn0_db? - other.screen.threshold_db);
            self.screen.threshold_db + self.correction(all, error)
        });
        let luts = Figure::of(self.area.map(|area| area.luts as f64), || {
            let error =
                |other: &Self| Some(libm::log(other.area?.luts as f64 / other.rough_luts(own)));
            (self.rough_luts(own) * libm::exp(self.correction(all, error))).round()
        });
        let cycles_per_frame = Figure::of(self.cycles.map(|cycles| cycles as f64), || {
            let mut alike =
                all.iter().filter(|other| other.choice.platform == self.choice.platform);
            let ratio =
                alike.find_map(|other| Some(other.cycles? as f64 / other.screen.cycles as f64));
            (self.screen.cycles as f64 * ratio.unwrap_or(1.0)).round()
        });
        let clock_mhz = own.hardware.clock_mhz.min(self.fmax_mhz.unwrap_or(f64::INFINITY));
        let value = own.throughput_mbps(cycles_per_frame.value, clock_mhz);
        let throughput_mbps = Figure { value, ..cycles_per_frame };
        Figures { ebn0_db, luts, cycles_per_frame, throughput_mbps }
    }

    /// Returns the mean `error` of the others, in which the most similar count the most.
    fn correction(&self, all: &[Self], error: impl Fn(&Self) -> Option<f64>) -> f64 {
        let (mut sum, mut weights) = (0.0, 0.0);
        for other in all {
            if let Some(error) = error(other).filter(|error| error.is_finite()) {
                let weight = libm::exp(-distance(&self.choice, &other.choice));
                (sum, weights) = (sum + weight * error, weights + weight);
            }
        }
        if weights > 0.0 { sum / weights } else { 0.0 }
    }

    /// Estimates LUTs by the trend of 7-series cores. Once any is measured, only its ratios matter.
    fn rough_luts(&self, own: &Design) -> f64 {
        let (platform, widths) = (self.choice.platform, self.choice.widths());
        let bits = widths.bits as f64;
        let space = own.decoder.search_space();
        let tables = self.choice.nodes().map_or(1.0, |nodes| {
            if self.choice.is_wired {
                // Up to four bits, min-sum is a lookup of the same size.
                return libm::exp2((bits - 4.0).max(0.0));
            }
            let sums = 1.0 + 0.12 * (bits - 3.0) + 0.13 * (nodes.internal_bits as f64 - bits);
            let cost = |kind| match kind {
                NodeKind::Min => 0.0,
                NodeKind::Uniform => sums,
                NodeKind::Threshold if space.has_wired_thresholds => sums,
                NodeKind::Threshold => 1.4 * sums,
                NodeKind::Lut if platform.is_folded() => libm::exp2(1.3 * (bits - 2.6)),
                NodeKind::Lut => 0.7 + 0.3 * libm::exp2(2.0 * (bits - 4.0)),
            };
            cost(nodes.variable_node) + 0.5 * cost(nodes.check_node)
        });
        // Both terms are for each bit of a message: a path's control and memories, and its units.
        let paths = if let Effort::Paths(paths) = platform.effort { paths as f64 } else { 1.0 };
        let (control, datapath) =
            match if paths > 1.0 { space.path_luts } else { space.folded_luts } {
                [control, unit] if platform.is_folded() => {
                    (control, unit * platform.parallelism as f64)
                }
                _ => (0.0, space.unfolded_luts),
            };
        let quantizers = (self.screen.input_bytes as f64 + 8.0) * 2.5 * widths.channel_bits as f64;
        100.0 * self.screen.output_bytes as f64
            + quantizers
            + paths * bits * (control + datapath * tables)
    }
}

/// Returns how far apart two choices are, in steps of about one bit.
fn distance(a: &Choice, b: &Choice) -> f64 {
    let octaves = |a: usize, b: usize| libm::log2(a as f64 / b as f64).abs();
    let nodes = match (a.nodes(), b.nodes()) {
        (None, None) => 0.0,
        (Some(a), Some(b)) => {
            let kinds = [a.check_node != b.check_node, a.variable_node != b.variable_node];
            0.5 * a.internal_bits.abs_diff(b.internal_bits) as f64
                + 0.5 * f64::from(a.objective != b.objective)
                + 2.0 * kinds.map(f64::from).iter().sum::<f64>()
        }
        _ => 3.0,
    };
    nodes
        + 2.0 * f64::from(a.is_wired != b.is_wired)
        + 0.5 * f64::from(a.platform.interleave != b.platform.interleave)
        + 10.0 * (a.narrowing_db - b.narrowing_db).abs()
        + 1.5 * a.widths().bits.abs_diff(b.widths().bits) as f64
        + 0.5 * a.widths().channel_bits.abs_diff(b.widths().channel_bits) as f64
        + 0.5 * f64::from(a.design_ebn0_db != b.design_ebn0_db)
        + 6.0 * octaves(a.platform.effort.count(), b.platform.effort.count())
        + octaves(a.platform.parallelism, b.platform.parallelism)
}
