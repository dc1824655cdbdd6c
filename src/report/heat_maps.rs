//! The decoder's tables as heat maps.

use itertools::Itertools;
use serde::Serialize;

use super::{Body, Picture, Section, thinned};
use crate::code::Site;
use crate::config::{Role, Widths};
use crate::design::{BpNodes, Decoder, Design, FixedTables, FloodingDesign, ScDesign, SharedNodes};
use crate::plot::colour;
use crate::quantize::many::{CheckNode, FLIP, LutTree, Requantizer, TreeShape, VariableNode};
use crate::quantize::{Node, Pair};

/// A larger table shows this many of its rows and columns, evenly spread.
const MOST_ROWS: usize = 16;
const MOST_COLUMNS: usize = 16;

#[derive(Serialize)]
pub(super) struct HeatMap {
    columns: Vec<String>,
    rows: Vec<(String, Vec<Cell>)>,
}

#[derive(Serialize)]
struct Cell {
    text: String,
    /// As CSS.
    colour: String,
    is_dark: bool,
}

/// A size, and its sign where it has one. A message of magnitude 0 may be negative.
#[derive(Clone, Copy)]
struct Entry(usize, Option<bool>);

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sign = self.1.map_or("", |is_negative| if is_negative { "\u{2212}" } else { "+" });
        write!(f, "{sign}{}", self.0)
    }
}

type Row = (String, Vec<Entry>);

fn row(label: impl ToString, sizes: &[impl Copy + Into<usize>]) -> Row {
    (label.to_string(), sizes.iter().map(|&size| Entry(size.into(), None)).collect())
}

fn heat_map(caption: &str, columns: Vec<Entry>, rows: Vec<Row>) -> Option<Picture> {
    let largest = rows.iter().flat_map(|row| &row.1).map(|entry| entry.0).max()?.max(1);
    let cell = |entry: &Entry| {
        let share = 0.06 + 0.94 * entry.0 as f64 / largest as f64;
        let full = colour(usize::from(entry.1 == Some(true)));
        let [red, green, blue] =
            [full.0, full.1, full.2].map(|part| (255.0 - share * f64::from(255 - part)) as u8);
        Cell {
            text: entry.to_string(),
            colour: format!("#{red:02x}{green:02x}{blue:02x}"),
            is_dark: share > 0.7,
        }
    };
    let (kept_rows, kept) = (thinned(rows.len(), MOST_ROWS), thinned(columns.len(), MOST_COLUMNS));
    let caption = match (kept_rows.len(), kept.len()) == (rows.len(), columns.len()) {
        true => format!("{caption}."),
        false => {
            format!("{caption}. Sampled from {} rows of {} columns.", rows.len(), columns.len())
        }
    };
    let shown = |(label, entries): &Row| {
        (label.clone(), kept.iter().filter_map(|&at| entries.get(at)).map(cell).collect())
    };
    let map = HeatMap {
        rows: kept_rows.into_iter().map(|at| shown(&rows[at])).collect(),
        columns: kept.iter().map(|&at| columns[at].to_string()).collect(),
    };
    Some(Picture { caption, body: Body::HeatMap(map) })
}

/// Its columns count up from `first`.
fn lists(caption: &str, first: usize, rows: Vec<Row>) -> Option<Picture> {
    let longest = rows.iter().map(|row| row.1.len()).max()?;
    heat_map(caption, (first..first + longest).map(|size| Entry(size, None)).collect(), rows)
}

