//! One point of the search: the keys that it varies.

use crate::decoder::Effort;
use crate::design::Design;
use crate::hdl::Architecture;
use crate::quantize::{Method, NodeSettings, Widths};
use crate::support::word;

pub(super) const BEAT_KEYS: [&str; 2] = ["hardware.input_bytes", "hardware.output_bytes"];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Choice {
    pub platform: Platform,
    /// The arithmetic, which is never floating point.
    pub method: Method,
    /// The design SNR, which is `None` for "auto".
    pub design_ebn0_db: Option<f64>,
    /// Whether one table serves the whole tree of a polar decoder.
    pub is_wired: bool,
    /// What narrower nodes may cost an unrolled core, in dB.
    pub narrowing_db: f64,
}

/// What sets the cycles of a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Platform {
    pub effort: Effort,
    pub architecture: Architecture,
    pub parallelism: usize,
    /// Whether two frames take turns. `None` leaves it to the design file.
    pub interleave: Option<bool>,
    /// The bytes in a beat, for each of `BEAT_KEYS`. `None` leaves it to the design file.
    pub bytes: [Option<usize>; 2],
}

impl Platform {
    pub(super) fn of(design: &Design) -> Self {
        let effort = match design.max_iterations() {
            Some(iterations) => Effort::Iterations(iterations.into()),
            None => Effort::Paths(design.decoder.search_space().paths),
        };
        let (architecture, parallelism) =
            (design.hardware.architecture, design.hardware.parallelism);
        Self { effort, architecture, parallelism, interleave: None, bytes: [None; 2] }
    }

    pub(super) fn is_folded(self) -> bool {
        self.architecture == Architecture::Folded
    }

    pub(super) fn with(self, method: Method) -> Choice {
        Choice { platform: self, method, design_ebn0_db: None, is_wired: false, narrowing_db: 0.0 }
    }
}

impl Choice {
    pub(super) fn is_min_sum(&self) -> bool {
        self.nodes().is_none()
    }

    pub(super) fn has_tables(&self) -> bool {
        self.nodes().is_some()
    }

    pub(super) fn widths(&self) -> Widths {
        self.method.widths().expect("floating point is no choice")
    }

    pub(super) fn nodes(&self) -> Option<NodeSettings> {
        if let Method::Ib { nodes, .. } = self.method { Some(nodes) } else { None }
    }

    /// Lists each key of the design file that this choice sets, with its value.
    pub(super) fn settings(&self) -> Vec<(&'static str, serde_json::Value)> {
        let Platform { effort, architecture, parallelism, interleave, bytes } = self.platform;
        let mut settings = effort.settings();
        let Widths { bits, channel_bits } = self.widths();
        settings.extend([
            ("quantization.method", if self.is_min_sum() { "min-sum" } else { "ib" }.into()),
            ("quantization.bits", bits.into()),
            ("quantization.channel_bits", channel_bits.into()),
            ("quantization.design_ebn0_db", self.design_ebn0_db.map_or("auto".into(), Into::into)),
            ("hardware.architecture", word(architecture).into()),
        ]);
        if let Some(nodes) = self.nodes() {
            settings.extend([
                ("quantization.check_node", word(nodes.check_node).into()),
                ("quantization.variable_node", word(nodes.variable_node).into()),
                ("quantization.internal_bits", nodes.internal_bits.into()),
                ("quantization.objective", word(nodes.objective).into()),
            ]);
            let tables = if self.is_wired { "wired" } else { "per-node" };
            settings.extend(
                matches!(effort, Effort::Paths(_)).then(|| ("quantization.tables", tables.into())),
            );
        }
        if architecture == Architecture::Unrolled {
            settings.push(("quantization.narrowing_db", self.narrowing_db.into()));
        }
        settings.extend(interleave.map(|interleave| ("hardware.interleave", interleave.into())));
        settings.extend(
            self.platform.is_folded().then(|| ("hardware.parallelism", parallelism.into())),
        );
        settings.extend(
            BEAT_KEYS.into_iter().zip(bytes).filter_map(|(key, bytes)| Some((key, bytes?.into()))),
        );
        settings
    }

    /// Describes the decoder, the core and the arithmetic, in a few words each.
    pub(super) fn labels(&self) -> [String; 3] {
        let decoder = match self.platform.effort {
            Effort::Paths(1) => "no list".to_owned(),
            Effort::Paths(size) => format!("list of {size}"),
            Effort::Iterations(count) => format!("{count} iterations"),
        };
        let core = match self.platform.parallelism {
            _ if !self.platform.is_folded() => word(self.platform.architecture),
            1 => "1 unit".to_owned(),
            units => format!("{units} units"),
        };
        let core = core + if self.platform.interleave == Some(true) { ", 2 frames" } else { "" };
        let Widths { bits, channel_bits } = self.widths();
        let arithmetic = match self.nodes() {
            Some(_) if self.is_wired => format!("ib {bits}/{channel_bits}, wired"),
            None => format!("min-sum {bits}/{channel_bits}"),
            Some(NodeSettings { check_node, variable_node, internal_bits, objective }) => {
                let kinds = [check_node, variable_node].map(word).join("/");
                format!("ib {bits}/{channel_bits}/{internal_bits}, {kinds}, {}", word(objective))
            }
        };
        let snr = self.design_ebn0_db.map(|ebn0_db| format!(", for {ebn0_db} dB"));
        let narrowed =
            (self.narrowing_db > 0.0).then(|| format!(", narrowed by {} dB", self.narrowing_db));
        [decoder, core, arithmetic + &narrowed.unwrap_or_default() + &snr.unwrap_or_default()]
    }
}
