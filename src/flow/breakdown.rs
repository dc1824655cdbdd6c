//! The area of each module of the shell, and of the decoder or encoder.
//!
//! A flat netlist no longer says where a cell came from, so this takes a run of its own that keeps
//! those modules apart. They then add up to a little more than the core.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Resources, read, scripts};
use crate::design::Design;
use crate::hdl::Core;
use crate::support::{Error, File, Result, YOSYS, folder, tools, word};

#[derive(Default, Serialize)]
pub(crate) struct ModuleArea {
    /// The module's name, without the core's prefix.
    pub module: String,
    pub instances: u64,
    /// The area of all its instances, less that of the modules in it that are listed themselves.
    #[serde(flatten)]
    pub resources: Resources,
}

#[derive(Deserialize)]
struct Netlist {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
struct Cell {
    r#type: String,
}

/// Synthesizes the core with its modules apart, and lists them from the largest down.
pub(crate) fn breakdown(design: &Design, core: &Core) -> Result<Vec<ModuleArea>> {
    let (name, end) = (&core.name, word(core.end));
    let text = format!(
        "{}\nhierarchy -top {name}\n\
         setattr -set keep_hierarchy 1 {name} {name}/u_{end} %M %u c:* %i\n\
         {}\nwrite_json netlist.json\n",
        scripts::reading(&core.files),
        design.hardware.target.synthesis(name),
    );
    let work = tools::work_folder()?;
    folder::write_files(work.path(), &core.files)?;
    folder::write_files(work.path(), &[File { path: "apart.ys".into(), text }])?;
    YOSYS.run(work.path(), &["-s", "apart.ys"])?;
    let netlist: Netlist = serde_json::from_str(&read(&work.path().join("netlist.json")))
        .map_err(|cause| Error::tool(format!("cannot read the netlist from Yosys: {cause}")))?;
    let mut areas = BTreeMap::new();
    netlist.add(name, name, &mut areas)?;
    Ok(areas.into_values().sorted_by_key(|area| Reverse(area.resources.luts)).collect())
}

impl Netlist {
    fn add(&self, top: &str, module: &str, areas: &mut BTreeMap<String, ModuleArea>) -> Result<()> {
        let short = own_name(top, module).unwrap_or("top").to_owned();
        let cells = self.modules.get(module).into_iter().flat_map(|module| module.cells.values());
        let (children, cells): (Vec<_>, Vec<_>) =
            cells.partition(|cell| own_name(top, &cell.r#type).is_some() && self.has_cells(cell));
        let area = areas.entry(short.clone()).or_default();
        (area.module, area.instances) = (short, area.instances + 1);
        // A module that is only wires has no cells.
        let mut mapped = cells.iter().filter(|cell| own_name(top, &cell.r#type).is_none());
        mapped.try_for_each(|cell| area.resources.add(&cell.r#type, 1))?;
        children.iter().try_for_each(|cell| self.add(top, &cell.r#type, areas))
    }

    fn has_cells(&self, instance: &Cell) -> bool {
        self.modules.get(&instance.r#type).is_some_and(|module| !module.cells.is_empty())
    }
}

/// Returns a module's name without the core's prefix, or `None` for a cell of the target.
///
/// Yosys names a module with parameters `$paramod\NAME\...` or `$paramod$HASH\NAME`.
fn own_name<'a>(top: &str, module: &'a str) -> Option<&'a str> {
    let name = module.split('\\').nth(1).unwrap_or(module);
    let short = name.strip_prefix(top)?.strip_prefix('_')?;
    // The names of cells, such as SB_LUT4, are in capitals.
    short.starts_with(|c: char| c.is_ascii_lowercase()).then_some(short)
}
