//! The limits that hold for every core, whatever is inside its shell.

use std::fmt::Display;

use super::{Framing, Hardware, Target};
use crate::support::{Error, word};

const MIN_LENGTH: usize = 4;
/// The most units, bytes in a beat, or bits of an unrolled code. Verilator stops at longer loops.
pub(crate) const MAX_LANES: usize = 1024;

/// The verdict on a design file. A refusal comes with the key at fault.
pub(crate) type Admission = Result<(), (&'static str, Error)>;

pub(crate) fn refuse(key: &'static str, message: impl Display, help: impl Display) -> Admission {
    Err((key, Error::input(message.to_string()).help(help.to_string())))
}

/// Refuses too short a frame of `n` bits.
pub(crate) fn check_frame_length(n: usize) -> Admission {
    if n >= MIN_LENGTH {
        return Ok(());
    }
    let message = format!("a core needs a length of {MIN_LENGTH} or more");
    refuse("code.n", message, format!("choose n = {MIN_LENGTH}"))
}

fn check_beat(key: &'static str, bytes: usize) -> Admission {
    if (1..=MAX_LANES).contains(&bytes) {
        return Ok(());
    }
    refuse(
        key,
        format!("a beat is limited to {MAX_LANES} bytes"),
        format!("choose 1 to {MAX_LANES}"),
    )
}

impl Hardware {
    pub(crate) fn check_decoder_ports_and_part(&self) -> Admission {
        check_beat("hardware.input_bytes", self.input_bytes)?;
        check_beat("hardware.output_bytes", self.output_bytes)?;
        self.check_encoder_ports_and_part()
    }

    /// A decoder is held to this too, so that its `design.json` can give an encoder.
    pub(crate) fn check_encoder_ports_and_part(&self) -> Admission {
        check_beat("hardware.encoder_bytes", self.encoder_bytes)?;
        let (target, part) = (self.target, &self.part);
        if target.has_part(part) {
            return Ok(());
        }
        let message = format!("`{part:.40}` is no known part of the target `{}`", word(target));
        let all = [Target::Xc7, Target::Xcup, Target::Ecp5, Target::Ice40];
        let help = match all.into_iter().find(|other| other.has_part(part)) {
            Some(other) => format!("choose target = \"{}\"", word(other)),
            None => format!(
                "write it like \"{}\". The known devices are:{}",
                target.default_part(),
                target.known_parts()
            ),
        };
        refuse("hardware.part", message, help)
    }

    /// Refuses what a core with the control port cannot take.
    pub(crate) fn check_switched(&self) -> Admission {
        if self.framing == Framing::Tlast {
            return Ok(());
        }
        let message = "a switched core needs `tlast` to find the end of a frame that it refuses";
        refuse("hardware.framing", message, "choose \"tlast\"")
    }
}
