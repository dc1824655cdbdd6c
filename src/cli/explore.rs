use std::path::PathBuf;

use clap::value_parser;
use itertools::Itertools;
use serde_json::json;

use super::{ChoiceArguments, DesignArguments, Output, columns, number};
use crate::cosim::Simulator;
use crate::explore::{self, Figure, Findings, Lab, Requirement, Row, winner_file};
use crate::flow;
use crate::support::{Error, Result, replacement, word};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// The frame error rate to reach
    #[arg(long, value_name = "RATE", value_parser = number::within(1e-9..=0.5))]
    fer: f64,
    /// Reach it by this Eb/N0, in the fewest LUTs [default: what DESIGN needs, unless --max-luts is given]
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = number::within(-10.0..=30.0))]
    max_ebn0: Option<f64>,
    /// Message bits, in Mb/s at hardware.clock_mhz, for frames that use every iteration
    #[arg(long, value_name = "MBPS", value_parser = number::within(0.0..=1e9))]
    min_throughput: Option<f64>,
    /// The most LUTs on hardware.target. Without --max-ebn0, the least Eb/N0 within them wins
    #[arg(long, value_name = "N", value_parser = number::count)]
    max_luts: Option<u64>,
    /// Also route the winner, which then has to reach hardware.clock_mhz; for an ECP5 or an iCE40
    #[arg(long)]
    route: bool,
    /// The winner's design file [default: <name>_best.toml]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Frame errors that confirm a design's error rate
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u64).range(20..=1_000_000))]
    errors: u64,
    /// The most designs to synthesize; each method may take half
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u16).range(2..))]
    syntheses: u16,
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let DesignArguments { design: path, set } = &arguments.design;
    let lab = Lab::open(
        path,
        set,
        |design| arguments.choice.require(design),
        arguments.seed,
        arguments.errors,
    )?;
    let out = arguments.out.clone().unwrap_or_else(|| format!("{}_best.toml", lab.own.name).into());
    replacement::check_distinct([path.as_path(), &out])?;
    winner_file::check(&out)?;
    flow::require(&lab.own, arguments.route)?;
    Simulator::Verilator.require()?;

    let requirement = Requirement {
        fer: arguments.fer,
        max_ebn0_db: arguments.max_ebn0,
        min_throughput_mbps: arguments.min_throughput,
        max_luts: arguments.max_luts,
        route: arguments.route,
    };
    let findings = explore::run(&lab, requirement, arguments.syntheses.into())?;
    let target = word(lab.own.hardware.target);
    let mut rows = summary(&findings, &target);
    if let Some(winner) = &findings.winner {
        let remarks = rows.iter().map(|(heading, text)| format!("{heading}: {text}")).collect_vec();
        winner_file::write(&out, &lab, winner, &remarks)?;
        rows.push(("Written to", out.display().to_string()));
    }
    let mut fields = json!(findings);
    fields["target"] = target.into();
    fields["file"] = findings.winner.as_ref().map(|_| out.to_string_lossy()).into();
    output.result(fields, &format!("{}\n{}", table(&findings), columns(rows)))?;
    findings.nearest.as_ref().map_or(Ok(()), |nearest| {
        let more = if findings.unsettled > 0 { "allow more --syntheses, " } else { "" };
        let missed = misses(nearest);
        Err(Error::check(format!("no design meets the limits; the nearest misses {missed}"))
            .help(format!("{more}loosen a limit, or choose another code or hardware.clock_mhz")))
    })
}

/// Shows a design's Eb/N0, its LUTs and its throughput.
fn figures(Row { figures, .. }: &Row) -> [String; 3] {
    let shown = |(Figure { value, measured }, decimals): (_, usize)| match value {
        f64::INFINITY => "never".to_owned(),
        _ => format!("{}{value:.decimals$}", if measured { "" } else { "~" }),
    };
    [(figures.ebn0_db, 2), (figures.luts, 0), (figures.throughput_mbps, 1)].map(shown)
}

fn misses(row: &Row) -> String {
    let limit = |&miss: &&str| match miss {
        "ebn0" => "the Eb/N0",
        "margin" => "the FER's margin",
        "throughput" => "the throughput",
        "luts" => "the LUTs",
        _ => "the clock",
    };
    if row.misses.is_empty() {
        "a measurement".to_owned()
    } else {
        row.misses.iter().map(limit).join(" and ")
    }
}

