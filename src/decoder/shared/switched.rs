//! Decoders whose code is chosen for each frame.

use super::{Context, Designed, Pace};
use crate::code::{CodeList, FrameChoice};

/// A decoder for several codes. Its core takes them all, and its model takes the chosen frame.
pub(crate) trait Switched {
    fn codes(&self) -> &CodeList;
    fn chosen(&self) -> FrameChoice;
    /// Returns the same decoder with another frame chosen, and the design SNR and the channel
    /// quantizer as that frame sees them.
    fn choose(&self, choice: FrameChoice, context: &Context) -> Designed;
    /// Returns the core's pace on each of these frames. The design must have a core.
    fn paces(&self, choices: &[FrameChoice], context: &Context) -> Vec<Pace>;
}
