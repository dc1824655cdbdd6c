//! Cyclic redundancy checks that start from zero, take the top bit first, and invert nothing.

use serde::{Deserialize, Serialize};

use super::Bit;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Crc {
    /// The generator polynomial, with its top term.
    pub polynomial: u64,
}

impl Crc {
    pub(crate) fn bits(self) -> usize {
        self.polynomial.ilog2() as usize
    }

    /// Returns the CRC bits that follow `message`.
    pub(crate) fn of<B: Bit>(self, message: &[B]) -> Vec<B> {
        let bits = self.bits();
        let taps: Vec<usize> =
            (1..=bits).filter(|tap| self.polynomial >> (bits - tap) & 1 == 1).collect();
        let mut dividend = message.to_vec();
        dividend.resize(message.len() + bits, B::default());
        for position in 0..message.len() {
            let quotient = dividend[position];
            taps.iter().for_each(|tap| dividend[position + tap] ^= quotient);
        }
        dividend.split_off(message.len())
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn of_bytes(polynomial: u64, bytes: &[u8]) -> u32 {
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
        let crc = Crc { polynomial }.of(&bits.collect::<Vec<u8>>());
        crc.into_iter().fold(0, |value, bit| value << 1 | u32::from(bit))
    }

    #[test]
    fn agrees_with_the_crc_crate() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3);
        for length in 0..40 {
            let bytes: Vec<u8> = (0..length).map(|_| rng.random()).collect();
            let crc16 = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(&bytes);
            assert_eq!(of_bytes(0x1_1021, &bytes), u32::from(crc16));
            let crc24 = crc::Crc::<u32>::new(&crc::CRC_24_LTE_A).checksum(&bytes);
            assert_eq!(of_bytes(0x186_4cfb, &bytes), crc24);
            let crc32 = crc::Crc::<u32>::new(&crc::CRC_32_CKSUM).checksum(&bytes);
            assert_eq!(of_bytes(0x1_04c1_1db7, &bytes), !crc32);
        }
    }
}
