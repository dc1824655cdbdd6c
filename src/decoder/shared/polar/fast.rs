//! What the fast polar engines do once a block's codewords are decided.

use crate::code::PolarCode;
use crate::engine::DecodedBlock;

/// The message of each window's own codeword, and its CRC's verdict.
pub(crate) fn checked(code: &PolarCode, codeword: Vec<u64>) -> DecodedBlock {
    let mut message = code.payload(codeword);
    let crc_bits = message.split_off(code.k);
    let expected = code.crc.map(|crc| crc.of(&message)).unwrap_or_default();
    let checks_hold = expected.iter().zip(crc_bits).fold(u64::MAX, |all, (a, b)| all & !(a ^ b));
    DecodedBlock { message, checks_hold, iterations: [0; _] }
}
