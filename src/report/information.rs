//! What density evolution says of the messages: by level of the tree, or by iteration.

use itertools::Itertools;

use super::chart::{self, Axis, Layer, Path};
use super::{Picture, Section, thinned};
use crate::channel::Role;
use crate::code::{Code, PolarCode, Span};
use crate::decoder::Information;
use crate::design::Design;

const INFORMATION: &str = "Information in bits";
const MOST_LINES: usize = 1024;
const MOST_DOTS: usize = 2048;
/// The lowest error rate shown, as a power of ten. Below it, evolution's rounding decides.
const FEWEST_ERRORS: f64 = -12.0;

pub(super) fn section(design: &Design) -> Option<Section> {
    let (title, pictures) = match (design.decoder.information(&design.context()), design.code()) {
        (Information::ByLevel { nodes, bit_channels: bits }, Code::Polar(code)) => {
            let pictures = levels(code, nodes).into_iter().chain([bit_channels(code, &bits)]);
            ("Information by level", pictures.collect())
        }
        (Information::ByIteration { messages, error_probabilities }, _) => {
            by_iteration(messages, error_probabilities)?
        }
        _ => unreachable!("only a polar code has a tree"),
    };
    let caveat = match design.max_iterations() {
        Some(_) => " It overlooks the graph's cycles, so real error rates are higher.",
        None => "",
    };
    let ebn0_db = design.design_ebn0_db;
    let text = format!("By density evolution at {ebn0_db} dB, and not by simulation.{caveat}");
    Some(Section { id: "information", title, text, pictures })
}

fn levels(code: &PolarCode, mut nodes: Vec<(Span, [f64; 2])>) -> Option<Picture> {
    let level = |span: Span| (code.layout().length / span.length).ilog2();
    nodes.sort_by_key(|&(span, _)| level(span));
    nodes.truncate(MOST_LINES);
    let line = |&(span, [input, output]): &(Span, [f64; 2])| {
        vec![(level(span.parent()).into(), input), (level(span).into(), output)]
    };
    let layer = |(series, role, label)| {
        let lines = nodes.iter().filter(|(span, _)| span.role() == role).map(line);
        Layer { width: 1, ..Layer::new(Some(label), series, lines.collect()) }
    };
    Some(chart::picture(
        "Each line is a node with a table, or the minimum rule. Lines end where the tree is pruned.",
        [
            Axis::whole("Level, from the channel", 0, level(nodes.last()?.0) as usize),
            Axis::real(INFORMATION, 0.0..1.0),
        ],
        [(0, Role::Variable, "g nodes"), (1, Role::Check, "f nodes")].map(layer).into(),
    ))
}

fn bit_channels(code: &PolarCode, information: &[f64]) -> Picture {
    let (carrying, frozen): (Vec<_>, Vec<_>) = thinned(code.n, MOST_DOTS)
        .into_iter()
        .partition(|bit| code.information_set.binary_search(bit).is_ok());
    let dots = |bits: Vec<usize>| {
        bits.into_iter().map(|bit| vec![(bit as f64, information[bit])]).collect()
    };
    let sample = if code.n > MOST_DOTS {
        format!("A sample of {MOST_DOTS} bits")
    } else {
        "Each bit".to_owned()
    };
    let axes = [Axis::whole("Bit", 0, code.n - 1), Axis::real(INFORMATION, 0.0..1.0)];
    let carrying = Layer::new(Some("Information bits"), 0, dots(carrying));
    let layers = vec![carrying, Layer::new(Some("Frozen bits"), 1, dots(frozen))];
    chart::picture(&format!("{sample} of u, given the earlier bits."), axes, layers)
}

fn by_iteration(
    sides: Vec<(&'static str, Vec<f64>)>,
    errors: Vec<f64>,
) -> Option<(&'static str, Vec<Picture>)> {
    let powers = errors.iter().map(|&rate| libm::log10(rate).max(FEWEST_ERRORS)).collect_vec();
    let lowest = powers.iter().copied().reduce(f64::min)?.floor();
    let iterations = || Axis::whole("Iteration", 1, errors.len());
    let path = |values: Vec<f64>| -> Vec<Path> { vec![(1..).map(f64::from).zip(values).collect()] };
    let layer = |(series, (label, values))| Layer::new(Some(label), series, path(values));
    let layers = sides.into_iter().enumerate().map(layer).collect();
    let information = [iterations(), Axis::real(INFORMATION, 0.0..1.0)];
    let rates =
        Axis { title: "Bit error rate, as a power of ten", range: lowest..0.0, is_whole: true };
    let caption = format!("How often a decision is wrong, down to 1e{FEWEST_ERRORS}.");
    let pictures = vec![
        chart::picture("What a message holds of its bit.", information, layers),
        chart::picture(&caption, [iterations(), rates], vec![Layer::new(None, 0, path(powers))]),
    ];
    Some(("Information by iteration", pictures))
}
