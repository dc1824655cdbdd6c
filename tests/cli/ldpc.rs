//! The commands on LDPC designs.

use serde_json::Value;

use crate::support::designs::grown;
use crate::support::{Desk, ETHERNET, PROJECT, alist, finish, number};

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn every_published_matrix_gives_its_code() {
    for (matrix, n, k) in [
        (ETHERNET, 2048, 1723),
        ("CCSDS_64_128", 128, 64),
        ("DEBUG_6_3", 6, 3),
        ("MACKAY_4000_8000", 8000, 4000),
        ("MACKAY_504_1008", 1008, 504),
        ("WIFI_540_648", 648, 540),
        ("WIMAX_288_576", 576, 288),
    ] {
        let desk = Desk::published(matrix, "");
        let code = &desk.json("ibfec inspect link.toml")["code"];
        assert_eq!([&code["n"], &code["k"], &code["rank"]], [n, k, n - k], "{matrix}");
        // A decoder that finds all checks to hold checks the encoder, and neither floors at 20 dB.
        let point = &desk.json("ibfec simulate link.toml --ebn0 20 --max-frames 64")["points"][0];
        assert_eq!((number(&point["fer"]), number(&point["mean_iterations"])), (0.0, 1.0));
    }
}

#[test]
fn inspect_says_where_the_message_sits_and_what_nodes_cost() {
    let desk = Desk::with_design("code.family=ldpc code.file=h.alist decoder.iterations=3");
    // The first two bits are equal, and the last row is the sum of the others.
    desk.write("h.alist", &alist(5, &[vec![0, 1], vec![1, 2, 3, 4], vec![0, 2, 3, 4]]));
    let summary = desk.json("ibfec inspect link.toml");
    assert_eq!((&summary["code"]["k"], &summary["code"]["rank"]), (&3.into(), &2.into()));
    let codeword = finish(&mut desk.command("ibfec encode link.toml"), "101").expect(0).stdout;
    let positions = summary["code"]["information_set"].as_array().unwrap();
    let carried = positions.iter().map(|at| char::from(codeword.as_bytes()[number(at) as usize]));
    assert_eq!(carried.collect::<String>(), "101");
    assert_eq!(summary["iterations"].as_array().unwrap().len(), 3);
    desk.ok("ibfec generate link.toml");
    assert_eq!(desk.json("ibfec inspect hdl_out/link/design.json"), summary);

    // Table I of Mohr and Bauch, at degrees 6 and 3 and with 4 bits.
    for (set, operations) in [
        ("method=min-sum", [9, 5]),
        ("check_node=min", [7, 5]),
        ("check_node=uniform", [10, 5]),
        ("check_node=threshold --set quantization.variable_node=threshold", [28, 14]),
    ] {
        let summary = grown("").json(&format!("ibfec inspect link.toml --set quantization.{set}"));
        assert_eq!([0, 1].map(|side| &summary["nodes"][side]["operations"]), operations, "{set}");
    }
}

#[test]
fn decode_corrects_a_frame_and_says_how() {
    let (desk, message) = (grown(""), "101100111000111100001010");
    let codeword = finish(&mut desk.command("ibfec encode link.toml"), message).expect(0).stdout;
    let mut llrs: Vec<i32> =
        codeword.trim().chars().map(|bit| if bit == '0' { 5 } else { -5 }).collect();
    llrs[7] /= -2;
    let hopeless: Vec<i32> = (0..48).map(|at| if at * at % 7 < 2 { 5 } else { -5 }).collect();
    desk.write("frames", &format!("{llrs:?}\n{hopeless:?}"));
    let result = desk.json("ibfec decode link.toml frames");
    assert_eq!(result["frames"][0], message);
    assert_eq!(result["checks_hold"], Value::from([true, false]));
    assert_eq!(result["iterations"], Value::from([1, 10]));
}

#[test]
fn undetected_errors_are_counted_apart() {
    let point = &grown("").json("ibfec simulate link.toml --ebn0 1 --errors 3000")["points"][0];
    assert!((1.0..1500.0).contains(&number(&point["undetected_errors"])), "{point}");
    assert!((2.0..10.0).contains(&number(&point["mean_iterations"])), "{point}");
}

#[test]
fn bad_input_is_exit_2() {
    let desk = Desk::with_design("code.family=ldpc code.file=h.alist");
    let sound = alist(4, &[vec![0, 1, 2], vec![1, 3]]);
    for (matrix, options, cause) in [
        (sound.replace("2 4\n", "2"), "", "h.alist is cut short"),
        (sound.replace("2 4\n", "2 5\n"), "", "h.alist:10:3"),
        (alist(4, &[vec![0, 1], vec![1], vec![2], vec![3]]), "", "k = 0"),
        (alist(2, &[vec![0, 1], vec![1], vec![0]]), "", "transposed"),
        (sound.clone(), "--set code.k=3", "write k = 2"),
        (sound.clone(), "--set code.crc=crc6", "means nothing for an LDPC code"),
        (sound.clone(), "--set decoder.iterations=0", "from 1 to 255"),
        (sound.clone(), "--set hardware.architecture=unrolled", "`parallel`"),
        (sound.clone(), "--set hardware.parallelism=5", "choose 4"),
        (alist(1000, &[(0..1000).collect()]), "--set quantization.check_node=lut", "choose 3 bits"),
        // At this rate even 20 dB leaves most bits wrong after one iteration.
        (
            alist(400, &(1..400).map(|at| vec![at - 1, at]).collect::<Vec<_>>()),
            "--set decoder.iterations=1",
            "at no SNR",
        ),
    ] {
        desk.write("h.alist", &matrix);
        desk.run(&format!("ibfec generate link.toml {options}")).expect(2).says(cause).says("help");
        assert!(!desk.path("hdl_out").exists());
    }
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn the_papers_scenarios_run_once_their_matrices_are_there() {
    for (scenario, matrix) in [(1, ETHERNET), (2, "MACKAY_4000_8000")] {
        let desk = Desk::published(matrix, "");
        std::fs::copy(
            format!("{PROJECT}/configs/papers/mohr_scenario_{scenario}.toml"),
            desk.path("paper.toml"),
        )
        .unwrap();
        desk.run("ibfec inspect paper.toml").expect(2).says("cannot read");
        std::fs::rename(desk.path("h.alist"), desk.path(&format!("{matrix}.alist"))).unwrap();
        let summary = desk.json("ibfec inspect paper.toml");
        let last = summary["iterations"].as_array().unwrap().last().unwrap();
        assert!(number(&last["variable_information"]) > 0.999);
    }
}
