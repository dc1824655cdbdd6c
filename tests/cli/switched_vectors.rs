//! `encode` against the standards' known answers, after bit selection that is written here.

use itertools::Itertools;

use crate::support::designs::switched;
use crate::support::vectors::{bits, cases, count};
use crate::support::{Desk, finish};

fn encode(desk: &Desk, message: &str, options: &str) -> String {
    let line = format!("ibfec encode link.toml --k {} {options}", message.len());
    finish(&mut desk.command(&line), message).expect(0).stdout.trim().to_owned()
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn wifi_frames_are_shortened_and_punctured() {
    let desk = switched("wifi", "decoder.iterations=1");
    for case in cases("wifi_ldpc") {
        let message = bits(case["message"].as_str().unwrap(), count(&case, "message_bits"));
        let [length, shortened, punctured, sent] =
            ["n", "shortened", "punctured", "output_bits"].map(|field| count(&case, field));
        let (rate, n) = (case["rate"].as_str().unwrap(), length - shortened - punctured);
        let frame = encode(&desk, &message, &format!("--code wifi-{length}-{rate} --n {n}"));
        let repeated: String = frame.chars().cycle().take(sent).collect();
        assert_eq!(repeated, bits(case["output"].as_str().unwrap(), sent), "{}", case["id"]);
    }
}

/// TS 38.212, 5.4.2: bits are read round a buffer that skips fillers, and then interleaved.
#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn nr_frames_fill_the_circular_buffer() {
    let desk = switched("5g", "decoder.iterations=1");
    for case in cases("nr_ldpc") {
        let [graph, z, k, fillers, e, qm, buffer, k0] =
            ["base_graph", "z", "message_bits", "fillers", "e", "qm", "n_cb", "k0"]
                .map(|field| count(&case, field));
        let message = bits(case["message"].as_str().unwrap(), k);
        let code = format!("--code 5g-bg{graph}-z{z}");
        let frame = encode(&desk, &message, &code);
        let mut slots = frame.chars().map(Some).collect_vec();
        slots.splice(k - 2 * z..k - 2 * z, vec![None; fillers]);
        let selected = slots[..buffer].iter().cycle().skip(k0).flatten().take(e).collect_vec();
        let sent: String = (0..e).map(|at| selected[at % qm * (e / qm) + at / qm]).collect();
        assert_eq!(sent, bits(case["output"].as_str().unwrap(), e), "{}", case["id"]);

        // A frame that needs fewer rows is encoded by those alone, and must start the same.
        let n = e.clamp(k, frame.len());
        assert_eq!(encode(&desk, &message, &format!("{code} --n {n}")), frame[..n]);
    }
}
