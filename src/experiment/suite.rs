//! The cases of a campaign, their families, and their division into shards.

use super::trouble::{Trouble, at};
use gr1mine::format::ReadError;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use wildmatch::WildMatch;

const SPEC_ENDINGS: [&str; 4] = ["spectra", "tlsf", "slugsin", "json"];

/// A sample, or a specification to generate one from.
pub struct Case {
    pub path: PathBuf,
    pub is_spec: bool,
    /// The path on the command line that led to it.
    pub suite: String,
    pub family: String,
}

/// A row of the table, and globs for the names of its files.
#[derive(Clone)]
pub struct Family {
    name: String,
    globs: Vec<WildMatch>,
}

impl FromStr for Family {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, globs) = text.split_once('=').ok_or("write NAME=GLOB,GLOB")?;
        Ok(Family {
            name: name.to_owned(),
            globs: globs.split(',').map(WildMatch::new).collect(),
        })
    }
}

/// Every `count`-th case, starting with the one numbered `index` from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn has(self, position: usize) -> bool {
        position % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(index, count)| {
            Some(Shard {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        numbers
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("write I/N with I from 1 to N, such as 2/8")
    }
}

/// The samples and specifications at and below `paths`, in a fixed order. The folder `skip` is
/// passed over.
pub fn cases(paths: &[PathBuf], families: &[Family], skip: &Path) -> Result<Vec<Case>, Trouble> {
    let (mut cases, skip): (Vec<Case>, _) = (Vec::new(), skip.canonicalize().ok());
    for root in paths {
        let (root, before): (PathBuf, usize) = (root.components().collect(), cases.len());
        let walk = walkdir::WalkDir::new(&root)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        for entry in
            walk.filter_entry(|entry| skip.is_none() || entry.path().canonicalize().ok() != skip)
        {
            let path = entry.map_err(|error| at(&root)(error.into()))?.into_path();
            let ending = path
                .extension()
                .map(|ending| ending.to_string_lossy().to_lowercase())
                .unwrap_or_default();
            let is_spec = SPEC_ENDINGS.contains(&ending.as_str());
            if path.is_file() && (is_spec || ending == "trace") {
                let suite = if path == root {
                    path.parent().unwrap_or(&root)
                } else {
                    &root
                };
                cases.push(Case {
                    family: family(&path, is_spec, families),
                    suite: suite.display().to_string(),
                    is_spec,
                    path,
                });
            }
        }
        if cases.len() == before {
            let remedy = format!(
                "give files that end in .trace or .{}, or folders of them",
                SPEC_ENDINGS.join(", .")
            );
            return Err(ReadError::new(
                &root.to_string_lossy(),
                None,
                "there is no sample or specification here",
                remedy,
            )
            .into());
        }
    }
    let mut seen = std::collections::HashSet::new();
    cases.retain(|case| seen.insert(case.path.clone()));
    Ok(cases)
}

/// The first family with a glob for the file's stem. Failing that, for a sample what stands before
/// a `-` in its name, and otherwise the file's folder.
fn family(path: &Path, is_spec: bool, families: &[Family]) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let named = families
        .iter()
        .find(|family| family.globs.iter().any(|glob| glob.matches(&stem)))
        .map(|family| family.name.as_str());
    let folder = path
        .parent()
        .and_then(Path::file_name)
        .map_or(".".into(), |name| name.to_string_lossy());
    named
        .or(stem
            .split_once('-')
            .filter(|_| !is_spec)
            .map(|(prefix, _)| prefix))
        .unwrap_or(&folder)
        .to_owned()
}
