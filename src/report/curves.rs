//! The error rates of a design, beside floating point and min-sum on the same code.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Chart, Series};
use crate::design::Design;
use crate::quantize::{FloatRule, Method};
use crate::simulate::{self, Budget, Point, Rates, Subject};
use crate::support::{Result, progress};

const RATES: [f64; 3] = [1e-2, 1e-3, 1e-4];
/// A point with fewer errors is too loose to read a crossing from.
const FEWEST_ERRORS: u64 = 20;
/// The error rate at which an automatic sweep starts.
const HIGHEST_FER: f64 = 0.2;
const MOST_STEPS: i32 = 40;

pub(crate) struct Sweep {
    /// The user's SNRs. Without any, it follows the curves from a high error rate until errors run
    /// out.
    pub ebn0_db: Option<Vec<f64>>,
    pub budget: Budget,
    pub seed: u64,
}

#[derive(Serialize)]
pub(crate) struct Curve {
    #[serde(skip)]
    arithmetic: Method,
    method: &'static str,
    label: String,
    pub points: Vec<Point>,
}

impl Sweep {
    /// Simulates the design, and then its floating-point and min-sum twins.
    pub(crate) fn curves(&self, design: &Design) -> Result<Vec<Curve>> {
        let twins = match design.quantization {
            Method::Ib { widths, .. } => vec![FLOAT, Method::MinSum { widths }],
            FLOAT => Vec::new(),
            _ => vec![FLOAT],
        };
        let first_db = match &self.ebn0_db {
            Some(given) => given[0],
            None => self.first_db(design)?,
        };
        let mut curves = vec![self.curve(design, first_db, 0)?];
        for method in twins {
            match design.twin(method) {
                Ok(twin) => curves.push(self.curve(&twin, first_db, curves[0].points.len())?),
                // Narrow min-sum may converge nowhere.
                Err(error) => progress::note(&format!("min-sum is left out: {error}")),
            }
        }
        Ok(curves)
    }

    fn first_db(&self, design: &Design) -> Result<f64> {
        let step_db = step_db(design);
        let mut ebn0_db = (design.design_ebn0_db / step_db).round() * step_db;
        for _ in 0..MOST_STEPS {
            let glance = Budget { frames: self.budget.frames.min(256), ..self.budget };
            let counts = simulate::counts(design, ebn0_db, self.seed, glance)?;
            if counts.frame_errors as f64 >= HIGHEST_FER * counts.frames as f64 {
                break;
            }
            ebn0_db -= step_db;
        }
        Ok(ebn0_db)
    }

    /// Simulates one curve. An automatic sweep has at least `fewest` points.
    fn curve(&self, design: &Design, first_db: f64, fewest: usize) -> Result<Curve> {
        let (method, label) = match design.quantization {
            Method::Ib { widths, .. } => ("ib", format!("{}-bit tables", widths.bits)),
            Method::MinSum { widths } => ("min-sum", format!("{}-bit min-sum", widths.bits)),
            FLOAT => ("float", "Floating point".to_owned()),
            Method::Float { .. } => ("float", "Floating point, minimum rule".to_owned()),
        };
        let spinner = progress::spinner("simulating");
        let steps = (0..MOST_STEPS).map(|step| first_db + f64::from(step) * step_db(design));
        let (mut points, subject) = (Vec::new(), Subject::of(design));
        for ebn0_db in self.ebn0_db.clone().unwrap_or_else(|| steps.collect()) {
            spinner.set_message(format!("{label} at {ebn0_db} dB"));
            let counts = simulate::counts(design, ebn0_db, self.seed, self.budget)?;
            points.push(Point::new(ebn0_db, counts, &subject, 0.0));
            let has_run_out = counts.frame_errors < self.budget.errors;
            if self.ebn0_db.is_none() && has_run_out && points.len() >= fewest {
                break;
            }
        }
        points.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
        Ok(Curve { arithmetic: design.quantization, method, label, points })
    }
}

const FLOAT: Method = Method::Float { rule: FloatRule::Exact };

/// Returns the step of an automatic sweep. Longer codes have steeper curves.
fn step_db(design: &Design) -> f64 {
    match design.frame_format().n {
        ..512 => 0.5,
        512..4096 => 0.25,
        _ => 0.125,
    }
}

impl Curve {
    /// Interpolates the Eb/N0 at `fer` between two points. Nothing is extrapolated.
    fn crossing_db(&self, fer: f64) -> Option<f64> {
        let sound = self.points.iter().filter(|point| point.counts.frame_errors >= FEWEST_ERRORS);
        let pairs = sound.map(|point| (point.ebn0_db, point.fer)).tuple_windows();
        let (low, high) = pairs.filter(|(low, high)| low.1 > fer && high.1 <= fer).last()?;
        Some(simulate::interpolated_db(low, high, fer))
    }
}

/// Returns the values that the template shows of the curves.
pub(super) fn page(curves: &[Curve], sweep: &Sweep) -> Value {
    let label = |(index, curve): (usize, &Curve)| match index {
        0 => format!("This design: {}", curve.label.to_lowercase()),
        _ => curve.label.clone(),
    };
    let labels = curves.iter().enumerate().map(label).collect_vec();
    let series = curves.iter().zip(&labels).map(|(curve, label)| Series {
        label: label.clone(),
        curve: curve.points.iter().map(Rates::from).collect(),
    });
    let float = curves.iter().find(|curve| curve.arithmetic == FLOAT);
    let crossing = |curve: &Curve, fer: f64| {
        let ebn0_db = curve.crossing_db(fer)?;
        let float = float.filter(|_| curve.arithmetic != FLOAT);
        let float_db = float.and_then(|float| float.crossing_db(fer));
        let loss = float_db.map(|float_db| format!("{:+.2}", ebn0_db - float_db));
        Some(json!({"ebn0_db": format!("{ebn0_db:.2}"), "loss_db": loss}))
    };
    let row = |point: &Point| {
        let Point { ebn0_db, counts, fer, ber, fer_low, fer_high, mean_iterations, .. } = point;
        let cells = [
            ebn0_db.to_string(),
            counts.frames.to_string(),
            counts.frame_errors.to_string(),
            format!("{fer:.2e}"),
            format!("{fer_low:.2e} to {fer_high:.2e}"),
            format!("{ber:.2e}"),
        ];
        cells.into_iter().chain(mean_iterations.map(|mean| format!("{mean:.2}"))).collect_vec()
    };
    let table = |(curve, label): (&Curve, &String)| {
        json!({
            "label": label,
            "crossings": RATES.map(|fer| crossing(curve, fer)),
            "rows": curve.points.iter().map(row).collect_vec(),
        })
    };
    json!({
        "svg": Chart { title: None, series: &series.collect_vec() }.svg(),
        "rates": RATES.map(|fer| format!("{fer:e}")),
        "curves": curves.iter().zip(&labels).map(table).collect_vec(),
        "errors": sweep.budget.errors,
        "frames": sweep.budget.frames,
        "fewest_errors": FEWEST_ERRORS,
        "seed": sweep.seed,
    })
}
