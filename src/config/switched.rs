//! The `[code]` section of a switched design, whose `standard` is a family or a list.

use itertools::Itertools;

use super::Entries;
use super::entries::Value;
use super::ldpc::{self, MAX_LIFTING_SIZE, PARITY_ROWS, STANDARD};
use crate::code::{CodeList, MAX_LDPC_LENGTH, Standard};
use crate::support::Result;

/// Returns whether `standard` is a family or a list.
pub(super) fn is_asked_for(entries: &Entries) -> bool {
    match entries.peek(STANDARD) {
        Some(Value::Word(name)) => Standard::of_family(name).is_some(),
        Some(Value::Words(_)) => true,
        _ => false,
    }
}

pub(super) fn read(entries: &Entries) -> Result<CodeList> {
    ldpc::refuse_polar_keys(entries)?;
    ldpc::refuse_matrix_keys(entries)?;
    for key in ["code.n", "code.k", PARITY_ROWS] {
        entries.refuse_unused(
            key,
            STANDARD,
            "a switched design, whose frames each have a k and an n",
        )?;
    }
    let names = match entries.value(STANDARD) {
        Some(Value::Words(names)) => names,
        Some(Value::Word(family)) => std::slice::from_ref(family),
        _ => &[],
    };
    let codes = CodeList::new(standards(entries, names)?);
    let Some(largest) = entries.integer(MAX_LIFTING_SIZE, 2..=MAX_LDPC_LENGTH)? else {
        return Ok(codes);
    };
    codes.up_to(largest).map_err(|least| {
        let message = format!("none of these codes has a lifting size of up to {largest}");
        entries.invalid(MAX_LIFTING_SIZE, message).help(format!("choose {least} or more"))
    })
}

/// Lists the codes that `names` stand for, each of which is a code or a family.
fn standards(entries: &Entries, names: &[String]) -> Result<Vec<Standard>> {
    let mut standards = Vec::new();
    for name in names {
        let named = match Standard::of_family(name) {
            Some(family) => family,
            None => vec![ldpc::named(entries, name)?],
        };
        if let Some(single) = named.iter().find(|code| !code.can_be_listed()) {
            let message =
                format!("a switched core has no virtual fill, as {} needs", single.name());
            let help = "give `standard` that name alone, without brackets, or list ccsds-c2-8176";
            return Err(entries.invalid(STANDARD, message).help(help));
        }
        if let Some(twice) = named.iter().find(|code| standards.iter().contains(code)) {
            let message = format!("this list has {} twice", twice.name());
            return Err(entries.invalid(STANDARD, message).help("name each code once"));
        }
        standards.extend(named);
    }
    if standards.is_empty() {
        let help = "name at least one, as in [\"wifi-648-1/2\", \"wifi-1944-5/6\"]";
        return Err(entries.invalid(STANDARD, "this list has no code").help(help));
    }
    Ok(standards)
}
