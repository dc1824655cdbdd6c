//! Results that are kept, resumed, sharded, merged, replayed and drawn.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use itertools::Itertools;

use crate::support::designs::small;
use crate::support::results::{counts, stored};
use crate::support::{Desk, PROJECT, number, wait_until};

const SIMULATE: &str = "ibfec simulate link.toml --ebn0 1,3.5 --errors 1e9";

#[test]
fn a_run_goes_on_from_its_file() {
    let desk = small("");
    desk.ok("ibfec simulate link.toml --ebn0 3.5,9 --max-frames 1000 --out r.json");
    desk.ok("ibfec generate link.toml --set name=other --set hardware.parallelism=2");
    let options = "--ebn0 1,3.5 --errors 1e9 --max-frames 5001";
    let resumed =
        desk.json(&format!("ibfec simulate hdl_out/other/design.json {options} --out r.json"));
    let whole = counts(&desk.json(&format!("ibfec simulate link.toml {options}")));
    assert_eq!(counts(&resumed)["points"], whole["points"]);
    let file = counts(&stored(&desk, "r.json"));
    assert_eq!(file["points"].as_array().unwrap()[..2], whole["points"].as_array().unwrap()[..]);
    assert_eq!((number(&file["format"]), number(&file["points"][2]["frames"])), (1.0, 1000.0));
    // A smaller budget loses nothing.
    desk.ok(&format!("{SIMULATE} --max-frames 10 --out r.json"));
    assert_eq!(counts(&stored(&desk, "r.json")), file);
}

#[test]
fn an_extended_run_keeps_its_earlier_points_in_every_file() {
    let desk = small("");
    let simulate = |ebn0, name| {
        let files = format!("--out {name}.json --csv {name}.csv --failures {name}.txt");
        desk.ok(&format!("ibfec simulate link.toml --ebn0 {ebn0} --errors 5 {files}"));
    };
    simulate("2", "parts");
    simulate("3,1", "parts");
    simulate("1,2,3", "whole");
    assert_eq!(desk.read("parts.csv").lines().count(), 4);
    for kind in ["csv", "txt"] {
        assert_eq!(desk.read(&format!("parts.{kind}")), desk.read(&format!("whole.{kind}")));
    }
}

#[test]
fn a_run_that_is_killed_ends_with_the_counts_of_one_that_is_not() {
    let (desk, mut frames) = (small(""), 0.0);
    let simulate = "ibfec simulate link.toml --ebn0 2 --errors 1e12";
    for (signal, code) in [("INT", 2), ("KILL", 9)] {
        let mut command =
            desk.command(&format!("{simulate} --max-frames 1e12 --engine reference --out r.json"));
        let mut ibfec = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let saved = || number(&stored(&desk, "r.json")["points"][0]["frames"]);
        wait_until(|| desk.path("r.json").exists() && saved() > frames);
        desk.ok(&format!("sh -c 'kill -{signal} {}'", ibfec.id()));
        assert_eq!(ibfec.wait().unwrap().signal(), Some(code));
        frames = saved();
    }
    let whole = format!("{simulate} --max-frames {}", frames + 1001.0);
    assert_eq!(counts(&desk.json(&format!("{whole} --out r.json"))), counts(&desk.json(&whole)));
}

/// A limit on the size of files fails a write as a full disk does.
#[test]
fn a_failed_write_leaves_the_file_whole() {
    let desk = small("");
    desk.ok(&format!("{SIMULATE} --max-frames 500 --out r.json"));
    let (before, program) = (desk.read("r.json"), env!("CARGO_BIN_EXE_ibfec"));
    let longer = format!("{SIMULATE} --max-frames 9000 --out r.json").replace("ibfec", "\"$0\"");
    desk.run(&format!("sh -c 'trap \"\" XFSZ; ulimit -f 1; exec {longer}' '{program}'"))
        .expect(2)
        .says("cannot write r.json");
    assert_eq!(
        (desk.read("r.json"), std::fs::read_dir(desk.path("")).unwrap().count()),
        (before, 2)
    );
}

