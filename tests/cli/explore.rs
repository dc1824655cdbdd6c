use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::support::explore::check_winner;
use crate::support::{Desk, finish};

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
