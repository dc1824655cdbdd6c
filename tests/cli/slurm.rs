//! `simulate --slurm`, against a stand-in for `sbatch` and on a real cluster of one node.

use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Stdio};

use crate::long_runs::{counts, small, stored};
use crate::support::{Desk, finish, wait_until};

const ODD_NAME: &str = "a $b %j [c] `d` \"e\".json";

#[test]
fn the_scripts_pass_every_option_on() {
    let desk = small("");
    let mock = "#!/bin/sh\n[ \"$1\" = --version ] && exit\necho \"$*\" >> calls\n\
        case \"$*\" in *refuse*) echo 'error: no such partition' >&2; exit 1;; \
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

/// Slurm and MUNGE on loopback, with files of their own.
struct Cluster {
    desk: Desk,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start() -> Self {
        let mut cluster = Self { desk: Desk::new(), daemons: Vec::new() };
        let desk = &cluster.desk;
        let (home, user) = (desk.path("home").display().to_string(), desk.ok("id -un"));
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller, node] = listeners.map(|listener| listener.local_addr().unwrap().port());
        let settings = format!(
            "ClusterName=test\nSlurmctldHost=localhost(127.0.0.1)\nSlurmctldPort={controller}\nSlurmdPort={node}\n\
             SlurmUser={user}SlurmdUser={user}AuthInfo=socket={home}/munge.socket,cred_expire=5\n\
             CommunicationParameters=NoCtldInAddrAny,NoInAddrAny\nProctrackType=proctrack/linuxproc\n\
             TaskPlugin=task/none\nSelectType=select/cons_tres\nSelectTypeParameters=CR_CPU\n\
             SchedulerParameters=sched_interval=1,batch_sched_delay=0\nSlurmdParameters=config_overrides\n\
             StateSaveLocation={home}\nSlurmdSpoolDir={home}/spool\nMailProg=/bin/true\n\
             SlurmctldPidFile={home}/controller.pid\nSlurmdPidFile={home}/node.pid\n\
             NodeName=localhost NodeAddr=127.0.0.1 CPUs=2\nPartitionName=only Nodes=localhost State=UP\n"
        );
        desk.write("home/slurm.conf", &settings);
        desk.ok("sh -c 'umask 077; head -c 128 /dev/urandom > home/munge.key'");
        let files = ["socket", "key-file", "pid-file", "seed-file"]
            .map(|option| format!("--{option}={home}/munge.{}", option.trim_end_matches("-file")));
        cluster.spawn(&format!("/usr/sbin/munged --foreground --force {}", files.join(" ")));
        wait_until(|| cluster.desk.path("home/munge.socket").exists());
        cluster.spawn("/usr/sbin/slurmctld -D");
        cluster.spawn("/usr/sbin/slurmd -D -N localhost");
        wait_until(|| cluster.run(&cluster.desk, "sinfo -h -o %t").trim() == "idle");
        cluster
    }

    fn spawn(&mut self, line: &str) {
        let mut command = self.desk.command(line);
        command.env("SLURM_CONF", self.desk.path("home/slurm.conf")).stdin(Stdio::null());
        self.daemons.push(command.spawn().expect("`make test-long` installs Slurm"));
    }

    fn run(&self, desk: &Desk, line: &str) -> String {
        finish(desk.command(line).env("SLURM_CONF", self.desk.path("home/slurm.conf")), "")
            .expect(0)
            .stdout
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let mut cancel = self.desk.command("scancel --partition=only");
        let _ = cancel.env("SLURM_CONF", self.desk.path("home/slurm.conf")).output();
        for daemon in self.daemons.iter_mut().rev() {
            let _ = self.desk.command(&format!("sh -c 'kill {}'", daemon.id())).output();
            let _ = daemon.wait();
        }
    }
}

#[test]
#[ignore = "long"]
fn long_tasks_that_are_cancelled_and_requeued_resume() {
    let (cluster, desk) = (Cluster::start(), small(""));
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
