use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::MatrixKeys;
use super::*;
use crate::support::Text;

const ALIST: &str = "6 3\n2 3\n1 1 2 2 1 1\n2 3 3\n1\n2\n1 3\n2 3\n2\n3\n1 3\n2 4 5\n3 4 6\n";

fn parse(content: &str) -> Result<Matrix> {
    Ok(source(content)?.matrix)
}

fn source(content: &str) -> Result<Source> {
    matrix_file::parse(&Text::new("h.txt", content.as_bytes()), MatrixKeys::default())
}

/// Makes a code as it is stored, so that its encoder is found again from the information set.
fn stored(matrix: Matrix, information_set: Vec<usize>) -> LdpcCode {
    let fields = serde_json::json!({"matrix": matrix, "information_set": information_set});
    serde_json::from_value(fields).unwrap()
}

#[test]
fn every_form_gives_the_same_matrix() {
    let expected = Matrix { n: 6, checks: vec![vec![0, 2], vec![1, 3, 4], vec![2, 3, 5]] };
    let padded = "My code\r\n# sizes\r\n6\t3\r\n2 3\r\n1 1 2 2 1 1\r\n2 3 3\r\n1 0\r\n2 0\r\n3 1\r\n2 3\r\n2 0\r\n3 0\r\n1 3 0\r\n2 4 5\r\n3 4 6";
    let blocks = "6 3 1\n0 -1 0 -1 -1 -1\n- 0 - 0 0 -\n-1 -1 0 0 -1 0\n1 1 1 1 1 1";
    for content in [ALIST, padded, &ALIST.replace('\n', " "), blocks] {
        assert_eq!(parse(content).unwrap(), expected, "{content}");
    }
    assert_eq!(parse("2 1 3\n1 0").unwrap().checks, [[1, 3], [2, 4], [0, 5]]);
}

#[test]
fn bad_files_name_the_line_and_the_cause() {
    for (content, line, cause) in [
        (ALIST[..ALIST.len() - 3].to_owned(), 13, "cut short"),
        (ALIST.replace("\n2 3\n2\n", "\n2 4\n2\n"), 8, "from 0 to 3"),
        (ALIST.replace("2 4 5", "2 4 6"), 12, "lists disagree"),
        (ALIST.replace("2 3 3", "2 3 2"), 4, "degrees disagree"),
        (ALIST.replace("1\n2\n1 3", "1\n2\n3 3"), 7, "twice"),
        (ALIST.replace("6 3", "3 6"), 1, "transposed"),
        (format!("{ALIST}7"), 14, "after the last row"),
        ("999999 3".to_owned(), 1, "to 131072"),
        ("24 12 9999".to_owned(), 1, "at most 131072"),
        ("2 1 3\n1 3".to_owned(), 2, "from -1 to 2"),
        ("2 1 3\n1 0\n1 0 0".to_owned(), 3, "3 flags for 2"),
    ] {
        let error = parse(&content).unwrap_err().to_string();
        assert!(error.contains(&format!("h.txt:{line}:")) && error.contains(cause), "{error}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn a_damaged_file_is_read_soundly_or_refused(at in 0..ALIST.len(), patch in "[0-7 \n-]{0,3}") {
        if let Ok(matrix) = parse(&format!("{}{patch}{}", &ALIST[..at], &ALIST[at + 1..])) {
            proptest::prop_assert!(matrix.checks.iter().flatten().all(|&column| (column as usize) < matrix.n));
        }
    }
}

fn rank(matrix: &Matrix, columns: std::ops::Range<u32>) -> usize {
    let mut basis: Vec<u128> = Vec::new();
    for row in &matrix.checks {
        let bits = row
            .iter()
            .filter(|column| columns.contains(column))
            .fold(0, |bits, column| bits | 1 << column);
        basis.extend(
            Some(basis.iter().fold(bits, |bits: u128, other| bits.min(bits ^ other)))
                .filter(|&bits| bits != 0),
        );
    }
    basis.len()
}

#[test]
fn any_matrix_encodes_with_k_equal_to_n_less_the_rank() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(13);
    for _ in 0..500 {
        let n = rng.random_range(2..=128);
        let (m, density) = (rng.random_range(1..n), rng.random_range(0.02..0.6));
        let row = |_| (0..n as u32).filter(|_| rng.random_bool(density)).collect::<Vec<_>>();
        let mut checks: Vec<_> = (0..m).map(row).filter(|row| !row.is_empty()).collect();
        checks.push(checks.first().filter(|_| rng.random()).cloned().unwrap_or(vec![1]));
        let (m, matrix) = (checks.len(), Matrix { n, checks });
        let (_, information_set) = Encoder::new(&matrix, 0..n - m).unwrap();
        assert_eq!(information_set.len(), n - rank(&matrix, 0..128));
        if rank(&matrix, (n - m) as u32..128) == m {
            assert!(information_set.iter().copied().eq(0..n - m));
        }
        let code = stored(matrix, information_set);
        let message: Vec<u64> = code.information_set.iter().map(|_| rng.random()).collect();
        let codeword = code.encode(&message);
        assert!(
            code.matrix.syndrome(&codeword).all(|odd| odd == 0)
                && code.arranged().message_of(&codeword) == message
        );
    }
}

