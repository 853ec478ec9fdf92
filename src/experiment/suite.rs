//! The cases of a campaign, their families, and their division into shards.

use super::trouble::{Trouble, at};
use gr1mine::format::{Contents, Format, ReadError};
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use walkdir::{DirEntry, WalkDir};
use wildmatch::WildMatch;

/// The formats of the specifications that samples are generated from. They are all that can be read
/// but LTL, which does not say which signals are inputs.
const SPEC_FORMATS: [Format; 5] = [
    Format::Spectra,
    Format::Tlsf,
    Format::Slugs,
    Format::StructuredSlugs,
    Format::Json,
];

/// A sample, or a specification to generate one from.
pub struct Case {
    pub path: PathBuf,
    pub is_spec: bool,
    /// The path on the command line that led to it.
    pub suite: String,
    pub family: String,
}

impl Case {
    /// Its path as it is given to a child process. That cannot be mistaken for a flag.
    pub(super) fn absolute_path(&self) -> Result<PathBuf, Trouble> {
        std::path::absolute(&self.path).map_err(at(&self.path))
    }
}

/// A row of the table, and globs for the names of its files.
#[derive(Clone)]
pub struct Family {
    name: String,
    globs: Vec<WildMatch>,
}

impl Family {
    fn has(&self, stem: &str) -> bool {
        self.globs.iter().any(|glob| glob.matches(stem))
    }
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
    /// Whether it has the case at this position, counted from 0.
    pub fn has(self, position: usize) -> bool {
        position % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const REMEDY: &str = "write I/N with I from 1 to N, such as 2/8";
        let (index, count) = text.split_once('/').ok_or(REMEDY)?;
        let index = index.parse().map_err(|_| REMEDY)?;
        let count = count.parse().map_err(|_| REMEDY)?;
        if !(1..=count).contains(&index) {
            return Err(REMEDY);
        }
        Ok(Shard { index, count })
    }
}

/// The samples and specifications at and below `paths`, each once and in a fixed order. The folder
/// `skip` is passed over.
pub fn cases(paths: &[PathBuf], families: &[Family], skip: &Path) -> Result<Vec<Case>, Trouble> {
    let skip = skip.canonicalize().ok();
    let mut cases = Vec::new();
    for path in paths {
        // This drops a trailing slash and the like, so that a case always has the same name.
        let root: PathBuf = path.components().collect();
        let found = cases_below(&root, families, skip.as_deref())?;
        if found.is_empty() {
            return Err(no_cases(&root));
        }
        cases.extend(found);
    }
    let mut seen = HashSet::new();
    cases.retain(|case| seen.insert(case.path.clone()));
    Ok(cases)
}

/// The cases at and below `root`, by name. `skip` is a canonical path.
fn cases_below(
    root: &Path,
    families: &[Family],
    skip: Option<&Path>,
) -> Result<Vec<Case>, Trouble> {
    let is_skipped = |entry: &DirEntry| {
        skip.is_some_and(|skip| entry.path().canonicalize().is_ok_and(|path| path == skip))
    };
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name();
    let mut cases = Vec::new();
    for entry in walk.into_iter().filter_entry(|entry| !is_skipped(entry)) {
        let path = entry
            .map_err(io::Error::from)
            .map_err(at(root))?
            .into_path();
        let is_sample = Format::of_path(&path, Contents::Sample) == Some(Format::Trace);
        let is_spec = Format::of_path(&path, Contents::Specification)
            .is_some_and(|format| SPEC_FORMATS.contains(&format));
        if !path.is_file() || !(is_sample || is_spec) {
            continue;
        }
        // A file that is given by itself belongs to the suite of its folder.
        let suite = if path == root {
            root.parent().unwrap_or(root)
        } else {
            root
        };
        cases.push(Case {
            family: family_name(&path, is_spec, families),
            suite: suite.display().to_string(),
            is_spec,
            path,
        });
    }
    Ok(cases)
}

fn no_cases(root: &Path) -> Trouble {
    let remedy = format!(
        "give files that end in {} or {}, or folders of them",
        usual_ending(Format::Trace),
        SPEC_FORMATS.map(usual_ending).join(", ")
    );
    let problem = "there is no sample or specification here";
    ReadError::new(&root.to_string_lossy(), None, problem, remedy).into()
}

fn usual_ending(format: Format) -> String {
    format!(".{}", format.endings()[0])
}

/// The first family with a glob for the file's stem. Failing that, for a sample what stands before
/// a `-` in its name, and otherwise the file's folder.
fn family_name(path: &Path, is_spec: bool, families: &[Family]) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if let Some(family) = families.iter().find(|family| family.has(&stem)) {
        return family.name.clone();
    }
    if !is_spec && let Some((prefix, _)) = stem.split_once('-') {
        return prefix.to_owned();
    }
    match path.parent().and_then(Path::file_name) {
        Some(folder) => folder.to_string_lossy().into_owned(),
        None => ".".to_owned(),
    }
}
