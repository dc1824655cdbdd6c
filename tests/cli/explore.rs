use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::support::{Desk, finish, number};

/// The winner's file gives its figures again: by other noise, and by new runs of the tools.
fn check_winner(desk: &Desk, found: &Value) {
    let (file, limits, winner) =
        (found["file"].as_str().unwrap(), &found["requirement"], &found["winner"]);
    let ebn0_db = &limits["max_ebn0_db"];
    let simulated =
        desk.json(&format!("ibfec simulate '{file}' --ebn0 {ebn0_db} --seed 77 --errors 2000"));
    assert!(number(&simulated["points"][0]["fer_high"]) < number(&limits["fer"]), "{simulated}");
    let area = desk.json(&format!("ibfec synth '{file}' --no-breakdown"));
    assert_eq!(number(&area["luts"]), number(&winner["luts"]["value"]));
    let cycles =
        number(&desk.json(&format!("ibfec cosim '{file}' --frames 48"))["cycles_per_frame"]);
    let throughput = number(&simulated["design"]["k"]) * number(&found["clock_mhz"]) / cycles;
    assert_eq!(throughput, number(&winner["throughput_mbps"]["value"]));
    assert!(throughput >= number(&limits["min_throughput_mbps"]));

    let candidates = found["candidates"].as_array().unwrap();
    let is_measured =
        |row: &&Value| row["luts"]["measured"] == true && row["ebn0_db"]["measured"] == true;
    let passing = candidates.iter().filter(is_measured).filter(|row| row["misses"][0].is_null());
    assert_eq!(
        passing.map(|row| number(&row["luts"]["value"])).reduce(f64::min),
        Some(number(&area["luts"]))
    );
    assert_eq!(found["min_sum"]["settings"]["quantization.method"], "min-sum");
    let saving = 1.0 - number(&area["luts"]) / number(&found["min_sum"]["luts"]["value"]);
    assert_eq!(number(&found["saving"]), saving);
    assert!(candidates.len() > 2 * number(&found["synthesized"]) as usize);
}

#[test]
fn the_winner_meets_the_limits_and_a_second_search_measures_nothing_again() {
    let desk = Desk::new();
    desk.write("in/mask.txt", "1111111011101000\n");
    desk.write(
        "in/my link.toml",
        "header = \"a \\\"b\\\"\\nc\"\n[code]\nfamily = 'polar'\nn = 16\nk = 5\nfile = 'mask.txt'\n\
         [decoder]\nalgorithm = 'scl'\nlist_size = 2\n[hardware]\ntarget = 'ice40'\n",
    );
    let explore = "ibfec explore 'in/my link.toml' --fer 1e-2 --min-throughput 20 --syntheses 2";
    let found = desk.json(&format!("{explore} --max-ebn0 4.6"));
    assert_eq!(found["file"], "my_link_best.toml");
    assert_eq!(found["winner"]["settings"]["decoder.algorithm"], "sc");
    check_winner(&desk, &found);

    let version = desk.ok("yosys -V");
    desk.write("bin/yosys", &format!("#!/bin/sh\n[ \"$1\" = -V ] && echo '{}'\n", version.trim()));
    std::fs::set_permissions(desk.path("bin/yosys"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let without_yosys = |line: &str| finish(desk.command(line).env("PATH", &path), "");
    without_yosys("ibfec synth my_link_best.toml").expect(3);
    desk.edit("in/my link.toml", "n = 16", "n = 16  # a comment changes no content");
    let again = without_yosys(&format!("{explore} --max-ebn0 4.6 --json")).expect(0);
    assert_eq!(serde_json::from_str::<Value>(&again.stdout).unwrap(), found);
    let text = without_yosys(&format!("{explore} --max-ebn0 4.6")).expect(0).stdout;
    let winner = text.lines().find(|line| line.starts_with("winner")).unwrap();
    assert!(!winner.contains('~') && text.contains(" ~") && text.contains("is assumed"), "{text}");

    desk.edit("my_link_best.toml", "[code]", "[code] # mine");
    desk.run(&format!("{explore} --max-ebn0 4.6")).expect(2).says("in the way");
    assert!(desk.read("my_link_best.toml").contains("# mine"));
}

#[test]
fn with_no_design_within_the_limits_it_shows_the_nearest() {
    let desk = Desk::polar(8, 4, "hardware.target=ice40");
    let line =
        "ibfec explore link.toml --fer 1e-1 --max-ebn0 6 --min-throughput 1e6 --syntheses 2 --json";
    let outcome = desk.run(line).expect(1).says("the nearest misses the throughput");
    let found: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert!(
        found["winner"].is_null()
            && found["file"].is_null()
            && !desk.path("link_best.toml").exists()
    );
    assert_eq!(found["nearest"]["settings"]["hardware.architecture"], "unrolled");
    assert_eq!(found["nearest"]["luts"]["measured"], true);
}

#[test]
fn bad_requests_are_exit_2() {
    let desk = Desk::polar(16, 8, "");
    desk.ok("ibfec generate link.toml --out core");
    for (options, cause) in [
        ("link.toml", "--fer"),
        ("link.toml --fer 0", "give a number from"),
        ("link.toml --fer 1e-2 --max-ebn0 nan", "give a number from"),
        ("link.toml --fer 1e-2 --out link.toml", "named twice"),
        ("link.toml --fer 1e-2 --out absent/best.toml", "cannot write"),
        ("link.toml --fer 1e-2 --route", "cannot route"),
        ("link.toml --fer 1e-2 --max-ebn0 5 --set hardware.part=other", "no known part"),
        ("core/design.json --fer 1e-2", "TOML"),
    ] {
        desk.run(&format!("ibfec explore {options}")).expect(2).says(cause);
    }
}

#[test]
#[ignore = "long"]
fn long_iterative_decoders_are_explored_too() {
    for (keys, limits) in [
        (
            "code.family=ldpc code.standard=ccsds-tc-128 decoder.algorithm=layered",
            "--max-ebn0 4.3 --min-throughput 8",
        ),
        (
            "code.family=ldpc code.construction=peg code.n=96 code.k=48",
            "--max-ebn0 4.2 --min-throughput 2",
        ),
        (
            "code.family=polar code.n=32 code.k=16 code.design_ebn0_db=3 decoder.algorithm=bp",
            "--max-ebn0 4.4 --min-throughput 2",
        ),
    ] {
        let desk = Desk::with_design(keys);
        check_winner(
            &desk,
            &desk.json(&format!("ibfec explore link.toml --fer 1e-2 --syntheses 4 {limits}")),
        );
    }
}

#[test]
#[ignore = "long"]
fn long_a_limit_on_area_alone_finds_the_least_snr_and_routes_it() {
    let desk = Desk::polar(32, 16, "hardware.target=ice40 hardware.clock_mhz=15");
    let found =
        desk.json("ibfec explore link.toml --fer 1e-2 --max-luts 800 --syntheses 6 --route");
    let routed = desk.json("ibfec synth link_best.toml --route --no-breakdown");
    assert!(number(&routed["luts"]) <= 800.0 && routed["fmax_mhz"] == found["winner"]["fmax_mhz"]);
    let line =
        "ibfec explore link.toml --fer 1e-2 --syntheses 2 --route --set hardware.clock_mhz=900";
    desk.run(line).expect(1).says("so the limit is").says("misses the clock");
}
