//! The known figures come from an independent implementation.

use approx::assert_abs_diff_eq;

use super::*;

use crate::code::Matrix;
use crate::search;
use crate::testing::{ldpc, polar};

/// The union bound on frame errors of finished tables, at any SNR.
fn frame_error_bound(design: &Design, ebn0_db: f64) -> f64 {
    let Decoder::Sc(sc) = &design.decoder else { panic!() };
    let received =
        design.channel.as_ref().unwrap().received(design.awgn(ebn0_db), design.hardware.input);
    let magnitudes = design.quantization.widths().unwrap().magnitudes();
    let roots = window::roots(&sc.windows, &received.channel(), magnitudes);
    sc_bound::UnionBound { tree: &sc.code.tree(), magnitudes, risk: sc_bound::Risk::WrongSign }
        .of(&roots, &sc.nodes)
}

/// Where the bound reaches 1e-3, for tables designed at `design_ebn0_db`.
fn needed_ebn0_db(n: usize, bits: usize, design_ebn0_db: f64, keys: &str) -> f64 {
    let keys =
        format!("{keys} bits={bits} internal_bits={} design_ebn0_db={design_ebn0_db}", bits + 2);
    let sets: String = keys.split(' ').map(|key| format!(" quantization.{key}")).collect();
    let design = polar(n, n / 2, &format!("code.construction=ib hardware.input=message{sets}"));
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
                // The known figures do not state their design SNR. Tables for mutual information are
                // sensitive to it, so theirs must lie among the losses of a range of designs.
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
        let Figures::Polar(figures) = Summary::new(&design).decoder else { panic!() };
        assert_abs_diff_eq!(figures.frame_error_bound, pruned, epsilon = 1e-5);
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

/// The optimum is flat. The known LLRs are not ours, but have to be a fixed point of Lloyd's method
/// on our densities, and to keep hardly less information.
#[test]
fn known_alignment() {
    use crate::quantize::{Channel, Outcome};
    let known: [f64; 8] = [0.04, 0.47, 1.05, 1.85, 2.84, 4.06, 5.80, 10.49];
    let keys =
        "check_node=lut variable_node=lut objective=information design_ebn0_db=3 aligned_labels=16";
    let keys: String = keys.split(' ').map(|key| format!(" quantization.{key}")).collect();
    let design = polar(
        128,
        64,
        &format!("decoder.algorithm=scl decoder.leaf_length=1 hardware.input=message{keys}"),
    );
    let Decoder::Scl(sc) = &design.decoder else { panic!() };
    let densities = sc.densities(&design.received().unwrap(), 8);
    let leaves = &sc.list.as_ref().unwrap().leaves;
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

#[test]
fn the_code_depends_on_its_own_section_alone() {
    let code = |sets| {
        let Decoder::Sc(sc) = polar(128, 50, &format!("code.construction=ib {sets}")).decoder
        else {
            panic!()
        };
        sc.code
    };
    assert_eq!(
        code("quantization.bits=2 quantization.design_ebn0_db=9"),
        code("quantization.method=float")
    );
}

#[test]
fn every_kind_of_design_survives_design_json() {
    for sets in [
        "code.crc=crc11 header=two\\nlines",
        "quantization.check_node=lut quantization.variable_node=threshold hardware.input=message",
        "quantization.channel_bits=6 quantization.bits=2 hardware.architecture=unrolled",
        "quantization.check_node=uniform quantization.internal_bits=4 quantization.design_ebn0_db=20",
        "quantization.check_node=threshold quantization.bits=6 quantization.design_ebn0_db=-10",
        "code.window=16 quantization.channel_bits=3 quantization.check_node=lut",
        "code.window=8 quantization.method=min-sum",
        "decoder.algorithm=scl code.crc=crc6",
        "decoder.algorithm=scl decoder.leaf_length=1 quantization.aligned_labels=none",
        "decoder.algorithm=scl quantization.method=min-sum quantization.bits=8",
        "quantization.method=min-sum quantization.bits=8 code.construction=5g",
        "decoder.algorithm=bp quantization.check_node=lut quantization.channel_bits=3",
        "decoder.algorithm=bp quantization.variable_node=threshold quantization.internal_bits=4",
        "decoder.algorithm=bp quantization.variable_node=uniform quantization.design_ebn0_db=20",
        "decoder.algorithm=bp quantization.objective=information quantization.design_ebn0_db=20",
        "decoder.algorithm=bp quantization.objective=bhattacharyya quantization.bits=6 quantization.design_ebn0_db=-10",
        "decoder.algorithm=bp quantization.method=min-sum quantization.bits=8",
    ] {
        assert_survives(&polar(64, 33, sets));
    }
    for sets in LDPC_NODES {
        assert_survives(&small_ldpc(sets));
    }
    small_punctured().iter().for_each(assert_survives);
}

fn assert_survives(design: &Design) {
    let json = design.to_json().unwrap();
    assert_eq!(&Design::from_json(&Text::new("design.json", json.as_bytes())).unwrap(), design);
}

const LDPC_NODES: [&str; 5] = [
    "",
    "quantization.check_node=uniform quantization.variable_node=threshold",
    "quantization.check_node=threshold quantization.channel_bits=3",
    "quantization.check_node=lut quantization.variable_node=lut",
    "quantization.method=min-sum",
];

fn small_ldpc(sets: &str) -> Design {
    let matrix = Matrix { n: 6, checks: vec![vec![0, 2, 3], vec![1, 3, 4], vec![2]] };
    ldpc(&matrix, &format!("quantization.bits=2 decoder.iterations=1 {sets}"))
}

fn small_punctured() -> [Design; 3] {
    let matrix = Matrix { n: 6, checks: vec![vec![0, 3, 4], vec![1, 2, 5]] };
    ["algorithm=layered", "algorithm=flooding", "algorithm=flooding quantization.method=min-sum"]
        .map(|sets| {
            let sets = format!("quantization.bits=2 quantization.design_ebn0_db=5 decoder.{sets}");
            crate::testing::punctured(&matrix, 0..2, &sets)
        })
}

/// Whatever number is changed, the file is refused or gives a decoder that runs.
#[test]
fn a_damaged_design_json_never_panics() {
    assert_damage_is_safe(&polar(
        16,
        7,
        "code.crc=crc6 quantization.check_node=lut quantization.bits=3",
    ));
    assert_damage_is_safe(&polar(12, 5, "code.window=4 quantization.bits=2"));
    assert_damage_is_safe(&polar(16, 7, "decoder.algorithm=scl quantization.bits=2"));
    assert_damage_is_safe(&polar(8, 3, "decoder.algorithm=bp quantization.bits=3"));
    LDPC_NODES.into_iter().for_each(|sets| assert_damage_is_safe(&small_ldpc(sets)));
    small_punctured().iter().for_each(assert_damage_is_safe);
}

fn assert_damage_is_safe(design: &Design) {
    let json = design.to_json().unwrap();
    let mut refused = 0;
    for (at, _) in json.match_indices(|c: char| c.is_ascii_digit()) {
        for replacement in ["0", "9", "77777", "", "18446744073709551615"] {
            let damaged = format!("{}{replacement}{}", &json[..at], &json[at + 1..]);
            match Design::from_json(&Text::new("design.json", damaged.as_bytes())) {
                Ok(design) => {
                    let frame = crate::model::Frame::from_values(&design, &vec![-1.0; design.n()]);
                    assert_eq!(
                        crate::model::Model::new(&design).decode(&frame).message.len(),
                        design.k()
                    );
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 100);
}
