//! Results, with the frames that they count. That is what lets them be resumed and added up.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::sweep::EBN0_DB;
use super::{Counts, Point, Shard};
use crate::code::{FrameChoice, FrameFormat};
use crate::design::Design;

/// A run remembers the numbers of this many failed frames.
pub(crate) const KEPT_FAILURES: usize = 100;
/// The largest budget of frames. Sums of counts stay far from overflowing.
pub(crate) const MAX_FRAMES: u64 = 100_000_000_000_000;

/// The first frames of one shard of one seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub seed: u64,
    pub shard: Shard,
    #[serde(flatten)]
    pub counts: Counts,
    pub seconds: f64,
    /// The first frames that failed, by their numbers among all of the seed's frames.
    pub failed_frames: Vec<u64>,
}

impl Run {
    pub(crate) fn new(seed: u64, shard: Shard) -> Self {
        Self { seed, shard, counts: Counts::default(), seconds: 0.0, failed_frames: Vec::new() }
    }

    fn overlap(&self, other: &Self) -> u64 {
        if self.seed != other.seed {
            return 0;
        }
        self.shard.overlap(self.counts.frames, other.shard, other.counts.frames)
    }

    fn is_valid(&self) -> bool {
        let Counts { frames, frame_errors, bit_errors, undetected_errors, .. } = self.counts;
        self.shard.is_valid()
            && frames <= self.shard.part_of(MAX_FRAMES)
            && frame_errors <= frames.min(bit_errors)
            && undetected_errors <= frame_errors
            && self.failed_frames.len() <= KEPT_FAILURES
            && (0.0..1e12).contains(&self.seconds)
    }
}

/// What results belong to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
    /// A hash of all that decides a count: the code, the tables and the input's grid.
    pub digest: String,
    pub n: usize,
    pub k: usize,
    pub iterates: bool,
}

impl Subject {
    pub(crate) fn of(design: &Design) -> Self {
        let Design { quantization, hardware, channel, decoder, .. } = design;
        let mut digest = std::io::BufWriter::new(Sha256::new());
        serde_json::to_writer(&mut digest, &(quantization, hardware.input, channel, decoder))
            .expect("a design is plain data");
        if let Some(FrameChoice { code, format: FrameFormat { n, k } }) = design.chosen() {
            serde_json::to_writer(&mut digest, &[code, n, k]).expect("these are numbers");
        }
        let digest = digest.into_inner().expect("hashing cannot fail");
        let (digest, iterates) =
            (format!("{:x}", digest.finalize()), design.max_iterations().is_some());
        let FrameFormat { n, k } = design.frame_format();
        Self { digest, n, k, iterates }
    }
}

/// The runs at one SNR. No two count the same frame.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Measurement {
    pub ebn0_db: f64,
    pub runs: Vec<Run>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Results {
    pub name: String,
    pub design: Subject,
    pub points: Vec<Measurement>,
}

impl Results {
    pub(crate) fn new(design: &Design) -> Self {
        Self { name: design.name.clone(), design: Subject::of(design), points: Vec::new() }
    }

    pub(crate) fn runs(&self, ebn0_db: f64) -> &[Run] {
        self.points.iter().find(|point| point.ebn0_db == ebn0_db).map_or(&[], |point| &point.runs)
    }

    fn runs_mut(&mut self, ebn0_db: f64) -> &mut Vec<Run> {
        let found = self.points.iter().position(|point| point.ebn0_db == ebn0_db);
        let at = found.unwrap_or(self.points.len());
        self.points.extend(found.is_none().then(|| Measurement { ebn0_db, runs: Vec::new() }));
        &mut self.points[at].runs
    }

    /// Puts `run` in the place of a shorter one of its seed and shard.
    pub(crate) fn advance(&mut self, ebn0_db: f64, run: &Run) {
        let runs = self.runs_mut(ebn0_db);
        match runs.iter_mut().find(|old| (old.seed, old.shard) == (run.seed, run.shard)) {
            Some(old) if old.counts.frames <= run.counts.frames => old.clone_from(run),
            Some(_) => {}
            None => runs.push(run.clone()),
        }
    }

