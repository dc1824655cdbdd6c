//! Seeded sweeps over polar cores.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::Desk;
use crate::support::cores::{check_core, random_shell};

/// `core` are the keys that choose the decoder and its architecture.
fn random_design(rng: &mut impl Rng, n: usize, core: &str) -> Desk {
    let is_windowed = core.contains("window");
    let mut keys = Vec::new();
    let crc = [("none", 0), ("none", 0), ("0x3", 1), ("crc6", 6), ("crc11", 11), ("crc32", 32)];
    let (crc, crc_bits) = *crc.choose(rng).filter(|crc| crc.1 < n).unwrap_or(&crc[0]);
    let most = n - crc_bits;
    let k = *[1, most, rng.random_range(1..=most), most.div_ceil(2), most.min((most / 2) | 1)]
        .choose(rng)
        .unwrap();
    keys.push(format!("code.crc={crc} code.systematic={}", rng.random_bool(0.3) && !is_windowed));

    // The widest tables only in short codes, where they are quick to build.
    let is_min_sum = rng.random_bool(0.25);
    let widest = if is_min_sum {
        8
    } else if is_windowed || core.contains("scl") || (core.contains("=bp") && n > 8) {
        4
    } else if n <= 32 {
        6
    } else {
        5
    };
    let bits = rng.random_range(2..=widest);
    let channel_bits = if rng.random_bool(0.7) { bits } else { rng.random_range(2..=widest) };
    keys.push(format!("quantization.bits={bits} quantization.channel_bits={channel_bits}"));
    keys.push(arithmetic(rng, core, bits, is_min_sum));
    keys.push(core.to_owned());
    keys.push(random_shell(rng, n, k));
    // Any frozen set must work, not only the good ones.
    let mut mask: Vec<&str> =
        (0..n).map(|index| if index < k + crc_bits { "0" } else { "1" }).collect();
    mask.shuffle(rng);
    keys.push(
        if n <= 128 && !is_windowed && rng.random_bool(0.3) {
            "code.file=mask.txt code.mask=frozen"
        } else {
            "code.construction=ga"
        }
        .to_owned(),
    );
    let desk = Desk::polar(n, k, &keys.join(" "));
    desk.write("mask.txt", &mask.concat());
    desk
}

/// Keys for the method, the tables and the leaves that go with them.
fn arithmetic(rng: &mut impl Rng, core: &str, bits: usize, is_min_sum: bool) -> String {
    let is_wired = !core.contains("=bp") && rng.random_bool(0.5);
    let internal_bits = rng.random_range(bits..=10);
    let mut keys = vec![format!("quantization.internal_bits={internal_bits}")];
    let mut choose =
        |key: &str, choices: &[&str]| keys.push(format!("{key}={}", choices.choose(rng).unwrap()));
    choose("quantization.method", &[if is_min_sum { "min-sum" } else { "ib" }]);
    if is_wired {
        choose("quantization.tables", &["wired"]);
        if !core.contains("scl") {
            choose("decoder.leaf_length", &["1", "4", "8", "16", "16"]);
        }
    } else if core.contains("unrolled") && internal_bits % 2 == 0 {
        choose("quantization.check_node", &["min", "min", "lut"]);
        choose("quantization.narrowing_db", &["0.05", "0.3", "1"]);
    } else {
        choose("quantization.check_node", &["min", "min", "lut", "threshold", "uniform"]);
        choose("quantization.variable_node", &["lut", "threshold", "uniform"]);
        choose("quantization.objective", &["information", "bhattacharyya", "frame-errors"]);
    }
    keys.join(" ")
}

/// Keys for a folded core with up to 2^`most_levels` units, in which frames may take turns.
fn folded(rng: &mut impl Rng, most_levels: u32) -> (u32, String) {
    let (log_units, interleave) = (rng.random_range(0..=most_levels), rng.random_bool(0.5));
    (log_units, format!("hardware.parallelism={} hardware.interleave={interleave}", 1 << log_units))
}

pub fn sweep_sc(seed: u64, lengths: &[usize], is_unrolled: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for &n in lengths {
        let core = match is_unrolled {
            true => "hardware.architecture=unrolled".to_owned(),
            false => folded(&mut rng, n.ilog2().min(7)).1,
        };
        check_core(&random_design(&mut rng, n, &core));
    }
}

pub fn sweep_lists(seed: u64, lengths: &[usize]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (&n, size) in lengths.iter().zip([2, 4, 8].into_iter().cycle()) {
        let (log_units, mut core) = folded(&mut rng, (n.ilog2() - 1).min(4));
        core += &format!(" decoder.algorithm=scl decoder.list_size={size}");
        if rng.random() {
            core += &format!(" decoder.leaf_length={}", 1 << rng.random_range(0..=log_units));
        }
        core += [
            "",
            "",
            " quantization.aligned_labels=none",
            " quantization.aligned_labels=6",
            " quantization.increments=approximate",
            " quantization.increments=exact",
        ][rng.random_range(0..6)];
        check_core(&random_design(&mut rng, n, &core));
    }
}

pub fn sweep_windows(seed: u64, shapes: &[(usize, usize)]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for &(windows, length) in shapes {
        let units = 1 << rng.random_range(0..=length.ilog2());
        check_core(&random_design(
            &mut rng,
            windows * length,
            &format!("code.window={length} hardware.parallelism={units}"),
        ));
    }
}

pub fn sweep_bp(seed: u64, lengths: &[usize], is_parallel: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for &n in lengths {
        let architecture = match is_parallel {
            true => "architecture=parallel".to_owned(),
            false => format!("parallelism={}", 1 << rng.random_range(0..=n.ilog2().min(4))),
        };
        let core = format!(
            "decoder.algorithm=bp decoder.iterations={} decoder.early_stop={} \
             quantization.check_node={} hardware.{architecture}",
            [1, 2, 5, 19, 70].choose(&mut rng).unwrap(),
            rng.random_bool(0.8),
            ["min", "min", "lut"].choose(&mut rng).unwrap(),
        );
        check_core(&random_design(&mut rng, n, &core));
    }
}
