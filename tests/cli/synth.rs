use crate::support::{Desk, PROJECT, number};

#[test]
fn every_target_gives_an_area() {
    let desk = Desk::polar(16, 8, "hardware.parallelism=2 quantization.bits=3");
    for target in ["xc7", "xcup", "ecp5", "ice40"] {
        let area = desk.json(&format!("ibfec synth link.toml --set hardware.target={target}"));
        assert!(area["target"] == target && area["fmax_mhz"].is_null());
        assert!(
            (150.0..2000.0).contains(&number(&area["luts"])) && number(&area["flip_flops"]) > 100.0,
            "{area}"
        );
    }
}

#[test]
fn the_1024_preset_keeps_its_throughput_for_its_area() {
    let (desk, design) = (Desk::new(), format!("'{PROJECT}/configs/polar_sc_1024.toml'"));
    let cycles = number(&desk.json(&format!("ibfec cosim {design}"))["cycles_per_frame"]);
    let area = desk.json(&format!("ibfec synth {design}"));
    let bits_per_cycle_and_thousand_luts = 512.0 / cycles / (number(&area["luts"]) / 1000.0);
    // The upper end catches a decoder that synthesis has optimized away.
    assert!((0.25..1.0).contains(&bits_per_cycle_and_thousand_luts), "{cycles} cycles, {area}");
    assert!((1.0..=4.0).contains(&number(&area["block_rams"])), "{area}");
}
