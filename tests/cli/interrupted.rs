//! `generate` beside another run, and stopped at each step. `strace` chooses the moment.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Stdio;

use crate::support::{Desk, contents, wait_until};

const MARK: &str = "core/IBFEC-BROKEN.json";
const OLD: &str = "generate link.toml --out core";
const NEW: &str =
    "generate link.toml --out core --set code.k=3 --set hardware.architecture=unrolled";

type Files = BTreeMap<PathBuf, String>;

/// Returns the files that each of the two commands writes. The folder `core` then holds the old
/// ones.
fn two_cores() -> (Desk, Files, Files) {
    let desk = Desk::polar(8, 4, "quantization.bits=2 hardware.parallelism=1");
    let [new, old] = [NEW, OLD].map(|command| {
        desk.ok(&format!("ibfec {command}"));
        contents(&desk.path("core"))
    });
    (desk, old, new)
}

/// The command for the new core, whose renames meet `fault`.
fn traced(fault: &str) -> String {
    let program = env!("CARGO_BIN_EXE_ibfec");
    format!("strace -o /dev/null -e trace=/^rename -e inject=/^rename:{fault} '{program}' {NEW}")
}

fn without_staging(desk: &Desk) -> Files {
    let mut files = contents(&desk.path("core"));
    files.retain(|path, _| !path.to_string_lossy().starts_with(".ibfec-staging-"));
    files
}

#[test]
fn a_killed_run_leaves_a_whole_core_or_a_mark_and_the_next_mends_it() {
    let (desk, old, new) = two_cores();
    let mut marked = 0;
    for step in 1.. {
        if desk.run(&traced(&format!("signal=KILL:when={step}"))).status == Some(0) {
            break;
        }
        let mut files = without_staging(&desk);
        if files.remove(&PathBuf::from(MARK.strip_prefix("core/").unwrap())).is_some() {
            marked += 1;
            let is_part_of =
                |whole: &Files| files.iter().all(|(path, text)| whole.get(path) == Some(text));
            assert!(is_part_of(&old) || is_part_of(&new), "a mixture after rename {step}");
            desk.run("ibfec cosim link.toml --rtl core").expect(2).says("did not finish");
        } else {
            assert!(files == old, "no mark after rename {step}");
        }
        // Even a third design mends it.
        desk.ok(&format!("ibfec {OLD} --set code.k=5"));
        desk.ok(&format!("ibfec {OLD}"));
        assert!(contents(&desk.path("core")) == old, "not mended after rename {step}");
    }
    assert!(marked > 20 && contents(&desk.path("core")) == new);
}

#[test]
fn a_run_that_fails_on_a_broken_folder_leaves_its_mark() {
    let (desk, old, _) = two_cores();
    desk.run(&traced("error=ENOSPC:when=9")).expect(2).says("disk space");
    assert!(contents(&desk.path("core")) == old);
    desk.run(&traced("signal=KILL:when=9"));
    desk.run(&traced("error=ENOSPC:when=9")).expect(2);
    assert!(desk.read(MARK).contains("Run it again"));
}

#[test]
fn an_interrupt_waits_until_the_core_is_whole() {
    for signal in ["INT", "TERM"] {
        let (desk, _, new) = two_cores();
        assert_eq!(desk.run(&traced(&format!("signal={signal}:when=9"))).status, None);
        assert!(contents(&desk.path("core")) == new);
    }
}

#[test]
fn a_second_run_waits_for_the_first() {
    let (desk, old, _) = two_cores();
    let mut first =
        desk.command(&traced("delay_enter=50000")).stdout(Stdio::null()).spawn().unwrap();
    wait_until(|| desk.path(MARK).exists());
    desk.ok(&format!("ibfec {OLD}"));
    assert!(first.wait().unwrap().success() && contents(&desk.path("core")) == old);
}
