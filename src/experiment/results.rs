//! Results on disk: one JSON line a run, appended as it ends. Any number of such files make a
//! campaign.
//!
//! Files are only added to, so a campaign that is killed loses at most the line that it was
//! writing.

use super::record::{FORMAT, Record};
use super::trouble::{Trouble, at};
use super::verdict::Verdict;
use gr1mine::format::ReadError;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A spreadsheet may run a cell as a formula if it starts with one of these.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// The records of a file. A line that a kill cut short is passed over.
pub fn read_records(path: &Path) -> Result<Vec<Record>, Trouble> {
    let bytes = fs::read(path).map_err(at(path))?;
    let mut records = Vec::new();
    for (line, text) in (1..).zip(bytes.split(|&byte| byte == b'\n')) {
        match serde_json::from_slice::<Record>(text) {
            Ok(record) if record.format == FORMAT => records.push(record),
            Ok(record) => {
                let problem = format!("this is format {}, not {FORMAT}", record.format);
                return Err(unreadable(path, line, problem));
            }
            Err(error) if error.is_eof() => {}
            Err(error) => return Err(unreadable(path, line, error.to_string())),
        }
    }
    Ok(records)
}

fn unreadable(path: &Path, line: usize, problem: String) -> Trouble {
    let remedy = "give result files that this version of `gr1mine bench` wrote";
    ReadError::new(&path.to_string_lossy(), Some(line), problem, remedy).into()
}

/// A folder of result files, of which this process adds to one.
pub struct Results {
    path: PathBuf,
    file: File,
    /// Those of all the files.
    pub records: Vec<Record>,
}

impl Results {
    /// Reads every result file in `folder`. New records go to the one that is called `own`.
    pub fn open(folder: &Path, own: &str) -> Result<Self, Trouble> {
        fs::create_dir_all(folder).map_err(at(folder))?;
        let mut records = Vec::new();
        for file in result_files(folder).map_err(at(folder))? {
            records.extend(read_records(&file)?);
        }
        let path = folder.join(own);
        let file = open_at_new_line(&path).map_err(at(&path))?;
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
            .map_err(at(&self.path))?;
        self.file.sync_data().map_err(at(&self.path))?;
        self.records.push(record);
        Ok(())
    }
}

/// The result files in `folder`, by name.
fn result_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = fs::read_dir(folder)?
        .flatten()
        .map(|entry| entry.path())
        .filter(|file| file.extension().is_some_and(|ending| ending == "jsonl"))
        .collect();
    files.sort();
    Ok(files)
}

/// Opens a file for appending, and ends its last line if a kill cut that short.
fn open_at_new_line(path: &Path) -> io::Result<File> {
    let mut file = File::options().create(true).append(true).open(path)?;
    if fs::read(path)?.last().is_some_and(|&byte| byte != b'\n') {
        file.write_all(b"\n")?;
    }
    Ok(file)
}

/// The records as CSV. Text that a spreadsheet would run as a formula gets a `'` in front.
pub fn csv(records: &[Record]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for mut record in records.iter().cloned() {
        escape_formula(&mut record.suite);
        escape_formula(&mut record.family);
        escape_formula(&mut record.case);
        escape_formula(&mut record.configuration);
        escape_formula(&mut record.definition);
        escape_formula(&mut record.fingerprint);
        escape_formula(&mut record.output);
        if let Verdict::Unknown(word) = &mut record.verdict {
            escape_formula(word);
        }
        writer
            .serialize(record)
            .expect("a record is flat, and memory takes any write");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn escape_formula(text: &mut String) {
    if text.starts_with(FORMULA_STARTS) {
        text.insert(0, '\'');
    }
}
