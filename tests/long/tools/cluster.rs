//! A Slurm cluster of one node.

use std::net::TcpListener;
use std::process::{Child, Stdio};

use crate::support::{Desk, Outcome, finish, wait_until};

/// Slurm and MUNGE on loopback, with files of their own.
pub struct Cluster {
    desk: Desk,
    daemons: Vec<Child>,
}

impl Cluster {
    pub fn start() -> Self {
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

    pub fn attempt(&self, desk: &Desk, line: &str) -> Outcome {
        finish(desk.command(line).env("SLURM_CONF", self.desk.path("home/slurm.conf")), "")
    }

    pub fn run(&self, desk: &Desk, line: &str) -> String {
        self.attempt(desk, line).expect(0).stdout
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
