//! The known figures come from an independent implementation.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::*;

const IB: Construction = Construction::Ib { design_ebn0_db: 3.0, levels: 32 };
const GA: Construction = Construction::Ga { design_ebn0_db: 3.0 };

fn plain(n: usize) -> Layout {
    Layout::new(n, None)
}

fn information_set(construction: Construction, n: usize, k: usize) -> Vec<usize> {
    most_reliable(construction, plain(n), k, k).into_iter().sorted().collect()
}

#[test]
fn known_information_set_of_128_64() {
    let runs = [(30, 31), (43, 43), (45, 47), (51, 51), (53, 55), (57, 63), (71, 71), (75, 75)];
    let more = [(77, 79), (83, 83), (85, 95), (98, 127)];
    let known = runs.into_iter().chain(more).flat_map(|(first, last)| first..=last).collect_vec();
    for construction in [IB, GA, Construction::TalVardy { design_ebn0_db: 3.0, levels: 64 }] {
        assert_eq!(information_set(construction, 128, 64), known, "{construction:?}");
    }
}

#[test]
fn known_preserved_information() {
    for (levels, known) in [(4, 0.855), (8, 0.934), (16, 0.978), (32, 0.993)] {
        let preserved = ib(Awgn::at(3.0, 0.5), plain(512), levels).preserved_information.unwrap();
        assert_abs_diff_eq!(preserved, known, epsilon = 0.001);
    }
}

#[test]
fn tal_vardy_bounds_are_tight_and_hold_for_the_repetition_channel() {
    let awgn = Awgn::at(1.0, 0.5);
    let errors = |merge| {
        tal_vardy(awgn, plain(32), 128, merge)
            .bit_channels
            .iter()
            .map(BitChannel::error_probability)
            .collect_vec()
    };
    let (upper, lower) = (errors(Merge::Degrading), errors(Merge::Upgrading));
    for (upper, lower) in upper.iter().zip(&lower) {
        assert!(*lower <= upper * (1.0 + 1e-12) && *upper < 1.2 * lower, "{lower} {upper}");
    }
    let exact = crate::channel::tail(32f64.sqrt() / awgn.sigma);
    assert!(lower[31] < exact && exact < upper[31]);
}

#[test]
fn gaussian_approximation_follows_density_evolution() {
    let awgn = Awgn::at(2.0, 0.5);
    let fine = ib(awgn, plain(64), 64).bit_channels;
    for (approximate, fine) in gaussian::bit_channels(awgn, plain(64)).iter().zip(fine) {
        assert_abs_diff_eq!(approximate.information, fine.information, epsilon = 0.02);
    }
}

#[test]
fn erasure_channels_follow_arikans_recursion() {
    let erased = erasure(0.5, plain(4))
        .iter()
        .map(|channel| 2.0 * channel.error_probability())
        .collect_vec();
    assert_relative_eq!(
        erased[..],
        [15.0 / 16.0, 9.0 / 16.0, 7.0 / 16.0, 1.0 / 16.0],
        epsilon = 1e-12
    );
}

#[test]
fn the_5g_sequence_lists_each_index_once() {
    assert!(nr_sequence().sorted().eq(0..1024));
}

/// These codes probe channels whose probabilities round to 0 or to 1/2.
#[test]
fn extreme_codes_keep_the_partial_order() {
    for design_ebn0_db in [-10.0, 3.0, 20.0] {
        for construction in [
            Construction::Ib { design_ebn0_db, levels: 16 },
            Construction::TalVardy { design_ebn0_db, levels: 16 },
            Construction::Ga { design_ebn0_db },
            Construction::Bec { erasure_probability: 0.5 },
        ] {
            assert_eq!(information_set(construction, 1024, 1), [1023], "{construction:?}");
            assert_eq!(information_set(construction, 1024, 1023)[0], 1, "{construction:?}");
            let channels = [None, Some(8)]
                .map(|window| {
                    bit_channels(construction, Layout::new(1024, window), 512).unwrap().bit_channels
                })
                .concat();
            let is_sound =
                |channel: &BitChannel| (0.0..=0.500_001).contains(&channel.error_probability());
            assert!(channels.iter().all(is_sound), "{construction:?}");
        }
    }
}

/// Equation (11) of Bioglio, Condo and Land, and then one level of Arikan's recursion.
#[test]
fn erasure_channels_of_a_sliding_window() {
    let erased = erasure(0.4, Layout::new(6, Some(2)))
        .iter()
        .map(|channel| 2.0 * channel.error_probability())
        .collect_vec();
    let roots = [1.0 - 0.6 * 0.6, 1.0 - 0.6 * (1.0 - 0.16), 0.064];
    assert_relative_eq!(
        erased[..],
        roots.map(|z| [2.0 * z - z * z, z * z]).concat(),
        epsilon = 1e-12
    );
}

#[test]
fn all_constructions_agree_on_a_sliding_window() {
    let (awgn, layout) = (Awgn::at(2.0, 0.5), Layout::new(80, Some(16)));
    let [upper, lower] = [Merge::Degrading, Merge::Upgrading]
        .map(|merge| tal_vardy(awgn, layout, 64, merge).bit_channels);
    for (upper, lower, ib, gaussian) in itertools::izip!(
        upper,
        lower,
        ib(awgn, layout, 64).bit_channels,
        gaussian::bit_channels(awgn, layout)
    ) {
        assert!(lower.error_probability() <= ib.error_probability() * (1.0 + 1e-9));
        assert_abs_diff_eq!(upper.information, lower.information, epsilon = 0.01);
        assert_abs_diff_eq!(ib.information, lower.information, epsilon = 0.01);
        assert_abs_diff_eq!(gaussian.information, ib.information, epsilon = 0.03);
    }
}

/// Each figure is the SNR at which the Gaussian approximation's bound reaches 1e-3, for a code that
/// is constructed there.
#[test]
fn known_bounds_of_sliding_window_codes() {
    for (n, k, window, known) in [
        (1024, 256, 128, [2.65, 3.80, 4.78]),
        (1024, 256, 256, [2.65, 2.92, 4.01]),
        (1024, 512, 128, [3.00, 4.33, 4.88]),
        (8192, 2048, 1024, [1.58, 2.30, 3.08]),
    ] {
        let needed = |layout: Layout| {
            let (blocks, rate) = (n / layout.n(), k as f64 / n as f64);
            let trial = |design_ebn0_db| {
                let set = most_reliable(
                    Construction::Ga { design_ebn0_db },
                    layout,
                    k / blocks,
                    k / blocks,
                );
                let bound = gaussian::union_bound(Awgn::at(design_ebn0_db, rate), layout, &set);
                ((bound * blocks as f64 / 1e-3).ln(), ())
            };
            crate::quantize::search::crossing_db(3.0, trial).0
        };
        let ours = [plain(n), Layout::new(n, Some(window)), plain(window)].map(needed);
        assert_abs_diff_eq!(ours[..], known, epsilon = 0.05);
    }
}