/// Of two inputs with these numbers of magnitudes. The first is positive, and gives the row.
fn pair_table(
    name: &str,
    role: Role,
    [firsts, seconds]: [usize; 2],
    output: impl Fn(usize, Entry) -> Entry,
) -> Option<Picture> {
    let signed = |is_negative| (0..seconds).map(move |size| Entry(size, Some(is_negative)));
    let (columns, sign) = match role {
        Role::Check => ((0..seconds).map(|size| Entry(size, None)).collect_vec(), None),
        Role::Variable => (signed(true).rev().chain(signed(false)).collect(), Some(false)),
    };
    let row = |first| {
        (
            Entry(first, sign).to_string(),
            columns.iter().map(|&second| output(first, second)).collect(),
        )
    };
    let rows = (0..firsts).map(row).collect();
    let what = if role == Role::Check { "magnitude" } else { "message" };
    heat_map(&format!("{name}: the {what} for each pair of inputs"), columns, rows)
}

fn node_table(
    name: &str,
    node: &Node,
    role: Role,
    inputs: usize,
    widths: Widths,
) -> Option<Picture> {
    pair_table(name, role, [inputs; 2], |first, Entry(second, sign)| {
        let (larger, smaller) = (first.max(second) as u8, first.min(second) as u8);
        let pair = Pair { larger, smaller, differ: sign == Some(true) };
        let size = node.magnitude(role, pair, widths.top());
        Entry(size.into(), sign.map(|is_negative| is_negative && second >= first))
    })
}

pub(super) fn section(design: &Design) -> Option<Section> {
    let widths = design.quantization.widths()?;
    let pictures = match &design.decoder {
        Decoder::Sc(sc) | Decoder::Scl(sc) => cancellation(sc, widths),
        Decoder::Bp(bp) => match &bp.nodes {
            BpNodes::Shared(nodes) => propagation(nodes, widths),
            _ => Vec::new(),
        },
        Decoder::Flooding(flooding) => flooding_tables(flooding),
        Decoder::Layered(layered) => fixed_tables(layered.tables.as_ref()?),
    };
    let pictures = pictures.into_iter().flatten().collect_vec();
    let text = "Darker is more reliable, and orange says that the bit is 1. `design.json` holds every table in full.";
    (!pictures.is_empty()).then(|| Section {
        id: "tables",
        title: "Tables",
        text: text.to_owned(),
        pictures,
    })
}

fn cancellation(sc: &ScDesign, widths: Widths) -> Vec<Option<Picture>> {
    let with_role = |role| sc.nodes.iter().filter(move |placed| placed.span().role() == role);
    let [longest_check, longest_variable] = [Role::Check, Role::Variable]
        .map(|role| with_role(role).max_by_key(|placed| placed.length));
    let shortest = with_role(Role::Variable).min_by_key(|placed| placed.length);
    let shown = [longest_check, longest_variable, shortest].into_iter().flatten().dedup();
    let mut pictures = shown
        .map(|placed| {
            let is_first = sc.windows.is_empty() && placed.length == sc.code.n / 2;
            let inputs = if is_first { widths.channel_magnitudes() } else { widths.magnitudes() };
            let name = format!("The {}", Site::Span(placed.span()));
            node_table(&name, &placed.node, placed.span().role(), inputs, widths)
        })
        .collect_vec();
    let translations = sc.nodes.iter().filter_map(|placed| match &placed.node {
        Node::Threshold { values, .. } | Node::Uniform { values, .. } => {
            Some(row(Site::Span(placed.span()), values))
        }
        _ => None,
    });
    pictures.push(lists(
        "The value of each magnitude, by node in the order of decoding",
        0,
        translations.collect(),
    ));
    pictures.extend(sc.list.as_ref().map(|list| {
        let side = |(side, label)| {
            row(label, &list.increments.iter().map(|pair: &[u8; 2]| pair[side]).collect_vec())
        };
        let rows = [(0, "agrees"), (1, "disagrees")].map(side);
        lists("What a bit adds to its path's metric, by its message's label", 0, rows.into())
    }));
    pictures
}

