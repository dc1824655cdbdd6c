//! Belief propagation on polar codes: its error rates, its tables and its cores.

use crate::support::designs::yamada;
use crate::support::error_rates::{FLOAT, assert_known, assert_within, count};
use crate::support::polar_sweeps::sweep_bp;
use crate::support::{Desk, PROJECT, number};

#[test]
fn floating_point_has_the_known_error_rates() {
    assert_known(&yamada(128, 64, FLOAT), [(2.0, 1.5e-1), (3.0, 2.5e-2), (4.0, 3.4e-3)]);
}

#[test]
fn the_default_is_near_floating_point() {
    for (n, k, ebn0_db) in [(128, 64, 3.5), (256, 128, 3.05), (128, 32, 3.05), (128, 96, 4.4)] {
        let rival = [("quantization.bits=4", 0.3)];
        assert_within(&yamada(n, k, ""), FLOAT, &[(ebn0_db, 1e-2)], 700, &rival);
    }
}

/// Both runs see the same frames. At this slope, 0.02 dB is 4% of the errors.
#[test]
fn early_stop_adds_hardly_any_errors() {
    let [early, full] = [true, false].map(|early_stop| {
        let desk = yamada(128, 64, &format!("decoder.early_stop={early_stop}"));
        let options = "--ebn0 3.4 --errors 1e9 --max-frames 1e5";
        desk.json(&format!("ibfec simulate link.toml {options}"))["points"][0].take()
    });
    assert!(
        number(&early["frame_errors"]) < 1.04 * number(&full["frame_errors"]),
        "{early} {full}"
    );
    assert!(number(&early["mean_iterations"]) < 5.0 && full["mean_iterations"] == 50.0);
}

/// Only a decoder with early stop has phases.
#[test]
fn phases_help_min_sum() {
    let desk = yamada(256, 128, "quantization.method=min-sum");
    let rival = [("decoder.early_stop=true", 0.0)];
    assert_within(&desk, "decoder.early_stop=false", &[(4.0, 3.5e-3)], 200, &rival);
}

#[test]
fn the_papers_decoder_needs_sixteen_labels_to_be_near_floating_point() {
    let desk = Desk::new();
    desk.write("link.toml", include_str!("../../configs/papers/yamada_128.toml"));
    let fer = |set: &str| {
        let (errors, frames) = count(&desk, 2.0, &format!("--errors 1000 --set {set}"));
        errors / frames
    };
    let [float, sixteen, four] = [FLOAT, "quantization.bits=4", "quantization.bits=2"].map(fer);
    assert!(sixteen < 1.3 * float && four > 2.0 * float, "{float} {sixteen} {four}");
}

#[test]
fn inspect_shows_the_information_and_the_tables() {
    let paper = yamada(32, 16, "quantization.tables=per-block decoder.iterations=8");
    let summary = paper.json("ibfec inspect link.toml");
    let information = |iteration: usize| number(&summary["iterations"][iteration]["information"]);
    assert!(information(0) < information(1) && information(1) < information(7));
    let tables = &summary["tables"];
    assert_eq!(tables["plain_bits"], 80 * 4 * 8 * 4096 * 4);
    assert!(number(&tables["distinct_count"]) < number(&tables["count"]));
    assert!(number(&tables["distinct_bits"]) < number(&summary["table_bits"]));

    let shared = paper.json("ibfec inspect link.toml --set quantization.tables=shared");
    assert!((100.0..1000.0).contains(&number(&shared["table_bits"])));
    assert_eq!(shared["iterations"].as_array().unwrap().len(), 8);
    assert_eq!(shared["bit_channels"].as_array().unwrap().len(), 32);
}

#[test]
fn what_cannot_be_built_is_refused() {
    let (desk, paper) =
        (yamada(128, 64, ""), format!("'{PROJECT}/configs/papers/yamada_128.toml'"));
    desk.run(&format!("ibfec generate {paper}")).expect(2).says("1.47 Gbit").says("\"shared\"");
    let larger = format!("ibfec inspect {paper} --set code.n=4096");
    desk.run(&larger).expect(2).says("limit is 1024 MiB").says("iterations = 9");
    for (set, cause) in [
        ("code.window=32", "needs the whole frame"),
        ("decoder.list_size=4", "keeps no list"),
        ("decoder.iterations=0", "zero iterations"),
        ("hardware.architecture=unrolled", "`parallel`"),
        ("hardware.parallelism=12", "choose 8"),
        ("quantization.check_node=uniform", "`min`, `lut`"),
        ("quantization.tables=per-block --set quantization.bits=5", "16 labels"),
    ] {
        desk.run(&format!("ibfec generate link.toml --set {set}")).expect(2).says(cause);
    }
}

#[test]
fn folded_cores() {
    sweep_bp(11, &[64, 16, 4], false);
}

#[test]
fn parallel_cores() {
    sweep_bp(12, &[16, 8, 4], true);
}
