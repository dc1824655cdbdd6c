//! A node as a balanced tree of two-input tables.
//!
//! All inputs have one density, so a table depends only on how many of them lie below it. A check
//! node's last table joins the two halves of its other inputs; a variable node's joins the channel
//! with all of them. The last tables of all degrees are quantized together, to share an alphabet.

use std::collections::{BTreeSet, HashMap};

use itertools::{Itertools, iproduct};
use serde::{Deserialize, Serialize};

use super::many::nodes_of;
use super::{Degrees, NodeSpec, VariableOutput};
use crate::channel::{Channel, Outcome, Role};
use crate::quantize::Widths;

/// The bit of a variable node's entry that says: the sign is the second input's, not the first's.
pub(crate) const FLIP: u8 = 0x80;

/// Rows by the first input's magnitude, and columns by the second's. A variable node has two
/// columns for each: where the signs agree, then where they differ.
pub(crate) type PairTable = Vec<Vec<u8>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LutTree {
    /// The tables, in the order of `TreeShape`.
    pub tables: Vec<PairTable>,
}

/// A table's place in the tree, with the number of the node's inputs that feed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Job {
    Inner(usize),
    Output(usize),
    Decision(usize),
}

/// The tables that one side of a graph needs, each after those that feed it.
pub(crate) struct TreeShape {
    role: Role,
    jobs: Vec<Job>,
}

/// The wiring of a node of one degree.
///
/// Wire 0 is the weakest positive message and wire 1 the channel's. The inputs follow, and then the
/// output of each gate.
pub(crate) struct Circuit {
    /// Each gate is a table's index, and the wires of its two inputs.
    pub gates: Vec<[usize; 3]>,
    pub outputs: Vec<usize>,
    /// A variable node decides by this wire's sign.
    pub decision: usize,
}

impl Circuit {
    pub(crate) const CHANNEL: usize = 1;
    pub(crate) const FIRST_INPUT: usize = 2;
}

impl TreeShape {
    pub(crate) fn new(role: Role, degrees: &Degrees) -> Self {
        let mut shape = Self { role, jobs: Vec::new() };
        let outputs = degrees.iter().filter_map(|entry| entry.0.checked_sub(1)).map(Job::Output);
        let decisions =
            degrees.iter().filter(|_| role == Role::Variable).map(|entry| Job::Decision(entry.0));
        let (mut jobs, mut pending) = (BTreeSet::new(), outputs.chain(decisions).collect_vec());
        while let Some(job) = pending.pop() {
            if jobs.insert(job) {
                let counts = shape.operands(job).into_iter().flatten();
                pending.extend(counts.filter(|&count| count > 1).map(Job::Inner));
            }
        }
        shape.jobs = jobs.into_iter().collect();
        shape
    }

    /// Returns how many of the node's inputs feed each operand. `None` stands for the channel.
    fn operands(&self, job: Job) -> [Option<usize>; 2] {
        match job {
            Job::Output(count) | Job::Decision(count) if self.role == Role::Variable => {
                [None, Some(count)]
            }
            Job::Inner(count) | Job::Output(count) | Job::Decision(count) => {
                [Some(count.div_ceil(2)), Some(count / 2)]
            }
        }
    }

    pub(crate) fn takes_channel(&self, table: usize) -> bool {
        self.operands(self.jobs[table])[0].is_none()
    }

    pub(crate) fn describe(&self, table: usize) -> String {
        match self.jobs[table] {
            Job::Inner(count) => format!("joins {count} inputs"),
            Job::Output(count) => format!("the output at degree {}", count + 1),
            Job::Decision(count) => format!("the decision at degree {count}"),
        }
    }

    pub(crate) fn circuit(&self, degree: usize) -> Circuit {
        let mut builder = Builder { shape: self, degree, gates: Vec::new(), wires: HashMap::new() };
        let all = (Circuit::FIRST_INPUT..).take(degree).collect_vec();
        let output =
            |own| builder.gate(Job::Output(degree - 1), &[&all[..own], &all[own + 1..]].concat());
        let outputs = (0..degree).map(output).collect();
        let decision =
            if self.role == Role::Variable { builder.gate(Job::Decision(degree), &all) } else { 0 };
        Circuit { gates: builder.gates, outputs, decision }
    }
}

