use std::collections::HashMap;

use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;

use super::sweep::EBN0_DB;
use super::*;
use crate::config::InputKind;
use crate::model::{Frame, byte_of, message_of};
use crate::testing::polar;

fn settings(errors: u64, max_frames: u64) -> Settings {
    let instructions = InstructionSet::best();
    Settings { errors, max_frames, seed: 1, threads: 2, engine: Engine::Fast, instructions }
}

#[test]
fn counts_do_not_depend_on_engine_instructions_or_threads() {
    for sets in [
        "",
        "quantization.method=min-sum code.crc=crc6",
        "quantization.method=float",
        "decoder.algorithm=bp code.crc=crc6",
        "decoder.algorithm=bp quantization.method=float",
    ] {
        let design = polar(64, 29, sets);
        for base in [settings(150, 1_000_000), settings(1_000_000, 4999)] {
            let expected =
                point(&design, 2.5, Settings { engine: Engine::Reference, threads: 1, ..base })
                    .counts;
            assert!(expected.frames == 4999 || (150..150 + 64).contains(&expected.frame_errors));
            for (instructions, threads) in InstructionSet::available().into_iter().zip([3, 1, 2]) {
                assert_eq!(
                    point(&design, 2.5, Settings { instructions, threads, ..base }).counts,
                    expected
                );
            }
            assert_ne!(point(&design, 2.5, Settings { seed: 2, ..base }).counts, expected);
        }
    }
}

/// Compares, by sent bit and by the position's parity, with bytes made from Gaussian noise.
#[test]
fn drawn_messages_are_distributed_as_the_cores_would_be() {
    for sets in [
        "",
        "hardware.input_fraction_bits=0",
        "hardware.input=sample hardware.input_rounding=floor",
        "quantization.method=min-sum quantization.bits=8",
        "quantization.method=min-sum quantization.bits=8 hardware.input_rounding=floor",
    ] {
        let design = polar(256, 128, sets);
        let (model, source, awgn) =
            (Model::new(&design), Source::new(&design, 1.0, 9), design.awgn(1.0));
        let input = design.hardware.input;
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(9);
        let mut block = source.empty_block();
        let mut cells: HashMap<_, [f64; 2]> = HashMap::new();
        for index in 0..40 {
            let codeword =
                model.encode(&source.fill(&model, index, &mut block, InstructionSet::best()));
            for frame in 0..BLOCK_FRAMES {
                let Frame::Messages(drawn) = block.frame(frame) else { panic!() };
                for (position, drawn) in drawn.into_iter().enumerate() {
                    let bit = codeword[position] >> frame & 1;
                    let y =
                        1.0 - 2.0 * bit as f64 + awgn.sigma * rng.sample::<f64, _>(StandardNormal);
                    let value = if input.kind == InputKind::Llr { awgn.llr(y) } else { y };
                    let made = message_of(&design, byte_of(input, value), position);
                    cells.entry((bit, position % 2, drawn)).or_default()[0] += 1.0;
                    cells.entry((bit, position % 2, made)).or_default()[1] += 1.0;
                }
            }
        }
        let chi_squared: f64 = cells.values().map(|[a, b]| (a - b).powi(2) / (a + b)).sum();
        let freedom = cells.len() as f64;
        assert!(
            chi_squared < freedom + 4.0 * (2.0 * freedom).sqrt(),
            "{sets}: {chi_squared} {freedom}"
        );
    }
}

/// A repetition code gains nothing, so both have the error rate of plain BPSK.
#[test]
fn uncoded_and_repeated_bits_have_the_textbook_error_rate() {
    let expected = crate::quantize::awgn::tail((2.0 * 10f64.powf(0.4)).sqrt());
    for (k, sets) in
        [(1, "quantization.method=float"), (8, "code.systematic=true hardware.input=message")]
    {
        let ber = point(&polar(8, k, sets), 4.0, settings(u64::MAX, 400_000)).ber;
        let deviation = (expected / (400_000.0 * k as f64)).sqrt();
        assert!((ber - expected).abs() < 3.3 * deviation, "{ber} against {expected}");
    }
}

#[test]
fn extreme_snrs_give_sound_results() {
    for sets in [
        "",
        "hardware.input=sample",
        "quantization.method=min-sum",
        "quantization.method=float",
        "quantization.design_ebn0_db=20",
        "quantization.design_ebn0_db=-10",
        "decoder.algorithm=bp quantization.method=float",
        "decoder.algorithm=bp quantization.design_ebn0_db=20",
        "decoder.algorithm=bp quantization.design_ebn0_db=-10 decoder.iterations=3",
        "decoder.algorithm=bp quantization.design_ebn0_db=20 quantization.objective=information",
        "decoder.algorithm=bp quantization.design_ebn0_db=20 quantization.tables=per-block",
    ] {
        let design = polar(256, 128, sets);
        assert_eq!(point(&design, *EBN0_DB.start(), settings(64, 64)).fer, 1.0, "{sets}");
        for ebn0_db in [20.0, *EBN0_DB.end()] {
            assert_eq!(point(&design, ebn0_db, settings(1, 640)).fer, 0.0, "{sets}");
        }
    }
}
