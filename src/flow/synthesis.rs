//! All that `synth` measures with Yosys and nextpnr.

use serde::Serialize;

use super::breakdown::breakdown;
use super::route::route;
use super::{Area, CriticalPath, ModuleArea, router, synthesize};
use crate::design::Design;
use crate::hdl::Core;
use crate::support::{Error, Result, YOSYS};

#[derive(Serialize)]
pub(crate) struct Synthesis {
    #[serde(flatten)]
    pub area: Area,
    pub modules: Vec<ModuleArea>,
    pub part: String,
    pub clock_mhz: f64,
    /// The clock that the core reaches. It and `critical_path` are known only after routing.
    pub fmax_mhz: Option<f64>,
    pub critical_path: Option<CriticalPath>,
    #[serde(rename = "is_part_too_small", serialize_with = "is_some")]
    misfit: Option<Error>,
}

fn is_some<S: serde::Serializer>(misfit: &Option<Error>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(misfit.is_some())
}

/// Returns the versions of Yosys and, if the core is to be routed, of nextpnr.
pub(crate) fn require(design: &Design, is_routed: bool) -> Result<Vec<String>> {
    let router = is_routed.then(|| router(design)).transpose()?;
    [YOSYS].iter().chain(&router).map(|tool| tool.require()).collect()
}

impl Synthesis {
    pub(crate) fn run(
        design: &Design,
        core: &Core,
        is_routed: bool,
        by_module: bool,
    ) -> Result<Self> {
        let map = || match is_routed {
            true => route(design, core).map(|(area, timing)| (area, Some(timing))),
            false => synthesize(design, core).map(|area| (area, None)),
        };
        let modules = || if by_module { breakdown(design, core) } else { Ok(Vec::new()) };
        let (mapped, modules) = rayon::join(map, modules);
        let ((area, timing), modules) = (mapped?, modules?);
        let (timing, misfit) = match timing.transpose() {
            Err(error) if error.is_check() => (None, Some(error)),
            timing => (timing?, None),
        };
        let (fmax_mhz, critical_path) =
            timing.map(|timing| (timing.fmax_mhz, timing.critical_path)).unzip();
        let (part, clock_mhz) = (design.hardware.part.clone(), design.hardware.clock_mhz);
        Ok(Self { area, modules, part, clock_mhz, fmax_mhz, critical_path, misfit })
    }

    /// Fails if routing found the part too small, or the core too slow.
    pub(crate) fn verdict(self) -> Result<()> {
        let clock_mhz = self.clock_mhz;
        match self.fmax_mhz {
            Some(fmax_mhz) if fmax_mhz < clock_mhz => Err(Error::check(format!(
                "the core reaches {fmax_mhz} MHz, and hardware.clock_mhz is {clock_mhz}"
            ))
            .help("lower that, or choose a faster hardware.part or fewer bits")),
            _ => self.misfit.map_or(Ok(()), Err),
        }
    }
}