struct Builder<'a> {
    shape: &'a TreeShape,
    degree: usize,
    gates: Vec<[usize; 3]>,
    /// The output wire of each gate built so far, since edges share most of their subtrees.
    wires: HashMap<[usize; 3], usize>,
}

impl Builder<'_> {
    fn gate(&mut self, job: Job, inputs: &[usize]) -> usize {
        let [first, _] = self.shape.operands(job);
        let (left, right) = inputs.split_at(first.unwrap_or(0));
        let first = if first.is_some() { self.joined(left) } else { Circuit::CHANNEL };
        let table = self.shape.jobs.binary_search(&job).expect("the job is planned");
        let gate = [table, first, self.joined(right)];
        *self.wires.entry(gate).or_insert_with(|| {
            self.gates.push(gate);
            Circuit::FIRST_INPUT + self.degree + self.gates.len() - 1
        })
    }

    fn joined(&mut self, inputs: &[usize]) -> usize {
        match inputs {
            [] => 0,
            [only] => *only,
            _ => self.gate(Job::Inner(inputs.len()), inputs),
        }
    }
}

/// One entry of a table, before it has a label.
struct Cell {
    llr: f64,
    flip: bool,
    outcome: Outcome,
}

/// The densities on a tree's wires.
struct Densities<'a> {
    shape: &'a TreeShape,
    channel: Option<&'a Channel>,
    /// The density of a subtree's output, by the number of inputs that it joins.
    joined: HashMap<usize, Channel>,
}

impl<'a> Densities<'a> {
    fn new(shape: &'a TreeShape, channel: Option<&'a Channel>, input: &Channel) -> Self {
        // No input at all leaves a check node sure, and tells a variable node nothing.
        let none = match shape.role {
            Role::Check => Channel::collect(input.magnitudes(), [(0, Outcome::SURE)]),
            Role::Variable => Channel::useless(input.magnitudes()),
        };
        Self { shape, channel, joined: HashMap::from([(0, none), (1, input.clone())]) }
    }

    /// Lists the cases of a table's inputs, in the order of its entries.
    fn cells(&self, job: Job) -> Vec<Cell> {
        let [a, b] = self.shape.operands(job).map(|count| {
            let density = count.map(|count| &self.joined[&count]).or(self.channel);
            let density = density.expect("a variable node has a channel");
            let is_useful = density.information() > 0.0;
            let llrs = if is_useful { density.llrs() } else { vec![0.0; density.magnitudes()] };
            llrs.into_iter().zip(density.outcomes().iter().copied()).collect_vec()
        });
        let role = self.shape.role;
        let cell = |((llr_a, a), (llr_b, b), &differ)| {
            let llr = role.llr(llr_a, llr_b, differ);
            Cell { llr: llr.abs(), flip: llr < 0.0, outcome: role.combine(a, b, differ) }
        };
        iproduct!(a, b, role.sign_cases()).map(cell).collect()
    }

    /// Returns each entry's label and outcome.
    fn through(&self, job: Job, table: &PairTable) -> impl Iterator<Item = (u8, Outcome)> {
        let labelled = |(cell, entry): (Cell, &u8)| {
            (entry & !FLIP, if entry & FLIP == 0 { cell.outcome } else { cell.outcome.swapped() })
        };
        self.cells(job).into_iter().zip(table.iter().flatten()).map(labelled)
    }

    fn record(&mut self, job: Job, table: &PairTable) {
        if let Job::Inner(count) = job {
            let density = Channel::collect(self.joined[&1].magnitudes(), self.through(job, table));
            self.joined.insert(count, density);
        }
    }
}

