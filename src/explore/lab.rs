//! Designs and measures one choice. Every figure is cached by all that it depends on.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::choice::{BEAT_KEYS, Choice, Platform};
use crate::config::{Config, Purpose};
use crate::cosim;
use crate::decoder::Effort;
use crate::design::Design;
use crate::flow::{self, Resources, Synthesis};
use crate::hdl::Architecture;
use crate::simulate::{self, Budget, Counts, MAX_FRAMES};
use crate::support::cache::{self, Cache, FIGURES};
use crate::support::error::{Error, Result};
use crate::support::text::Text;
use crate::support::tools::VERILATOR;

/// The first is for ranking many designs. The second has another seed, and four times the errors.
#[derive(Clone, Copy)]
pub(super) enum Noise {
    First,
    Second,
}

/// The digest of a model, and a way to make it if its counts are not cached.
type Model<'a> = (&'a str, &'a dyn Fn() -> Result<Arc<Design>>);

pub(crate) struct Lab {
    text: Text,
    path: PathBuf,
    sets: Vec<String>,
    /// The user's design, as it stands. All choices share its code.
    pub(super) own: Design,
    /// A port that the user has set keeps its width.
    pub(super) has_beat_keys: [bool; 2],
    seed: u64,
    errors: u64,
    /// Of this program and of the code, which the design file only names.
    origin: String,
    /// The one that was last used in full.
    recent: Mutex<Option<(Choice, Arc<Design>)>>,
}

/// What is known of a choice without a simulation or an outside tool.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Screen {
    /// By density evolution. It ranks designs of one effort, but is not the Eb/N0 that they need.
    pub threshold_db: f64,
    pub design_ebn0_db: f64,
    pub cycles: usize,
    pub input_bytes: usize,
    pub output_bytes: usize,
    /// Digests: of all that decides a count, and of all that an outside tool reads.
    model: String,
    core: String,
}

impl Lab {
    /// `errors` is how many frame errors confirm an error rate.
    pub(crate) fn open(path: &Path, sets: &[String], seed: u64, errors: u64) -> Result<Self> {
        let text = Design::read(path)?;
        if text.is_json() {
            let message = format!("{} cannot be explored: its tables are finished", text.name);
            return Err(Error::input(message).help("name the TOML design file"));
        }
        let config = Config::parse(&text, path, sets, Purpose::Model)?;
        let own = Design::new(&config)?;
        let code = serde_json::to_vec(&own.code());
        // Two builds of one release may design different tables.
        let program = std::env::current_exe().and_then(std::fs::read);
        let program =
            program.map_err(|cause| Error::file("read", "this program".as_ref(), &cause))?;
        Ok(Self {
            has_beat_keys: BEAT_KEYS.map(|key| config.has(key)),
            origin: cache::digest([program, code.expect("a code is plain data")]),
            recent: Mutex::new(None),
            path: path.to_owned(),
            sets: sets.to_vec(),
            text,
            own,
            seed,
            errors,
        })
    }

    pub(crate) fn own(&self) -> &Design {
        &self.own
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
        Config::parse_layered(&self.text, &self.path, [&self.sets, &sets], purpose)
    }

    /// A whole design file, whose paths start from `folder`.
    pub(super) fn design_file(&self, choice: &Choice, folder: &Path) -> Result<String> {
        let config = self.config(choice, Purpose::Hardware)?;
        // Only the keys that have been read are written.
        config.hardware_for(self.own.code())?;
        Ok(config.to_toml(&self.path, folder))
    }

    fn design(&self, choice: &Choice) -> Result<Arc<Design>> {
        let recent = || self.recent.lock().expect("no thread panicked");
        if let Some((_, design)) = recent().as_ref().filter(|recent| recent.0 == *choice) {
            return Ok(Arc::clone(design));
        }
        let config = self.config(choice, Purpose::Hardware)?;
        let design = Arc::new(Design::with_code(&config, Some(self.own.code()))?);
        *recent() = Some((*choice, Arc::clone(&design)));
        Ok(design)
    }

    /// An error says why there is no such core.
    pub(super) fn screen(&self, choice: &Choice) -> Result<Screen> {
        let settings = self.config(choice, Purpose::Hardware)?.all_settings();
        Cache::new(FIGURES, ["screen", &self.origin, &settings]).figure(|| {
            let design = self.design(choice)?;
            let core = design.core();
            let scripts = flow::files(&design, &core);
            Ok(Screen {
                threshold_db: self.threshold_db(choice, &design)?,
                design_ebn0_db: design.design_ebn0_db,
                cycles: core.cycles_per_frame,
                input_bytes: design.hardware.input_bytes,
                output_bytes: design.hardware.output_bytes,
                model: simulate::Subject::of(&design).digest,
                core: cache::digest(core.files.iter().chain(&scripts).map(|file| &file.text)),
            })
        })
    }

