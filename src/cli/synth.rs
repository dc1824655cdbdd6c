use super::{DesignArguments, Output, columns};
use crate::config::Purpose;
use crate::design::word;
use crate::error::Result;
use crate::tools::YOSYS;
use crate::{flow, rtl};

pub(super) fn run(arguments: &DesignArguments, output: Output) -> Result<()> {
    let design = arguments.load(Purpose::Hardware)?;
    let version = YOSYS.require()?;
    let area = flow::synthesize(&design, &rtl::core(&design))?;
    let rows = [
        ("Target", format!("{}, by {version}", word(area.target))),
        ("LUTs", format!("{}, those used as memory included", area.luts)),
        ("Flip-flops", area.flip_flops.to_string()),
        ("Block RAMs", format!("{}, of {} bits in all", area.block_rams, area.block_ram_bits)),
    ];
    output.result(&area, &columns(rows))
}
