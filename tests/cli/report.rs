use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::support::{Desk, PROJECT, finish, number};

const QUICK: &str = "--out page.html --errors 50 --max-frames 2000";
const MARKUP: &str = "</title></pre><marquee>&amp; \"x\" <img src=y onerror=alert(1)> {{ 1 }}";

/// What Chromium makes of the datasheet `name`, once that has passed the checks for every page.
pub fn opened(desk: &Desk, name: &str) -> Value {
    desk.write("page.html", &desk.read(name));
    std::fs::copy(format!("{PROJECT}/tests/outside/inspect_page.html"), desk.path("inspect.html"))
        .unwrap();
    // Chromium refuses to start as root with its sandbox on.
    let sandbox = if rustix::process::geteuid().is_root() { "--no-sandbox" } else { "" };
    let dom = desk.ok(&format!(
        "chromium --headless {sandbox} --disable-gpu --disable-quic --no-first-run --disable-sync \
         --disable-background-networking --disable-component-update --user-data-dir=profile \
         --allow-file-access-from-files --dump-dom 'file://{}'",
        desk.path("inspect.html").display()
    ));
    let body = dom.split_once("<body>").and_then(|parts| parts.1.split_once("</body>")).unwrap().0;
    let page: Value = serde_json::from_str(body).unwrap_or_else(|_| panic!("{dom}"));
    for fault in ["emptyPictures", "foreignElements", "outsideAddresses", "deadLinks", "overflow"] {
        assert_eq!(page[fault], 0, "{fault}");
    }
    page
}