/// Lays out the Pareto front, and the designs that the summary names.
fn table(findings: &Findings) -> String {
    let mut text = format!(
        "The Pareto front at a FER of {:e} and {} MHz. A figure with ~ is estimated, and the others measured.\n\
         Arithmetic has the bits of a message, of the channel's, and of a translated value.\n\n\
         \x20        Eb/N0 dB     LUTs  RAMs      Mb/s  Decoder        Core       Arithmetic\n",
        findings.requirement.fer, findings.clock_mhz
    );
    for row in &findings.candidates {
        let mark = match () {
            () if row.is(&findings.winner) => "winner",
            () if row.is(&findings.min_sum) => "min-sum",
            () if row.is(&findings.tables) => "tables",
            () if row.is(&findings.nearest) => "nearest",
            () if !row.on_front => continue,
            () if row.misses == ["margin"] => "too near",
            () => "",
        };
        let [decoder, core, arithmetic] = &row.labels;
        let ([ebn0_db, luts, mbps], rams) = (figures(row), row.block_rams.iter().join(""));
        text += &format!("{mark:<8} {ebn0_db:>8} {luts:>8} {rams:>5} {mbps:>9}  ");
        text += &format!("{decoder:<14} {core:<10} {arithmetic}\n");
    }
    text
}

fn summary(findings: &Findings, target: &str) -> Vec<(&'static str, String)> {
    let Requirement { fer, max_ebn0_db, min_throughput_mbps, max_luts, .. } = findings.requirement;
    let by = max_ebn0_db.map(|db| format!(" by {db} dB")).unwrap_or_default();
    let limits = [
        Some(format!("FER {fer:e}{by}")),
        min_throughput_mbps.map(|least| format!("at least {least} Mb/s")),
        max_luts.map(|most| format!("at most {most} LUTs")),
    ];
    let figures = |row: &Row| {
        let [ebn0_db, luts, mbps] = figures(row);
        format!("{luts} LUTs on {target}, {ebn0_db} dB, {mbps} Mb/s")
    };
    let mut rows = vec![("Requirement", limits.into_iter().flatten().join(", "))];
    let Some(chosen) = findings.winner.as_ref().or(findings.nearest.as_ref()) else { return rows };
    rows.push((if findings.winner.is_some() { "Winner" } else { "Nearest" }, figures(chosen)));
    rows.extend(chosen.confirmation.map(|point| {
        let (errors, frames) = (point.counts.frame_errors, point.counts.frames);
        let text = format!("{:.2e}: {errors} errors in {frames} frames of another seed", point.fer);
        ("FER at the limit", text)
    }));
    let clock = match chosen.fmax_mhz {
        None => format!("{} MHz is assumed, from hardware.clock_mhz", findings.clock_mhz),
        Some(0.0) => "none: the part is too small".to_owned(),
        Some(fmax_mhz) => format!("{} MHz; it routes at {fmax_mhz}", findings.clock_mhz),
    };
    rows.push(("Clock", clock));
    let rivals = [("Best min-sum", &findings.min_sum), ("Best with tables", &findings.tables)];
    for (heading, rival) in rivals.into_iter().filter(|_| findings.winner.is_some()) {
        let (own, other) =
            (chosen.figures, rival.as_ref().map_or(chosen.figures, |rival| rival.figures));
        let lead = match max_ebn0_db {
            Some(_) => format!("saves {:.1}%", 100.0 * (1.0 - own.luts.value / other.luts.value)),
            None => format!("gains {:.2} dB", other.ebn0_db.value - own.ebn0_db.value),
        };
        let text = match rival {
            _ if chosen.is(rival) => "the winner itself".to_owned(),
            Some(rival) => format!("{}; the winner {lead}", figures(rival)),
            None => "none was found to meet the limits".to_owned(),
        };
        rows.push((heading, text));
    }
    let Findings { simulated, synthesized, unsettled, .. } = findings;
    let screened = findings.candidates.len();
    let mut designs =
        format!("{screened} screened, {simulated} simulated, {synthesized} synthesized");
    if *unsettled > 0 {
        designs += &format!("; {unsettled} more might do better, given more --syntheses");
    }
    rows.push(("Designs", designs));
    rows
}
