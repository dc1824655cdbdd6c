//! What the LUTs of each width buy, with designed tables and with min-sum. It redraws the pictures
//! in `docs/fronts`.

mod picture;
#[path = "../support/mod.rs"]
mod support;

use itertools::Itertools;
use rayon::prelude::*;
use support::{area, crossing, is_wanted, standard};

/// `bits` and `channel_bits`, with the Eb/N0 that they roughly need beyond 4 and 4.
const WIDTHS: [(u32, u32, f64); 5] =
    [(3, 3, 0.3), (4, 3, 0.05), (4, 4, 0.0), (5, 4, -0.1), (5, 5, -0.1)];

struct Decoder {
    /// A preset, or a standard's code, which then gets the default layered decoder.
    name: &'static str,
    /// An SNR at which the preset's FER is a little above 1e-3.
    start_db: f64,
    /// The frame errors to count at each SNR. A front that lies near the other needs more.
    errors: u32,
    /// Each gives another core of 4 and 4 bits, for both methods.
    variants: &'static [(&'static str, &'static str)],
}

const NARROWER: &[(&str, &str)] =
    &[("a", "--set quantization.narrowing_db=0.05"), ("b", "--set quantization.narrowing_db=0.1")];

const DECODERS: [Decoder; 9] = [
    Decoder { name: "polar_sc_1024", start_db: 3.05, errors: 4000, variants: &[] },
    Decoder { name: "polar_window", start_db: 3.9, errors: 4000, variants: &[] },
    Decoder { name: "polar_scl", start_db: 3.25, errors: 2000, variants: &[] },
    Decoder { name: "polar_sc_unrolled", start_db: 4.3, errors: 10_000, variants: NARROWER },
    Decoder { name: "polar_bp", start_db: 3.9, errors: 500, variants: &[] },
    Decoder { name: "ldpc_folded", start_db: 3.0, errors: 300, variants: &[] },
    Decoder { name: "ldpc_layered", start_db: 4.3, errors: 500, variants: &[] },
    Decoder { name: "wifi-648-1/2", start_db: 2.5, errors: 1000, variants: &[] },
    Decoder { name: "wifi-648-5/6", start_db: 4.3, errors: 1000, variants: &[] },
];

struct Core {
    is_min_sum: bool,
    /// Whether it is the preset as it stands.
    is_preset: bool,
    label: String,
    ebn0_db: f64,
    luts: f64,
}

impl Decoder {
    fn cores(&self) -> Vec<Core> {
        let design = match self.name.contains('/') {
            true => standard(self.name, None),
            false => format!("configs/{}.toml", self.name),
        };
        let widths = WIDTHS.map(|(bits, channel_bits, more_db)| {
            (format!("{bits}/{channel_bits}"), widths(&design, bits, channel_bits), more_db)
        });
        let variants = self
            .variants
            .iter()
            .map(|&(mark, options)| (format!("4/4{mark}"), options.into(), 0.0));
        let settings = widths.into_iter().chain(variants).collect_vec();
        let measure = |(is_min_sum, (label, options, more_db)): (bool, &(String, String, f64))| {
            let method = if is_min_sum { "min-sum" } else { "ib" };
            let options = format!("{options} --set quantization.method={method}");
            Core {
                is_min_sum,
                is_preset: !is_min_sum && label == "4/4",
                label: label.clone(),
                ebn0_db: crossing(&design, &options, self.errors, 1e-3, self.start_db + more_db),
                luts: area(&design, &options)["luts"].as_f64().expect("a core has LUTs"),
            }
        };
        let cores = [false, true].into_iter().cartesian_product(&settings).collect_vec();
        cores.into_par_iter().with_max_len(1).map(measure).collect()
    }
}

/// Where the design sets `internal_bits`, they keep their distance from `bits`.
fn widths(design: &str, bits: u32, channel_bits: u32) -> String {
    let text = std::fs::read_to_string(design).expect("it is a design file");
    let keys: toml::Table = text.parse().expect("it is TOML");
    let internal_bits =
        keys.get("quantization").and_then(|keys| keys.get("internal_bits")?.as_integer());
    let internal = internal_bits.map(|at_4_bits| {
        format!("--set quantization.internal_bits={}", at_4_bits + i64::from(bits) - 4)
    });
    format!(
        "--set quantization.bits={bits} --set quantization.channel_bits={channel_bits} {}",
        internal.unwrap_or_default()
    )
}

/// Returns the method's cores that no other of them beats in both Eb/N0 and LUTs, by rising Eb/N0.
fn front(cores: &[Core], is_min_sum: bool) -> Vec<&Core> {
    let own = || cores.iter().filter(|core| core.is_min_sum == is_min_sum);
    own()
        .filter(|core| !own().any(|other| other.ebn0_db < core.ebn0_db && other.luts <= core.luts))
        .sorted_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db))
        .collect()
}

/// Returns the LUTs of a front at this Eb/N0, on the straight line between two neighbours.
/// Below the front's least Eb/N0, they are those of its last core.
fn luts_at(front: &[&Core], ebn0_db: f64) -> Option<f64> {
    if ebn0_db < front[0].ebn0_db {
        return Some(front[0].luts);
    }
    let (a, b) =
        front.iter().tuple_windows().find(|(a, b)| (a.ebn0_db..=b.ebn0_db).contains(&ebn0_db))?;
    Some(a.luts + (b.luts - a.luts) * (ebn0_db - a.ebn0_db) / (b.ebn0_db - a.ebn0_db))
}

fn main() {
    for decoder in DECODERS.iter().filter(|decoder| is_wanted(decoder.name)) {
        let (name, cores) = (decoder.name, decoder.cores());
        let min_sum = front(&cores, true);
        for Core { is_min_sum, label, ebn0_db, luts, .. } in &cores {
            let method = if *is_min_sum { "min-sum" } else { "ib" };
            let against = luts_at(&min_sum, *ebn0_db)
                .filter(|_| !is_min_sum)
                .map(|theirs| format!("{theirs:.0} | {:+.1}%", 100.0 * (luts / theirs - 1.0)));
            let against = against.unwrap_or_else(|| "|".into());
            println!("| `{name}` | {method} | {label} | {ebn0_db:.3} | {luts} | {against} |");
        }
        picture::draw(name, &cores).expect("the picture is written");
    }
}
