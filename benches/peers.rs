//! The simulator beside AFF3CT and `ldpc-toolbox`, on two threads, and in a run ten times as long.
//!
//! `docs/results.md` says what the programs that `AFF3CT_DRIVER` and `LDPC_TOOLBOX` name have to
//! do.

mod support;

use std::process::Command;

use itertools::Itertools;
use serde_json::Value;
use support::{cost, json, point, published, published_matrix, standard};

const SECONDS: f64 = 1.0;
const ROUNDS: usize = 5;

struct Case {
    name: &'static str,
    design: String,
    options: &'static str,
    ebn0_db: f64,
    /// The matrix in the reference data, if the code is an LDPC code.
    matrix: Option<&'static str>,
    toolbox_decoders: &'static [&'static str],
}

/// Frames a second, and the FER.
type Reading = (f64, f64);

fn scratch(name: &str, text: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).expect("it is written");
    path
}

fn peer(variable: &str) -> Command {
    Command::new(std::env::var(variable).unwrap_or_else(|_| panic!("{variable} names the peer")))
}

fn fastest(readings: impl Iterator<Item = Reading>) -> Option<Reading> {
    readings.max_by(|a, b| a.0.total_cmp(&b.0))
}

fn number(value: &Value) -> f64 {
    value.as_f64().expect("it is a number")
}

impl Case {
    fn simulation(&self, threads: u32, frames: f64) -> String {
        let Self { options, ebn0_db, .. } = self;
        format!(
            "{options} --ebn0 {ebn0_db} --errors 1e12 --threads {threads} --max-frames {frames:.0}"
        )
    }

    fn ours(&self, threads: u32, frames: f64) -> Reading {
        let point = point(&self.design, &self.simulation(threads, frames));
        (number(&point["frames"]) / number(&point["seconds"]), number(&point["fer"]))
    }

    /// A frozen mask, or an `.alist` without comments.
    fn code_file(&self, code: &Value) -> String {
        let text = match self.matrix {
            Some(matrix) => {
                let text = std::fs::read_to_string(published_matrix(matrix)).expect("it is there");
                text.lines().filter(|line| !line.starts_with('#')).join("\n")
            }
            None => {
                let set = code["information_set"].as_array().expect("it is a list");
                (0..number(&code["n"]) as u32)
                    .map(|bit| u8::from(!set.contains(&bit.into())))
                    .join(" ")
            }
        };
        scratch("peer_code", &text)
    }

    fn aff3ct(&self, file: &str, k: &Value) -> Reading {
        let numbers = [k.to_string(), self.ebn0_db.to_string(), SECONDS.to_string()];
        let output =
            peer("AFF3CT_DRIVER").args([self.name, file]).args(numbers).output().expect("it runs");
        let reading = |line: &str| {
            let (frames, errors, seconds) =
                line.split(' ').skip(1).flat_map(str::parse::<f64>).collect_tuple()?;
            Some((frames / seconds, errors / frames))
        };
        fastest(String::from_utf8_lossy(&output.stdout).lines().filter_map(reading))
            .expect("a decoder ran")
    }

    fn toolbox(&self, file: &str, k: f64) -> Option<Reading> {
        let reading = |decoder: &&str| {
            let (table, db) = (scratch("peer_table", ""), self.ebn0_db);
            let options = format!(
                "--decoder {decoder} --min-ebn0 {db} --max-ebn0 {db} --step-ebn0 1 --max-iter 10 \
                 --num-threads 1 --max-time {SECONDS}s --frame-errors 1000000"
            );
            let mut command = peer("LDPC_TOOLBOX");
            let output = command
                .args(["ber", file, "--output-file", &table])
                .args(options.split(' '))
                .output();
            assert!(output.expect("it runs").status.success());
            let table = std::fs::read_to_string(table).expect("it has written its table");
            let cells =
                table.lines().last().expect("it has a row").split('|').map(str::trim).collect_vec();
            let cell = |column: usize| cells[column].parse::<f64>().expect("it is a number");
            (cell(9) * 1e6 / k, cell(6))
        };
        fastest(self.toolbox_decoders.iter().map(reading))
    }

