//! A named way to mine: flags for our miner, or the command template of another.

use super::hash::{hash, hash_file};
use std::path::{Path, PathBuf};

/// Whose program a configuration runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Miner {
    Ours,
    Outside,
}

#[derive(Clone)]
pub struct Configuration {
    pub name: String,
    pub(super) definition: String,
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
        if miner == Miner::Outside
            && !words
                .iter()
                .any(|word| word.contains("{sample}") || word.contains("{flie}"))
        {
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
        self.words.iter().enumerate().find_map(|(position, word)| {
            match word.strip_prefix(flag)? {
                "" => self.words.get(position + 1).map(String::as_str),
                rest => rest.strip_prefix('='),
            }
        })
    }

    /// Whether an answer may misclassify so many traces. Only our own flags can allow any.
    pub(super) fn allows(&self, positives_rejected: usize, negatives_accepted: usize) -> bool {
        let own = |flag: &str| self.value_of(flag).filter(|_| self.miner == Miner::Ours);
        let tolerated = own("--tolerate")
            .and_then(|count| count.parse().ok())
            .unwrap_or(0);
        let uncaught = if own("--strategy") == Some("rules") {
            0
        } else {
            negatives_accepted
        };
        own("--holdout").is_some() || positives_rejected + uncaught <= tolerated
    }

    /// A hash of the files that decide what a run does: `our_program`, which also judges the
    /// answers; the `--given` file; and another miner's program and script. The script is the first
    /// argument that is a file.
    pub fn version(&self, our_program: &Path) -> String {
        let mut files = vec![our_program.to_owned()];
        files.extend(self.value_of("--given").map(PathBuf::from));
        if self.miner == Miner::Outside {
            files.extend(locate(&self.words[0]));
            files.extend(
                self.words[1..]
                    .iter()
                    .map(PathBuf::from)
                    .find(|path| path.is_file()),
            );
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