    pub(crate) fn sort(&mut self) {
        self.points.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
    }

    /// Adds the runs of `other`. If both count the same frame, the error is that frame's SNR.
    pub(crate) fn add(&mut self, other: &Self) -> Result<(), f64> {
        for Measurement { ebn0_db, runs } in &other.points {
            let own = self.runs_mut(*ebn0_db);
            for run in runs {
                if own.iter().any(|own| own.overlap(run) > 0) {
                    return Err(*ebn0_db);
                }
                own.push(run.clone());
            }
        }
        Ok(())
    }

    /// Makes one run of any shards that are together a seed's first frames, so that it can go on.
    pub(crate) fn join_shards(&mut self) {
        for Measurement { runs, .. } in &mut self.points {
            runs.sort_by_key(|run| (run.seed, run.shard));
            let joined = |runs: &[Run]| {
                let mut whole = Run::new(runs[0].seed, Shard::WHOLE);
                for run in runs {
                    whole.counts += run.counts;
                    whole.seconds += run.seconds;
                    whole.failed_frames.extend(&run.failed_frames);
                }
                whole.failed_frames.sort_unstable();
                whole.failed_frames.truncate(KEPT_FAILURES);
                let is_part =
                    |run: &Run| run.counts.frames == run.shard.part_of(whole.counts.frames);
                if runs.iter().all(is_part) { vec![whole] } else { runs.to_vec() }
            };
            *runs = runs.chunk_by(|a, b| a.seed == b.seed).flat_map(joined).collect();
        }
    }

    /// Returns an SNR at which `other` counts a frame that these do not.
    pub(crate) fn lacks(&self, other: &Self) -> Option<f64> {
        let is_covered = |ebn0_db, run: &Run| {
            self.runs(ebn0_db).iter().map(|own| own.overlap(run)).sum::<u64>() == run.counts.frames
        };
        let mut points = other.points.iter();
        let lacking =
            points.find(|point| !point.runs.iter().all(|run| is_covered(point.ebn0_db, run)));
        lacking.map(|point| point.ebn0_db)
    }

    pub(super) fn is_valid(&self) -> bool {
        let is_point = |point: &Measurement| {
            EBN0_DB.contains(&point.ebn0_db) && point.runs.iter().all(Run::is_valid)
        };
        self.design.k > 0
            && self.points.iter().all(is_point)
            && self.points.iter().map(|point| point.ebn0_db.to_bits()).all_unique()
            && Self { points: Vec::new(), ..self.clone() }.add(self).is_ok()
    }

    pub(crate) fn rates(&self, ebn0_db: f64, runs: &[Run]) -> Point {
        let mut counts = Counts::default();
        runs.iter().for_each(|run| counts += run.counts);
        let seconds = runs.iter().map(|run| run.seconds).sum();
        Point::new(ebn0_db, counts, &self.design, seconds)
    }

    pub(crate) fn all_rates(&self) -> impl Iterator<Item = Point> {
        self.points.iter().map(|point| self.rates(point.ebn0_db, &point.runs))
    }
}

/// Adds the rates, which are for readers only, and the seed if there is just one.
impl Serialize for Results {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Written<'a> {
            #[serde(flatten)]
            rates: Point,
            runs: &'a [Run],
        }
        let points = self.all_rates().zip(&self.points);
        let points =
            points.map(|(rates, point)| Written { rates, runs: &point.runs }).collect_vec();
        let seeds = self.points.iter().flat_map(|point| &point.runs).map(|run| run.seed);
        let seed = seeds.dedup().exactly_one().ok();
        serde_json::json!({"name": self.name, "seed": seed, "design": self.design, "points": points})
            .serialize(serializer)
    }
}
