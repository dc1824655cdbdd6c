//! Pictures of the channel quantizer.

use itertools::Itertools;

use super::Section;
use super::chart::{self, Axis, Layer};
use crate::design::Design;

const SAMPLES: u32 = 200;

pub(super) fn section(design: &Design) -> Option<Section> {
    let (channel, awgn) = (design.channel_figures()?, design.awgn(design.design_ebn0_db));
    let reach = (1.0 + 3.0 * awgn.sigma).max(1.1 * channel.thresholds.last()?);
    let received = || Axis::real("Received value y", -reach..reach);

    let peak = 1.0 / (awgn.sigma * std::f64::consts::TAU.sqrt());
    let density = |sent: f64| {
        let values =
            (0..=SAMPLES).map(|step| reach * (2.0 * f64::from(step) / f64::from(SAMPLES) - 1.0));
        let point = |y: f64| (y, peak * libm::exp(-0.5 * ((y - sent) / awgn.sigma).powi(2)));
        vec![values.map(point).collect()]
    };
    let cuts = channel.thresholds.iter().flat_map(|&y| [y, -y]).chain([0.0]);
    let cuts = cuts.map(|y| vec![(y, 0.0), (y, 1.1 * peak)]).collect();
    let bit = |label, series, sent| Layer::new(Some(label), series, density(sent));
    let layers = vec![Layer::guide(None, cuts), bit("Bit 0", 0, 1.0), bit("Bit 1", 1, -1.0)];
    let axes = [received(), Axis::real("Density", 0.0..1.1 * peak)];
    let densities =
        chart::picture("The thresholds, over the density of each sent bit.", axes, layers);

    let edges = [0.0].into_iter().chain(channel.thresholds.iter().copied()).chain([reach]);
    let steps = edges.tuple_windows().zip(&channel.llrs);
    let right = steps.flat_map(|((low, high), &llr)| [(low, llr), (high, llr)]).collect_vec();
    let stairs =
        right.iter().rev().map(|&(y, llr)| (-y, -llr)).chain(right.iter().copied()).collect();
    let (exact, top) =
        (awgn.llr(reach), channel.llrs.iter().fold(awgn.llr(reach), |top, &llr| top.max(llr)));
    let exact = Layer::guide(Some("Exact"), vec![vec![(-reach, -exact), (reach, exact)]]);
    let layers = vec![exact, Layer::new(Some("Quantized"), 0, vec![stairs])];
    let axes = [received(), Axis::real("LLR", -top..top)];
    let llrs = chart::picture("The LLR that each message stands for.", axes, layers);

    let (db, labels, bits) = (design.design_ebn0_db, 2 * channel.llrs.len(), channel.information);
    let mut text = format!("At {db} dB its {labels} labels keep {bits:.4} bits of information, ");
    text += "before rounding to the input's grid.";
    if !channel.byte_thresholds.is_empty() {
        let bytes = channel.byte_thresholds.iter().join(", ");
        text += &format!(" The least input byte of each magnitude above 0 is {bytes}.");
    }
    let pictures = vec![densities, llrs];
    Some(Section { id: "quantizer", title: "Channel quantizer", text, pictures })
}
