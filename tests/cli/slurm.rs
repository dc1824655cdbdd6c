//! `simulate --slurm`, against a stand-in for `sbatch`.

use std::os::unix::fs::PermissionsExt;

use crate::support::designs::small;
use crate::support::finish;
use crate::support::results::{ODD_NAME, counts, stored};

#[test]
fn the_scripts_pass_every_option_on() {
    let desk = small("");
    let mock = "#!/bin/sh\n[ \"$1\" = --version ] && exit\necho \"$*\" >> calls\n\
        case \"$*\" in *refuse*) echo 'error: no such partition' >&2; exit 1;; \
        *--array=1-2000*) echo 'failed: Invalid job array specification' >&2; exit 1;; \
        *--array=1-3*) for i in 1 2 3; do SLURM_ARRAY_TASK_ID=$i sh shard.sh >&2; done; echo '41;east';; \
        *) sh merge.sh >&2; echo 42;; esac\n";
    desk.write("mocks/sbatch", mock);
    std::fs::set_permissions(desk.path("mocks/sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    let simulate = "ibfec simulate link.toml --ebn0 -1,2 --errors 1e9 --max-frames 777 --seed 5 \
                    --set quantization.bits=2 --set 'header=$(touch x); \"y\"'";
    let submit = |options: &str, path: &str| {
        let mut command =
            desk.command(&format!("{simulate} --slurm 3 --out '{ODD_NAME}' {options}"));
        finish(command.env("PATH", path), "")
    };
    submit("", "").expect(3).says("slurm-client");
    let path = format!("{}:/usr/bin:/bin", desk.path("mocks").display());
    submit("--sbatch=--partition=refuse", &path).expect(3).says("no such partition");
    let mut too_many = desk.command(&format!("{simulate} --slurm 2000 --out many.json"));
    finish(too_many.env("PATH", &path), "").expect(3).says("MaxArraySize");
    let jobs = submit("--sbatch=--time=5 --threads 2 --csv all.csv --json", &path).expect(0).stdout;
    assert!(jobs.contains("\"array_job\":41,\"merge_job\":42"), "{jobs}");
    assert_eq!(counts(&stored(&desk, ODD_NAME)), counts(&desk.json(simulate)));
    let calls = desk.read(&format!("{ODD_NAME}.shards/calls"));
    assert!(
        calls.contains("--cpus-per-task=2 --time=5") && calls.contains("--dependency=afterany:41")
    );
    assert!(desk.path("all.csv").exists() && !desk.path("x").exists());
    submit("--set code.k=15", &path).expect(2).says("another design");
}
