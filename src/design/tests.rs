use super::*;
use crate::code::Matrix;
use crate::testing::{ldpc, polar};

#[test]
fn the_code_depends_on_its_own_section_alone() {
    let code =
        |sets| serde_json::json!(polar(128, 50, &format!("code.construction=ib {sets}")).code());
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
        "hardware.architecture=unrolled quantization.narrowing_db=1 quantization.design_ebn0_db=20",
        "hardware.architecture=unrolled quantization.check_node=lut quantization.narrowing_db=0.1",
        "hardware.architecture=unrolled quantization.design_ebn0_db=-10 hardware.input_fraction_bits=0",
        "hardware.architecture=unrolled quantization.method=min-sum hardware.input_fraction_bits=12",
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
    let read = Design::from_json(&Text::new("design.json", json.as_bytes())).unwrap();
    assert_eq!(serde_json::json!(read), serde_json::json!(design));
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
    assert_damage_is_safe(&polar(16, 7, "quantization.bits=3 hardware.interleave=true"));
    let narrowed = "hardware.architecture=unrolled quantization.bits=3 quantization.narrowing_db=1";
    assert_damage_is_safe(&polar(16, 7, narrowed));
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
                    let frame =
                        design
                            .input_quantizer()
                            .frame_of_values(&vec![-1.0; design.frame_format().n]);
                    assert_eq!(
                        Model::new(&design).decode(&frame).message.len(),
                        design.frame_format().k
                    );
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 100);
}
