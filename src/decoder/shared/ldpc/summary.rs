//! What density evolution says of each iteration of an LDPC decoder.

use serde::Serialize;

use super::Densities;
use crate::decoder::shared::Information;

/// One iteration's figures at the design SNR. Information is in bits, over all edges.
#[derive(Serialize)]
pub(crate) struct IterationFigures {
    pub check_information: f64,
    pub variable_information: f64,
    pub error_probability: f64,
}

impl From<Densities> for IterationFigures {
    fn from(densities: Densities) -> Self {
        Self {
            check_information: densities.check.information(),
            variable_information: densities.variable.information(),
            error_probability: densities.error_probability,
        }
    }
}

/// Lays the figures out for `inspect`. Floating point has none, and gets no heading.
pub(crate) fn iteration_table(iterations: &[IterationFigures]) -> String {
    let line = |(row, number): (&IterationFigures, u32)| {
        format!(
            "{number:>9} {:>18.5} {:>21.5} {:>11.2e}\n",
            row.check_information, row.variable_information, row.error_probability
        )
    };
    let lines: String = iterations.iter().zip(1..).map(line).collect();
    let heading = "\nIteration  Check information  Variable information  Bit errors\n";
    if lines.is_empty() { lines } else { heading.to_owned() + &lines }
}

pub(crate) fn information(iterations: &[IterationFigures]) -> Information {
    let column = |figure: fn(&IterationFigures) -> f64| iterations.iter().map(figure).collect();
    Information::ByIteration {
        messages: vec![
            ("From variables", column(|row| row.variable_information)),
            ("From checks", column(|row| row.check_information)),
        ],
        error_probabilities: column(|row| row.error_probability),
    }
}
