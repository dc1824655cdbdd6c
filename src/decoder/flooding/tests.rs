use itertools::iproduct;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::FloodingDesign;
use crate::code::Matrix;
use crate::design::Model;
use crate::engine::Frame;
use crate::testing::{assert_engines_agree, decoder, ldpc};

#[test]
fn the_fast_flooding_engine_equals_the_reference() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(14);
    let kinds = iproduct!(
        ["min", "lut", "threshold", "uniform"],
        ["lut", "threshold", "uniform"],
        [2, 4, 5]
    );
    let ib = kinds.map(|(check, variable, bits)| {
        (format!("check_node={check} quantization.variable_node={variable}"), bits)
    });
    let min_sum = [2, 4, 8].map(|bits| ("method=min-sum".to_owned(), bits));
    let float =
        ["exact", "min"].map(|rule| (format!("method=float quantization.float_rule={rule}"), 4));
    for (method, bits) in ib.chain(min_sum).chain(float) {
        let sets = format!(
            "quantization.{method} quantization.bits={bits} quantization.channel_bits={} quantization.internal_bits={} \
             quantization.design_ebn0_db=3 decoder.iterations={} decoder.early_stop={}",
            rng.random_range(2..=6),
            rng.random_range(bits..=10),
            rng.random_range(1..=6),
            rng.random_bool(0.8)
        );
        assert_engines_agree(&ldpc(&crate::testing::irregular_matrix(&mut rng), &sets), &mut rng);
    }
}

/// On a tree, belief propagation gives each bit's exact posterior.
#[test]
fn sum_product_equals_the_marginals_of_a_code_without_cycles() {
    let checks = vec![vec![0, 1, 2], vec![2, 3, 4, 5], vec![5, 6], vec![7]];
    let design = ldpc(
        &Matrix { n: 9, checks: checks.clone() },
        "quantization.method=float decoder.early_stop=false",
    );
    let flooding: &FloodingDesign = decoder(&design);
    let is_codeword = |word: &u32| {
        checks.iter().all(|row| row.iter().map(|bit| word >> bit & 1).sum::<u32>() % 2 == 0)
    };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(15);
    for _ in 0..200 {
        let llrs: Vec<f64> = (0..9).map(|_| rng.random_range(-3.0..3.0)).collect();
        let likelihood = |word: u32| {
            (0..9).map(|j| (-llrs[j] * f64::from(word >> j & 1)).exp()).product::<f64>()
        };
        let margin = |bit: usize| {
            (0..512)
                .filter(is_codeword)
                .map(|word| likelihood(word) * (f64::from(word >> bit & 1) - 0.5))
                .sum::<f64>()
        };
        let expected: Vec<u8> =
            flooding.code.information_set.iter().map(|&bit| u8::from(margin(bit) > 0.0)).collect();
        assert_eq!(Model::new(&design).decode(&Frame::Llrs(llrs)).message, expected);
    }
}
