//! The options that choose a frame of a switched design.

use crate::code::{FrameChoice, FrameFormat};
use crate::design::Design;
use crate::support::{Error, Result};

#[derive(Default, clap::Args)]
pub(super) struct ChoiceArguments {
    /// The code of a switched design, by name or index
    #[arg(long, value_name = "NAME")]
    code: Option<String>,
    /// The bits of a message; the rest of the code's are zeros, and not sent [default: all]
    #[arg(long, value_name = "K")]
    k: Option<usize>,
    /// The bits that are sent; the last parity bits are left out [default: all that --k leaves]
    #[arg(long, value_name = "N")]
    n: Option<usize>,
}

impl ChoiceArguments {
    /// Applies the options. Without `--code`, a design of several codes takes its usual one.
    pub(super) fn apply(&self, design: Design) -> Result<Design> {
        let Some(codes) = design.codes() else { return self.check_single(design) };
        let code = self.code.as_deref().map(|code| codes.find(code)).transpose()?;
        let choice = codes.choose(code.unwrap_or(codes.usual_choice().code), self.k, self.n)?;
        Ok(design.choosing(choice))
    }

    /// Applies the options, and refuses to guess at one of several codes.
    pub(super) fn require(&self, design: Design) -> Result<Design> {
        match design.codes() {
            Some(codes) if codes.len() > 1 && self.code.is_none() => {
                let example = codes[0].standard.name();
                Err(Error::input(format!("this design has {} codes", codes.len())).help(format!(
                    "choose one, as in --code {example}; `ibfec inspect` lists them"
                )))
            }
            _ => self.apply(design),
        }
    }

    /// Refuses options that do not describe the one frame of a design that is not switched.
    fn check_single(&self, design: Design) -> Result<Design> {
        let FrameFormat { n, k } = design.frame_format();
        let own_name = design.code().ldpc().and_then(|code| code.standard.as_deref());
        let is_own = |code: &str| code == "0" || own_name == Some(&code.to_lowercase());
        if self.code.as_deref().is_none_or(is_own)
            && (self.n.unwrap_or(n), self.k.unwrap_or(k)) == (n, k)
        {
            return Ok(design);
        }
        let example = own_name.unwrap_or("wifi-648-1/2");
        Err(Error::input(format!("this design has one code, with k = {k} and n = {n} only")).help(
            format!(
                "a design is switched if `standard` is a family, or a list such as [\"{example}\"]"
            ),
        ))
    }

    /// Returns options that choose the same frame as `design` has, for another run of the program.
    pub(super) fn of(design: &Design) -> Vec<String> {
        let options = |FrameChoice { code, format: FrameFormat { n, k } }| {
            [format!("--code={code}"), format!("--k={k}"), format!("--n={n}")]
        };
        design.chosen().into_iter().flat_map(options).collect()
    }
}
