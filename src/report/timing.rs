//! The timing diagram of one frame. Long stretches are left out.

use itertools::Itertools;

use crate::design::Design;
use crate::hdl::{End, Framing};

const LEFT: usize = 160;
const CYCLE: usize = 64;
const ROW: usize = 30;
const HEIGHT: usize = 18;

#[derive(Clone, Copy, PartialEq)]
enum Cycle {
    Idle,
    /// A switched core takes the frame's control word, and then works out its format.
    Control,
    Formatting,
    /// A beat, and whether it is the last. `None` stands for those that are left out.
    In(Option<(usize, bool)>),
    Decoding,
    Out(Option<(usize, bool)>),
}

#[derive(Clone, PartialEq)]
enum Level {
    Bit(bool),
    Word(String),
    /// The signal is ignored, or its level is not fixed.
    Any,
}

fn beats(count: usize) -> Vec<Option<(usize, bool)>> {
    let beat = |number| Some((number, number + 1 == count));
    if count <= 4 {
        (0..count).map(beat).collect()
    } else {
        vec![beat(0), beat(1), None, beat(count - 1)]
    }
}

/// Returns each signal's level in this cycle.
fn levels(design: &Design, cycle: Cycle) -> Vec<(&'static str, Level)> {
    let (input, output) = match cycle {
        Cycle::In(beat) => (Some(beat), None),
        Cycle::Out(beat) => (None, Some(beat)),
        _ => (None, None),
    };
    let word = |text: &str| Level::Word(text.to_owned());
    let data = |beat: Option<Option<(usize, bool)>>| {
        beat.map_or(Level::Any, |beat| {
            beat.map_or(word(""), |beat| word(&format!("beat {}", beat.0)))
        })
    };
    let last = |beat: Option<Option<(usize, bool)>>| {
        beat.map_or(Level::Any, |beat| Level::Bit(beat.is_some_and(|beat| beat.1)))
    };
    let only = |holds: bool, level: Level| if holds { level } else { Level::Any };
    let is_first = matches!(input, Some(Some((0, _))));
    let is_control = cycle == Cycle::Control;
    let control = [
        ("s_axis_ctrl_tvalid", Level::Bit(is_control)),
        ("s_axis_ctrl_tready", only(is_control, Level::Bit(true))),
        ("s_axis_ctrl_tdata", only(is_control, word("word"))),
    ];
    let frames = [
        ("s_axis_tvalid", Level::Bit(input.is_some())),
        ("s_axis_tready", only(input.is_some_and(|beat| beat.is_some()), Level::Bit(true))),
        ("s_axis_tdata", data(input)),
        ("s_axis_tlast", only(design.hardware.framing == Framing::Tlast, last(input))),
        ("s_axis_tid", only(is_first, word("tag"))),
        ("s_axis_tuser", only(is_first, word(design.max_iterations().map_or("0", |_| "limit")))),
        ("m_axis_tvalid", only(output != Some(None), Level::Bit(output.is_some()))),
        ("m_axis_tready", Level::Bit(true)),
        ("m_axis_tdata", data(output)),
        ("m_axis_tlast", last(output)),
        ("m_axis_tid", only(output.is_some(), word("tag"))),
        ("m_axis_tuser", only(matches!(output, Some(Some((_, true)))), word("status"))),
    ];
    control.into_iter().filter(|_| design.codes().is_some()).chain(frames).collect()
}

pub(super) fn svg(design: &Design, latency_cycles: Option<u64>) -> String {
    let [input, output] = design.hardware.beats(End::Decoder, design.frame_format()).map(beats);
    let before: &[Cycle] = match design.codes() {
        Some(_) => &[Cycle::Idle, Cycle::Control, Cycle::Formatting],
        None => &[Cycle::Idle],
    };
    let cycles = before.iter().copied().chain(input.into_iter().map(Cycle::In));
    let cycles = cycles
        .chain([Cycle::Idle, Cycle::Decoding, Cycle::Idle])
        .chain(output.into_iter().map(Cycle::Out));
    let cycles = cycles.chain([Cycle::Idle]).collect_vec();
    let columns = cycles.iter().map(|&cycle| levels(design, cycle)).collect_vec();
    let (x, top) = (|cycle: usize| LEFT + cycle * CYCLE, |row: usize| 8 + row * ROW);
    let (width, bottom) = (x(cycles.len()) + 8, top(columns[0].len() + 1));

    let half = CYCLE / 2;
    let mut shapes = name("aclk", top(0));
    let ticks = format!("v-{HEIGHT}h{half}v{HEIGHT}h{half}").repeat(cycles.len());
    shapes += &format!(r#"<path d="M{LEFT} {}{ticks}"/>"#, top(0) + HEIGHT);
    for signal in 0..columns[0].len() {
        shapes += &name(columns[0][signal].0, top(signal + 1));
        shapes += &wave(columns.iter().map(|column| &column[signal].1), top(signal + 1));
    }
    let is_cut = |cycle| {
        matches!(cycle, Cycle::Formatting | Cycle::Decoding | Cycle::In(None) | Cycle::Out(None))
    };
    for at in cycles.iter().copied().positions(is_cut) {
        let left = x(at) + half - 5;
        shapes += &format!(r#"<path class="break" d="M{left} 2v{bottom}h10v-{bottom}z"/>"#);
    }
    if let Some(latency) = latency_cycles {
        // The latency runs from the edge that takes the first beat to the one that gives the last.
        let (start, end, y) = (x(before.len() + 1), x(cycles.len() - 1), bottom + 12);
        shapes += &format!(r#"<path d="M{start} {y}m0 -6v12m0 -6H{end}m0 -6v12"/>"#);
        let (x, y) = (start.midpoint(end), y + 20);
        shapes += &format!(r#"<text x="{x}" y="{y}">latency: {latency} cycles</text>"#);
    }
    let height = bottom + 42;
    format!(r#"<svg class="timing" width="{width}" viewBox="0 0 {width} {height}">{shapes}</svg>"#)
}

fn name(signal: &str, top: usize) -> String {
    format!(r#"<text class="name" x="{}" y="{}">{signal}</text>"#, LEFT - 10, top + HEIGHT - 4)
}

fn wave<'a>(levels: impl Iterator<Item = &'a Level>, top: usize) -> String {
    let (mut shapes, mut left, mut before) = (String::new(), LEFT, None);
    for (count, level) in levels.dedup_with_count() {
        let (width, half) = (count * CYCLE, HEIGHT / 2);
        let (middle, inner) = (top + half, width - 8);
        shapes += &match level {
            Level::Bit(is_high) => {
                let y = if *is_high { top } else { top + HEIGHT };
                let from = before.replace(y).unwrap_or(y);
                format!(r#"<path d="M{left} {from}V{y}h{width}"/>"#)
            }
            Level::Word(text) => {
                let (x, y) = (left + width.min(CYCLE) / 2, top + HEIGHT - 5);
                let outline =
                    format!("M{left} {middle}l4 -{half}h{inner}l4 {half}l-4 {half}h-{inner}z");
                format!(r#"<path class="word" d="{outline}"/><text x="{x}" y="{y}">{text}</text>"#)
            }
            Level::Any => {
                before = None;
                format!(r#"<path class="any" d="M{left} {top}h{width}v{HEIGHT}h-{width}z"/>"#)
            }
        };
        left += width;
    }
    shapes
}
