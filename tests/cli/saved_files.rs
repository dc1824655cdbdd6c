//! Files as users save them give what the clean ones give, or name the key that settles them.

use itertools::Itertools;
use serde_json::Value;

use crate::support::{Desk, alist};

const LDPC: &str = "code.family=ldpc code.file=H.TXT quantization.method=min-sum";
const SHIFTS: [[i32; 4]; 2] = [[1, 2, 0, -1], [0, -1, 1, 0]];

/// Returns the rows that those shifts give at a lifting size of 3.
fn rows() -> Vec<Vec<usize>> {
    let row = |(shifts, r): ([i32; 4], i32)| {
        let filled = (0..).zip(shifts).filter(|block| block.1 >= 0);
        filled.map(|(column, shift)| (3 * column + (r + shift) % 3) as usize).collect()
    };
    SHIFTS.into_iter().cartesian_product(0..3).map(row).collect()
}

fn dense(bits: [&str; 2], between_cells: &str, between_rows: &str) -> String {
    let cells = |row: Vec<usize>| {
        (0..12).map(|column| bits[usize::from(row.contains(&column))]).join(between_cells)
    };
    rows().into_iter().map(cells).join(between_rows)
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// The code that the core gets.
fn code(desk: &Desk, options: &str) -> Value {
    desk.ok(&format!("ibfec generate link.toml --out core {options}"));
    let design: Value = serde_json::from_str(&desk.read("core/design.json")).unwrap();
    design["decoder"]["code"].clone()
}

#[test]
fn each_form_of_a_matrix_gives_the_same_code() {
    let (desk, plain) = (Desk::with_design(LDPC), ["0", "1"]);
    let qc = "4 2 3\n1 2 0 -1\n0 -1 1 0\n";
    let forms = [
        alist(12, &rows()),
        alist(12, &rows()).replace('\n', " "),
        alist(12, &rows()).replace(' ', ";"),
        qc.to_owned(),
        qc.replace('\n', " "),
        qc.replace(' ', "\n"),
        qc.replace("-1", "-").replace(' ', "\u{a0}"),
        format!("802.11n style, Z = 3\r\n\r\n{}", qc.replace('-', "\u{2212}").replace(' ', "\t")),
        dense(plain, " ", "\n"),
        dense(plain, "", "\r\n"),
        dense(plain, "; ", ";\n"),
        format!("{}\n{}", (0..12).join(","), dense(plain, ",", "\n")),
        format!("H =\n\n{}", dense(plain, "     ", "\n")),
        format!("H = [{}];", dense(plain, " ", "; ")),
        dense(plain, ",", ";"),
        format!("array([[{}]], dtype=uint8)", dense(plain, ", ", "], [")),
        format!("[[{}]]", dense(["0.", "1."], " ", "]\n [").replace("0. 0. 0. ", "0. 0. 0.\n  ")),
        dense(["0.000000000000000000e+00", "1.000000000000000000e+00"], " ", "\n"),
    ];
    let expected = serde_json::json!({"n": 12, "checks": rows()});
    for (index, form) in forms.into_iter().enumerate() {
        let bytes = if index % 3 == 2 { utf16(&form) } else { form.clone().into_bytes() };
        std::fs::write(desk.path("H.TXT"), bytes).unwrap();
        assert_eq!(code(&desk, "")["matrix"], expected, "{form}");
    }
}

#[test]
fn an_ambiguous_matrix_names_the_key_that_settles_it() {
    let (desk, clean) = (Desk::with_design(LDPC), alist(12, &rows()));
    let lowered =
        |line: &str| line.split(' ').map(|word| word.parse::<u8>().unwrap() - 1).join(" ");
    let from_zero = clean
        .lines()
        .take(4)
        .map(str::to_owned)
        .chain(clean.lines().skip(4).map(lowered))
        .join("\n");
    for (form, key, value) in [
        (from_zero, "code.first_index", 0),
        ("1 2 0 -\n0 - 1 0\n".to_owned(), "code.lifting_size", 3),
        (dense(["0", "1"], " ", " "), "code.n", 12),
    ] {
        desk.write("H.TXT", &form);
        desk.run("ibfec inspect link.toml").expect(2).says(&format!("`{key}"));
        let code = code(&desk, &format!("--set {key}={value}"));
        assert_eq!(code["matrix"]["checks"], serde_json::json!(rows()), "{form}");
    }
}

#[test]
fn a_damaged_dense_matrix_is_not_read_as_another() {
    let (desk, clean) = (Desk::with_design(LDPC), dense(["0", "1"], " ", "\n"));
    for (form, cause) in [
        (dense(["", "1"], ",", "\n"), "blank cells"),
        (clean.replacen('0', "O", 1), "neither 0 nor 1"),
        (clean[..clean.len() - 2].to_owned(), "has 11 entries"),
        (clean.replacen("0 0 0", "...", 1), "savetxt"),
        ("1 0\n0 1\n1 1\n".to_owned(), "transposed"),
    ] {
        desk.write("H.TXT", &form);
        desk.run("ibfec inspect link.toml").expect(2).says(cause);
    }
}

#[test]
fn an_ambiguous_order_or_mask_names_the_key_that_settles_it() {
    let desk = Desk::with_design("code.family=polar code.n=8 code.k=4 code.file=bits");
    for (form, status, key, settings) in [
        ("7 6 5 3 4 2 1 0", 0, "order", "order=most-reliable-first"),
        ("0 1 2 4 3 5 6 7", 2, "order", "order=least-reliable-first"),
        ("8 7 6 4 5 3 2 1", 2, "first_index", "first_index=1 order=most-reliable-first"),
        ("1 2 3 5 4 6 7 8", 2, "first_index", "first_index=1 order=least-reliable-first"),
        ("11101000", 0, "mask", "mask=frozen"),
        ("00010111", 2, "mask", "mask=information"),
    ] {
        desk.write("bits", form);
        desk.run("ibfec inspect link.toml").expect(status).says(&format!("`code.{key}"));
        let options = settings.split(' ').map(|set| format!("--set code.{set}")).join(" ");
        assert_eq!(desk.run(&format!("ibfec inspect link.toml {options}")).expect(0).stderr, "");
        assert_eq!(code(&desk, &options)["information_set"], serde_json::json!([3, 5, 6, 7]));
    }
}

#[test]
fn each_form_of_a_design_file_gives_the_same_design() {
    let clean = "header = \"a \u{201c}b\u{201d}; c\"\n[code]\nfamily = \"polar\"\nn = 16\nk = 8\ndesign_ebn0_db = -1.5\n";
    let desk = Desk::new();
    let design = |bytes: &[u8]| {
        std::fs::write(desk.path("Link.CFG"), bytes).unwrap();
        desk.ok("ibfec generate Link.CFG --out core");
        desk.read("core/design.json")
    };
    let expected = design(clean.as_bytes());
    for form in [
        clean.replace('\n', "\r\n\r\n").replace(" = ", "\t=\u{a0}"),
        clean.replace('-', "\u{2212}").replace("\"polar\"", "\u{201c}Polar\u{201d}"),
        clean.replace("16", "16; % bits").replace('8', "8,").replace("1.5", "1.5 // dB"),
        clean.replace("[code]", "; the code\n[CODE]").replace("n =", "N ="),
        format!("```toml\n{clean}```"),
        format!("Uplink design, N=16\n\n{clean}"),
    ] {
        assert_eq!(design(form.as_bytes()), expected, "{form}");
        assert_eq!(design(&utf16(&form)), expected, "{form}");
    }
    for (old, new) in [("1.5", "1,5"), ("16\n", "16; "), ("header =", "header"), ("k =", "N =")] {
        desk.write("link.toml", &clean.replace(old, new));
        desk.run("ibfec inspect link.toml").expect(2).says("│ ");
    }
}
