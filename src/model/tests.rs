use itertools::iproduct;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::lanes::{Bytes, InstructionSet};
use super::*;
use crate::code::Matrix;
use crate::testing::{ldpc, polar};

pub(super) fn assert_engines_agree(design: &Design, rng: &mut impl Rng) {
    let block = match design.quantization.widths() {
        Some(widths) => {
            // From frames that decode at once to frames that never do.
            let used = SIGN | (widths.channel_magnitudes() - 1) as u8;
            let row = |_| {
                Bytes(std::array::from_fn(|frame| {
                    rng.random::<u8>()
                        & if rng.random_range(0..64) < frame { used } else { used & !SIGN }
                }))
            };
            Block::Messages((0..design.n()).map(row).collect())
        }
        None => {
            // Halves, so that sums tie. Some frames are too sure for the arithmetic of the others.
            let scales: [f64; _] = std::array::from_fn(|_| {
                [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 8.0, 1e90][rng.random_range(0..8)]
            });
            let row = |_| scales.map(|scale| f64::from(rng.random_range(-9..=9)) * scale);
            Block::Llrs((0..design.n()).map(row).collect())
        }
    };
    let model = Model::new(design);
    for instructions in InstructionSet::available() {
        let fast = FastDecoder::new(design).decode(&block, instructions);
        for frame in 0..BLOCK_FRAMES {
            let Decoded { message, checks_hold, iterations } = model.decode(&block.frame(frame));
            let bits: Vec<u8> = fast.message.iter().map(|bits| (bits >> frame & 1) as u8).collect();
            assert_eq!(bits, message, "{instructions:?} {design:?}");
            assert_eq!(
                (fast.checks_hold >> frame & 1 == 1, fast.iterations[frame]),
                (checks_hold, iterations)
            );
        }
    }
}

#[test]
fn the_fast_engine_equals_the_reference() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(10);
    let kinds =
        iproduct!(["min", "lut", "threshold", "uniform"], ["lut", "threshold", "uniform"], 2..=6);
    let mut methods: Vec<String> = Vec::new();
    for (check, variable, bits) in kinds {
        let channel_bits = if rng.random() { bits } else { rng.random_range(2..=6) };
        methods.push(format!(
            "check_node={check} variable_node={variable} bits={bits} channel_bits={channel_bits} \
             internal_bits={} design_ebn0_db=3",
            rng.random_range(bits..=12)
        ));
    }
    let min_sum = |(bits, channel)| {
        format!("method=min-sum bits={bits} channel_bits={channel} design_ebn0_db=3")
    };
    methods.extend([(2, 2), (4, 4), (8, 8), (6, 4), (3, 8)].map(min_sum));
    methods.extend(["exact", "min"].map(|rule| format!("method=float float_rule={rule}")));
    for method in methods {
        let n = 2 << rng.random_range(0..7);
        let k = [1, n, rng.random_range(1..=n), n / 2][rng.random_range(0..8usize).min(3)];
        let keys: String =
            method.split_whitespace().map(|key| format!(" quantization.{key}")).collect();
        let design = polar(n, k, &format!("code.systematic={}{keys}", rng.random::<bool>()));
        assert_engines_agree(&design, &mut rng);
    }
}

#[test]
fn the_fast_engine_equals_the_reference_with_lists_and_windows() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(17);
    let methods = [
        "bits=4",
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
        let sets = format!("quantization.method={method} {code}");
        let sc = polar(64, 30, &sets);
        let list = polar(
            64,
            30,
            &format!(
                "{sets} decoder.algorithm=scl decoder.list_size=1 decoder.leaf_length={leaf_length}"
            ),
        );
        for _ in 0..200 {
            let llrs = random_llrs(64, &mut rng);
            let [expected, ours] = [&sc, &list]
                .map(|design| Model::new(design).decode(&Frame::from_values(design, &llrs)));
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
            let doubt = |message: &Vec<u8>| {
                model
                    .encode(message)
                    .iter()
                    .zip(&llrs)
                    .map(|(&bit, llr)| f64::from(bit) * llr)
                    .sum::<f64>()
            };
            let messages =
                (0..1u8 << k).map(|number| (0..k).map(|bit| number >> bit & 1).collect());
            let likeliest = messages.min_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap();
            assert_eq!(model.decode(&Frame::Llrs(llrs)).message, likeliest, "{code} {rule}");
        }
    }
}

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
    let Decoder::Flooding(flooding) = &design.decoder else { panic!() };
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

/// Decides each bit by summing the likelihood of every continuation of the bits before it.
#[test]
fn exact_floating_point_equals_the_definition_of_successive_cancellation() {
    let design = polar(8, 5, "quantization.method=float");
    let Decoder::Sc(sc) = &design.decoder else { panic!() };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(11);
    for _ in 0..200 {
        let llrs: Vec<f64> = (0..8).map(|_| rng.random_range(-4.0..4.0)).collect();
        let likelihood = |u: usize| {
            let x = |j: usize| (0..8).filter(|i| i & j == j).fold(0, |sum, i| sum ^ u >> i & 1);
            (0..8).map(|j| if x(j) == 1 { (-llrs[j]).exp() } else { 1.0 }).product::<f64>()
        };
        let mut decided = 0;
        for &i in &sc.code.information_set {
            let given = |bit: usize| {
                (0..128 >> i).map(|rest| likelihood(decided | (bit | rest << 1) << i)).sum::<f64>()
            };
            decided |= usize::from(given(1) > given(0)) << i;
        }
        let expected: Vec<u8> =
            sc.code.information_set.iter().map(|i| (decided >> i & 1) as u8).collect();
        assert_eq!(Model::new(&design).decode(&Frame::Llrs(llrs)).message, expected);
    }
}

#[test]
fn bytes_follow_the_documented_conventions() {
    let nearest = polar(8, 4, "");
    assert_eq!([0, 1].map(|position| message_of(&nearest, 0, position)), [0, SIGN]);
    assert_eq!([127, 128].map(|byte| message_of(&nearest, byte, 0)), [7, SIGN | 7]);
    let bytes =
        [0.06, -0.07, 1.0, 1e9, f64::NEG_INFINITY].map(|llr| byte_of(nearest.hardware.input, llr));
    assert_eq!(bytes.map(u8::cast_signed), [0, -1, 8, 127, -128]);

    let floor = polar(8, 4, "hardware.input_rounding=floor");
    assert!(
        (0..128).all(|byte| message_of(&floor, !byte, 1) == message_of(&floor, byte, 1) | SIGN)
    );
    assert_eq!(byte_of(floor.hardware.input, -0.01).cast_signed(), -1);

    assert_eq!(message_of(&polar(8, 4, "hardware.input=message"), 0xfa, 0), SIGN | 2);
}

#[test]
fn the_crc_verdict_tells_good_frames_from_bad() {
    let design = polar(64, 20, "code.crc=crc16");
    let model = Model::new(&design);
    let message = vec![1; 20];
    let mut llrs: Vec<f64> =
        model.encode(&message).iter().map(|&bit| 4.0 - 8.0 * f64::from(bit)).collect();
    assert_eq!(
        model.decode(&Frame::from_values(&design, &llrs)),
        Decoded { message, checks_hold: true, iterations: 0 }
    );
    llrs[..32].iter_mut().for_each(|llr| *llr = -*llr);
    assert!(!model.decode(&Frame::from_values(&design, &llrs)).checks_hold);
}