    fn row(&self) -> String {
        let code = json("inspect", &self.design, self.options)["code"].take();
        let (file, frames) = (self.code_file(&code), SECONDS * self.ours(1, 2e4).0);
        let toolbox_file = self.matrix.map(|_| scratch("peer_full_rank", &full_rank(&file, &code)));
        let rounds = (0..ROUNDS).map(|_| {
            let toolbox =
                toolbox_file.as_ref().and_then(|file| self.toolbox(file, number(&code["k"])));
            [
                Some(self.ours(1, frames)),
                Some(self.aff3ct(&file, &code["k"])),
                toolbox,
                Some(self.ours(2, 2.0 * frames)),
            ]
        });
        let rounds = rounds.collect_vec();
        let [ours, aff3ct, toolbox, two] =
            [0, 1, 2, 3].map(|column| fastest(rounds.iter().filter_map(|round| round[column])));
        let (speed, fer) = ours.expect("we ran");
        let ratio = |peer: Option<Reading>| {
            peer.map_or(String::new(), |peer| format!("{:.1} (FER {:.1e})", speed / peer.0, peer.1))
        };
        let peaks = [0.5, 5.0]
            .map(|share| cost("simulate", &self.design, &self.simulation(2, share * frames)).1);
        format!(
            "| {} | {speed:.0} (FER {fer:.1e}) | {} | {} | {:.2} | {:.0} |",
            self.name,
            ratio(aff3ct),
            ratio(toolbox),
            two.expect("we ran").0 / speed,
            peaks.iter().format(", ")
        )
    }
}

/// `ldpc-toolbox` needs independent rows, and the parity in the last columns. So this leaves out
/// the rows that depend on others, and moves the message to the front.
fn full_rank(file: &str, code: &Value) -> String {
    let text = std::fs::read_to_string(file).expect("it is there");
    let (n, set) =
        (number(&code["n"]) as usize, code["information_set"].as_array().expect("it is a list"));
    let order = (0..n).sorted_by_key(|&column| !set.contains(&column.into())).collect_vec();
    let mut basis: Vec<Vec<bool>> = Vec::new();
    let mut rows = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()).skip(4 + n) {
        let ones = line.split_whitespace().flat_map(str::parse::<usize>).collect_vec();
        let row = order.iter().map(|column| ones.contains(&(column + 1))).collect_vec();
        let sum = |a: &[bool], b: &[bool]| a.iter().zip(b).map(|(a, b)| a ^ b).collect_vec();
        let rest = basis.iter().fold(row.clone(), |rest, other| sum(&rest, other).min(rest));
        if rest.contains(&true) {
            basis.push(rest);
            rows.push(row.iter().positions(|&one| one).collect_vec());
        }
    }
    let columns =
        (0..n).map(|column| rows.iter().positions(|row| row.contains(&column)).collect_vec());
    let sides = [columns.collect_vec(), rows];
    let largest = sides.iter().map(|lists| lists.iter().map(Vec::len).max().unwrap_or(0)).join(" ");
    let degrees = sides.iter().map(|lists| lists.iter().map(Vec::len).join(" ")).join("\n");
    let lists =
        sides.iter().flatten().map(|list| list.iter().map(|index| index + 1).join(" ")).join("\n");
    format!("{n} {}\n{largest}\n{degrees}\n{lists}\n", sides[1].len())
}

fn main() {
    const ETHERNET: &str = "10GBPS-ETHERNET_1723_2048";
    let polar =
        scratch("polar.toml", "[code]\nfamily = 'polar'\nn = 1024\nk = 512\nconstruction = '5g'\n");
    let case = |name, design, options, ebn0_db, matrix, toolbox_decoders| Case {
        name,
        design,
        options,
        ebn0_db,
        matrix,
        toolbox_decoders,
    };
    println!("| Case | Frames/s | Times AFF3CT | Times ldpc-toolbox | On two threads | Peak MiB |");
    for case in [
        case("sc", polar.clone(), "", 3.0, None, &[]),
        case("list", polar, "--set decoder.algorithm=scl --set code.crc=crc16", 2.0, None, &[]),
        case(
            "flooding",
            published(ETHERNET),
            "",
            4.0,
            Some(ETHERNET),
            &["Aminstari8", "Minstarapproxi8"],
        ),
        case(
            "layered",
            standard("wifi-648-5/6", None),
            "",
            4.0,
            Some("WIFI_540_648"),
            &["HLAminstari8", "HLMinstarapproxi8"],
        ),
    ] {
        println!("{}", case.row());
    }
}
