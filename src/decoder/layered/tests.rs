use itertools::{Itertools, iproduct};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::LayeredDesign;
use crate::code::{FrameChoice, FrameFormat, Matrix};
use crate::design::Model;
use crate::testing::{
    assert_engines_agree, decoder, irregular_matrix, punctured, random_accumulator, random_blocks,
    standard, switched,
};

const METHODS: [(&str, usize); 8] = [
    ("variable_node=threshold", 2),
    ("variable_node=threshold", 4),
    ("variable_node=uniform", 3),
    ("variable_node=uniform", 5),
    ("method=min-sum", 3),
    ("method=min-sum", 8),
    ("method=float", 4),
    ("method=float quantization.float_rule=min", 4),
];

#[test]
fn the_fast_engines_equal_the_references_on_layers_and_punctured_columns() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(32);
    let schedules = [("layered", 6), ("layered", 12), ("layered", 1), ("flooding", 6)];
    for ((method, bits), (algorithm, lifting)) in iproduct!(METHODS, schedules) {
        let matrix = match lifting {
            1 => irregular_matrix(&mut rng),
            _ => random_blocks(&mut rng, lifting).matrix(),
        };
        let sets = format!(
            "decoder.algorithm={algorithm} quantization.{method} quantization.bits={bits} \
             quantization.channel_bits={} quantization.internal_bits={} \
             quantization.design_ebn0_db=4 decoder.iterations={} decoder.early_stop={} \
             hardware.parallelism={}",
            rng.random_range(2..=5),
            rng.random_range(bits..=10),
            rng.random_range(1..=5),
            rng.random_bool(0.8),
            rng.random_range(1..=3) * 2,
        );
        let unsent = if lifting == 12 { 0..0 } else { lifting..2 * lifting };
        assert_engines_agree(&punctured(&matrix, unsent, &sets), &mut rng);
    }
}

#[test]
fn the_fast_engines_equal_the_references_on_accumulators_and_virtual_fill() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(36);
    for (method, bits) in [METHODS[1], METHODS[5], METHODS[6]] {
        let sets = format!(
            "decoder.algorithm=layered quantization.{method} quantization.bits={bits} \
             quantization.design_ebn0_db=4 decoder.iterations=2"
        );
        let matrix = random_accumulator(&mut rng, 12).matrix();
        let accumulator = punctured(&matrix, 0..0, &format!("{sets} hardware.parallelism=4"));
        assert_engines_agree(&accumulator, &mut rng);
        assert_engines_agree(&standard("ccsds-c2-8160", &sets), &mut rng);
    }
}

#[test]
fn the_fast_engines_equal_the_references_on_rate_matched_frames() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(35);
    for (method, bits) in [METHODS[1], METHODS[5], METHODS[6], METHODS[7]] {
        let sets = format!(
            "quantization.{method} quantization.bits={bits} decoder.iterations=3 hardware.parallelism=8"
        );
        let design = switched("['5g-bg2-z3','ccsds-tc-128']", &sets);
        for (code, listed) in design.codes().unwrap().iter().enumerate().cycle().take(8) {
            let k = rng.random_range(listed.message_lengths());
            let format = FrameFormat { n: rng.random_range(listed.frame_lengths(k)), k };
            assert_engines_agree(&design.choosing(FrameChoice { code, format }), &mut rng);
        }
    }
}

/// Zeros leave a row's other bits alone, so only the verdict on the row itself could differ.
#[test]
fn erased_parity_bits_change_no_posterior_of_a_single_code() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(36);
    let design = standard("5g-bg2-z4", "quantization.erasures=true decoder.early_stop=false");
    let mut fewer = decoder::<LayeredDesign>(&design).clone();
    fewer.code = standard("5g-bg2-z4", "code.parity_rows=7 quantization.method=float")
        .code()
        .ldpc()
        .unwrap()
        .clone();
    fewer.layers.retain(|&row| row < 7);
    let mut short = design.clone();
    short.decoder = std::sync::Arc::new(fewer);
    for _ in 0..100 {
        let mut llrs =
            (0..short.frame_format().n).map(|_| rng.random_range(-2.0..6.0)).collect_vec();
        let decode = |design, llrs: &[f64]| {
            Model::new(design).decode(&design.input_quantizer().frame_of_values(llrs))
        };
        let without = decode(&short, &llrs);
        llrs.resize(design.frame_format().n, 0.0);
        assert_eq!(decode(&design, &llrs).message, without.message);
    }
}

/// On a tree, belief propagation gives each bit's exact posterior.
#[test]
fn sum_product_equals_the_marginals_of_a_punctured_code_without_cycles() {
    let checks = vec![vec![0, 1, 4], vec![1, 2, 3, 5], vec![3, 6], vec![0, 7]];
    let matrix = Matrix { n: 8, checks };
    let words = (0..256_u32).map(|word| (0..8).map(|bit| (word >> bit & 1) as u8).collect_vec());
    let codewords = words.filter(|word| matrix.syndrome(word).all(|odd| odd == 0)).collect_vec();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(33);
    for algorithm in ["layered", "flooding"] {
        let sets = format!(
            "decoder.algorithm={algorithm} quantization.method=float decoder.early_stop=false"
        );
        let design = punctured(&matrix, 1..2, &sets);
        for _ in 0..300 {
            let mut llrs = (0..7).map(|_| rng.random_range(-3.0..3.0)).collect_vec();
            let decoded =
                Model::new(&design).decode(&design.input_quantizer().frame_of_values(&llrs));
            llrs.insert(1, 0.0);
            let weight = |word: &[u8]| {
                word.iter().zip(&llrs).map(|(&bit, llr)| -f64::from(bit) * llr).sum::<f64>().exp()
            };
            let lean = |bit: usize| {
                codewords
                    .iter()
                    .map(|word| weight(word) * (f64::from(word[bit]) - 0.5))
                    .sum::<f64>()
            };
            assert_eq!(decoded.message, (0..4).map(|bit| u8::from(lean(bit) > 0.0)).collect_vec());
        }
    }
}

#[test]
fn parallelism_changes_no_bit_where_all_blocks_have_weight_one() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(34);
    let designs = [6, 2, 1].map(|units| {
        let sets = format!("code.parity_rows=6 quantization.bits=3 hardware.parallelism={units}");
        standard("5g-bg2-z6", &sets)
    });
    for _ in 0..100 {
        let llrs =
            (0..designs[0].frame_format().n).map(|_| rng.random_range(-2.0..6.0)).collect_vec();
        let decode =
            |design| Model::new(design).decode(&design.input_quantizer().frame_of_values(&llrs));
        assert!(designs.iter().map(decode).all_equal());
    }
}
