use super::*;
use crate::code::{Construction, FrameFormat, LdpcShape};
use crate::hdl::Target;
use crate::quantize::Widths;

const BASE: &str = "[code]\nfamily = \"polar\"\nn = 128\nk = 64\ndesign_ebn0_db = 3\n";

fn parse(content: &str, sets: &[&str], purpose: Purpose) -> Result<Parsed> {
    let sets: Vec<String> = sets.iter().map(|&set| set.to_owned()).collect();
    let text = Text::new("my link.toml", content.as_bytes());
    let config = Config::parse(&text, Path::new("my link.toml"), &[&sets], purpose)?;
    let Plan::Polar(polar, decoder) = &config.plan else { panic!() };
    Ok(Parsed {
        hardware: config.hardware(&**decoder, polar.shape())?,
        construction: polar.construction,
        config,
    })
}

struct Parsed {
    config: Config,
    construction: Construction,
    hardware: Hardware,
}

fn error(content: &str, sets: &[&str]) -> String {
    let error = parse(content, sets, Purpose::Hardware).err().expect("it is refused");
    assert_eq!(error.exit_status(), 2);
    error.to_string()
}

#[test]
fn defaults() {
    let parsed = parse(BASE, &[], Purpose::Hardware).unwrap();
    assert_eq!(parsed.config.name, "my_link");
    assert_eq!(parsed.construction, Construction::Ib { design_ebn0_db: 3.0, levels: 32 });
    assert_eq!(
        parsed.config.quantization.method.widths(),
        Some(Widths { bits: 4, channel_bits: 4 })
    );
    let ports = |sets| {
        let hardware = parse(BASE, sets, Purpose::Hardware).unwrap().hardware;
        (hardware.parallelism, hardware.input_bytes, hardware.output_bytes)
    };
    assert_eq!(ports(&[]), (16, 16, 2));
    assert_eq!(ports(&["code.n=8", "code.k=3"]), (4, 4, 1));
    assert_eq!(ports(&["hardware.architecture=unrolled", "code.k=65"]), (128, 128, 9));
}

#[test]
fn errors_show_the_line_and_a_remedy() {
    for (line, remedy) in [
        ("sistematic = true", "did you mean `systematic`"),
        ("bits = 4", "belongs in [quantization]"),
        ("name = \"x\"", "belongs at the top"),
        ("[hardwear]", "did you mean `hardware`"),
        ("construction = \"tal_vardy\"", "did you mean `tal-vardy`"),
        ("construction = ga", "double quotes"),
        ("levels = 33", "32 or 34"),
        ("levels = \"32\"", "without quotes"),
        ("erasure_probability = 0.5", "remove it"),
        ("crc = \"0x1021\"", "0x11021"),
        ("crc = \"crc17\"", "did you mean"),
        ("[quantization]\nbits = 7", "from 2 to 6"),
        ("[quantization]\ndesign_ebn0_db = nan", "from -10 to 20"),
        ("[quantization]\nvariable_node = \"min\"", "`lut`"),
        ("[quantization]\nmethod = \"float\"", "min-sum"),
        ("[decoder]\nlist_size = 8", "`decoder.algorithm`"),
        ("[decoder]\nalgorithm = \"scl\"\nlist_size = 33", "from 1 to 32"),
        ("[decoder]\nalgorithm = \"scl\"\nlist_size = 16", "choose list_size = 8"),
        ("[decoder]\nalgorithm = \"scl\"\nlist_size = 3", "choose list_size = 4"),
        ("[decoder]\nalgorithm = \"scl\"\nleaf_length = 6", "choose 4"),
        (
            "[hardware]\nparallelism = 2\n[decoder]\nalgorithm = \"scl\"\nleaf_length = 8",
            "choose 2",
        ),
        ("[decoder]\nalgorithm = \"scl\"\n[quantization]\naligned_labels = 15", "even number"),
        ("[decoder]\nalgorithm = \"scl\"\n[hardware]\narchitecture = \"unrolled\"", "\"folded\""),
        ("[decoder]\nleaf_length = 12", "choose 8"),
        ("[quantization]\ntables = \"per-node\"\n[decoder]\nleaf_length = 8", "\"wired\""),
        ("[quantization]\ntables = \"shared\"", "`wired`"),
        ("[quantization]\ntables = \"wired\"\ncheck_node = \"lut\"", "\"per-node\""),
        ("[quantization]\nnarrowing_db = 0.1", "remove it"),
        ("[hardware]\narchitecture = \"unrolled\"\n[quantization]\nnarrowing_db = 2", "0 to 1"),
        ("[hardware]\narchitecture = \"unrolled\"\ninterleave = true", "remove it"),
        ("window = 32\n[hardware]\ninterleave = true", "remove it"),
        ("window = 48", "32 and 64"),
        ("window = 256", "window = 128, or n = 256"),
        ("window = 32\nsystematic = true", "remove `systematic`"),
        ("construction = \"5g\"\nwindow = 32", "\"ga\""),
        ("[decoder]\niterations = 8", "remove it"),
        ("[hardware]\narchitecture = \"parallel\"", "`unrolled`"),
        ("[hardware]\nparallelism = 12", "choose 8"),
        ("[hardware]\ninput_bytes = 5000", "1 to 1024"),
        ("[hardware]\npart = \"a; b\"", "xc7a100t"),
    ] {
        let error = error(&format!("{BASE}{line}\n"), &[]);
        let shown = line.lines().last().unwrap();
        assert!(error.contains(&format!("│ {shown}\n")) && error.contains(remedy), "{error}");
    }
    for (set, remedy) in [
        ("code.n=1000", "512 and 1024"),
        ("code.n=99999999999999999999", "to 65536"),
        ("code.k=129", "from 1 to 128"),
        ("code.k=0", "from 1 to 128"),
        ("name=2 fast", "\"fec_2_fast\""),
        ("name=module", "\"fec_module\""),
        ("name=aclk", "\"fec_aclk\""),
        ("cod.n=8", "as `code.n`"),
        ("code.n", "section.key=value"),
    ] {
        let error = error(BASE, &[set]);
        assert!(error.contains(&format!("│ {set}\n")) && error.contains(remedy), "{error}");
    }
    assert!(error("", &[]).contains("add `family = \"polar\"` under [code]"));
}