impl LutTree {
    /// Designs the tree of a variable node if there is a `channel`, and else that of a check node.
    pub(super) fn design(channel: Option<&Channel>, input: &Channel, spec: NodeSpec) -> Self {
        let shape = TreeShape::new(role_with(channel), spec.degrees);
        let mut densities = Densities::new(&shape, channel, input);
        let mut tables = Vec::new();
        for jobs in shape.jobs.chunk_by(|a, b| matches!((a, b), (Job::Output(_), Job::Output(_)))) {
            for (&job, table) in jobs.iter().zip(quantize_together(jobs, &densities, spec)) {
                densities.record(job, &table);
                tables.push(table);
            }
        }
        Self { tables }
    }

    pub(super) fn evolve(
        &self,
        channel: Option<&Channel>,
        input: &Channel,
        degrees: &Degrees,
    ) -> VariableOutput {
        let shape = TreeShape::new(role_with(channel), degrees);
        let mut densities = Densities::new(&shape, channel, input);
        let (mut outputs, mut decisions) = (Vec::new(), Outcome::default());
        for (&job, table) in shape.jobs.iter().zip(&self.tables) {
            densities.record(job, table);
            let weight = weight(job, degrees);
            let weighted =
                densities.through(job, table).map(|(label, p)| (label, p.scaled(weight)));
            match job {
                Job::Output(_) => outputs.extend(weighted),
                Job::Decision(1..) => weighted.for_each(|(_, outcome)| decisions += outcome),
                _ => {}
            }
        }
        let messages = Channel::collect(input.magnitudes(), outputs);
        VariableOutput { messages, error_probability: decisions.wrong / decisions.probability() }
    }

    pub(super) fn entries(&self) -> usize {
        self.tables.iter().flatten().map(Vec::len).sum()
    }

    pub(super) fn fits(&self, shape: &TreeShape, widths: Widths) -> bool {
        let (channel_magnitudes, magnitudes) = (widths.channel_magnitudes(), widths.magnitudes());
        let (columns, flags) =
            if shape.role == Role::Check { (magnitudes, 0) } else { (2 * magnitudes, FLIP) };
        let is_row = |row: &Vec<u8>| {
            row.len() == columns && row.iter().all(|entry| usize::from(entry & !flags) < magnitudes)
        };
        let is_table = |(index, table): (usize, &PairTable)| {
            table.len() == if shape.takes_channel(index) { channel_magnitudes } else { magnitudes }
                && table.iter().all(is_row)
        };
        self.tables.len() == shape.jobs.len() && self.tables.iter().enumerate().all(is_table)
    }
}

fn role_with(channel: Option<&Channel>) -> Role {
    if channel.is_some() { Role::Variable } else { Role::Check }
}

/// Returns how many edges, or nodes, use a table's output.
fn weight(job: Job, degrees: &Degrees) -> f64 {
    match job {
        Job::Inner(_) => 1.0,
        Job::Output(others) => nodes_of(degrees, others + 1) * (others + 1) as f64,
        Job::Decision(degree) => nodes_of(degrees, degree),
    }
}

fn quantize_together(jobs: &[Job], densities: &Densities, spec: NodeSpec) -> Vec<PairTable> {
    let cells = jobs.iter().map(|&job| densities.cells(job)).collect_vec();
    let weighted = cells.iter().zip(jobs).flat_map(|(cells, &job)| {
        let oriented = |cell: &Cell| if cell.flip { cell.outcome.swapped() } else { cell.outcome };
        cells.iter().map(move |cell| (cell.llr, oriented(cell).scaled(weight(job, spec.degrees))))
    });
    let keyed = weighted.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
    let labels = spec.alphabet().labels_by_key(&keyed);
    let entry = |cell: &Cell| {
        labels[keyed.partition_point(|key| key.0 < cell.llr)] | if cell.flip { FLIP } else { 0 }
    };
    let columns = spec.magnitudes * densities.shape.role.sign_cases().len();
    let row = |row: &[Cell]| row.iter().map(entry).collect();
    cells.iter().map(|cells| cells.chunks(columns).map(row).collect()).collect()
}
