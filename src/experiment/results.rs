//! Results on disk: one JSON line a run, appended as it ends. Any number of such files make a
//! campaign.

use super::trouble::{Trouble, at};
use gr1mine::format::ReadError;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The version in the `format` field.
pub(super) const FORMAT: u64 = 1;

/// One case under one configuration.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: u64,
    pub suite: String,
    pub family: String,
    pub case: String,
    pub configuration: String,
    /// The flags or the command template.
    pub definition: String,
    /// A hash of all that decides the run: the input, the recipe, the definition, the programs and
    /// the limits.
    pub fingerprint: String,
    /// `found`, `impossible`, `exhausted`, `timeout`, `memory`, `stopped`, `wrong` or `error`.
    pub verdict: String,
    pub depth: Option<u64>,
    pub components: Option<u64>,
    pub literals: Option<u64>,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub realizable: Option<bool>,
    pub vacuous: Option<bool>,
    pub states: Option<u64>,
    /// On fresh traces, for a case that is a specification.
    pub accuracy: Option<f64>,
    /// What the miner printed last, or the error.
    pub output: String,
    // A file may lack the fields from here on. New ones go last, as scripts count the columns of
    // the CSV.
    /// The answer's conjuncts that follow from the case, if that is a specification of GR(1) shape.
    pub true_rules: Option<u64>,
    /// All of the answer's conjuncts.
    pub rules: Option<u64>,
    /// The case's init and safety guarantees that follow from its assumptions and the answer's true
    /// guarantees.
    pub recovered_rules: Option<u64>,
    /// All of the case's init and safety guarantees.
    pub reference_rules: Option<u64>,
}

impl Record {
    pub fn is_solved(&self) -> bool {
        self.verdict == "found"
    }
}

/// The records of a file. A line that a kill cut short is passed over.
pub fn read_records(path: &Path) -> Result<Vec<Record>, Trouble> {
    let (bytes, mut records) = (fs::read(path).map_err(at(path))?, Vec::new());
    for (line, text) in (1..).zip(bytes.split(|&byte| byte == b'\n')) {
        let error = |problem: String| {
            ReadError::new(
                &path.to_string_lossy(),
                Some(line),
                problem,
                "give result files that this version of `gr1mine bench` wrote",
            )
        };
        match serde_json::from_slice::<Record>(text) {
            Ok(record) if record.format == FORMAT => records.push(record),
            Ok(record) => {
                return Err(error(format!("this is format {}, not {FORMAT}", record.format)).into());
            }
            Err(cut) if cut.is_eof() => {}
            Err(other) => return Err(error(other.to_string()).into()),
        }
    }
    Ok(records)
}

/// A folder of result files, of which this process adds to one.
pub struct Results {
    path: PathBuf,
    file: File,
    pub records: Vec<Record>,
}

impl Results {
    pub fn open(folder: &Path, own: &str) -> Result<Self, Trouble> {
        fs::create_dir_all(folder).map_err(at(folder))?;
        let mut files: Vec<PathBuf> = fs::read_dir(folder)
            .map_err(at(folder))?
            .flatten()
            .map(|entry| entry.path())
            .collect();
        files.retain(|file| file.extension().is_some_and(|ending| ending == "jsonl"));
        files.sort();
        let records = files
            .iter()
            .map(|file| read_records(file))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let path = folder.join(own);
        let mut file = File::options()
            .create(true)
            .append(true)
            .open(&path)
            .map_err(at(&path))?;
        if fs::read(&path)
            .map_err(at(&path))?
            .last()
            .is_some_and(|&byte| byte != b'\n')
        {
            file.write_all(b"\n").map_err(at(&path))?;
        }
        Ok(Results {
            path,
            file,
            records,
        })
    }

    /// Saves a record before it returns.
    pub fn add(&mut self, record: Record) -> Result<(), Trouble> {
        let line = serde_json::to_string(&record).expect("a record is plain data") + "\n";
        self.file
            .write_all(line.as_bytes())
            .and_then(|()| self.file.sync_data())
            .map_err(at(&self.path))?;
        self.records.push(record);
        Ok(())
    }
}

/// The records as CSV. Text that a spreadsheet would run as a formula gets a `'` in front.
pub fn csv(records: &[Record]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for mut record in records.iter().cloned() {
        let Record {
            suite,
            family,
            case,
            configuration,
            definition,
            fingerprint,
            verdict,
            output,
            ..
        } = &mut record;
        for text in [
            suite,
            family,
            case,
            configuration,
            definition,
            fingerprint,
            verdict,
            output,
        ] {
            if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                text.insert(0, '\'');
            }
        }
        writer
            .serialize(record)
            .expect("a record is flat, and memory takes any write");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
