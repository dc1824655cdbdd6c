use itertools::iproduct;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::ListDesign;
use crate::channel::{Channel, Outcome};
use crate::design::Model;
use crate::engine::Frame;
use crate::testing::{assert_engines_agree, decoder, polar};

#[test]
fn the_fast_engine_equals_the_reference_with_lists_and_windows() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(17);
    let methods = [
        "bits=4",
        "bits=4 quantization.tables=per-node",
        "bits=3 quantization.channel_bits=4",
        "bits=2 quantization.channel_bits=5 quantization.variable_node=lut quantization.check_node=lut",
        "bits=5 quantization.channel_bits=3 quantization.variable_node=threshold quantization.check_node=uniform",
        "method=min-sum quantization.bits=8",
        "method=min-sum quantization.bits=3 quantization.channel_bits=4",
        "method=float",
        "method=float quantization.float_rule=min",
    ];
    for (method, size) in iproduct!(methods, [0, 1, 2, 3, 8, 32]) {
        let window = 2 << rng.random_range(0..5);
        let n = window * if size == 0 || rng.random() { rng.random_range(2..6) } else { 1 };
        let mut sets = format!(
            "code.window={window} quantization.{method} quantization.design_ebn0_db={}",
            rng.random_range(1..9)
        );
        if size > 0 {
            sets += &format!(
                " decoder.algorithm=scl decoder.list_size={size} decoder.leaf_length={}",
                1 << rng.random_range(0..5)
            );
            sets +=
                ["", " quantization.aligned_labels=none", " quantization.increments=approximate"]
                    [rng.random_range(0..3)];
        }
        let crc_bits = if n > 8 && rng.random() { 3 } else { 0 };
        sets += if crc_bits > 0 { " code.crc=0xb" } else { "" };
        sets += if n == window && rng.random() { " code.systematic=true" } else { "" };
        assert_engines_agree(&polar(n, rng.random_range(1..=n - crc_bits), &sets), &mut rng);
    }
}

fn random_llrs(n: usize, rng: &mut impl Rng) -> Vec<f64> {
    (0..n).map(|_| rng.random_range(-6.0..6.0)).collect()
}

#[test]
fn a_list_of_one_decodes_as_successive_cancellation() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(18);
    for (method, code, leaf_length) in
        iproduct!(["ib", "min-sum", "float"], ["code.crc=crc6", "code.window=16"], [1, 16])
    {
        let sets = format!("quantization.method={method} {code} decoder.leaf_length={leaf_length}");
        let tables = polar(64, 30, &sets);
        let list = polar(64, 30, &format!("{sets} decoder.algorithm=scl decoder.list_size=1"));
        for _ in 0..200 {
            let llrs = random_llrs(64, &mut rng);
            let [expected, ours] = [&tables, &list].map(|design| {
                Model::new(design).decode(&design.input_quantizer().frame_of_values(&llrs))
            });
            assert_eq!(ours, expected, "{sets}");
        }
    }
}

#[test]
fn a_list_with_room_for_every_path_finds_the_most_likely_codeword() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(19);
    let codes = [
        (16, 5, ""),
        (16, 3, "code.crc=0x7"),
        (24, 5, "code.window=8"),
        (8, 4, "code.systematic=true"),
    ];
    for ((n, k, code), rule, leaf_length) in iproduct!(codes, ["exact", "min"], [1, 4]) {
        let design = polar(
            n,
            k,
            &format!(
                "{code} quantization.method=float quantization.float_rule={rule} decoder.algorithm=scl decoder.list_size=32 decoder.leaf_length={leaf_length}"
            ),
        );
        let model = Model::new(&design);
        for _ in 0..50 {
            let llrs = random_llrs(n, &mut rng);
            let path_metric = |message: &Vec<u8>| {
                model
                    .encode(message)
                    .iter()
                    .zip(&llrs)
                    .map(|(&bit, llr)| f64::from(bit) * llr)
                    .sum::<f64>()
            };
            let messages =
                (0..1u8 << k).map(|number| (0..k).map(|bit| number >> bit & 1).collect());
            let likeliest =
                messages.min_by(|a, b| path_metric(a).total_cmp(&path_metric(b))).unwrap();
            assert_eq!(model.decode(&Frame::Llrs(llrs)).message, likeliest, "{code} {rule}");
        }
    }
}

/// The optimum is flat. The known LLRs are not ours, but have to be a fixed point of Lloyd's method
/// on our densities, and to keep hardly less information.
#[test]
fn known_alignment() {
    let known: [f64; 8] = [0.04, 0.47, 1.05, 1.85, 2.84, 4.06, 5.80, 10.49];
    let keys =
        "check_node=lut variable_node=lut objective=information design_ebn0_db=3 aligned_labels=16";
    let keys: String = keys.split(' ').map(|key| format!(" quantization.{key}")).collect();
    let design = polar(
        128,
        64,
        &format!("decoder.algorithm=scl decoder.leaf_length=1 hardware.input=message{keys}"),
    );
    let (context, scl @ ListDesign { tree, list }) = (design.context(), decoder(&design));
    let densities = tree.densities(&scl.pruned(), &context.received().unwrap(), context.widths());
    let leaves = &list.leaves;
    let outcomes =
        || leaves.iter().flat_map(|leaf| densities[&leaf.span()].outcomes().iter().copied());
    let nearest = |outcome: Outcome| {
        let cost = |label: &u8| {
            let llr = known[usize::from(*label)];
            outcome.right * (-llr).exp().ln_1p() + outcome.wrong * llr.exp().ln_1p()
        };
        ((0..8).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap(), outcome)
    };
    let theirs = Channel::collect(8, outcomes().map(nearest));
    let ours =
        Channel::collect(8, leaves.iter().flat_map(|leaf| leaf.labels.clone()).zip(outcomes()));
    eprintln!(
        "{:.2?} keeps {:.6}; ours, {:.2?}, keeps {:.6}",
        theirs.llrs(),
        theirs.information(),
        ours.llrs(),
        ours.information()
    );
    approx::assert_relative_eq!(theirs.llrs()[..], known, epsilon = 0.01, max_relative = 0.02);
    assert!((0.0..1e-4).contains(&(ours.information() - theirs.information())));
}
