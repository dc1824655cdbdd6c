//! Installing, exploring, and a real Slurm cluster.

mod cluster;

use self::cluster::Cluster;
use crate::support::designs::small;
use crate::support::explore::check_winner;
use crate::support::readme::{blocks, built, readme_blocks, script};
use crate::support::results::{ODD_NAME, counts, stored};
use crate::support::{Desk, PROJECT, number, wait_until};

#[test]
fn it_installs_from_a_clone_from_git_and_from_its_crate() {
    let desk = Desk::new();
    desk.ok(&format!("git clone --quiet '{PROJECT}' clone"));
    let from_crate = "cargo package --locked --no-verify\n\
        mkdir ../crate\ntar -xf \"$CARGO_TARGET_DIR\"/package/ibfec-*.crate -C ../crate --strip-components 1\n\
        cargo install --locked --path ../crate";
    let from_git = "cargo install --locked --git \"file://$PWD\" ibfec";
    let ways = [("readme", readme_blocks()[0]), ("git", from_git), ("packaged", from_crate)];
    for (root, commands) in ways {
        let folders = format!("export CARGO_TARGET_DIR=$PWD/target CARGO_INSTALL_ROOT=$PWD/{root}");
        script(&desk, &desk.path("none"), &format!("{folders}\ncd clone\n{commands}"));
    }
    // Nothing that it needs may lie in its sources.
    desk.ok("rm -rf clone crate target");
    for (root, _) in ways {
        let commands = "\"$0/ibfec\" init > 'my link.toml'\nibfec generate 'my link.toml'\n\
            ibfec cosim 'my link.toml' --rtl hdl_out/my_link --json | tail -n 1";
        let printed = script(&Desk::new(), &desk.path(root).join("bin"), commands);
        assert!(printed.contains("\"mismatches\":0,"), "{printed}");
    }
}

#[test]
fn the_tutorial_prints_what_it_says() {
    const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
    let desk = Desk::new();
    let printed = script(&desk, built(), &blocks(TUTORIAL, "sh").concat());
    for line in blocks(TUTORIAL, "text").concat().lines() {
        assert!(printed.contains(line), "{line} is not in {printed}");
    }
    let cycles = printed.lines().filter_map(|line| line.strip_prefix("Cycles a frame"));
    let cycles: Vec<u32> = cycles.map(|count| count.trim().parse().unwrap()).collect();
    assert!(matches!(cycles[..], [134..=u32::MAX, 128, 128]), "{cycles:?}");
    let at_the_limit = |file| stored(&desk, file)["points"][3].clone();
    assert!(number(&at_the_limit("four_bits.json")["fer_high"]) < 1e-3);
    assert!(number(&at_the_limit("three_bits.json")["fer_low"]) > 1e-3);
}

#[test]
fn iterative_decoders_are_explored_too() {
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
fn a_limit_on_area_alone_finds_the_least_snr_and_routes_it() {
    let desk = Desk::polar(32, 16, "hardware.target=ice40 hardware.clock_mhz=15");
    let found =
        desk.json("ibfec explore link.toml --fer 1e-2 --max-luts 800 --syntheses 6 --route");
    let routed = desk.json("ibfec synth link_best.toml --route --no-breakdown");
    assert!(number(&routed["luts"]) <= 800.0 && routed["fmax_mhz"] == found["winner"]["fmax_mhz"]);
    let line =
        "ibfec explore link.toml --fer 1e-2 --syntheses 2 --route --set hardware.clock_mhz=900";
    desk.run(line).expect(1).says("so the limit is").says("misses the clock");
}

#[test]
fn tasks_that_are_cancelled_and_requeued_resume() {
    let (cluster, desk) = (Cluster::start(), small(""));
    let too_many = "ibfec simulate link.toml --ebn0 3 --slurm 1001 --out many.json";
    cluster.attempt(&desk, too_many).expect(3).says("MaxArraySize");
    // Enough for each of three shards to run for a while on this machine.
    let simulate = "ibfec simulate link.toml --ebn0 3 --errors 1e12";
    let trial = desk.json(&format!("{simulate} --engine reference --threads 1 --max-frames 3e5"));
    let frames = (3e5 * 45.0 / trial["points"][0]["seconds"].as_f64().unwrap()).round();
    let simulate = format!("{simulate} --max-frames {frames}");
    let options =
        format!("--engine reference --slurm 3 --sbatch=--partition=only --out '{ODD_NAME}' --json");
    let jobs: serde_json::Value =
        serde_json::from_str(&cluster.run(&desk, &format!("{simulate} {options}"))).unwrap();
    let (array, file) = (&jobs["array_job"], |name: &str| format!("{ODD_NAME}.shards/{name}"));
    wait_until(|| {
        ["1-of-3.json", "2-of-3.json"].iter().all(|name| desk.path(&file(name)).exists())
    });
    cluster.run(&desk, &format!("scontrol requeue {array}_2"));
    cluster.run(&desk, &format!("scancel {array}_1"));
    let state = || cluster.run(&desk, &format!("squeue -h -t all -j {array}_1 -o %T"));
    wait_until(|| state().trim() == "CANCELLED");
    cluster.run(&desk, &format!("scontrol requeue {array}_1"));
    for task in [1, 2] {
        wait_until(|| desk.read(&file(&format!("{task}.log"))).contains("going on from"));
    }
    wait_until(|| desk.path(ODD_NAME).exists());
    assert_eq!(counts(&stored(&desk, ODD_NAME)), counts(&desk.json(&simulate)));
}
