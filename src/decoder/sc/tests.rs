//! The known figures come from an independent implementation.

use approx::assert_abs_diff_eq;
use itertools::iproduct;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::ScDesign;
use crate::decoder::shared::polar::design::frame_error_bound as bound_of_tree;
use crate::design::{Design, Model};
use crate::engine::{Decoded, Frame};
use crate::quantize::search;
use crate::testing::{assert_engines_agree, decoder, polar};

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
    for (bits, channel) in [(2, 2), (3, 5), (4, 4), (4, 4), (5, 3), (6, 6)] {
        methods.push(format!("tables=wired bits={bits} channel_bits={channel} design_ebn0_db=3"));
    }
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
fn the_fast_engine_equals_the_reference_with_narrowed_nodes() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(12);
    for keys in ["bits=4", "bits=5", "check_node=lut", "method=min-sum"] {
        let keys = format!("hardware.architecture=unrolled quantization.{keys}");
        let design = polar(64, 30, &format!("{keys} quantization.narrowing_db=0.3"));
        assert!(decoder::<ScDesign>(&design).tree.is_narrowed(), "{keys}");
        assert_engines_agree(&design, &mut rng);
    }
}

/// Decides each bit by summing the likelihood of every continuation of the bits before it.
#[test]
fn exact_floating_point_equals_the_definition_of_successive_cancellation() {
    let design = polar(8, 5, "quantization.method=float");
    let sc = &decoder::<ScDesign>(&design).tree;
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
fn the_crc_verdict_tells_good_frames_from_bad() {
    let design = polar(64, 20, "code.crc=crc16");
    let model = Model::new(&design);
    let message = vec![1; 20];
    let mut llrs: Vec<f64> =
        model.encode(&message).iter().map(|&bit| 4.0 - 8.0 * f64::from(bit)).collect();
    assert_eq!(
        model.decode(&design.input_quantizer().frame_of_values(&llrs)),
        Decoded { message, checks_hold: true, iterations: 0 }
    );
    llrs[..32].iter_mut().for_each(|llr| *llr = -*llr);
    assert!(!model.decode(&design.input_quantizer().frame_of_values(&llrs)).checks_hold);
}

/// The union bound on frame errors of finished tables, at any SNR.
fn frame_error_bound(design: &Design, ebn0_db: f64) -> f64 {
    let sc = decoder::<ScDesign>(design);
    let received =
        design.channel.as_ref().unwrap().received(design.awgn(ebn0_db), design.hardware.input);
    bound_of_tree(&sc.tree, &sc.pruned(), &received.channel(), design.context().widths())
}

/// Returns the Eb/N0 at which the bound reaches 1e-3, for tables designed at `design_ebn0_db`.
fn needed_ebn0_db(n: usize, bits: usize, design_ebn0_db: f64, keys: &str) -> f64 {
    let keys =
        format!("{keys} bits={bits} internal_bits={} design_ebn0_db={design_ebn0_db}", bits + 2);
    let sets: String = keys.split(' ').map(|key| format!(" quantization.{key}")).collect();
    let design = polar(
        n,
        n / 2,
        &format!("code.construction=ib hardware.input=message decoder.leaf_length=1{sets}"),
    );
    search::crossing_db(4.0, |db| (10.0 * (frame_error_bound(&design, db) / 1e-3).ln(), ())).0
}

#[test]
fn known_losses_of_each_kind_of_node() {
    let lut_lut = "check_node=lut variable_node=lut objective=information";
    let kinds = [
        lut_lut,
        "variable_node=lut objective=information",
        "variable_node=uniform objective=information",
        "method=min-sum",
        "variable_node=lut objective=bhattacharyya",
        "variable_node=uniform objective=bhattacharyya",
    ];
    for (n, known_db, rows) in [
        (
            1024,
            3.00,
            vec![
                (3, vec![0.74, 0.74, 0.83, 0.78, 0.57]),
                (4, vec![0.16, 0.18, 0.35, 0.21, 0.14, 0.17]),
                (5, vec![0.03, 0.05, 0.10, 0.07]),
            ],
        ),
        (128, 4.24, vec![(4, vec![0.13, 0.14, 0.23, 0.14])]),
    ] {
        let base_db = needed_ebn0_db(n, 6, known_db, lut_lut);
        assert_abs_diff_eq!(base_db, known_db, epsilon = 0.025);
        for (bits, losses) in rows {
            for (keys, known) in kinds.iter().zip(losses) {
                // The known figures do not state their design SNR. Tables for mutual information
                // are sensitive to it, so theirs must lie among the losses of a range of designs.
                let offsets_db =
                    if keys.contains("information") { vec![-1.0, -0.5, 0.0] } else { vec![known] };
                let loss =
                    |offset_db| needed_ebn0_db(n, bits, known_db + offset_db, keys) - base_db;
                let losses: Vec<f64> = offsets_db.into_iter().map(loss).collect();
                let tolerance = 0.025;
                assert!(
                    losses.iter().any(|&loss| loss < known + tolerance)
                        && losses.iter().any(|&loss| loss > known - tolerance),
                    "n {n}, {bits} bits, {keys}: {losses:?}"
                );
            }
        }
    }
}

#[test]
fn auto_designs_where_the_bound_reaches_one_in_a_thousand() {
    for sets in ["", "quantization.method=min-sum", "quantization.bits=2", "hardware.input=sample"]
    {
        let design = polar(256, 100, sets);
        let pruned = frame_error_bound(&design, design.design_ebn0_db);
        // Tuned tables jump a little from one hundredth of a dB to the next.
        assert_abs_diff_eq!(pruned, 1e-3, epsilon = 1.5e-4);
        let figures = design.decoder.summary(&design.context()).figures;
        assert_abs_diff_eq!(figures["frame_error_bound"].as_f64().unwrap(), pruned, epsilon = 1e-5);
    }
}

#[test]
fn tuning_for_frame_errors_beats_both_plain_objectives() {
    for node in ["lut", "threshold", "uniform"] {
        let bound = |objective| {
            let keys =
                format!("quantization.variable_node={node} quantization.objective={objective}");
            frame_error_bound(
                &polar(512, 128, &format!("{keys} quantization.design_ebn0_db=3.2")),
                2.8,
            )
        };
        let [tuned, information, bhattacharyya] =
            ["frame-errors", "information", "bhattacharyya"].map(bound);
        assert!(
            tuned < information.min(bhattacharyya),
            "{node}: {tuned} {information} {bhattacharyya}"
        );
    }
}

#[test]
fn a_wired_table_is_never_worse_than_min_sum() {
    for (n, k, keys) in [
        (1024, 512, "quantization.bits=4"),
        (128, 96, "quantization.bits=3"),
        (64, 8, "quantization.bits=2 quantization.channel_bits=4"),
        (96, 24, "code.window=16 quantization.bits=5 quantization.channel_bits=3"),
    ] {
        let [wired, min_sum] = ["ib", "min-sum"].map(|method| {
            let wired = "quantization.tables=wired quantization.design_ebn0_db=3.5";
            let keys = format!("{keys} quantization.method={method} {wired}");
            frame_error_bound(&polar(n, k, &keys), 3.5)
        });
        assert!(wired <= min_sum, "({n},{k}) {keys}: {wired} {min_sum}");
    }
}

#[test]
fn the_default_tables_are_near_a_table_for_each_node_even_with_few_labels() {
    let codes = [(256, 64, ""), (256, 128, "code.window=32")];
    for ((n, k, code), (bits, channel_bits)) in iproduct!(codes, [(2, 4), (3, 3), (4, 2), (4, 4)]) {
        let keys =
            format!("{code} quantization.bits={bits} quantization.channel_bits={channel_bits}");
        let [default_db, per_node_db] = ["", "quantization.tables=per-node"]
            .map(|tables| polar(n, k, &format!("{keys} {tables}")).design_ebn0_db);
        assert!(default_db <= per_node_db + 0.1, "{keys}: {default_db} {per_node_db}");
    }
}

/// The known losses are against 7-bit min-sum, without summed leaves. All codes are constructed for
/// the noise that rate 1/2 has at 3 dB.
#[test]
fn a_wired_table_loses_no_more_than_the_known_one() {
    for (n, k, bits, known_db) in
        [(1024, 512, 3, 0.53), (1024, 512, 4, 0.12), (1024, 256, 4, 0.11), (128, 64, 4, 0.10)]
    {
        let needed_db = |keys: &str| {
            let code = "code.construction=ib hardware.input=message decoder.leaf_length=1";
            let built_db = 3.0 + 10.0 * (n as f64 / (2 * k) as f64).log10();
            let design = polar(n, k, &format!("{code} code.design_ebn0_db={built_db} {keys}"));
            search::crossing_db(4.0, |db| (10.0 * (frame_error_bound(&design, db) / 1e-3).ln(), ()))
                .0
        };
        let loss_db = needed_db(&format!("quantization.bits={bits}"))
            - needed_db("quantization.method=min-sum quantization.bits=7");
        assert!((0.0..known_db + 0.025).contains(&loss_db), "({n},{k}), {bits} bits: {loss_db}");
    }
}

#[test]
fn narrowing_costs_about_what_it_may() {
    for (method, budget_db) in iproduct!(["ib", "min-sum"], [0.02, 0.1]) {
        let design = |budget_db: f64| {
            let keys =
                format!("quantization.method={method} quantization.narrowing_db={budget_db}");
            polar(256, 128, &format!("hardware.architecture=unrolled {keys}"))
        };
        let (equal, narrowed) = (design(0.0), design(budget_db));
        assert!(decoder::<ScDesign>(&narrowed).tree.is_narrowed());
        let at_db = equal.design_ebn0_db;
        let later = frame_error_bound(&narrowed, at_db + budget_db + 0.01);
        assert!(later <= frame_error_bound(&equal, at_db), "{method} {budget_db}");
    }
}

#[test]
fn a_twin_may_narrow_as_much_as_its_design() {
    let min_sum = polar(64, 32, "quantization.method=min-sum").quantization;
    for budget_db in [0.0, 0.1] {
        let keys = format!("hardware.architecture=unrolled quantization.narrowing_db={budget_db}");
        let twin = polar(64, 32, &keys).twin(min_sum).unwrap();
        let own = polar(64, 32, &format!("{keys} quantization.method=min-sum"));
        assert_eq!(twin.to_json().unwrap(), own.to_json().unwrap());
    }
}
