//! The speed of an iterative core, as its program gives it.

/// The cycles that a core takes for each step of one kind of frame.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// One iteration of one frame.
    pub pass: usize,
    /// One iteration each of two frames, if they can take turns.
    pub shared_pass: Option<usize>,
    /// The wait between a pass of one frame and a pass of two, either way round.
    pub drain: usize,
    /// The wait for the syndrome that ends a frame early, if frames can stop early.
    pub stop: Option<usize>,
    /// Copying a result out of the decoder, during which no pass runs.
    pub unload: usize,
    /// Loading a frame into one of `slots`. It holds that until its first pass has ended, and for
    /// `slot_turnaround` more.
    pub load: usize,
    pub slots: usize,
    pub slot_turnaround: usize,
    /// Unloading and sending a result, which the next result waits for.
    pub result: usize,
}

impl Pace {
    /// Returns the cycles between frames that come back to back, and use all `iterations`.
    pub(crate) fn cycles(self, iterations: usize) -> usize {
        let passes = self.shared_pass.map_or(iterations * self.pass, |two| iterations * two / 2);
        let wait = if self.slots == 1 { self.pass + self.slot_turnaround } else { 0 };
        (passes + self.unload).max(self.load + wait).max(self.result)
    }

    /// Returns the mean cycles between frames that come back to back, and each take one of
    /// `iterations`. A frame that takes fewer than `most` stops early, after one more pass.
    pub(crate) fn mean_cycles(self, iterations: &[u8], most: u8) -> f64 {
        let frames_at_once = if self.shared_pass.is_some() { 2 } else { 1 };
        // Each frame under way has its number of passes left, and whether it stops early.
        let mut running = std::collections::VecDeque::new();
        let (mut releases, mut loaded_at) = (Vec::new(), 0);
        let (mut time, mut result_free_at, mut was_shared) = (0, 0, false);
        let mut waiting = iterations.iter().peekable();
        while waiting.peek().is_some() || !running.is_empty() {
            if time >= result_free_at && matches!(running.front(), Some((0, _))) {
                running.pop_front();
                (result_free_at, time) = (time + self.result, time + self.unload);
            }
            let has_room = running.len() < frames_at_once;
            let is_offered = time >= loaded_at && releases.last().is_none_or(|&last| time >= last);
            let taken = waiting.next_if(|_| has_room && is_offered);
            running.extend(taken.map(|&used| (used + u8::from(used < most), used < most)));

            let active = running.iter().filter(|(left, _)| *left > 0).count();
            if active == 0 {
                time += 1;
                continue;
            }
            let is_shared = active > 1;
            time += if is_shared { self.shared_pass.unwrap_or(0) } else { self.pass };
            time += if std::mem::replace(&mut was_shared, is_shared) == is_shared {
                0
            } else {
                self.drain
            };
            if taken.is_some() {
                releases.push(time + self.slot_turnaround);
                let slot_free_at = releases.iter().nth_back(self.slots - 1).copied().unwrap_or(0);
                loaded_at = loaded_at.max(slot_free_at) + self.load;
            }
            time += self.stop.filter(|_| running.contains(&(1, true))).unwrap_or(0);
            running.iter_mut().for_each(|(left, _)| *left = left.saturating_sub(1));
        }
        time as f64 / iterations.len() as f64
    }
}
