//! A code and a kind of decoder, before any table is designed.

use super::{ChannelQuantizer, Code, Decoder, bp, flooding_search, layered, protograph, sc_search};
use crate::code::{Blocks, LdpcCode, PolarCode};
use crate::config::{
    BpConfig, CodeConfig, Config, Hardware, Iterations, ListConfig, Method, Purpose, Quantization,
};
use crate::error::Result;

pub(super) enum Plan {
    Sc(PolarCode, Option<ListConfig>),
    Bp(PolarCode, BpConfig),
    Flooding(LdpcCode, Iterations),
    Layered(LdpcCode, Blocks, Iterations),
}

impl Plan {
    /// Refuses what it can before the slow part of making a code. That may be `known` already.
    pub(super) fn new(config: &Config, known: Option<Code>) -> Result<(Self, Hardware)> {
        match &config.code {
            CodeConfig::Polar(polar) => {
                let hardware = config.hardware(polar.size())?;
                let code = match known {
                    Some(Code::Polar(code)) => code.clone(),
                    _ => PolarCode::construct(polar)?,
                };
                let plan = match polar.bp {
                    Some(bp) => Self::Bp(code, bp),
                    None => Self::Sc(code, polar.list),
                };
                Ok((plan, hardware))
            }
            CodeConfig::Ldpc(ldpc) => {
                let hardware = |code: &LdpcCode| match ldpc.is_layered {
                    true => config.hardware(code.layered_size(code.blocks().lifting)),
                    false => config.hardware(code.flooding_size()),
                };
                let admit = |draft: &LdpcCode| {
                    if ldpc.is_layered {
                        protograph::check_nodes(config, "a layered decoder")?;
                    } else if !draft.punctured.is_empty() {
                        protograph::check_nodes(config, "the decoder of a punctured code")?;
                    }
                    if config.purpose == Purpose::Hardware {
                        hardware(draft).map(drop)
                    } else {
                        Ok(())
                    }
                };
                if let Some(size) = ldpc.grown_size() {
                    config.hardware(size)?;
                }
                let code = match known {
                    Some(Code::Ldpc(code)) => admit(code).map(|()| code.clone())?,
                    _ => LdpcCode::construct(ldpc, admit)?,
                };
                let hardware = hardware(&code)?;
                Ok((Self::ldpc(code, ldpc.is_layered, ldpc.iterations), hardware))
            }
        }
    }

    fn ldpc(code: LdpcCode, is_layered: bool, iterations: Iterations) -> Self {
        if !is_layered {
            return Self::Flooding(code, iterations);
        }
        let blocks = code.blocks();
        Self::Layered(code, blocks, iterations)
    }

    /// That of a finished decoder, for a `method` that has no keys of its own in `[decoder]`.
    pub(super) fn like(decoder: &Decoder, method: Method) -> Self {
        let iterations = || decoder.iterations().expect("it iterates");
        match decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                let list = sc.list.as_ref();
                let list =
                    list.map(|list| ListConfig::plain(list.size, Some(list.leaf_length), method));
                Self::Sc(sc.code.clone(), list)
            }
            Decoder::Bp(bp) => Self::Bp(
                bp.code.clone(),
                BpConfig { iterations: iterations(), per_block_bits: None },
            ),
            Decoder::Flooding(flooding) => Self::ldpc(flooding.code.clone(), false, iterations()),
            Decoder::Layered(layered) => Self::ldpc(layered.code.clone(), true, iterations()),
        }
    }

    /// The design SNR, the channel quantizer and the decoder.
    pub(super) fn design(
        self,
        quantization: &Quantization,
        hardware: &Hardware,
    ) -> Result<(f64, Option<ChannelQuantizer>, Decoder)> {
        fn wrapped<A, B, T>((a, b, tables): (A, B, T), kind: fn(T) -> Decoder) -> (A, B, Decoder) {
            (a, b, kind(tables))
        }
        let input = hardware.input;
        Ok(match self {
            Self::Sc(code, list) => {
                let kind = if list.is_some() { Decoder::Scl } else { Decoder::Sc };
                wrapped(sc_search::design(code, list, quantization, hardware), kind)
            }
            Self::Bp(code, bp) => wrapped(bp::design(code, bp, quantization, input), Decoder::Bp),
            Self::Flooding(code, iterations) => wrapped(
                flooding_search::design(code, iterations, quantization, input)?,
                Decoder::Flooding,
            ),
            Self::Layered(code, blocks, iterations) => {
                let designed = layered::design(code, &blocks, iterations, quantization, hardware)?;
                wrapped(designed, Decoder::Layered)
            }
        })
    }
}
