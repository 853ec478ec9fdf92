//! The one table of formats, which reading, writing and the command line all use.

use std::path::Path;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// Traces, or one run.
    Sample,
    /// Assumptions and guarantees.
    Specification,
    /// A Mealy machine.
    Controller,
}

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own samples, and those of Flie and ATLAS.
    Trace,
    /// A sample with no header, as Flie and ATLAS want it.
    Flie,
    /// A log with one step in each row.
    Csv,
    /// A simulator's dump: VCD, FST or GHW.
    Dump,
    /// A specification for people to read.
    Text,
    /// Our own specifications.
    Json,
    /// LTL in the syntax of Spot.
    Ltl,
    /// The input of slugs.
    Slugs,
    /// Spectra.
    Spectra,
    /// Basic TLSF.
    Tlsf,
    /// Concurrent assertions in SystemVerilog.
    Sva,
    /// The same checks in plain Verilog.
    Monitor,
    /// A controller as a Graphviz graph.
    Dot,
    /// A controller as JSON.
    ControllerJson,
    /// A controller as a Verilog module.
    Verilog,
    /// A page on which people review a specification.
    Html,
    /// The input of slugs with integers and infix formulas.
    StructuredSlugs,
}

/// What gr1mine does with files of a format.
#[derive(PartialEq)]
enum Use {
    Read,
    Written,
    Both,
}

struct Row {
    format: Format,
    contents: Contents,
    name: &'static str,
    endings: &'static [&'static str],
    used: Use,
}

#[rustfmt::skip]
const TABLE: [Row; 17] = {
    use {Contents::*, Format::*, Use::*};
    [
        Row { format: Trace,          contents: Sample,        name: "trace",   endings: &["trace"],             used: Both },
        Row { format: Flie,           contents: Sample,        name: "flie",    endings: &[],                    used: Written },
        Row { format: Csv,            contents: Sample,        name: "csv",     endings: &["csv", "tsv"],        used: Read },
        Row { format: Dump,           contents: Sample,        name: "dump",    endings: &["vcd", "fst", "ghw"], used: Read },
        Row { format: Text,           contents: Specification, name: "text",    endings: &["txt"],               used: Written },
        Row { format: Html,           contents: Specification, name: "html",    endings: &["html", "htm"],       used: Written },
        Row { format: Json,           contents: Specification, name: "json",    endings: &["json"],              used: Both },
        Row { format: Ltl,            contents: Specification, name: "ltl",     endings: &["ltl"],               used: Both },
        Row { format: Slugs,          contents: Specification, name: "slugs",   endings: &["slugsin", "slugs"],  used: Both },
        Row { format: StructuredSlugs, contents: Specification, name: "structuredslugs", endings: &["structuredslugs"], used: Read },
        Row { format: Spectra,        contents: Specification, name: "spectra", endings: &["spectra"],           used: Both },
        Row { format: Tlsf,           contents: Specification, name: "tlsf",    endings: &["tlsf"],              used: Both },
        Row { format: Sva,            contents: Specification, name: "sva",     endings: &["sv", "sva"],         used: Written },
        Row { format: Monitor,        contents: Specification, name: "monitor", endings: &["v"],                 used: Written },
        Row { format: Dot,            contents: Controller,    name: "dot",     endings: &["dot", "gv"],         used: Written },
        Row { format: ControllerJson, contents: Controller,    name: "json",    endings: &["json"],              used: Written },
        Row { format: Verilog,        contents: Controller,    name: "verilog", endings: &["v", "sv"],           used: Written },
    ]
};

impl Format {
    /// The formats for these contents.
    pub fn all(contents: Contents) -> impl Iterator<Item = Format> {
        TABLE
            .iter()
            .filter(move |row| row.contents == contents)
            .map(|row| row.format)
    }

    /// The format for these contents that the ending of `path` stands for, in any case. A dump may
    /// end in `.gz` too.
    pub fn of_path(path: &Path, contents: Contents) -> Option<Format> {
        let ending = path.extension()?.to_str()?.to_ascii_lowercase();
        if ending == "gz" {
            return Format::of_path(&path.with_extension(""), contents)
                .filter(|&inner| inner == Format::Dump);
        }
        Format::all(contents).find(|format| format.endings().contains(&ending.as_str()))
    }

    /// What it holds.
    pub fn contents(self) -> Contents {
        self.row().contents
    }

    /// Its name, which no other format for the same contents has.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The endings of its files, the usual one first.
    pub fn endings(self) -> &'static [&'static str] {
        self.row().endings
    }

    /// Whether gr1mine reads it.
    pub fn is_read(self) -> bool {
        self.row().used != Use::Written
    }

    /// Whether gr1mine writes it.
    pub fn is_written(self) -> bool {
        self.row().used != Use::Read
    }

    fn row(self) -> &'static Row {
        TABLE
            .iter()
            .find(|row| row.format == self)
            .expect("every format has a row")
    }
}
