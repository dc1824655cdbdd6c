//! Designs and measures one choice. Every figure is cached by all that it depends on.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};

use super::Choice;
use super::choice::{BEAT_KEYS, Platform};
use super::estimate::Candidate;
use crate::config::{Config, INTERLEAVE, Purpose};
use crate::cosim;
use crate::decoder::Effort;
use crate::design::Design;
use crate::flow::{self, Resources, Synthesis};
use crate::hdl::{Architecture, End};
use crate::simulate::{self, Budget, Counts, MAX_FRAMES, Subject};
use crate::support::{Cache, Error, FIGURES, Result, Text, VERILATOR, cache};

/// The first noise ranks many designs. The second has another seed, and four times the errors.
#[derive(Clone, Copy)]
pub(super) enum Noise {
    First,
    Second,
}

/// The frame error rate that a simulation is about, and the noise that it draws.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub fer: f64,
    pub noise: Noise,
}

pub(crate) struct Lab {
    text: Text,
    path: PathBuf,
    sets: Vec<String>,
    /// The user's design, as it stands. All choices share its code.
    pub own: Design,
    pub(super) subject: Subject,
    /// Whether the user has set the width of each port, which then stays.
    pub(super) has_beat_keys: [bool; 2],
    pub(super) has_interleave_key: bool,
    seed: u64,
    errors: u64,
    /// A hash of this program, and of the code, which the design file only names.
    origin: String,
    /// Each design that has been made, for its later simulation, synthesis and timing.
    designs: Mutex<Vec<(Choice, Arc<Design>)>>,
}

/// What is known of a choice without a simulation or an outside tool.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Screen {
    /// The threshold by density evolution. It ranks designs of one effort, but is not the Eb/N0
    /// they need.
    pub threshold_db: f64,
    pub design_ebn0_db: f64,
    pub cycles: usize,
    pub input_bytes: usize,
    pub output_bytes: usize,
    /// A hash of all that decides a count. `core` is one of all that an outside tool reads.
    model: String,
    core: String,
}

impl Lab {
    /// Designs the user's file. `errors` is how many frame errors confirm an error rate.
    /// `choose` picks the frame of a switched design that all figures are for.
    pub(crate) fn open(
        path: &Path,
        sets: &[String],
        choose: impl FnOnce(Design) -> Result<Design>,
        seed: u64,
        errors: u64,
    ) -> Result<Self> {
        let text = Design::read(path)?;
        if text.is_json() {
            let message = format!("{} cannot be explored: its tables are finished", text.name);
            return Err(Error::input(message).help("name the TOML design file"));
        }
        let config = Config::parse(&text, path, &[sets], Purpose::Model)?;
        let own = choose(Design::new(&config)?)?;
        let code = serde_json::to_vec(&(own.code(), own.frame_format().n, own.frame_format().k));
        // Two builds of one release may design different tables.
        let program = std::env::current_exe().and_then(std::fs::read);
        let program =
            program.map_err(|cause| Error::file("read", "this program".as_ref(), &cause))?;
        Ok(Self {
            has_interleave_key: config.has(INTERLEAVE),
            has_beat_keys: BEAT_KEYS.map(|key| config.has(key)),
            origin: cache::digest([program, code.expect("a code is plain data")]),
            designs: Mutex::default(),
            subject: Subject::of(&own),
            path: path.to_owned(),
            sets: sets.to_vec(),
            text,
            own,
            seed,
            errors,
        })
    }

    fn config(&self, choice: &Choice, purpose: Purpose) -> Result<Config> {
        let mut settings = choice.settings();
        settings.push(("name", self.own.name.as_str().into()));
        // A single path that only ranks this decoder's arithmetic does not have its keys.
        if let Effort::Iterations(_) = choice.platform.effort {
            let own = self.own.decoder.search_space().settings.iter();
            settings.extend(own.map(|&(key, value)| (key, value.into())));
        }
        let sets: Vec<_> = settings.iter().map(|(key, value)| format!("{key}={value}")).collect();
        Config::parse(&self.text, &self.path, &[&self.sets, &sets], purpose)
    }

    /// Writes a whole design file, whose paths start from `folder`.
    pub(super) fn design_file(&self, choice: &Choice, folder: &Path) -> Result<String> {
        let config = self.config(choice, Purpose::Hardware)?;
        // Only the keys that have been read are written.
        config.hardware_for(self.own.code())?;
        Ok(config.to_toml(&self.path, folder))
    }

