use std::path::PathBuf;

use serde_json::json;

use super::{ChoiceArguments, DesignArguments, Output, number};
use crate::config::Purpose;
use crate::design::Design;
use crate::flow;
use crate::hdl::End;
use crate::report::{self, Datasheet, Hardware, Sweep};
use crate::simulate::{Budget, sweep};
use crate::support::{Replacement, Result, progress, replacement};

/// A point has at most this many bits by default, which takes seconds in floating point.
const POINT_BITS: u64 = 1 << 29;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// The datasheet [default: <name>.html]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The datasheet's title [default: the design's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Eb/N0 in dB, as for `simulate` [default: from a high error rate until errors run out]
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<String>,
    /// End a point after this many frame errors
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = number::count)]
    errors: u64,
    /// End a point after this many frames [default: 1e6; fewer for a long code]
    #[arg(long, value_name = "N", value_parser = number::count)]
    max_frames: Option<u64>,
    /// Chooses the messages, the noise and the co-simulation's traffic
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Leave out the clock rate of an ECP5 or iCE40 core, which takes nextpnr
    #[arg(long)]
    no_route: bool,
    /// Leave out the encoder's core
    #[arg(long)]
    no_encoder: bool,
    /// Leave out all that takes an outside tool, or a design that has hardware
    #[arg(long)]
    model_only: bool,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let Arguments { title, errors, max_frames, seed, no_route, model_only, .. } = arguments;
    let ebn0_db = arguments.ebn0.as_deref().map(sweep::parse).transpose()?;
    let purpose = if *model_only { Purpose::Model } else { Purpose::Hardware };
    let design = arguments.choice.apply(arguments.design.load(purpose)?)?;
    let out = arguments.out.clone().unwrap_or_else(|| format!("{}.html", design.name).into());
    let check = || replacement::check_ours(&out, report::HEADING.as_bytes(), "`report`");
    check()?;

    let route = !no_route && flow::router(&design).is_ok();
    let measure = |end| Hardware::measure(&design, end, route, *seed);
    let hardware = (!model_only).then(|| measure(End::Decoder)).transpose()?;
    let has_encoder = !model_only && !arguments.no_encoder && can_measure_encoder(&design);
    let encoder = has_encoder.then(|| measure(End::Encoder)).transpose()?;
    let frames = max_frames.unwrap_or((POINT_BITS / design.frame_format().n as u64).min(1_000_000));
    let sweep = Sweep { ebn0_db, budget: Budget { errors: *errors, frames }, seed: *seed };
    let curves = sweep.curves(&design)?;
    let (design, title) = (&design, title.as_deref());
    let html = Datasheet {
        design,
        title,
        sweep: &sweep,
        curves: &curves,
        hardware: hardware.as_ref(),
        encoder: encoder.as_ref(),
    }
    .html();
    check()?;
    Replacement::of(&out)?.write(html.as_bytes())?;

    let fields = json!({
        "name": design.name,
        "file": out.to_string_lossy(),
        "curves": curves,
        "hardware": hardware,
        "encoder": encoder,
    });
    output.result(fields, &format!("Wrote {}.\n", out.display()))?;
    hardware.map_or(Ok(()), Hardware::verdict)?;
    // The part and the clock are chosen for the decoder, so only a wrong bit fails the encoder.
    encoder.map_or(Ok(()), |encoder| encoder.cosim_verdict())
}

fn can_measure_encoder(design: &Design) -> bool {
    if design.check_encoder().is_err() {
        return false;
    }
    let is_slow = design.encoder().is_slow_to_synthesize();
    if is_slow {
        progress::note(
            "the datasheet leaves out the encoder's figures, since Yosys is slow on its large ROM; \
             `ibfec synth --encoder` gives them",
        );
    }
    !is_slow
}
