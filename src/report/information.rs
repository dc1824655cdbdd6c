//! What density evolution says of the messages: by level of the tree, or by iteration.

use itertools::Itertools;

use super::chart::{self, Axis, Layer, Path};
use super::{Picture, Section, thinned};
use crate::code::{PolarCode, Span};
use crate::config::Role;
use crate::design::{Decoder, Design, Figures, ScDesign, Summary};

const INFORMATION: &str = "Information in bits";
const MOST_LINES: usize = 1024;
const MOST_DOTS: usize = 2048;
/// As a power of ten. Evolution's rounding decides what is below.
const FEWEST_ERRORS: f64 = -12.0;

pub(super) fn section(design: &Design, summary: &Summary) -> Option<Section> {
    let (title, pictures) = match (&summary.decoder, &design.decoder) {
        (Figures::Polar(figures), Decoder::Sc(sc) | Decoder::Scl(sc)) => {
            let information = figures.bit_channels.iter().map(|channel| channel.information);
            let bits = bit_channels(&sc.code, &information.collect_vec());
            ("Information by level", levels(design, sc).into_iter().chain([bits]).collect())
        }
        (Figures::Bp(figures), _) => {
            let rows = || figures.iterations.iter();
            let deciding = ("Deciding messages", rows().map(|row| row.information).collect());
            by_iteration(vec![deciding], rows().map(|row| row.error_probability).collect())?
        }
        (Figures::Ldpc(figures), _) => {
            let rows = || figures.iterations.iter();
            let sides = vec![
                ("From variables", rows().map(|row| row.variable_information).collect()),
                ("From checks", rows().map(|row| row.check_information).collect()),
            ];
            by_iteration(sides, rows().map(|row| row.error_probability).collect())?
        }
        _ => unreachable!("a summary is made for its design"),
    };
    let caveat = match design.max_iterations() {
        Some(_) => " It overlooks the graph's cycles, so real error rates are higher.",
        None => "",
    };
    let text = format!(
        "By density evolution at {} dB, and not by simulation.{caveat}",
        design.design_ebn0_db
    );
    Some(Section { id: "information", title, text, pictures })
}

fn levels(design: &Design, sc: &ScDesign) -> Option<Picture> {
    let densities = sc.densities(&design.received()?, design.quantization.widths()?.magnitudes());
    let point = |span: Span| {
        (f64::from((sc.code.layout().length / span.length).ilog2()), densities[&span].information())
    };
    let spans = sc
        .nodes
        .iter()
        .map(|placed| placed.span())
        .sorted_by_key(|span| std::cmp::Reverse(span.length));
    let spans = spans.take(MOST_LINES).collect_vec();
    let layer = |(series, role, label)| {
        let lines = spans
            .iter()
            .filter(|span| span.role() == role)
            .map(|&span| vec![point(span.parent()), point(span)]);
        Layer { width: 1, ..Layer::new(Some(label), series, lines.collect()) }
    };
    Some(chart::picture(
        "Each line is a node with a table, or the minimum rule. Lines end where the tree is pruned.".to_owned(),
        [Axis::whole("Level, from the channel", 0, point(*spans.last()?).0 as usize), Axis::real(INFORMATION, 0.0..1.0)],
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
    chart::picture(
        format!("{sample} of u, given the earlier bits."),
        [Axis::whole("Bit", 0, code.n - 1), Axis::real(INFORMATION, 0.0..1.0)],
        vec![
            Layer::new(Some("Information bits"), 0, dots(carrying)),
            Layer::new(Some("Frozen bits"), 1, dots(frozen)),
        ],
    )
}

fn by_iteration(
    sides: Vec<(&'static str, Vec<f64>)>,
    errors: Vec<f64>,
) -> Option<(&'static str, Vec<Picture>)> {
    let powers = errors.iter().map(|&rate| libm::log10(rate).max(FEWEST_ERRORS)).collect_vec();
    let lowest = powers.iter().copied().reduce(f64::min)?.floor();
    let iterations = || Axis::whole("Iteration", 1, errors.len());
    let path = |values: Vec<f64>| -> Vec<Path> { vec![(1..).map(f64::from).zip(values).collect()] };
    let layers = sides
        .into_iter()
        .enumerate()
        .map(|(series, (label, values))| Layer::new(Some(label), series, path(values)));
    let pictures = vec![
        chart::picture(
            "What a message holds of its bit.".to_owned(),
            [iterations(), Axis::real(INFORMATION, 0.0..1.0)],
            layers.collect(),
        ),
        chart::picture(
            format!("How often a decision is wrong, down to 1e{FEWEST_ERRORS}."),
            [
                iterations(),
                Axis {
                    title: "Bit error rate, as a power of ten",
                    range: lowest..0.0,
                    is_whole: true,
                },
            ],
            vec![Layer::new(None, 0, path(powers))],
        ),
    ];
    Some(("Information by iteration", pictures))
}
