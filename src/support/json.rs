//! Lays out the JSON files that users keep.

use std::fmt::Write;

use serde_json::Value;

/// Indents the outer levels only, so that each table takes one line.
pub(crate) fn lines(value: &Value) -> String {
    let mut json = String::new();
    write_value(&mut json, value, 0);
    json + "\n"
}

fn write_value(json: &mut String, value: &Value, depth: usize) {
    let (items, brackets): (Vec<(String, &Value)>, _) = match value {
        Value::Object(fields) if depth < 3 => (
            fields.iter().map(|(key, value)| (format!("\"{key}\": "), value)).collect(),
            ['{', '}'],
        ),
        Value::Array(items) if depth < 4 && items.iter().any(Value::is_object) => {
            (items.iter().map(|item| (String::new(), item)).collect(), ['[', ']'])
        }
        _ => return write!(json, "{value}").expect("writing to a string"),
    };
    json.push(brackets[0]);
    for (index, (key, item)) in items.into_iter().enumerate() {
        let comma = if index > 0 { "," } else { "" };
        json.push_str(&format!("{comma}\n{}{key}", "  ".repeat(depth + 1)));
        write_value(json, item, depth + 1);
    }
    json.push_str(&format!("\n{}{}", "  ".repeat(depth), brackets[1]));
}