#[test]
fn a_datasheet_shows_what_the_other_commands_measure() {
    let desk =
        Desk::polar(16, 8, "hardware.target=ice40 hardware.parallelism=2 hardware.clock_mhz=900");
    desk.write("link.toml", &format!("header = '{MARKUP}'\n{}", desk.read("link.toml")));
    desk.ok("ibfec generate link.toml --out core");
    let line =
        format!("ibfec report core/design.json {QUICK} --ebn0 2,3 --title '{MARKUP}' --json");
    let outcome = desk.run(&line).expect(1).says("hardware.clock_mhz is 900");
    let (fields, page) =
        (serde_json::from_str::<Value>(&outcome.stdout).unwrap(), opened(&desk, "page.html"));
    assert_eq!([&page["title"], &page["heading"][0], &page["header"][0]], [MARKUP; 3]);
    let sections = [
        "design",
        "error-rates",
        "hardware",
        "ports",
        "encoder",
        "quantizer",
        "code",
        "tables",
        "information",
    ];
    assert_eq!(page["sections"], json!(sections));

    for (index, method) in ["ib", "float", "min-sum"].into_iter().enumerate() {
        let options =
            format!("--ebn0 3 --errors 50 --max-frames 2000 --set quantization.method={method}");
        let point = &desk.json(&format!("ibfec simulate link.toml {options}"))["points"][0];
        let counts = [&point["frames"], &point["frame_errors"]].map(Value::to_string);
        assert_eq!(page["counts"][index][1].as_array().unwrap()[1..3], counts, "{method}");
    }
    let (synth, cosim) =
        (desk.json("ibfec synth link.toml --no-breakdown"), desk.json("ibfec cosim link.toml"));
    let encoder = desk.json("ibfec synth link.toml --encoder --no-breakdown");
    let fmax_mhz = number(&fields["hardware"]["synth"]["fmax_mhz"]);
    let throughput = 8.0 * fmax_mhz / number(&cosim["cycles_per_frame"]);
    for shown in [
        format!("Area{} LUTs", synth["luts"]),
        format!("Clock{}", fields["hardware"]["synth"]["fmax_mhz"]),
        format!("Encoder{} LUTs", encoder["luts"]),
        "misses 900 MHz".to_owned(),
        format!("Throughput{throughput:.1} Mb/s"),
        format!("Bit-exact0 of {} frames", cosim["frames"]),
    ] {
        assert!(page["tiles"].to_string().contains(&shown), "{shown}: {}", page["tiles"]);
    }
    assert!(
        page["drawn"]
            .as_array()
            .unwrap()
            .contains(&format!("latency: {} cycles", cosim["latency_cycles"]).into())
    );

    // A faulty core must not earn the verdict. Its name keeps its build apart in the cache.
    let verilator = desk.ok("sh -c 'command -v verilator'");
    let fault = "sed -i 's/skid_q <= beat/skid_q <= ~beat/' rtl/*stream_output.v";
    let script =
        format!("#!/bin/sh\n[ \"$1\" = --version ] || {fault}\nexec {} \"$@\"\n", verilator.trim());
    desk.write("bin/verilator", &script);
    std::fs::set_permissions(desk.path("bin/verilator"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let mut faulty = desk
        .command(&format!("ibfec report link.toml {QUICK} --ebn0 3 --no-route --set name=faulty"));
    finish(faulty.env("PATH", path), "").expect(1).says("mismatch in frame");
    let html = desk.read("page.html");
    assert!(
        html.contains("<dd>Mismatch</dd>")
            && !html.contains("Bit-exact")
            && html.contains("an assumed 900 MHz")
    );
}

#[test]
fn every_kind_of_decoder_has_its_pictures() {
    let polar = "code.family=polar code.n=32 code.k=12 code.design_ebn0_db=3";
    let grown = "code.family=ldpc code.construction=peg code.n=48 code.k=24 quantization.bits=3 decoder.iterations=4";
    let all = ["design", "error-rates", "quantizer", "code", "tables", "information"];
    for (keys, sections) in [
        (format!("{polar} decoder.algorithm=scl decoder.list_size=2 quantization.channel_bits=5"), &all[..]),
        (format!("{polar} code.n=48 code.window=16 quantization.method=min-sum quantization.bits=8"), &all),
        (format!("{polar} decoder.algorithm=bp quantization.objective=information"), &all),
        (format!("{polar} code.n=2 code.k=1 quantization.method=float"), &["design", "error-rates", "code", "information"]),
        (format!("{grown} quantization.check_node=lut quantization.variable_node=lut"), &all),
        (format!("{grown} quantization.check_node=uniform quantization.variable_node=threshold"), &all),
        (
            "code.family=ldpc code.standard=5g-bg2-z4 code.parity_rows=4 decoder.algorithm=layered \
             decoder.iterations=4 quantization.bits=3 quantization.internal_bits=4".to_owned(),
            &all,
        ),
    ] {
        let desk = Desk::with_design(&keys);
        let fields = desk.json(&format!("ibfec report link.toml --model-only {QUICK}"));
        let page = opened(&desk, "page.html");
        assert_eq!(page["sections"], json!(sections), "{keys}");
        assert!(number(&page["pictures"]) >= sections.len() as f64, "{keys}");
        assert!(page["tiles"].to_string().contains("Not checked") && fields["hardware"].is_null());
        let points = fields["curves"][0]["points"].as_array().unwrap();
        assert!(number(&points[0]["fer"]) > 0.1 && number(&points[points.len() - 1]["frames"]) == 2000.0, "{keys}");
    }
}

#[test]
fn a_datasheet_replaces_only_another() {
    let desk = Desk::polar(8, 4, "");
    desk.write("page.html", "<!DOCTYPE html>\nmine");
    let line = format!("ibfec report link.toml --model-only {QUICK}");
    desk.run(&line).expect(2).says("in the way");
    desk.write("page.html", "");
    desk.ok(&line);
    let first = desk.read("page.html");
    desk.ok(&line);
    assert_eq!(desk.read("page.html"), first);
    finish(desk.command("ibfec report link.toml").env("PATH", ""), "").expect(3).says("yosys");
    assert!(!desk.path("link.html").exists());
}