#[test]
fn hardware_limits_and_tuning_keys_do_not_bind_a_model() {
    let content = format!("{BASE}[quantization]\nbits = 8\n[hardware]\nparallelism = 12\n");
    assert!(parse(&content, &["quantization.method=float"], Purpose::Model).is_ok());
    assert!(parse(&content, &["quantization.method=min-sum"], Purpose::Model).is_ok());
}

#[test]
fn set_drops_the_keys_of_the_choice_that_it_replaces() {
    let content = format!("{BASE}levels = 16\n[hardware]\npart = \"xc7a35t\"\n");
    let config =
        parse(&content, &["code.construction=ga", "hardware.target=ecp5"], Purpose::Model).unwrap();
    assert_eq!(config.hardware.part, Target::Ecp5.default_part());
}

#[test]
fn pasted_punctuation_reads_like_plain() {
    let pasted = "[code]\r\nfamily\u{a0}= \u{201c}Polar\u{201d}\r\nn = 8\r\nk = 4\r\ndesign_ebn0_db = \u{2212}1";
    let construction = parse(pasted, &[], Purpose::Model).unwrap().construction;
    assert_eq!(construction, Construction::Ib { design_ebn0_db: -1.0, levels: 32 });
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn any_value_is_taken_or_refused_with_a_remedy(
        key in proptest::sample::select(keys::KEYS.iter().map(|key| key.name).collect::<Vec<_>>()),
        value in "-?[0-9]{1,22}|[\"\\[\\]{}.=0-9a-fx é\n-]{0,12}|true|inf|\"0x[0-9a-f]{0,18}\"",
    ) {
        let set = format!("{key}={value}");
        for result in [parse(BASE, &[&set], Purpose::Hardware), parse(&format!("{set}\n{BASE}"), &[], Purpose::Hardware)] {
            if let Err(error) = result {
                proptest::prop_assert!(error.to_string().contains("help: "), "{error}");
            }
        }
    }
}

/// Returns whether some design takes this `key=value`.
fn is_taken(set: &str) -> bool {
    let ldpc = |keys| format!("[code]\nfamily = 'ldpc'\n{keys}");
    let is_width = set.contains(".bits") || set.contains("channel_bits");
    let method = if is_width { "min-sum" } else { "ib" };
    let designs = [
        BASE.to_owned(),
        format!("{BASE}file = 'order'"),
        format!("{BASE}construction = 'bec'\nerasure_probability = 0.5"),
        format!("{BASE}[decoder]\nalgorithm = 'scl'"),
        format!("{BASE}[decoder]\nalgorithm = 'bp'"),
        // Min-sum takes the most bits, but ignores the keys of the other methods.
        format!("{BASE}[quantization]\nmethod = '{method}'"),
        format!("{BASE}[quantization]\nbits = 2"),
        ldpc("file = 'h'"),
        ldpc("standard = '5g-bg1-z8'"),
        ldpc("standard = ['5g-bg2-z2']"),
        ldpc("construction = 'peg'\nn = 64\nk = 32"),
    ];
    designs.iter().any(|design| {
        let text = Text::new("link", design.as_bytes());
        let config = Config::parse(&text, Path::new("link"), &[&[set.to_owned()]], Purpose::Model);
        let format = FrameFormat { n: 128, k: 64 };
        let shape = LdpcShape {
            format,
            edges: 384,
            degrees: 9,
            lifting: 1,
            is_punctured: false,
            has_accumulator: false,
        };
        let hardware = |config: &Config| match &config.plan {
            Plan::Polar(polar, decoder) => config.hardware(&**decoder, polar.shape()),
            Plan::Ldpc(_, decoder) => config.hardware(&**decoder, shape),
            Plan::Switched(codes, decoder) => config.hardware(&**decoder, codes.shape()),
        };
        config.is_ok_and(|config| hardware(&config).is_ok())
    })
}

#[test]
fn the_schema_has_the_parsers_choices_and_ranges() {
    for key in keys::KEYS {
        let name = key.name;
        match &key.values {
            keys::Values::Choice(words) => {
                words
                    .iter()
                    .for_each(|word| assert!(is_taken(&format!("{name}={word}")), "{word}"));
                let refusal = parse(BASE, &[&format!("{name}=?")], Purpose::Model).err();
                let refusal = refusal.map(|error| error.to_string()).unwrap_or_default();
                let offered = refusal.split("choices are").skip(1).flat_map(|list| list.split('`'));
                for word in offered.skip(1).step_by(2) {
                    assert!(
                        words.contains(&word) || !is_taken(&format!("{name}={word}")),
                        "{word}"
                    );
                }
            }
            keys::Values::Integer(range) => {
                let (least, most) = (*range.start() as i64, *range.end() as i64);
                let taken =
                    [least - 1, least, most + 1].map(|at| is_taken(&format!("{name}={at}")));
                assert_eq!(taken, [false, true, false], "{name}");
            }
            _ => {}
        }
    }
}
