//! The offsets of runs that lie one after another.

/// Returns where each of the runs with these `lengths` starts, and then where the last one ends.
pub(crate) fn starts(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    [0].into_iter().chain(ends).collect()
}
