use sha2::{Digest, Sha256};

use super::*;
use crate::code::ldpc::LdpcCode;

fn code(standard: Standard) -> LdpcCode {
    let draft = LdpcCode::draft(standard.source(), "it").unwrap();
    LdpcCode { standard: Some(standard.name()), ..draft }.finish("it").unwrap()
}

/// Our tables follow `tavildar/LDPC`, `dshekhalev/FEC`, `OpenResearchInstitute/dvb_fpga` and the
/// crate `ldpc-toolbox`. The digests are of the matrices of `liuguangxi/wifi_ldpc_codec`,
/// `myersw12/wimax_ldpc_lib`, `NVlabs/sionna`, `igorauad/gr-dvbs2rx` and
/// `wangyuxiao2000/ccsds-ldpc`.
///
/// The WiMAX sources differ in one shift, the first of the last row at rate 5/6. The digest takes
/// our 68 for the second source's 50.
#[test]
fn matrices_equal_those_of_a_second_source() {
    for (family, codes, expected) in [
        ("wifi", 12, "2e3fadf208ac1182"),
        ("wimax", 114, "dfecd86ed16c280e"),
        ("5g", 102, "06fa715eebc5d290"),
        ("dvb-s2", 21, "a5d0ab0534f18b15"),
        ("ccsds-c2-8176", 1, "84238dde18c20d50"),
    ] {
        let mut members = Standard::all();
        members.retain(|standard| standard.name().starts_with(family));
        let mut digest = Sha256::new();
        members.iter().for_each(|code| digest.update(format!("{:?}", code.source().matrix.checks)));
        assert_eq!((members.len(), &format!("{:x}", digest.finalize())[..16]), (codes, expected));
    }
}

/// The expected bits come from the standards' generator matrices, in the crate `labrador-ldpc`.
#[test]
fn ccsds_codewords_end_as_those_of_the_generator_matrices() {
    for (name, n, ending) in [
        ("tc-128", 128, 0xba8d_47b8_9a31_2e97_u64),
        ("tc-256", 256, 0xd74d_c3ee_446a_1170),
        ("tc-512", 512, 0x30c1_98b8_fa19_877d),
        ("ar4ja-k1024-1/2", 2048, 0x5510_4459_d9de_9cb1),
        ("ar4ja-k1024-2/3", 1536, 0xbd83_c48b_889e_ba35),
        ("ar4ja-k1024-4/5", 1280, 0x5e0f_f7cf_0d61_b236),
        ("ar4ja-k4096-1/2", 8192, 0x4782_871e_74fc_76ac),
        ("ar4ja-k4096-2/3", 6144, 0xda06_47b4_8aba_eb8b),
        ("ar4ja-k4096-4/5", 5120, 0x10e0_e2fe_b4f2_823c),
    ] {
        let code = code(Standard::named(&format!("ccsds-{name}")).unwrap());
        let byte = |index: usize| (index * index + 7 * index + 1) as u8;
        let bits = 0..code.information_set.len();
        let message = bits.map(|bit| byte(bit / 8) >> (7 - bit % 8) & 1).collect_vec();
        let word = code.encode(&message);
        let last = word[n - 64..].iter().fold(0, |bits, &bit| bits << 1 | u64::from(bit));
        assert_eq!((word.len(), last), (n, ending), "{name}");
        assert!(word.starts_with(&message));
    }
}

/// The digest is of the first row of each of the standard's 28 generator circulants, as
/// `wangyuxiao2000/ccsds-ldpc` has them.
#[test]
fn near_earth_codewords_have_the_parity_of_the_standard_generator() {
    let code = code(Standard::named("ccsds-c2-8176").unwrap());
    let mut digest = Sha256::new();
    for first in (0..code.k()).step_by(511) {
        let message = (0..code.k()).map(|bit| u8::from(bit == first)).collect_vec();
        digest.update(code.encode(&message)[code.k()..].iter().join(""));
    }
    assert_eq!(&format!("{:x}", digest.finalize())[..16], "06a2f29c093b7933");
}

#[test]
fn the_message_comes_first_and_the_lifting_size_is_found() {
    for standard in Standard::all() {
        let (standard, lifting) = match standard {
            Standard::Wifi { n, .. } | Standard::Wimax { n, .. } => (standard, n / 24),
            Standard::Nr { lifting, .. } => (standard.with_parity_rows(4 + lifting % 39), lifting),
            Standard::Telecommand { n } => (standard, n / 8),
            Standard::Ar4ja { k: 16384, rate: "1/2" | "2/3", .. } => continue,
            Standard::Ar4ja { k, message_blocks, .. } => (standard, k / message_blocks / 4),
            Standard::NearEarth(_) => (standard, 511),
            Standard::DvbS2 { .. } => (standard, 360),
        };
        let code = code(standard);
        let of_full_rank = code.matrix.n - code.matrix.checks.len();
        let k = code.near_earth().map_or(of_full_rank, NearEarth::k);
        assert!(code.information_set.iter().copied().eq(0..k), "{standard:?}");
        assert_eq!(code.blocks().lifting, lifting, "{standard:?}");
    }
}
