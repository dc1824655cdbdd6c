//! The bench's commands and expected results, as lines of hexadecimal. `bench.v.j2` defines them.

use std::fmt::Write;

use crate::hdl::BitOrder;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Beat,
    Idle,
    Drain,
    Sink,
    Block,
    Reset,
    Mark,
    Finish,
    ControlLow,
    Control,
}

/// These two are flags in the argument of `Sink`.
pub(super) const WAIT_FOR_VALID: usize = 1 << 8;
pub(super) const IGNORE_RESULTS: usize = 1 << 9;

/// What a port carries beside `tdata`.
#[derive(Clone, Copy, Default)]
pub(super) struct Sideband {
    pub is_last: bool,
    pub tid: u8,
    pub tuser: u16,
}

pub(super) fn command(
    operation: Operation,
    argument: usize,
    Sideband { is_last, tid, tuser }: Sideband,
    data: &[u8],
) -> String {
    let (operation, tlast) = (operation as u8, u8::from(is_last));
    format!("{operation:x}_{argument:08x}_{tlast}_{tid:02x}_{tuser:04x}_{}", hex(data))
}

/// Packs bits into bytes. Spare bits are 0.
pub(super) fn packed(bits: &[u8], order: BitOrder) -> Vec<u8> {
    let byte = |bits: &[u8]| bits.iter().zip(0..).map(|(bit, at)| bit << order.place(at)).sum();
    bits.chunks(8).map(byte).collect()
}

/// Returns the first `count` bits of `bytes`.
pub(super) fn unpacked(bytes: &[u8], count: usize, order: BitOrder) -> Vec<u8> {
    (0..count).map(|bit| bytes[bit / 8] >> order.place(bit % 8) & 1).collect()
}

/// Lists the beats of frame `number`, whose result is these `bytes`.
pub(super) fn result(
    number: u64,
    mut bytes: Vec<u8>,
    beat_bytes: usize,
    tid: u8,
    status: u16,
) -> Vec<String> {
    let beats = bytes.len().div_ceil(beat_bytes);
    bytes.resize(beats * beat_bytes, 0);
    let line = |(beat, data)| {
        let (flags, status) = if beat + 1 == beats { (3, status) } else { (2, 0) };
        format!("{number:08x}_{flags}_{tid:02x}_{status:04x}_{}", hex(data))
    };
    bytes.chunks(beat_bytes).enumerate().map(line).collect()
}

/// Returns the record after the last result, which no beat matches.
pub(super) fn no_result(last_frame: u64, beat_bytes: usize) -> String {
    format!("{last_frame:08x}_0_00_0000_{}", hex(&vec![0; beat_bytes]))
}

/// Writes bytes as one hexadecimal number, with the first byte lowest.
fn hex(bytes: &[u8]) -> String {
    bytes.iter().rev().fold(String::new(), |mut text, byte| {
        write!(text, "{byte:02x}").expect("writing to a string");
        text
    })
}