#[test]
fn shards_merge_into_the_unsharded_counts_and_go_on() {
    let desk = small("decoder.algorithm=bp");
    for number in 1..=3 {
        desk.ok(&format!("{SIMULATE} --max-frames 100 --shard {number}/3 --out {number}.json"));
        desk.ok(&format!("{SIMULATE} --max-frames 1000 --shard {number}/3 --out {number}.json"));
    }
    desk.ok("ibfec merge 3.json 1.json --out all.json");
    let merged = desk.json("ibfec merge all.json 2.json --out all.json --csv all.csv");
    assert_eq!(
        counts(&merged),
        counts(&desk.json(&format!("{SIMULATE} --max-frames 1000 --csv one.csv")))
    );
    assert_eq!((&stored(&desk, "all.json"), desk.read("all.csv")), (&merged, desk.read("one.csv")));
    let longer = format!("{SIMULATE} --max-frames 1500");
    assert_eq!(
        counts(&desk.json(&format!("{longer} --out all.json"))),
        counts(&desk.json(&longer))
    );

    desk.ok(&format!("{SIMULATE} --max-frames 77 --seed 2 --out seed.json"));
    assert_eq!(desk.json("ibfec merge seed.json all.json")["points"][1]["frames"], 1577);
}

#[test]
fn bad_input_is_exit_2_and_changes_no_file() {
    let desk = small("");
    let simulate = format!("{SIMULATE} --max-frames 999");
    for options in [
        "whole.json",
        "half.json --shard 2/2",
        "third.json --shard 1/3",
        "other.json --set quantization.bits=4",
    ] {
        desk.ok(&format!("{simulate} --out {options}"));
    }
    desk.write(
        "edited.json",
        &desk.read("whole.json").replacen("\"frames\": 999", "\"frames\": 9999", 1),
    );
    desk.write(
        "later.json",
        &desk.read("whole.json").replacen("\"format\": 1", "\"format\": 2", 1),
    );
    desk.write("cut.json", &desk.read("whole.json")[..300]);
    desk.write("mine.csv", "ebn0_db,fer\n1,0.1\n2,lots\n");
    let before = crate::support::contents(&desk.path(""));
    for (command, cause) in [
        ("merge whole.json other.json", "different designs"),
        ("merge half.json half.json", "counted twice"),
        ("merge half.json whole.json", "counted twice"),
        ("merge half.json third.json", "counted twice"),
        ("merge half.json --out whole.json", "would be lost"),
        ("merge half.json --out other.json", "another design"),
        ("merge edited.json", "contradict"),
        ("merge later.json", "upgrade"),
        ("merge cut.json", "no results of ibfec"),
        ("--out other.json", "another design"),
        ("--out link.toml", "no results of ibfec"),
        ("--out whole.json --seed 2", "other frames"),
        ("--out whole.json --shard 1/2", "other frames"),
        ("--out nowhere/r.json", "cannot write"),
        ("--out /dev/null", "no regular file"),
        ("--out new.csv", "--csv"),
        ("--csv mine.csv", "in the way"),
        ("--failures link.toml", "in the way"),
        ("--out new --failures ./new", "named twice"),
        ("--shard 0/2", "from 1 to N"),
        ("--shard 3/2", "from 1 to N"),
        ("--slurm 2", "--out"),
        ("plot mine.csv --out new.svg", "mine.csv:3:3"),
        ("plot link.toml --out new.svg", "ebn0_db"),
        ("plot whole.json --out new.pdf", ".svg or .png"),
    ] {
        let start = if command.starts_with('-') { &simulate } else { "ibfec" };
        desk.run(&format!("{start} {command}")).expect(2).says(cause);
    }
    assert!(crate::support::contents(&desk.path("")) == before);
}

