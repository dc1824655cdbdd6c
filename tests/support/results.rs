//! Reads the results of `simulate`.

use serde_json::Value;

use crate::support::Desk;

/// Returns the results without their seconds.
pub fn counts(results: &Value) -> Value {
    match results {
        Value::Array(items) => items.iter().map(counts).collect(),
        Value::Object(fields) => {
            let kept = fields.iter().filter(|field| field.0 != "seconds");
            kept.map(|(key, value)| (key, counts(value))).collect()
        }
        other => other.clone(),
    }
}

pub fn stored(desk: &Desk, name: &str) -> Value {
    serde_json::from_str(&desk.read(name)).unwrap()
}

/// A name for `--out` that a shell or Slurm would change, if it were not kept as text.
pub const ODD_NAME: &str = "a $b %j [c] `d` \"e\".json";
