//! How long each input past a limit takes to be refused, under a cap of 1 GiB.

#[path = "../tests/cli/past_limits.rs"]
mod past_limits;

use std::time::Instant;

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for case in past_limits::cases() {
        let mut command = case.command(folder.path());
        let started = Instant::now();
        let output = command.output().expect("ibfec runs");
        let (seconds, error) =
            (started.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.code() == Some(2) && error.contains(case.says), "{error}");
        println!("{:<20} {seconds:.2} s", case.name);
    }
}
