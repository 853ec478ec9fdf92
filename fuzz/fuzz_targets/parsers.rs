//! Every parser: no panic on any input, and what is printed reads back the same.
//!
//! Inputs are well-formed files with odd names, damaged by a few edits, or plain bytes.
#![no_main]

mod inputs;
#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::format::{
    Document, Source, Split, csv, dimacs, flie, json, ltl, slugs, spectra, tlsf, trace,
};
use gr1mine::{Class, Contract, Signals, Spec};
use support::oracle;

/// What an edit may insert.
const WORDS: &[&str] = &[
    "\n",
    " ",
    "0",
    "1",
    ",",
    ";",
    "::",
    "end",
    "---",
    "#",
    "env:",
    "sys:",
    "\"",
    "\\",
    "(",
    ")",
    "!",
    "&",
    "|",
    "X",
    "true",
    "[",
    "]",
    "{",
    "}",
    ":",
    "-",
    "p cnf ",
    "99999999999999999999",
    "\r",
    "\u{feff}",
    "é",
    "G",
    "F",
    "U",
    "W",
    "->",
    "<->",
    "&&",
    "||",
    "next",
    "alw",
    "define d := ",
    "d",
    "/*",
    "*/",
    "//",
    "$ 2 ",
    "? 0",
    "'",
    "^",
    "=",
    "[2]",
    "[1:2]",
    "Strict",
    "ASSERT {",
    "\t",
    "run",
    "label",
    "time",
    "good",
];

#[derive(Arbitrary, Debug)]
enum Edit {
    Insert(u8),
    Byte(u8),
    Delete(u8),
}

#[derive(Arbitrary, Debug)]
enum File {
    Bytes(Vec<u8>),
    Sample(Vec<inputs::Run>),
    /// With the language to write it in.
    Spec(u8, Vec<inputs::Part>),
    /// A sample as CSV, or with the sections of Flie.
    Log(bool, Vec<inputs::Run>),
    Cnf(Vec<Vec<i8>>),
}

#[derive(Arbitrary, Debug)]
struct Input {
    names: [String; 3],
    edits: Vec<(u16, Edit)>,
    file: File,
}

fn source(text: String) -> Source {
    Source::decode("printed", text.into_bytes()).expect("what is printed is text")
}

fn sample_reads_back(sample: &gr1mine::Sample) {
    let text = trace::write(sample);
    let again = trace::read(&source(text.clone()))
        .and_then(|log| log.into_sample(&Split::default()))
        .expect("it reads back");
    assert_eq!(again.signals(), sample.signals());
    assert_eq!(trace::write(&again), text);
}

fn spec_reads_back(spec: &Spec) {
    let again = json::read(&source(json::write(spec))).expect("it reads back");
    assert_eq!(again.signals(), spec.signals());
    assert_eq!(again.conjuncts().len(), spec.conjuncts().len());
    for (a, b) in again.conjuncts().iter().zip(spec.conjuncts()) {
        assert_eq!(
            (a.side, a.kind, oracle::flattened(&a.formula)),
            (b.side, b.kind, oracle::flattened(&b.formula))
        );
    }
}

/// The specification in each language, after checking that each reads back with the same meaning.
fn exports_read_back(spec: &Spec) -> Vec<(&'static str, String)> {
    let games = [
        ("f.slugsin", slugs::write(spec).text),
        ("f.spectra", spectra::write(spec).text),
        ("f.tlsf", tlsf::write(spec).text),
    ];
    for (name, text) in games.iter() {
        let document = Document::read(&Source::new(name, text.as_str()), &Split::default())
            .expect("an export reads back");
        let again = Spec::new(
            spec.signals().clone(),
            document.spec().expect("it is a game").conjuncts().to_vec(),
        );
        assert_eq!(
            gr1mine::equivalent(spec, &again, &gr1mine::Budget::default()),
            Ok(true),
            "{text}"
        );
    }
    let formula =
        ltl::read(&source(ltl::write(spec)), &Split::default()).expect("the LTL reads back");
    assert!(formula.ltl().over(spec.signals()).is_ok());
    [("f.json", json::write(spec)), ("f.ltl", ltl::write(spec))]
        .into_iter()
        .chain(games)
        .collect()
}

fn run(input: Input) {
    let signals = Signals::new(&input.names[..1], &input.names[1..])
        .unwrap_or_else(|_| support::random::signals(1, 2));
    let mut ending = "input";
    let mut bytes = match &input.file {
        File::Bytes(bytes) => bytes.clone(),
        File::Sample(runs) if runs.is_empty() => return,
        File::Sample(runs) => {
            let sample = inputs::sample(&signals, runs, None);
            sample_reads_back(&sample);
            trace::write(&sample).into_bytes()
        }
        File::Spec(language, parts) => {
            let spec = inputs::spec(&signals, Contract::Full, parts);
            spec_reads_back(&spec);
            let (name, text) = exports_read_back(&spec).swap_remove(usize::from(language % 5));
            ending = name;
            text.into_bytes()
        }
        File::Log(as_csv, runs) => {
            let text = trace::write(&inputs::sample(&support::random::signals(1, 2), runs, None));
            let rows = |(run, line): (usize, &str)| {
                line.split([';', ':'])
                    .filter(|step| step.len() == 5)
                    .map(|step| format!("{run},{},{step}\n", run % 2))
                    .collect::<String>()
            };
            match as_csv {
                true => format!(
                    "title\nrun,label,a,b,c\n{}",
                    text.lines().enumerate().map(rows).collect::<String>()
                ),
                false => format!(
                    "{}---\nG,F\n---\n3\n---\nG(->(x0,U(x1,!(x2))));F(p)",
                    text.splitn(3, '\n').last().unwrap_or("")
                ),
            }
            .into_bytes()
        }
        File::Cnf(clauses) => {
            let mut cnf = dimacs::Cnf::default();
            clauses
                .iter()
                .for_each(|clause| cnf.push(clause.iter().map(|&literal| literal.into())));
            dimacs::write(&cnf).into_bytes()
        }
    };
    for (place, edit) in input.edits.iter().take(8) {
        let place = usize::from(*place) % (bytes.len() + 1);
        let (end, instead) = match edit {
            Edit::Insert(word) => (place, WORDS[usize::from(*word) % WORDS.len()].as_bytes()),
            Edit::Byte(byte) => (place, std::slice::from_ref(byte)),
            Edit::Delete(count) => (bytes.len().min(place + usize::from(count % 16)), &[][..]),
        };
        bytes.splice(place..end, instead.iter().copied());
    }
    let Ok(file) = Source::decode(ending, bytes) else {
        return;
    };
    let mut runs = csv::Runs::default();
    runs.class = input
        .edits
        .len()
        .is_multiple_of(3)
        .then_some(Class::Positive);
    for log in [
        trace::read(&file),
        csv::read(&file, &Split::default(), &runs),
    ]
    .into_iter()
    .flatten()
    {
        let _ = flie::expected(&file, log.names());
        let split = Split {
            env: (!log.has_split()).then(Vec::new),
            sys: None,
        };
        sample_reads_back(
            &log.into_sample(&split)
                .expect("a log that was read is a sample"),
        );
    }
    if let Ok(document) = Document::read(
        &file,
        &Split {
            env: Some(Vec::new()),
            sys: None,
        },
    ) && let Ok(spec) = document.spec()
        && spec.outside(Contract::Full).is_none()
        && spec.literals() < 1000
    {
        spec_reads_back(spec);
    }
    if let Ok(cnf) = dimacs::read(&file) {
        assert_eq!(dimacs::read(&source(dimacs::write(&cnf))), Ok(cnf));
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
