//! How a run ended.
//!
//! A verdict is stored as one word. Any word can be read, and is written back as it was, so the
//! result files of another version still open.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Verdict {
    /// The run is yet to be made.
    #[default]
    Planned,
    /// The miner gave an answer, and it fits the sample.
    Found,
    /// No specification separates the sample.
    Impossible,
    /// Our miner found nothing within its bounds.
    Exhausted,
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The miner gave up for another reason, or for one that cannot be checked.
    Stopped,
    /// The answer does not fit the sample, or the sample is not impossible as the miner claims.
    Wrong,
    /// There was no sample, the miner failed, or its answer could not be read.
    Error,
    /// A word in a result file that is none of the above.
    Unknown(String),
}

impl Verdict {
    /// The word that stands for it in files and reports.
    pub fn as_str(&self) -> &str {
        match self {
            Verdict::Planned => "",
            Verdict::Found => "found",
            Verdict::Impossible => "impossible",
            Verdict::Exhausted => "exhausted",
            Verdict::Timeout => "timeout",
            Verdict::Memory => "memory",
            Verdict::Stopped => "stopped",
            Verdict::Wrong => "wrong",
            Verdict::Error => "error",
            Verdict::Unknown(word) => word,
        }
    }
}

impl From<String> for Verdict {
    fn from(word: String) -> Self {
        match word.as_str() {
            "" => Verdict::Planned,
            "found" => Verdict::Found,
            "impossible" => Verdict::Impossible,
            "exhausted" => Verdict::Exhausted,
            "timeout" => Verdict::Timeout,
            "memory" => Verdict::Memory,
            "stopped" => Verdict::Stopped,
            "wrong" => Verdict::Wrong,
            "error" => Verdict::Error,
            _ => Verdict::Unknown(word),
        }
    }
}

impl From<Verdict> for String {
    fn from(verdict: Verdict) -> Self {
        verdict.as_str().to_owned()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}
