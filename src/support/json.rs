//! Lays out the JSON files that users keep.

use serde::{Serialize, Serializer};
use serde_json::Value;

/// Indents the outer levels only, so that each table takes one line.
pub(crate) fn lines(value: &Value) -> String {
    serde_json::to_string_pretty(&AtDepth(value, 0)).expect("a value is plain data") + "\n"
}

struct AtDepth<'a>(&'a Value, usize);

impl Serialize for AtDepth<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let inner = |value| AtDepth(value, self.1 + 1);
        match *self {
            Self(Value::Object(fields), ..3) => {
                json.collect_map(fields.keys().zip(fields.values().map(inner)))
            }
            Self(Value::Array(items), ..4) if items.iter().any(Value::is_object) => {
                json.collect_seq(items.iter().map(inner))
            }
            Self(value, _) => {
                serde_json::value::to_raw_value(value).expect("it is JSON").serialize(json)
            }
        }
    }
}
