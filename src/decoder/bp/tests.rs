use itertools::iproduct;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::Code;
use crate::design::Model;
use crate::engine::Frame;
use crate::quantize::SIGN;
use crate::testing::{assert_engines_agree, polar};

#[test]
fn the_fast_engine_equals_the_reference() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(20);
    let methods = [
        "bits=4",
        "bits=2 channel_bits=5 check_node=lut",
        "bits=6 channel_bits=3 check_node=lut objective=information",
        "bits=5 variable_node=threshold objective=bhattacharyya",
        "bits=3 variable_node=uniform",
        "tables=per-block",
        "tables=per-block bits=2 channel_bits=4",
        "method=min-sum bits=8",
        "method=min-sum bits=3 channel_bits=4",
        "method=float",
        "method=float float_rule=min",
    ];
    for (method, _) in iproduct!(methods, 0..3) {
        let n = 2 << rng.random_range(0..5);
        let crc_bits = if n > 4 && rng.random() { 3 } else { 0 };
        let keys: String = method.split(' ').map(|key| format!(" quantization.{key}")).collect();
        let sets = format!(
            "decoder.algorithm=bp decoder.iterations={} decoder.early_stop={} code.systematic={} \
             code.crc={}{keys}",
            [1, 2, 5, 20, 70][rng.random_range(0..5)],
            rng.random_bool(0.8),
            rng.random::<bool>(),
            if crc_bits > 0 { "0xb" } else { "none" },
        );
        assert_engines_agree(&polar(n, rng.random_range(1..=n - crc_bits), &sets), &mut rng);
    }
}

/// Equation (3) of Yamada and Ohtsuki on LLRs, over the whole graph. Returns the LLRs of the
/// message.
fn textbook(llrs: &[f64], information_set: &[usize], iterations: u8, rule: &str) -> Vec<f64> {
    let f = |a: f64, b: f64| {
        let correction = (-(a + b).abs()).exp().ln_1p() - (-(a - b).abs()).exp().ln_1p();
        a.signum() * b.signum() * a.abs().min(b.abs())
            + if rule == "min" { 0.0 } else { correction }
    };
    let (n, stages) = (llrs.len(), llrs.len().ilog2() as usize);
    let (mut l, mut r) = (vec![llrs.to_vec(); stages + 1], vec![vec![0f64; n]; stages + 1]);
    r[0] = (0..n).map(|i| if information_set.contains(&i) { 0.0 } else { 1e9 }).collect();
    let blocks =
        |s: usize| (0..n).filter(move |i| i >> s & 1 == 0).map(move |i| (s, i, i + (1 << s)));
    // What the frozen bits alone imply is known before the first iteration.
    for (s, i, j) in (0..stages).flat_map(blocks) {
        (r[s + 1][i], r[s + 1][j]) = (r[s][i].min(r[s][j]), r[s][j]);
    }
    for _ in 0..iterations {
        for (s, i, j) in (0..stages).rev().flat_map(blocks) {
            l[s][i] = f(l[s + 1][i], l[s + 1][j] + r[s][j]);
            l[s][j] = l[s + 1][j] + f(l[s + 1][i], r[s][i]);
        }
        for (s, i, j) in (0..stages).flat_map(blocks) {
            r[s + 1][i] = f(r[s][i], l[s + 1][j] + r[s][j]);
            r[s + 1][j] = r[s][j] + f(r[s][i], l[s + 1][i]);
        }
    }
    information_set.iter().map(|&i| l[0][i]).collect()
}

#[test]
fn floating_point_on_the_pruned_graph_equals_the_textbook() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(21);
    for (rule, k, iterations) in iproduct!(["exact", "min"], [5, 16, 27], [1, 4]) {
        let sets = format!(
            "decoder.algorithm=bp decoder.iterations={iterations} decoder.early_stop=false \
             quantization.method=float quantization.float_rule={rule}"
        );
        let design = polar(32, k, &sets);
        let Code::Polar(code) = design.code() else { panic!() };
        let mut compared = 0;
        for _ in 0..50 {
            let llrs: Vec<f64> = (0..32).map(|_| rng.random_range(-5.0..5.0)).collect();
            let expected = textbook(&llrs, &code.information_set, iterations, rule);
            // Under the minimum rule a value can cancel itself, and either decision is then right.
            if expected.iter().all(|llr| llr.abs() > 1e-9) {
                let bits: Vec<u8> = expected.iter().map(|&llr| u8::from(llr < 0.0)).collect();
                assert_eq!(Model::new(&design).decode(&Frame::Llrs(llrs)).message, bits, "{sets}");
                compared += 1;
            }
        }
        assert!(compared >= 25, "{sets}: {compared}");
    }
}

/// The fit of the alphabet sends only the all-zero word, and relies on this.
#[test]
fn the_same_noise_gives_the_same_errors_on_any_codeword() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(22);
    for method in ["ib", "min-sum"] {
        let design = polar(32, 16, &format!("decoder.algorithm=bp quantization.method={method}"));
        let model = Model::new(&design);
        for _ in 0..300 {
            let noise: Vec<u8> = (0..32).map(|_| rng.random::<u8>() & (SIGN | 3)).collect();
            let message: Vec<u8> = (0..16).map(|_| rng.random_range(0..2)).collect();
            let sent = model.encode(&message).into_iter().zip(&noise);
            let mut decoded =
                model.decode(&Frame::Messages(sent.map(|(x, z)| x << 7 ^ z).collect()));
            decoded.message.iter_mut().zip(message).for_each(|(bit, sent)| *bit ^= sent);
            assert_eq!(decoded, model.decode(&Frame::Messages(noise)));
        }
    }
}