    /// The automatic design SNR is such a threshold, unless the decoder has a single path rank it.
    fn threshold_db(&self, choice: &Choice, design: &Design) -> Result<f64> {
        if !design.decoder.search_space().is_ranked_by_one_path {
            return Ok(design.design_ebn0_db);
        }
        let plain = Platform { effort: Effort::Paths(1), ..Platform::of(design) };
        let plain = Platform { architecture: Architecture::Folded, ..plain };
        let config = self.config(&plain.with(choice.method), Purpose::Model)?;
        Ok(Design::with_code(&config, Some(self.own.code()))?.design_ebn0_db)
    }

    /// A point ends at its errors, or where twice that many would have come at the rate `fer`.
    fn counts(
        &self,
        (model, design): Model,
        noise: Noise,
        fer: f64,
        ebn0_db: f64,
    ) -> Result<Counts> {
        let (seed, errors) = match noise {
            Noise::First => (self.seed, self.errors.div_ceil(4)),
            Noise::Second => (self.seed.wrapping_add(1), self.errors),
        };
        let frames = MAX_FRAMES.min((2.0 * errors as f64 / fer) as u64);
        let run = format!("{ebn0_db} {seed} {errors} {frames}");
        Cache::new(FIGURES, ["counts", &self.origin, model, &run])
            .figure(|| simulate::counts(&*design()?, ebn0_db, seed, Budget { errors, frames }))
    }

    /// The Eb/N0 at which it reaches `fer`, if it does.
    pub(super) fn crossing_db(
        &self,
        choice: &Choice,
        screen: &Screen,
        noise: Noise,
        fer: f64,
        guess_db: f64,
    ) -> Result<Option<f64>> {
        let counts =
            |ebn0_db| self.counts((&screen.model, &|| self.design(choice)), noise, fer, ebn0_db);
        simulate::crossing_db(fer, guess_db, counts)
    }

    pub(super) fn own_crossing_db(&self, fer: f64) -> Result<Option<f64>> {
        let (own, model) = (Arc::new(self.own.clone()), simulate::Subject::of(&self.own).digest);
        let counts =
            |ebn0_db| self.counts((&model, &|| Ok(Arc::clone(&own))), Noise::Second, fer, ebn0_db);
        simulate::crossing_db(fer, own.design_ebn0_db, counts)
    }

    pub(super) fn confirmation(
        &self,
        choice: &Choice,
        screen: &Screen,
        fer: f64,
        ebn0_db: f64,
    ) -> Result<Counts> {
        self.counts((&screen.model, &|| self.design(choice)), Noise::Second, fer, ebn0_db)
    }

    pub(super) fn area(&self, choice: &Choice, screen: &Screen) -> Result<Resources> {
        self.synthesis(choice, screen, false, |synthesis| synthesis.area.resources)
    }

    /// Of a frame that uses every iteration.
    pub(super) fn cycles(&self, choice: &Choice, screen: &Screen) -> Result<u64> {
        Cache::new(FIGURES, ["cycles", &self.origin, &VERILATOR.require()?, &screen.core]).figure(
            || {
                let design = self.design(choice)?;
                let cycles = cosim::time(&design, design.core())?.cycles_per_frame;
                Ok(cycles.expect("a run with no mismatch is timed"))
            },
        )
    }

    /// 0 where the part is too small.
    pub(super) fn fmax_mhz(&self, choice: &Choice, screen: &Screen) -> Result<f64> {
        self.synthesis(choice, screen, true, |synthesis| synthesis.fmax_mhz.unwrap_or(0.0))
    }

    fn synthesis<T: Serialize + DeserializeOwned>(
        &self,
        choice: &Choice,
        screen: &Screen,
        is_routed: bool,
        figure: fn(Synthesis) -> T,
    ) -> Result<T> {
        let versions = flow::require(&self.own, is_routed)?.join("\n");
        Cache::new(FIGURES, ["synthesis", &versions, &screen.core]).figure(|| {
            let design = self.design(choice)?;
            Synthesis::run(&design, &design.core(), is_routed, false).map(figure)
        })
    }
}
