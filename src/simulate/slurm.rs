//! Submits a simulation to Slurm: an array of shards, and a job that merges them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::support::{Error, Replacement, Result, SBATCH, telling_lines};

pub(crate) struct Plan<'a> {
    pub design: &'a Path,
    /// The options of `simulate` that every shard gets.
    pub options: Vec<OsString>,
    pub threads: Option<u16>,
    pub shards: u64,
    pub out: &'a Path,
    pub csv: Option<&'a Path>,
    pub sbatch_options: &'a [OsString],
}

impl Plan<'_> {
    /// Returns the folder for the shards' results, the scripts and the logs.
    pub(crate) fn folder(&self) -> PathBuf {
        let mut name = self.out.as_os_str().to_owned();
        name.push(".shards");
        name.into()
    }

    pub(crate) fn shard_file(&self, number: u64) -> PathBuf {
        self.folder().join(format!("{number}-of-{}.json", self.shards))
    }

    /// Submits both jobs, and returns the numbers of the array and of the merge.
    pub(crate) fn submit(&self) -> Result<[u64; 2]> {
        SBATCH.require()?;
        let folder = self.folder();
        let [tasks, merge] = self.scripts()?;
        let logs = self.log_folder()?;
        std::fs::create_dir_all(&folder).map_err(|cause| Error::file("make", &folder, &cause))?;
        let mut options = vec![
            format!("--array=1-{}", self.shards),
            "--job-name=ibfec".into(),
            format!("--output={logs}/%a.log"),
            "--requeue".into(),
        ];
        options.extend(self.threads.map(|threads| format!("--cpus-per-task={threads}")));
        let array = self.sbatch("shard.sh", &tasks, &options)?;
        let options = [
            // Slurm holds a cancelled task against its array even once it is requeued and done.
            format!("--dependency=afterany:{array}"),
            "--job-name=ibfec-merge".into(),
            format!("--output={logs}/merge.log"),
        ];
        let merge = self.sbatch("merge.sh", &merge, &options).map_err(|error| {
            error.help(format!(
                "the shards run as job {array}. Once they are done, run: sh {}",
                folder.join("merge.sh").display()
            ))
        })?;
        Ok([array, merge])
    }

    /// Returns the folder as a pattern for Slurm, which replaces what follows a `%` and drops
    /// backslashes.
    fn log_folder(&self) -> Result<String> {
        let folder = std::path::absolute(self.folder()).unwrap_or_else(|_| self.folder());
        let folder = folder.to_string_lossy();
        if folder.contains('\\') {
            return Err(Error::input(format!("Slurm cannot write logs to {folder}"))
                .help("choose a path for --out without a backslash"));
        }
        Ok(folder.replace('%', "%%"))
    }

    /// Writes the script of a shard, and that of the merge.
    fn scripts(&self) -> Result<[String; 2]> {
        let lost = |cause| Error::tool(format!("cannot tell where ibfec runs: {cause}"));
        let (here, program) =
            (std::env::current_dir().map_err(lost)?, std::env::current_exe().map_err(lost)?);
        let start = format!("#!/bin/sh\nset -eu\ncd {}\n", quoted(&here)?);
        let path = |path: &Path| quoted(here.join(path));
        let (program, folder, shards) = (quoted(program)?, path(&self.folder())?, self.shards);
        let options = self.options.iter().map(quoted).collect::<Result<Vec<_>>>()?.join(" ");
        let threads =
            self.threads.map_or("\"${SLURM_CPUS_PER_TASK:-1}\"".into(), |count| count.to_string());
        let tasks = format!(
            "{start}exec {program} simulate {} {options} --threads {threads} \\\n    \
             --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --out {folder}/\"$SLURM_ARRAY_TASK_ID-of-{shards}.json\"\n",
            path(self.design)?
        );
        let csv =
            self.csv.map(path).transpose()?.map(|csv| format!(" --csv {csv}")).unwrap_or_default();
        let merge = format!(
            "{start}exec {program} merge {folder}/*-of-{shards}.json --out {}{csv}\n",
            path(self.out)?
        );
        Ok([tasks, merge])
    }

    fn sbatch(&self, name: &str, script: &str, options: &[String]) -> Result<u64> {
        Replacement::of(&self.folder().join(name))?.write(script.as_bytes())?;
        let mut command = SBATCH.command();
        command.current_dir(self.folder()).args(["--parsable", "--open-mode=append"]);
        let output = command.args(options).args(self.sbatch_options).arg(name).output();
        let output =
            output.map_err(|cause| Error::tool(format!("cannot run `sbatch`: {cause}")))?;
        let [stdout, stderr] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        // A cluster's name may follow the number.
        let job =
            stdout.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
        job.filter(|_| output.status.success()).ok_or_else(|| {
            let lines = telling_lines(&format!("{stdout}{stderr}"));
            let help = match stderr.contains("Invalid job array specification") {
                true => format!(
                    "--slurm {} may be more than this cluster takes, which by default is 1000. \
                     Choose fewer shards than the MaxArraySize of `scontrol show config`",
                    self.shards
                ),
                false => "give what your cluster needs, such as --sbatch=--partition=NAME".into(),
            };
            Error::tool(format!("`sbatch` did not take {name} ({}):\n{lines}", output.status))
                .help(help)
        })
    }
}

/// Quotes `word` so that a shell takes it as one word.
fn quoted(word: impl AsRef<OsStr>) -> Result<String> {
    let word = word.as_ref();
    let quoted = word.to_str().and_then(|word| shlex::try_quote(word).ok());
    quoted.map(String::from).ok_or_else(|| {
        Error::input(format!("{} is not UTF-8", word.display()))
            .help("rename it, for the job's script")
    })
}