fn propagation(nodes: &SharedNodes, widths: Widths) -> Vec<Option<Picture>> {
    let phases = nodes
        .channel_labels
        .iter()
        .zip(1..)
        .map(|(labels, phase)| row(format!("phase {phase}"), labels));
    vec![
        node_table("The check node", &nodes.check, Role::Check, widths.magnitudes(), widths),
        node_table(
            "The variable node",
            &nodes.variable,
            Role::Variable,
            widths.magnitudes(),
            widths,
        ),
        lists("The magnitude for each of the channel's", 0, phases.collect()),
    ]
}

fn flooding_tables(flooding: &FloodingDesign) -> Vec<Option<Picture>> {
    let (mut pictures, mut by_iteration) = (Vec::new(), [const { Vec::new() }; 4]);
    let [channel, variables, thresholds, checks] = &mut by_iteration;
    for (nodes, iteration) in flooding.nodes.iter().zip(1..) {
        // The last serves all later ones.
        let is_last = iteration == flooding.nodes.len();
        let label = format!("iteration {iteration}{}", if is_last { " on" } else { "" });
        let mut tree = |role, tree: &LutTree| {
            pictures.extend(
                (iteration == 1 || is_last).then(|| tree_table(flooding, role, tree, &label)),
            );
        };
        match &nodes.check {
            CheckNode::Sum { values, .. } => checks.push(row(&label, values)),
            CheckNode::Lut(tables) => tree(Role::Check, tables),
            CheckNode::Min { .. } => {}
        }
        match &nodes.variable {
            VariableNode::Sum { channel_values, values, quantizer } => {
                channel.push(row(&label, channel_values));
                variables.push(row(&label, values));
                if let Requantizer::Thresholds(least) = quantizer {
                    let used = least.iter().copied().filter(|&least| least != Requantizer::NEVER);
                    thresholds.push(row(&label, &used.collect_vec()));
                }
            }
            VariableNode::Lut(tables) => tree(Role::Variable, tables),
        }
    }
    let captions = [
        ("The value of each magnitude from the channel", 0),
        ("The value of each magnitude from a check", 0),
        ("The least sum that gives each magnitude at a variable", 1),
        ("The doubt that each magnitude adds at a check", 0),
    ];
    pictures.extend(
        captions
            .into_iter()
            .zip(by_iteration)
            .map(|((caption, first), rows)| lists(caption, first, rows)),
    );
    pictures
}

/// The tree's last table.
fn tree_table(
    flooding: &FloodingDesign,
    role: Role,
    tree: &LutTree,
    label: &str,
) -> Option<Picture> {
    let (matrix, table) = (&flooding.code.matrix, tree.tables.last()?);
    let (side, degrees, signs) = match role {
        Role::Check => ("Checks", matrix.check_degrees(), 1),
        Role::Variable => ("Variables", matrix.variable_degrees(), 2),
    };
    let name = format!(
        "{side}, {label}, {}",
        TreeShape::new(role, &degrees).describe(tree.tables.len() - 1)
    );
    pair_table(&name, role, [table.len(), table[0].len() / signs], |first, Entry(second, sign)| {
        let entry = table[first][signs * second + usize::from(sign == Some(true))];
        Entry((entry & !FLIP).into(), sign.map(|_| entry & FLIP != 0))
    })
}

fn fixed_tables(tables: &FixedTables) -> Vec<Option<Picture>> {
    let answers = tables.phases.iter().flat_map(|phase| {
        let classes = phase.values.iter().zip([&1].into_iter().chain(&tables.class_degrees));
        classes.map(|(values, least)| {
            let class =
                if tables.classes() > 1 { format!(", degree {least} up") } else { String::new() };
            row(format!("iteration {} on{class}", usize::from(phase.first_iteration) + 1), values)
        })
    });
    vec![
        lists(
            "The value of each magnitude from the channel",
            0,
            vec![row("value", &tables.channel_values)],
        ),
        lists(
            "The least size that gives each magnitude at a check",
            1,
            vec![row("size", &tables.thresholds)],
        ),
        lists(
            "A check's answer, by the least magnitude among its other inputs",
            0,
            answers.collect(),
        ),
    ]
}
