use std::collections::HashMap;

use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;

use super::sweep::EBN0_DB;
use super::*;
use crate::engine::{Frame, byte_of};
use crate::quantize::InputKind;
use crate::testing::{polar, standard};

fn fast() -> ExecutionOptions {
    ExecutionOptions { threads: 2, engine: Engine::Fast, instructions: InstructionSet::best() }
}

/// Continues a run, and leaves out its seconds.
fn go_on(
    design: &Design,
    ebn0_db: f64,
    run: Run,
    (errors, frames): (u64, u64),
    execution: ExecutionOptions,
) -> Run {
    let run =
        point(design, ebn0_db, run, Budget { errors, frames }, execution, |_| Ok(())).unwrap();
    Run { seconds: 0.0, ..run }
}

fn rates(design: &Design, ebn0_db: f64, budget: (u64, u64)) -> Point {
    let run = go_on(design, ebn0_db, Run::new(1, Shard::WHOLE), budget, fast());
    Results::new(design).rates(ebn0_db, &[run])
}

#[test]
fn counts_do_not_depend_on_engine_instructions_or_threads() {
    let polar = [
        "",
        "quantization.method=min-sum code.crc=crc6",
        "quantization.method=float",
        "decoder.algorithm=scl code.crc=crc6",
        "decoder.algorithm=bp code.crc=crc6",
        "decoder.algorithm=bp quantization.method=float",
    ]
    .map(|sets| polar(64, 29, sets));
    let ldpc =
        [("5g-bg2-z2", "code.parity_rows=12"), ("ccsds-tc-128", "decoder.algorithm=flooding")];
    for design in polar.into_iter().chain(ldpc.map(|(name, sets)| standard(name, sets))) {
        for budget in [(150, 1_000_000), (1_000_000, 2999)] {
            let run = |seed, execution| {
                go_on(&design, 2.5, Run::new(seed, Shard::WHOLE), budget, execution)
            };
            let expected =
                run(1, ExecutionOptions { engine: Engine::Reference, threads: 1, ..fast() });
            let Counts { frames, frame_errors, .. } = expected.counts;
            assert!(frames == 2999 || (150..150 + 64).contains(&frame_errors));
            for (instructions, threads) in InstructionSet::available().into_iter().zip([3, 1, 2]) {
                assert_eq!(run(1, ExecutionOptions { instructions, threads, ..fast() }), expected);
            }
            assert_ne!(run(2, fast()).counts, expected.counts);
        }
    }
}

#[test]
fn runs_that_are_resumed_or_sharded_equal_one_that_is_whole() {
    let (design, mut rng) =
        (polar(32, 16, ""), rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(35));
    for _ in 0..200 {
        let (errors, frames) = (rng.random_range(1..200), rng.random_range(1..2000));
        let run = |run, budget| go_on(&design, 1.0, run, budget, fast());
        let mut in_two_steps = |shard, errors| {
            let early = (rng.random_range(1..=errors), rng.random_range(1..=frames));
            run(run(Run::new(3, shard), early), (errors, frames))
        };
        assert_eq!(
            in_two_steps(Shard::WHOLE, errors),
            run(Run::new(3, Shard::WHOLE), (errors, frames))
        );

        let (mut merged, of) = (Results::new(&design), errors % 7 + 1);
        for number in (1..=of).rev() {
            let mut part = Results::new(&design);
            part.advance(1.0, &in_two_steps(Shard { number, of }, 2000));
            merged.add(&part).unwrap();
        }
        merged.join_shards();
        assert_eq!(merged.runs(1.0), [run(Run::new(3, Shard::WHOLE), (2000, frames))]);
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
        let (model, source, awgn) = (
            Model::new(&design),
            Source::new(&design, 1.0, 9, InstructionSet::best()),
            design.awgn(1.0),
        );
        let input = design.hardware.input;
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(9);
        let mut block = source.empty_block();
        let mut cells: HashMap<_, [f64; 2]> = HashMap::new();
        for index in 0..40 {
            let codeword = model.encode(&source.fill(&model, index, &mut block));
            for frame in 0..BLOCK_FRAMES {
                let Frame::Messages(drawn) = block.frame(frame) else { panic!() };
                for (position, drawn) in drawn.into_iter().enumerate() {
                    let bit = codeword[position] >> frame & 1;
                    let y =
                        1.0 - 2.0 * bit as f64 + awgn.sigma * rng.sample::<f64, _>(StandardNormal);
                    let value = if input.kind == InputKind::Llr { awgn.llr(y) } else { y };
                    let made = design.input_quantizer().message_of(byte_of(input, value), position);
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
    let expected = crate::channel::tail((2.0 * 10f64.powf(0.4)).sqrt());
    for (k, sets) in
        [(1, "quantization.method=float"), (8, "code.systematic=true hardware.input=message")]
    {
        let ber = rates(&polar(8, k, sets), 4.0, (u64::MAX, 400_000)).ber;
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
        assert_eq!(rates(&design, *EBN0_DB.start(), (64, 64)).fer, 1.0, "{sets}");
        for ebn0_db in [20.0, *EBN0_DB.end()] {
            assert_eq!(rates(&design, ebn0_db, (1, 640)).fer, 0.0, "{sets}");
        }
    }
}
