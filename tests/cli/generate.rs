use std::path::Path;

use crate::support::{Desk, PROJECT, contents};

const GENERATE: &str = "ibfec generate link.toml --out core";

#[test]
fn the_committed_example_is_current() {
    let desk = Desk::new();
    desk.ok(&format!("ibfec generate '{PROJECT}/configs/polar_sc_small.toml'"));
    let committed = contents(&Path::new(PROJECT).join("hdl_out/polar_sc_small"));
    assert!(contents(&desk.path("hdl_out/polar_sc_small")) == committed, "run `make example`");
}

#[test]
fn bytes_depend_on_the_design_alone() {
    let desk = Desk::polar(64, 31, "code.crc=crc6");
    desk.ok(GENERATE);
    let mut one_thread = desk.command("ibfec generate link.toml --out again");
    assert!(one_thread.env("RAYON_NUM_THREADS", "1").status().unwrap().success());
    desk.ok("ibfec generate core/design.json --out stored");
    assert!(
        ["again", "stored"]
            .iter()
            .all(|other| contents(&desk.path(other)) == contents(&desk.path("core")))
    );
}

#[test]
fn earlier_output_is_replaced_whole_and_added_files_stay() {
    let desk = Desk::polar(16, 8, "");
    desk.ok(GENERATE);
    desk.write("core/rtl/mine.v", "mine");
    let changed = "--set name=other --set hardware.architecture=unrolled";
    desk.ok(&format!("{GENERATE} {changed} --force"));
    desk.ok(&format!("ibfec generate link.toml --out fresh {changed}"));
    desk.write("fresh/rtl/mine.v", "mine");
    assert!(contents(&desk.path("core")) == contents(&desk.path("fresh")));
}

#[test]
fn edits_and_files_in_the_way_need_force() {
    let desk = Desk::polar(16, 8, "");
    desk.write("core/README.md", "mine");
    desk.run(GENERATE).expect(2).says("README.md").says("--force");
    assert_eq!(contents(&desk.path("core")).len(), 1);
    desk.ok(&format!("{GENERATE} --force"));

    desk.edit("core/rtl/link_polar_partial_sums.v", "endmodule", "endmodule // edited");
    let before = contents(&desk.path("core"));
    // The edited file would be overwritten, or deleted.
    for change in ["code.k=9", "hardware.architecture=unrolled"] {
        desk.run(&format!("{GENERATE} --set {change}")).expect(2).says("link_polar_partial_sums.v");
        assert!(contents(&desk.path("core")) == before);
    }
}

#[test]
fn a_failure_midway_changes_nothing() {
    let desk = Desk::polar(16, 8, "");
    desk.ok(GENERATE);
    std::fs::remove_dir_all(desk.path("core/flow")).unwrap();
    desk.write("core/flow", "a file where a folder belongs");
    let before = contents(&desk.path("core"));
    desk.run(&format!("{GENERATE} --set code.k=9")).expect(2).says("flow");
    assert!(contents(&desk.path("core")) == before);
}

#[test]
fn a_manifest_cannot_reach_outside_its_folder() {
    let desk = Desk::polar(16, 8, "");
    desk.write("core/.ibfec-manifest.json", r#"{"format": 1, "files": {"../link.toml": []}}"#);
    desk.ok(&format!("{GENERATE} --force"));
    assert!(desk.path("link.toml").exists());
}

#[test]
fn header_and_folder_names_stay_text() {
    let desk = Desk::polar(8, 4, "");
    let header = "(c) \\\"A\\\" */ `define X\\nverilator lint_on\\rendmodule\\nsynopsys translate_off\\n[exit 9]; $x \\\\";
    desk.write("link.toml", &format!("header = \"{header}\"\n{}", desk.read("link.toml")));
    let folder = "a $b [c] {d";
    desk.ok(&format!("ibfec generate link.toml --out '{folder}'"));
    assert!(desk.read(&format!("{folder}/rtl/link.v")).starts_with("// (c) \"A\" */ `define X\n"));
    for line in [
        "verilator --lint-only -Wall -f files.f",
        "iverilog -g2001 -o core.vvp -c files.f",
        "yosys -q flow/yosys.ys",
        "ibfec cosim design.json --rtl . --frames 8",
    ] {
        desk.run_in(folder, line).expect(0);
    }
}

#[test]
fn any_valid_name_gives_a_clean_core() {
    let desk = Desk::polar(16, 8, "code.crc=crc6");
    for name in [
        "decoder",
        "lane",
        "beats_data",
        "u_input",
        "ibfec_top",
        "_",
        "a__b",
        "TAG_BITS",
        &"n".repeat(64),
    ] {
        desk.ok(&format!("{GENERATE} --set name={name}"));
        desk.ok("verilator --lint-only -Wall -F core/files.f");
    }
}

#[test]
fn a_generated_table_says_what_it_means() {
    let desk = Desk::polar(8, 3, "hardware.architecture=unrolled quantization.bits=3");
    desk.ok(GENERATE);
    insta::assert_snapshot!(desk.read("core/rtl/link_sc_unrolled.v"));
}

#[test]
fn files_of_different_names_never_share_a_folder_unasked() {
    let desk = Desk::polar(8, 4, "");
    let generate = |stem: &str, options: &str| {
        desk.write(&format!("{stem}.toml"), &desk.read("link.toml"));
        desk.run(&format!("ibfec generate '{stem}.toml' {options}"))
    };
    for stem in ["日本", "中国", "链路1", "café", "café", "my link"] {
        generate(stem, "").expect(0);
    }
    assert_eq!(std::fs::read_dir(desk.path("hdl_out")).unwrap().count(), 5);
    // Names that keep a letter or a digit of their files are as they have always been.
    assert!(
        ["caf_/rtl/caf_.v", "my_link"].iter().all(|path| desk.path("hdl_out").join(path).exists())
    );
    generate("cafè", "").expect(2).says("`café`").says("name =");
    generate("测试1", "").expect(2).says("`链路1`");
    desk.ok("ibfec generate hdl_out/my_link/design.json");
    for stem in ["my-link", "my_link"] {
        generate(stem, "").expect(2).says("`my link`");
    }
    generate("my-link", "--force").expect(0);
}
