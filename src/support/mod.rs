//! Plumbing that knows nothing of codes: errors, text, files, the cache and outside tools.

pub(crate) mod cache;
pub(crate) mod error;
pub(crate) mod folder;
pub(crate) mod json;
pub(crate) mod manifest;
pub(crate) mod progress;
pub(crate) mod replacement;
pub(crate) mod template;
pub(crate) mod text;
pub(crate) mod tools;
