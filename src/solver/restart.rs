//! When to restart: as soon as recent learnt clauses have clearly more glue than is usual.
//!
//! "Recent" and "usual" are two exponential moving averages of the glue. This is the only policy: a
//! stable mode with rare restarts gains nothing on the `paper` encoding.

/// About how many conflicts the recent average spans. Fewer react sooner, and more often to noise.
const RECENT_WINDOW: u64 = 32;
/// About how many conflicts the usual average spans. It has to span many restarts, and still follow
/// the search as the problem changes.
const USUAL_WINDOW: u64 = 16_384;
/// By what factor the recent glue must exceed the usual. A smaller one restarts more often.
const MARGIN: f64 = 1.1;

#[derive(Default)]
pub struct Restarts {
    recent_glue: f64,
    usual_glue: f64,
    conflicts: u64,
    conflicts_since_restart: u64,
}

impl Restarts {
    /// Takes in the glue of a new clause. An average is the plain mean until its window is full.
    pub fn observe(&mut self, glue: u32) {
        self.conflicts += 1;
        self.conflicts_since_restart += 1;
        let glue = f64::from(glue);
        self.recent_glue += (glue - self.recent_glue) / self.conflicts.min(RECENT_WINDOW) as f64;
        self.usual_glue += (glue - self.usual_glue) / self.conflicts.min(USUAL_WINDOW) as f64;
    }

    /// Whether to restart, given the least number of conflicts between two restarts.
    #[inline]
    pub fn is_due(&self, interval: u64) -> bool {
        // With no conflict in between, the search would restart for ever.
        self.conflicts_since_restart >= interval.max(1)
            && self.recent_glue > MARGIN * self.usual_glue
    }

    pub fn note_restart(&mut self) {
        self.conflicts_since_restart = 0;
    }
}