#[test]
fn a_stored_set_that_is_no_information_set_is_refused() {
    let code = |information_set| stored(parse(ALIST).unwrap(), information_set);
    assert!(code(vec![0, 1, 3]).is_valid());
    assert!(
        [vec![0, 1, 2], vec![0, 1], vec![0, 1, 3, 4], vec![0, 0, 3]]
            .into_iter()
            .all(|set| !code(set).is_valid())
    );
}

#[test]
fn grown_matrices_are_regular_seeded_and_free_of_four_cycles() {
    let matrix = peg::grow(240, 120, 3, 1);
    assert_eq!(
        (matrix.variable_degrees(), matrix.check_degrees()),
        (vec![(3, 240)], vec![(6, 120)])
    );
    assert!(matrix.checks.iter().flat_map(|row| row.iter().array_combinations::<2>()).all_unique());
    assert_ne!(matrix, peg::grow(240, 120, 3, 2));
    // Users' design files name a code by these arguments alone.
    let stored: serde_json::Value =
        serde_json::from_str(include_str!("../../../tests/stored/format1/ldpc_uniform.json"))
            .unwrap();
    assert_eq!(serde_json::json!(peg::grow(32, 16, 3, 1)), stored["decoder"]["code"]["matrix"]);
}

#[test]
fn punctured_columns_are_not_sent_and_come_last_in_a_decoder() {
    let table = "4 2 3\n1 2 0 -\n0 1 1 0\n";
    let code = |flags| {
        LdpcCode::draft(source(&format!("{table}{flags}")).unwrap(), "h.qc")?.finish("h.qc")
    };
    let (whole, punctured) = (code("").unwrap(), code("1 0 1 1").unwrap());
    let message: Vec<u64> = (0..6).map(|bit| 1 << bit).collect();
    let mut word = whole.encode(&message);
    let unsent = word.drain(3..6).collect_vec();
    assert_eq!((punctured.n(), &punctured.encode(&message)), (9, &word));
    word.extend(unsent);
    assert!(punctured.arranged().matrix.syndrome(&word).all(|odd| odd == 0));
    assert_eq!(punctured.arranged().message_of(&word), message);
    assert!(code("0 0 0 1").unwrap_err().to_string().contains("only 3 bits for a message of 6"));
}

#[test]
fn blocks_are_found_again() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(31);
    for _ in 0..200 {
        let lifting = rng.random_range(5..=24);
        let blocks = crate::testing::random_blocks(&mut rng, lifting);
        let matrix = blocks.matrix();
        let found = blocks_of(&matrix);
        assert_eq!((found.lifting, found.matrix()), (lifting, matrix.clone()));
        let mut damaged = matrix;
        damaged.checks[1].pop();
        assert_eq!(blocks_of(&damaged).lifting, 1);
    }
}

#[test]
fn accumulators_are_found_again() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(37);
    for _ in 0..200 {
        let lifting = rng.random_range(5..=24);
        let matrix = crate::testing::random_accumulator(&mut rng, lifting).matrix();
        let found = blocks_of(&matrix);
        assert_eq!((found.lifting, found.placement), (lifting, Placement::Accumulator));
        assert_eq!(found.matrix(), matrix);
    }
}

fn blocks_of(matrix: &Matrix) -> Blocks {
    stored(matrix.clone(), Vec::new()).blocks()
}
