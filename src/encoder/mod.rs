//! The encoder cores. Each depends on a code and the ports alone, and never on the decoder.

mod circulant;
mod generator;
mod polar;

use include_dir::{Dir, include_dir};

use crate::code::{CodeList, Family, FrameFormat, LdpcCode, LdpcShape, PolarCode};
use crate::hdl::{Admission, Datapath, Hardware, check_frame_length, refuse};

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/encoder/verilog");

/// A code, or a list of codes, as its encoder core sees it.
pub(crate) trait Encoder {
    /// Refuses what it can before the slow part of a construction.
    fn check_shape(_shape: Self::Shape) -> Admission
    where
        Self: Family,
    {
        Ok(())
    }
    /// Refuses the codes and settings that this encoder's Verilog cannot take.
    fn check_limits(&self, _hardware: &Hardware) -> Admission {
        Ok(())
    }
    /// Refuses a core that passes any limit, the encoder's own or those of all cores.
    fn check_core(&self, format: FrameFormat, hardware: &Hardware) -> Admission {
        check_frame_length(format.n)?;
        hardware.check_encoder_ports_and_part()?;
        self.check_limits(hardware)
    }

    /// Says in a few words how the core works. The code must have passed `check_core`.
    fn method(&self) -> &'static str;
    /// Generates the Verilog inside the stream shell. This has the same condition.
    fn datapath(&self, hardware: &Hardware) -> Datapath;
    /// Returns whether the core has so large a ROM that Yosys would take many minutes.
    fn is_slow_to_synthesize(&self) -> bool {
        false
    }
}

impl Encoder for PolarCode {
    fn method(&self) -> &'static str {
        "a pipeline of butterflies"
    }

    fn datapath(&self, hardware: &Hardware) -> Datapath {
        polar::datapath(self, hardware)
    }
}

impl Encoder for CodeList {
    fn check_limits(&self, hardware: &Hardware) -> Admission {
        hardware.check_switched()
    }

    fn method(&self) -> &'static str {
        "a program of circulants for each code"
    }

    fn datapath(&self, hardware: &Hardware) -> Datapath {
        circulant::switched(self, hardware)
    }
}

impl Encoder for LdpcCode {
    fn check_shape(LdpcShape { format, lifting, .. }: LdpcShape) -> Admission {
        if lifting > 1 || format.n <= generator::MAX_LENGTH {
            return Ok(());
        }
        refuse_length(format.n, "it is not quasi-cyclic")
    }

    fn check_limits(&self, _: &Hardware) -> Admission {
        match circulant::Method::of(self) {
            Err(cause) if self.n() > generator::MAX_LENGTH => refuse_length(self.n(), &cause),
            _ => Ok(()),
        }
    }

    fn method(&self) -> &'static str {
        circulant::Method::of(self).map_or("rows of the generator matrix", |method| method.name())
    }

    fn datapath(&self, hardware: &Hardware) -> Datapath {
        match circulant::Method::of(self) {
            Ok(method) => circulant::single(self, &method, hardware),
            Err(_) => generator::datapath(self),
        }
    }

    fn is_slow_to_synthesize(&self) -> bool {
        let parity_rom_bits = self.k() * (self.n() - self.k());
        parity_rom_bits > generator::QUICK_ROM_BITS && circulant::Method::of(self).is_err()
    }
}

fn refuse_length(n: usize, cause: &str) -> Admission {
    let most = generator::MAX_LENGTH;
    let message = format!("this matrix has n = {n}, and its encoder is limited to {most}: {cause}");
    refuse("code.n", message, "choose a shorter code, or a quasi-cyclic one of full rank")
}

#[cfg(test)]
mod tests {
    use crate::code::Matrix;
    use crate::testing::{ldpc, standard};

    #[test]
    fn only_a_large_generator_matrix_is_slow_to_synthesize() {
        let float = "quantization.method=float decoder.iterations=1";
        let plain = |n: u32| {
            let checks = (0..n / 2).map(|row| vec![row, n / 2 + row]).collect();
            ldpc(&Matrix { n: n as usize, checks }, float)
        };
        assert!(!plain(1009).encoder().is_slow_to_synthesize());
        assert!(plain(2053).encoder().is_slow_to_synthesize());
        assert!(!standard("ccsds-c2-8176", float).encoder().is_slow_to_synthesize());
    }
}