    fn design(&self, choice: &Choice) -> Result<Arc<Design>> {
        let designs = || self.designs.lock().expect("no thread panicked");
        if let Some((_, design)) = designs().iter().find(|made| made.0 == *choice) {
            return Ok(Arc::clone(design));
        }
        let config = self.config(choice, Purpose::Hardware)?;
        let design = Design::with_code(&config, Some(self.own.code()))?;
        let design =
            Arc::new(self.own.chosen().map(|frame| design.choosing(frame)).unwrap_or(design));
        designs().push((*choice, Arc::clone(&design)));
        Ok(design)
    }

    /// Screens a choice. An error says why there is no such core.
    pub(super) fn screen(&self, choice: &Choice) -> Result<Screen> {
        let settings = self.config(choice, Purpose::Hardware)?.all_settings();
        Cache::new(FIGURES, ["screen", &self.origin, &settings]).figure(|| {
            let design = self.design(choice)?;
            let core = design.core(End::Decoder);
            let scripts = flow::files(&design, &core);
            Ok(Screen {
                threshold_db: self.threshold_db(choice, &design)?,
                design_ebn0_db: design.design_ebn0_db,
                cycles: core.cycles_per_frame,
                input_bytes: design.hardware.input_bytes,
                output_bytes: design.hardware.output_bytes,
                model: Subject::of(&design).digest,
                core: cache::digest(core.files.iter().chain(&scripts).map(|file| &file.text)),
            })
        })
    }

    /// Returns the automatic design SNR, or that of a single path if the decoder is ranked by one.
    /// A switched design's tables are for other frames, so the chosen one gets its own evolution.
    fn threshold_db(&self, choice: &Choice, design: &Design) -> Result<f64> {
        if design.codes().is_some() {
            return Ok(design.decoder.working_ebn0_db(&design.context()));
        }
        if !design.decoder.search_space().is_ranked_by_one_path {
            return Ok(design.design_ebn0_db);
        }
        let plain = Platform { effort: Effort::Paths(1), ..Platform::of(design) };
        let plain = Platform { architecture: Architecture::Folded, ..plain };
        let config = self.config(&plain.with(choice.method), Purpose::Model)?;
        Ok(Design::with_code(&config, Some(self.own.code()))?.design_ebn0_db)
    }

    /// Simulates one point of a candidate, or else of the user's own design.
    ///
    /// The point ends at its errors, or where twice that many would have come at the trial's FER.
    pub(super) fn counts(&self, of: Option<&Candidate>, trial: Trial, db: f64) -> Result<Counts> {
        let (seed, errors) = match trial.noise {
            Noise::First => (self.seed, self.errors.div_ceil(4)),
            Noise::Second => (self.seed.wrapping_add(1), self.errors),
        };
        let frames = MAX_FRAMES.min((2.0 * errors as f64 / trial.fer) as u64);
        let model = of.map_or(&self.subject.digest, |candidate| &candidate.screen.model);
        let run = format!("{db} {seed} {errors} {frames}");
        Cache::new(FIGURES, ["counts", &self.origin, model, &run]).figure(|| {
            let design = of.map(|candidate| self.design(&candidate.choice)).transpose()?;
            let design = design.as_deref().unwrap_or(&self.own);
            simulate::counts(design, db, seed, Budget { errors, frames })
        })
    }

    /// Counts the cycles of a frame that uses every iteration.
    pub(super) fn cycles(&self, Candidate { choice, screen, .. }: &Candidate) -> Result<u64> {
        let version = VERILATOR.require()?;
        Cache::new(FIGURES, ["cycles", &self.origin, &version, &screen.core]).figure(|| {
            let design = self.design(choice)?;
            let cycles = cosim::time(&design, design.core(End::Decoder))?.cycles_per_frame;
            Ok(cycles.expect("a run with no mismatch is timed"))
        })
    }

    pub(super) fn area(&self, candidate: &Candidate) -> Result<Resources> {
        self.synthesis_cache(candidate, false)?
            .figure(|| Ok(self.synthesize(candidate, false)?.area.resources))
    }

    /// Routes a candidate, and returns its clock, or 0 if the part is too small.
    pub(super) fn fmax_mhz(&self, candidate: &Candidate) -> Result<f64> {
        self.synthesis_cache(candidate, true)?
            .figure(|| Ok(self.synthesize(candidate, true)?.fmax_mhz.unwrap_or(0.0)))
    }

    fn synthesis_cache(&self, candidate: &Candidate, is_routed: bool) -> Result<Cache> {
        let versions = flow::require(&self.own, is_routed)?.join("\n");
        Ok(Cache::new(FIGURES, ["synthesis", &versions, &candidate.screen.core]))
    }

    fn synthesize(&self, candidate: &Candidate, is_routed: bool) -> Result<Synthesis> {
        let design = self.design(&candidate.choice)?;
        Synthesis::run(&design, &design.core(End::Decoder), is_routed, false)
    }
}
