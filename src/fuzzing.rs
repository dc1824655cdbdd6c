//! Hands any bytes to one of our parsers. A panic is a fault, and so is an error with no remedy.

use std::path::Path;
use std::sync::LazyLock;

use crate::code::ldpc::matrix_file;
use crate::code::polar::order_file;
use crate::code::{Family, Mask, MatrixKeys, Order, OrderFile};
use crate::config::{Config, Plan, Purpose};
use crate::design::{Design, Model, frames};
use crate::engine::FrameOptions;
use crate::simulate::{curve, sweep};
use crate::support::{Result, Text};

/// The first byte chooses the keys that go with the file, which is the rest.
pub fn run(parser: &str, bytes: &[u8]) {
    let Some((&keys, bytes)) = bytes.split_first() else { return };
    let (keys, text) = (usize::from(keys), Text::new("file", bytes));
    let outcome = match parser {
        "design" => design(&text),
        "stored" => stored(&text),
        "matrix" => matrix(&text, keys),
        "order" => order(&text, keys),
        "frames" => soft_values_or_bits(&text, keys),
        "curve" => curve::parse(&text).map(drop),
        "sweep" => sweep::parse(&text.content).map(drop),
        _ => panic!("there is no parser `{parser}`"),
    };
    if let Err(error) = outcome {
        assert!(error.exit_status() == 2 && error.to_string().contains("help: "), "{error}");
    }
}

fn design(text: &Text) -> Result<()> {
    let config = Config::parse(text, Path::new("file"), &[], Purpose::Hardware)?;
    match &config.plan {
        Plan::Polar(code, decoder) => config.hardware(&**decoder, code.shape()).map(drop),
        Plan::Ldpc(..) => Ok(()),
        Plan::Switched(codes, decoder) => config.hardware(&**decoder, codes.shape()).map(drop),
    }
}

/// Whatever passes for a `design.json` has to decode.
fn stored(text: &Text) -> Result<()> {
    let design = Design::from_json(text)?;
    let frame = design.input_quantizer().frame_of_bytes(&vec![251; design.frame_format().n]);
    Model::new(&design).decode_with(&frame, FrameOptions { iteration_limit: 2 });
    Ok(())
}

fn matrix(text: &Text, keys: usize) -> Result<()> {
    let keys = MatrixKeys {
        first_index: [None, Some(0)][keys % 2],
        lifting_size: [None, Some(1), Some(7)][keys / 2 % 3],
        n: [None, Some(6), Some(14)][keys / 6 % 3],
    };
    let matrix = matrix_file::parse(text, keys)?.matrix;
    for row in &matrix.checks {
        assert!(row.is_sorted_by(|a, b| a < b) && (row[row.len() - 1] as usize) < matrix.n);
    }
    Ok(())
}

fn order(text: &Text, keys: usize) -> Result<()> {
    let file = OrderFile {
        first_index: [None, Some(1)][keys % 2],
        order: [None, Some(Order::LeastReliableFirst)][keys / 2 % 2],
        mask: [None, Some(Mask::Information)][keys / 4 % 2],
        ..OrderFile::default()
    };
    let n = [8, 2][keys / 8 % 2];
    let mut set = order_file::parse(text, &file, n, n / 2)?;
    set.sort_unstable();
    assert!(set.len() == n / 2 && set.is_sorted_by(|a, b| a < b) && set[n / 2 - 1] < n);
    Ok(())
}

fn soft_values_or_bits(text: &Text, keys: usize) -> Result<()> {
    static DESIGN: LazyLock<Design> = LazyLock::new(|| {
        let text = Text::new("design", b"[code]\nfamily='polar'\nn=4\nk=2\nconstruction='5g'");
        let config = Config::parse(&text, Path::new("design"), &[], Purpose::Model);
        config.and_then(|config| Design::new(&config)).expect("it is sound")
    });
    let outcome = match keys % 2 {
        0 => frames::read_values(text, &DESIGN)
            .map(|frames| frames.for_each(|frame| assert_eq!(frame.0.len(), 4))),
        _ => frames::read_messages(text, 2)
            .map(|frames| frames.for_each(|bits| assert_eq!(bits.len(), 2))),
    };
    outcome.map(drop)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const SAMPLES: [(&str, &str); 15] = [
        ("design", include_str!("../configs/polar_scl.toml")),
        ("design", include_str!("../configs/ldpc_wifi.toml")),
        ("stored", include_str!("../tests/stored/format1/layered.json")),
        ("stored", include_str!("../tests/stored/format1/list.json")),
        ("stored", include_str!("../tests/stored/format2/fast_list.json")),
        ("stored", include_str!("../tests/stored/format2/narrowed.json")),
        ("stored", include_str!("../tests/stored/format2/frozen.json")),
        ("stored", include_str!("../tests/stored/format2/switched.json")),
        ("matrix", "H = [1 1 0 1 0 0; 0 1 1 0 1 0;\n1 0 1 0 0 1];"),
        ("matrix", "4 2 3\n1 2 0 -\n0 1 1 0\n1 0 1 1"),
        ("matrix", "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n"),
        ("order", "8\nawgn\n*\n7 6 5 3 4 2 1 0\n"),
        ("frames", "title\n1,5;-2;3;0 # note\n[1 0 1 1]\n"),
        ("curve", include_str!("../tests/stored/format1/layered.results")),
        ("sweep", "-1,2:0.5:4"),
    ];

    proptest! {
        #![proptest_config(crate::testing::seeded(3000))]

        #[test]
        fn a_damaged_file_is_read_or_refused(
            (parser, sample) in prop::sample::select(&SAMPLES[..]),
            keys in prop_oneof![Just(0), any::<u8>()],
            at in any::<prop::sample::Index>(),
            patch in "[0-9 ,;\\[\\]\"=.#\u{a0}\u{2212}e\n-]{0,3}",
        ) {
            let (before, after) = sample.as_bytes().split_at(at.index(sample.len()));
            super::run(parser, &[&[keys], before, patch.as_bytes(), &after[1..]].concat());
        }
    }
}