#[test]
fn saved_failures_fail_again_in_decode_and_cosim() {
    for keys in [
        "quantization.method=float hardware.input=sample",
        "hardware.input=message",
        "hardware.input=sample hardware.input_rounding=floor",
        "quantization.method=min-sum hardware.input_fraction_bits=0",
    ] {
        let desk = small(keys);
        let result = desk
            .json("ibfec simulate link.toml --ebn0 2 --errors 20 --shard 2/3 --failures failed");
        let (failed, decoded) = (desk.read("failed"), desk.ok("ibfec decode link.toml failed"));
        let sent = failed.lines().skip(1).map(|line| line.rsplit(' ').next().unwrap());
        let wrong = |(sent, decoded): (&str, &str)| {
            sent.chars().zip(decoded.chars()).filter(|(a, b)| a != b).count()
        };
        let wrong_bits = sent.zip_eq(decoded.lines()).map(wrong).collect_vec();
        let point = &result["points"][0];
        assert!(!wrong_bits.contains(&0), "{keys}");
        assert_eq!(
            [&point["frame_errors"], &point["bit_errors"]],
            [wrong_bits.len(), wrong_bits.iter().sum()]
        );
        if keys.contains("min-sum") {
            let verdict = desk.json("ibfec cosim link.toml --replay failed --simulator icarus");
            assert_eq!([&verdict["frames"], &verdict["frames_in_error"]], [wrong_bits.len(); 2]);
        }
    }
}

#[test]
fn plot_draws_results_and_curves() {
    let desk = small("");
    desk.ok("ibfec simulate link.toml --ebn0 1,3,12 --max-frames 2000 --out ours.json --csv 'a<b>&c.csv'");
    let picture = |file: &str| {
        desk.ok(&format!("ibfec plot '{file}' --label same --out one.svg"));
        desk.read("one.svg")
    };
    assert_eq!(picture("ours.json"), picture("a<b>&c.csv"));
    desk.ok("ibfec plot ours.json 'a<b>&c.csv' --title '</text><script>\u{7}' --out both.svg");
    let texts = "import xml.etree.ElementTree as tree\n\
                 for node in tree.parse('both.svg').iter(): print(node.tag[28:], (node.text or '').strip())";
    desk.write("texts.py", texts);
    let nodes = desk.ok("python3 texts.py");
    for text in [
        "ours",
        "a<b>&c",
        "</text><script>",
        "1e-3",
        "Bit error rate (BER)",
        "No error seen: the 95% upper bound",
    ] {
        assert!(nodes.lines().contains(format!("text {text}").as_str()), "{text}: {nodes}");
    }
    // Two measured points on each of two panels, and one in the legend, for each curve.
    assert_eq!(nodes.lines().filter(|line| line.starts_with("polygon")).count(), 10);

    desk.ok("ibfec plot ours.json --out one.PNG");
    let file = std::io::Cursor::new(std::fs::read(desk.path("one.PNG")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let of_the_curve = pixels.chunks(3).filter(|pixel| *pixel == [0, 114, 178]).count();
    assert!((2000..40_000).contains(&of_the_curve), "{of_the_curve}");
}

/// `tests/stored` holds what each format version wrote. Never change it.
#[test]
fn stored_results_go_on_as_if_they_were_fresh() {
    let (desk, folder) = (Desk::new(), format!("{PROJECT}/tests/stored/format1"));
    std::fs::copy(format!("{folder}/layered.results"), desk.path("r.json")).unwrap();
    let simulate =
        format!("ibfec simulate '{folder}/layered.json' --ebn0 2,4 --errors 1e9 --max-frames 3000");
    let resumed = desk.run(&format!("{simulate} --out r.json")).expect(0).says("2000 frames");
    assert_eq!(
        counts(&stored(&desk, "r.json")),
        counts(&desk.json(&simulate)),
        "{}",
        resumed.stdout
    );
}
