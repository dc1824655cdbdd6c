//! The keys of belief propagation on a polar code.

use crate::config::Entries;
use crate::decoder::Iterations;
use crate::decoder::bp::{BpSpec, Tables, messages, per_block_bits};
use crate::quantize::{Method, NodeKind, Objective, Widths};
use crate::support::{MIB, Result};

const TABLES: &str = "quantization.tables";
/// The widest per-block tables. A table of three inputs grows eightfold with each bit.
const MAX_PER_BLOCK_BITS: usize = 4;
const MAX_TABLE_BYTES: u64 = 1024 * MIB;

pub(super) fn tables(entries: &Entries) -> Result<Tables> {
    Ok(entries.choice_under(TABLES, "decoder.algorithm")?.unwrap_or(Tables::Shared))
}

pub(super) fn read(entries: &Entries, n: usize, method: Method) -> Result<BpSpec> {
    let iterations = Iterations::read(entries)?;
    let Method::Ib { widths, nodes } = method else {
        return Ok(BpSpec { iterations, per_block_bits: None });
    };
    let tables = tables(entries)?;
    if tables == Tables::PerBlock {
        check_per_block(entries, n, iterations.most.into(), widths, nodes.objective)?;
    } else if !matches!(nodes.check_node, NodeKind::Min | NodeKind::Lut) {
        let message = "a check node that adds log-tanh values would change a message that passes a frozen bit";
        return Err(entries
            .invalid("quantization.check_node", message)
            .help("for belief propagation, the choices are `min`, `lut`"));
    }
    let bits = per_block_bits(n, iterations.most.into(), widths);
    Ok(BpSpec { iterations, per_block_bits: (tables == Tables::PerBlock).then_some(bits) })
}

fn check_per_block(
    entries: &Entries,
    n: usize,
    iterations: usize,
    widths: Widths,
    objective: Objective,
) -> Result<()> {
    for key in ["quantization.check_node", "quantization.variable_node"] {
        entries.refuse_unused(key, TABLES, "per-block tables")?;
    }
    if objective == Objective::FrameErrors {
        return Err(entries
            .invalid("quantization.objective", "per-block tables are too many to fit by simulation")
            .help("the choices are `information`, `bhattacharyya`"));
    }
    for (key, bits) in
        [("quantization.bits", widths.bits), ("quantization.channel_bits", widths.channel_bits)]
    {
        if bits > MAX_PER_BLOCK_BITS {
            return Err(entries
                .invalid(key, "per-block tables have 4, 8 or 16 labels")
                .help("choose 2, 3 or 4 bits, or tables = \"shared\""));
        }
    }
    // A table has a byte for every three magnitudes and two patterns of signs, and some overhead.
    let iteration_bytes = messages(n, 1) * (2 * (widths.magnitudes() as u64).pow(3) + 100);
    let fitting = MAX_TABLE_BYTES / iteration_bytes;
    if iterations as u64 <= fitting {
        return Ok(());
    }
    let (needed, limit) = (iteration_bytes * iterations as u64 / MIB, MAX_TABLE_BYTES / MIB);
    let message =
        format!("per-block tables would take {needed} MiB of memory, and the limit is {limit} MiB");
    let fewer = if fitting > 0 { format!("iterations = {fitting}, ") } else { String::new() };
    Err(entries
        .invalid(TABLES, message)
        .help(format!("choose {fewer}fewer bits, a shorter code, or tables = \"shared\"")))
}
