//! The known figures come from an independent implementation.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::*;

const IB: Construction = Construction::Ib { design_ebn0_db: 3.0, levels: 32 };
const GA: Construction = Construction::Ga { design_ebn0_db: 3.0 };

fn information_set(construction: Construction, n: usize, k: usize) -> Vec<usize> {
    most_reliable(construction, n, k, k).into_iter().sorted().collect()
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
        let preserved = ib(Awgn::at(3.0, 0.5), 512, levels).preserved_information.unwrap();
        assert_abs_diff_eq!(preserved, known, epsilon = 0.001);
    }
}

#[test]
fn tal_vardy_bounds_are_tight_and_hold_for_the_repetition_channel() {
    let awgn = Awgn::at(1.0, 0.5);
    let errors = |merge| {
        tal_vardy(awgn, 32, 128, merge)
            .bit_channels
            .iter()
            .map(BitChannel::error_probability)
            .collect_vec()
    };
    let (upper, lower) = (errors(Merge::Degrading), errors(Merge::Upgrading));
    for (upper, lower) in upper.iter().zip(&lower) {
        assert!(*lower <= upper * (1.0 + 1e-12) && *upper < 1.2 * lower, "{lower} {upper}");
    }
    let exact = crate::quantize::awgn::tail(32f64.sqrt() / awgn.sigma);
    assert!(lower[31] < exact && exact < upper[31]);
}

#[test]
fn gaussian_approximation_follows_density_evolution() {
    let awgn = Awgn::at(2.0, 0.5);
    let fine = ib(awgn, 64, 64).bit_channels;
    for (approximate, fine) in gaussian::bit_channels(awgn, 64).iter().zip(fine) {
        assert_abs_diff_eq!(approximate.information, fine.information, epsilon = 0.02);
    }
}

#[test]
fn erasure_channels_follow_arikans_recursion() {
    let erased =
        erasure(0.5, 4).iter().map(|channel| 2.0 * channel.error_probability()).collect_vec();
    assert_relative_eq!(
        erased[..],
        [15.0 / 16.0, 9.0 / 16.0, 7.0 / 16.0, 1.0 / 16.0],
        epsilon = 1e-12
    );
}

#[test]
fn the_5g_sequence_lists_each_index_once() {
    assert!(nr_sequence::SEQUENCE.into_iter().sorted().eq(0..1024));
}

/// Such codes probe channels whose probabilities round to 0 or to 1/2.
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
            let channels = bit_channels(construction, 1024, 512).unwrap().bit_channels;
            let is_sound =
                |channel: &BitChannel| (0.0..=0.500_001).contains(&channel.error_probability());
            assert!(channels.iter().all(is_sound), "{construction:?}");
        }
    }
}
