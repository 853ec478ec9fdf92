//! A named way to mine: flags for our miner, or the command template of another.

use super::hash::{hash, hash_file};
use std::path::{Path, PathBuf};

/// Whose program a configuration runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Miner {
    Ours,
    Outside,
}

/// One way to mine every case of a campaign.
#[derive(Clone)]
pub struct Configuration {
    pub name: String,
    /// The flags or the command template, as the user wrote them.
    pub(super) definition: String,
    /// The same, split into words. For another miner, the first is its program.
    pub(super) words: Vec<String>,
    pub(super) miner: Miner,
}

impl Configuration {
    /// Reads `NAME=WORDS`. The words are split as a shell would split them, but no shell runs.
    pub fn parse(text: &str, miner: Miner) -> Result<Self, &'static str> {
        let (name, definition) = text
            .split_once('=')
            .filter(|(name, _)| !name.is_empty())
            .ok_or("start with a name and =")?;
        let words = shlex::split(definition).ok_or("a quote does not end")?;
        let names_input = |word: &String| word.contains("{sample}") || word.contains("{flie}");
        if miner == Miner::Outside && !words.iter().any(names_input) {
            return Err("the command needs {sample} or {flie}");
        }
        Ok(Configuration {
            name: name.to_owned(),
            definition: definition.to_owned(),
            words,
            miner,
        })
    }

    /// The flags for our miner; none for another.
    pub fn flags(&self) -> Option<&[String]> {
        (self.miner == Miner::Ours).then_some(&self.words)
    }

    /// What follows `flag`, as the next word or after `=`.
    fn value_of(&self, flag: &str) -> Option<&str> {
        for (position, word) in self.words.iter().enumerate() {
            let Some(rest) = word.strip_prefix(flag) else {
                continue;
            };
            if rest.is_empty() {
                return self.words.get(position + 1).map(String::as_str);
            } else if let Some(value) = rest.strip_prefix('=') {
                return Some(value);
            }
        }
        None
    }

    /// Whether an answer may misclassify so many traces. Only our own flags can allow any, and
    /// only our own miner's count of the traces `held_out` is believed.
    pub(super) fn allows(
        &self,
        positives_rejected: usize,
        negatives_accepted: usize,
        held_out: usize,
    ) -> bool {
        if self.miner == Miner::Outside {
            return positives_rejected + negatives_accepted == 0;
        }
        let tolerate = self.value_of("--tolerate");
        let mut tolerated = tolerate.and_then(|count| count.parse().ok()).unwrap_or(0);
        // The answer owes nothing to the traces that were held out.
        if self.value_of("--holdout").is_some() {
            tolerated += held_out;
        }
        // The rule miner does not set out to reject the negatives.
        if self.value_of("--strategy") == Some("rules") {
            positives_rejected <= tolerated
        } else {
            positives_rejected + negatives_accepted <= tolerated
        }
    }

    /// A hash of the files that decide what a run does: `our_program`, which also judges the
    /// answers; the `--given` file; and another miner's program and script. The script is the first
    /// argument that is a file.
    pub fn version(&self, our_program: &Path) -> String {
        let mut files = vec![our_program.to_owned()];
        files.extend(self.value_of("--given").map(PathBuf::from));
        if self.miner == Miner::Outside {
            let program = locate(&self.words[0]);
            let mut arguments = self.words[1..].iter().map(PathBuf::from);
            let script = arguments.find(|path| path.is_file());
            files.extend(program);
            files.extend(script);
        }
        // A file that cannot be read makes the run fail, which is recorded.
        let hashes: Vec<String> = files
            .iter()
            .map(|file| hash_file(file).unwrap_or_default())
            .collect();
        hash(&[hashes.join(" ").as_bytes()])
    }
}

/// The file that runs as `program`.
fn locate(program: &str) -> Option<PathBuf> {
    if program.contains(std::path::is_separator) {
        return Some(program.into());
    }
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file())
}
