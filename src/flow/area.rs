//! Adds up the cells that Yosys reports.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::hdl::Target;
use crate::support::{Error, Result};

#[derive(Debug, Serialize)]
pub(crate) struct Area {
    pub target: Target,
    #[serde(flatten)]
    pub resources: Resources,
    pub cells: BTreeMap<String, u64>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Resources {
    pub luts: u64,
    /// The part of `luts` that serves as memory or shift registers.
    pub memory_luts: u64,
    pub flip_flops: u64,
    pub block_rams: u64,
    /// The whole capacity of the block RAMs, used or not.
    pub block_ram_bits: u64,
}

enum Cell {
    Luts(u64),
    MemoryLuts(u64),
    FlipFlop,
    BlockRam { bits: u64 },
}

fn uncountable(cause: impl std::fmt::Display) -> Error {
    Error::tool(format!("cannot count the cells that Yosys made: {cause}"))
        .help("use Yosys 0.23 or later")
}

impl Area {
    /// Reads the output of Yosys's `stat -json`.
    pub(super) fn from_statistics(target: Target, report: &str) -> Result<Self> {
        // Some releases of Yosys write this report as invalid JSON, but not the part needed here.
        let counts = report
            .rsplit_once("\"num_cells_by_type\":")
            .and_then(|(_, rest)| rest.split_inclusive('}').next())
            .ok_or_else(|| uncountable("it reported none"))?;
        let cells: BTreeMap<String, u64> = serde_json::from_str(counts).map_err(uncountable)?;
        let mut resources = Resources::default();
        cells.iter().try_for_each(|(name, &count)| resources.add(name, count))?;
        Ok(Self { target, resources, cells })
    }
}

impl Resources {
    pub(super) fn add(&mut self, name: &str, count: u64) -> Result<()> {
        // A cell that is not known must not be counted as free.
        match cell(name).ok_or_else(|| uncountable(format!("the size of `{name}` is not known")))? {
            Cell::Luts(luts) => self.luts += luts * count,
            Cell::MemoryLuts(luts) => {
                self.luts += luts * count;
                self.memory_luts += luts * count;
            }
            Cell::FlipFlop => self.flip_flops += count,
            Cell::BlockRam { bits } => {
                self.block_rams += count;
                self.block_ram_bits += bits * count;
            }
        }
        Ok(())
    }
}

fn cell(name: &str) -> Option<Cell> {
    Some(match name {
        "CARRY4" | "CARRY8" | "MUXF7" | "MUXF8" | "MUXF9" | "PFUMX" | "L6MUX21" | "SB_CARRY" => {
            Cell::Luts(0)
        }
        "GND" | "VCC" | "$scopeinfo" => Cell::Luts(0),
        "INV" | "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "LUT6_2" | "SB_LUT4" => {
            Cell::Luts(1)
        }
        "SRL16E" | "SRLC16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => Cell::MemoryLuts(1),
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => Cell::MemoryLuts(2),
        "CCU2C" => Cell::Luts(2),
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => Cell::MemoryLuts(4),
        // Two slices hold the bits, and a third drives their write port.
        "TRELLIS_DPR16X4" => Cell::MemoryLuts(6),
        "RAM32M16" | "RAM64M8" | "RAM256X1D" | "RAM512X1S" | "RAM32X16DR8" | "RAM64X8SW" => {
            Cell::MemoryLuts(8)
        }
        "FDRE" | "FDSE" | "FDCE" | "FDPE" | "TRELLIS_FF" => Cell::FlipFlop,
        _ if name.starts_with("SB_DFF") => Cell::FlipFlop,
        "SB_RAM40_4K" => Cell::BlockRam { bits: 4096 },
        "RAMB18E1" | "RAMB18E2" | "DP16KD" | "PDPW16KD" => Cell::BlockRam { bits: 18_432 },
        "RAMB36E1" | "RAMB36E2" => Cell::BlockRam { bits: 36_864 },
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memories_count_as_the_luts_that_they_fill() {
        let report = r#"{"num_cells_by_type": {"LUT6": 3, "RAM32M": 2, "FDRE": 5, "RAMB18E1": 1}}"#;
        let area = Area::from_statistics(Target::Xc7, report).unwrap().resources;
        assert_eq!((area.luts, area.flip_flops, area.block_ram_bits), (11, 5, 18_432));
    }

    #[test]
    fn a_latch_or_any_unknown_cell_is_an_error() {
        let report = r#"{"num_cells_by_type": {"LDCE": 1}}"#;
        let error = Area::from_statistics(Target::Xc7, report).unwrap_err();
        assert!(error.to_string().contains("LDCE"));
    }
}
