use crate::support::{Desk, finish};

#[test]
fn a_bad_key_shows_its_line_and_writes_nothing() {
    let desk = Desk::new();
    desk.write("link.toml", "[code]\nfamily = \"polar\"\nk = 500\ndesign_ebn0_db = 3\nn = 1000\n");
    insta::assert_snapshot!(desk.run("ibfec generate link.toml").expect(2).stderr, @r"
    error: a polar code's length must be a power of two
      ┌─ link.toml:5:5
      │
    5 │ n = 1000
      │     ^^^^
      │
      = help: the nearest lengths are 512 and 1024
    ");
    assert!(!desk.path("hdl_out").exists());
}

#[test]
fn a_bad_frame_shows_its_line_and_prints_no_frame() {
    let desk = Desk::polar(4, 2, "");
    for (line, input, cause) in [
        ("decode", "1 1 1 1\n1 2 3\n", "has 3 values, but the code has 4"),
        ("decode", "1 1 1 1\n1 NaN 3 4\n", "not a number"),
        ("decode", "1 1 1 1\n#DIV/0!,2,3,4\n", "not a number"),
        ("decode --set hardware.input=message", "1 1 1 1\n1 16 3 4\n", "from 0 to 15"),
        ("encode", "01\n011\n", "has 3 message bits"),
        ("encode", "01\n02\n", "not bits"),
    ] {
        let outcome =
            finish(&mut desk.command(&format!("ibfec {line} link.toml")), input).expect(2);
        let shown = format!("2 │ {}", input.lines().last().unwrap());
        assert_eq!(outcome.says(cause).says(&shown).says("help: ").stdout, "");
    }
}

#[test]
fn a_frozen_set_is_found_beside_the_design_and_must_fit() {
    let desk = Desk::new();
    desk.write("sub/link.toml", "[code]\nfamily = \"polar\"\nn = 8\nk = 3\nfile = \"mask.txt\"\n");
    desk.run("ibfec inspect sub/link.toml")
        .expect(2)
        .says("cannot read sub/mask.txt")
        .says("5 │ file");
    desk.write("sub/mask.txt", "11101000\n");
    desk.run("ibfec inspect sub/link.toml").expect(2).says("freezes 4 of 8").says("add up to 4");
    desk.ok("ibfec inspect sub/link.toml --set code.k=4");
}

#[test]
fn other_bad_input_is_exit_2() {
    let desk = Desk::polar(16, 8, "");
    desk.ok("ibfec generate link.toml --out core");
    desk.write("large.toml", &"# padding\n".repeat(110_000));
    desk.write("cut.json", &desk.read("core/design.json")[..300]);
    desk.write(
        "later.json",
        &desk.read("core/design.json").replace("\"format\": 2", "\"format\": 3"),
    );
    for (line, remedy) in [
        ("init polar_sc_smal", "did you mean `polar_sc_small`"),
        ("inspect absent.toml", "spelling"),
        ("inspect core", "cannot read core"),
        ("inspect large.toml", "limit of 1 MiB"),
        ("inspect cut.json", "not a whole design.json"),
        ("inspect later.json", "upgrade ibfec"),
        ("inspect core/design.json --set code.k=3", "TOML"),
        ("simulate link.toml --ebn0 3:0:4", "positive step"),
        ("simulate link.toml --ebn0 3 --max-frames 0", "1 or more"),
        ("generate link.toml --out link.toml", "cannot write"),
        ("generate link.toml --set code.n=2048 --set hardware.architecture=unrolled", "\"folded\""),
        (
            "generate link.toml --set code.n=65536 --set quantization.bits=6 --set quantization.variable_node=lut",
            "choose 4 bits",
        ),
        ("cosim link.toml --rtl absent", "ibfec generate"),
        ("cosim link.toml --rtl core --set name=other", "no module `other`"),
        ("cosim link.toml --trace absent/wave.vcd", "cannot write"),
    ] {
        desk.run(&format!("ibfec {line}")).expect(2).says(remedy);
    }
}

#[test]
fn input_past_a_limit_is_refused_within_a_gibibyte() {
    let desk = Desk::new();
    for case in crate::past_limits::cases() {
        println!("{}", case.name);
        finish(&mut case.command(&desk.path("")), "").expect(2).says(case.says).says("help: ");
    }
}
