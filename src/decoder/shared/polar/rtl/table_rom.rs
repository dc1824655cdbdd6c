//! A ROM that has a table for each step of the program. Equal tables are stored once.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::json;

use crate::code::Site;
use crate::hdl::{Table, bits_for, rom};
use crate::support::render;

pub(crate) struct TableRom {
    /// The tables, each with the sites that it serves. There is at least one.
    tables: Vec<(Table, Vec<Site>)>,
    /// The address of each step's table.
    pub addresses: Vec<usize>,
    /// The width of a word.
    pub bits: usize,
}

impl TableRom {
    /// Stores the table of each step that has one, padded to `bits`.
    pub(crate) fn new(bits: usize, steps: impl Iterator<Item = Option<(Site, Table)>>) -> Self {
        let (mut tables, mut known) = (Vec::new(), HashMap::new());
        let mut address = |(site, table): (Site, Table)| {
            let table = table.padded(bits);
            let address = *known.entry(table.clone()).or_insert_with(|| {
                tables.push((table, Vec::new()));
                tables.len() - 1
            });
            tables[address].1.push(site);
            address
        };
        let addresses = steps.map(|step| step.map_or(0, &mut address)).collect();
        if tables.is_empty() {
            tables.push((Table::default().padded(bits), Vec::new()));
        }
        Self { tables, addresses, bits }
    }

    pub(crate) fn address_bits(&self) -> usize {
        bits_for(self.tables.len() - 1)
    }

    /// Returns whether the module is a constant, which has no register.
    pub(crate) fn is_constant(&self) -> bool {
        self.tables.len() == 1
    }

    /// Generates the module. `explain` gives the comment lines of the table that serves some sites.
    pub(crate) fn module(
        &self,
        name: &'static str,
        purpose: &[&str],
        explain: impl Fn(&[Site]) -> Vec<String>,
    ) -> (&'static str, String) {
        let entry = |(table, sites): &(Table, Vec<Site>)| {
            let heading = match sites[..] {
                [] => "No step of this core has a table.".to_owned(),
                [site] => site.to_string(),
                [site, ..] => format!("{}, and for {} more", site, sites.len() - 1),
            };
            let comments = [heading].into_iter().chain(explain(sites)).collect_vec();
            json!({"comments": comments, "rows": table})
        };
        let values = json!({
            "module": name,
            "purpose": purpose,
            "tables": self.tables.iter().map(entry).collect_vec(),
            "address_bits": self.address_bits(),
            "width": self.bits,
        });
        match self.is_constant() {
            true => (name, render(include_str!("templates/constant.v.j2"), &values)),
            false => (name, rom::commented(&values)),
        }
    }
}
