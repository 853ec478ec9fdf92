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
use support::terms::agree;

/// What an edit may insert.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "\n", " ", "0", "1", ",", ";", "::", "end", "---", "#", "env:", "sys:", "\"", "\\", "(", ")",
    "!", "&", "|", "X", "true", "[", "]", "{", "}", ":", "-", "p cnf ", "99999999999999999999",
    "\r", "\u{feff}", "é", "G", "F", "U", "W", "->", "<->", "&&", "||", "next", "alw",
    "define d := ", "d", "/*", "*/", "//", "$ 2 ", "? 0", "'", "^", "=", "[2]", "[1:2]", "Strict",
    "ASSERT {", "\t", "run", "label", "time", "good", "→", "reset", "gap",
    "==", "<", "+", "*", "/", "%", "<<", "~", "past(", "stable(", "once(", "since(", "overdue(",
    "onehot(", ", 256", "[3:1]", "8'hff", "IDLE",
    "forall i in Int(0..2) . ", "p(", "PREV ", ".all", "...", "trig ", "|=>", "{2,}", "inc:",
];

/// What no writer of ours writes.
const SPECTRA: &str = "module M
type Colour = {RED, GREEN}; define N := 2; env boolean[N] a; env Colour c; sys Int(0..2) n;
predicate p(boolean x): x -> next(n) = (n + 1) mod 3;
pattern r(x, y) { var boolean w; !w; G next(w) = ((w | x) & !y); GF !w; }
monitor boolean m { !m; G next(m) = (c = RED); }
counter k(0..2) { k = 0; inc: a[0]; overflow: keep; }
asm each{Int(0..1) i}: GF a[i];
gar G forall i in Int(0..1) . p(a[i] & PREV(m)); gar r(a.all, n in {0-1});
gar trig [true]*[a[1]] |=> [n > 0]{1,2};
";
const STRUCTURED_SLUGS: &str = "[INPUT]\na\nn: 1...3\n[OUTPUT]\nm: 0...2\n[ENV_INIT]\n! a
[SYS_TRANS]\na' -> (m' + 1 = n)\n| a ! a'\n[SYS_LIVENESS]\nm > 0\n";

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
    /// With the runs on which it has to keep its meaning.
    Terms(inputs::TermRules, Vec<inputs::Run>),
    Csv(Vec<inputs::Run>),
    /// A sample with the further sections of Flie.
    Flie(Vec<inputs::Run>),
    Cnf(Vec<Vec<i8>>),
    Spectra,
    StructuredSlugs,
}

#[derive(Arbitrary, Debug)]
struct Input {
    names: [String; 3],
    edits: Vec<(u16, Edit)>,
    file: File,
    /// Whether a CSV file is read as one good run.
    is_one_run: bool,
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
    // Terms are numbered as they are met, so only the text has to stay.
    if spec.signals().has_terms() {
        agree::read_back(spec);
        return;
    }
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

/// The lines of a `.trace` file of `runs` over three signals, without its header.
fn trace_lines(runs: &[inputs::Run]) -> Vec<String> {
    let text = trace::write(&inputs::sample(&support::random::signals(1, 2), runs, None));
    text.lines().skip(2).map(str::to_owned).collect()
}

fn as_csv(runs: &[inputs::Run]) -> String {
    let mut text = "title\nrun,label,a,b,c\n".to_owned();
    for (run, line) in trace_lines(runs).iter().enumerate() {
        for step in line.split([';', ':']).filter(|step| step.contains(',')) {
            text += &format!("{run},{},{step}\n", run % 2);
        }
    }
    text
}

/// The name and the bytes of `file`, after checking that a well-formed one reads back.
fn written(file: &File, signals: &Signals) -> (&'static str, Vec<u8>) {
    let text = match file {
        File::Bytes(bytes) => return ("input", bytes.clone()),
        File::Spectra => return ("f.spectra", SPECTRA.into()),
        File::StructuredSlugs => return ("f.structuredslugs", STRUCTURED_SLUGS.into()),
        File::Sample(runs) if runs.is_empty() => String::new(),
        File::Sample(runs) => {
            let sample = inputs::sample(signals, runs, None);
            sample_reads_back(&sample);
            trace::write(&sample)
        }
        File::Spec(language, parts) => {
            let spec = inputs::spec(signals, Contract::Full, parts);
            spec_reads_back(&spec);
            let mut exports = exports_read_back(&spec);
            let (name, text) = exports.swap_remove(usize::from(*language) % exports.len());
            return (name, text.into_bytes());
        }
        File::Terms(terms, runs) => {
            let rules = terms.rules();
            if let Some(spec) = agree::spec(&rules) {
                let sample = inputs::sample(spec.signals().plain(), runs, None);
                agree::on_sample(&rules, &agree::read_back(&spec), &sample);
            }
            return ("f.json", rules.to_string().into_bytes());
        }
        File::Csv(runs) => as_csv(runs),
        File::Flie(runs) => {
            trace_lines(runs).join("\n") + "\n---\nG,F\n---\n3\n---\nG(->(x0,U(x1,!(x2))));F(p)"
        }
        File::Cnf(clauses) => {
            let mut cnf = dimacs::Cnf::default();
            for clause in clauses {
                cnf.push(clause.iter().map(|&literal| literal.into()));
            }
            dimacs::write(&cnf)
        }
    };
    ("input", text.into_bytes())
}

fn damage(bytes: &mut Vec<u8>, place: u16, edit: &Edit) {
    let place = usize::from(place) % (bytes.len() + 1);
    match *edit {
        Edit::Insert(word) => {
            let word = WORDS[usize::from(word) % WORDS.len()];
            bytes.splice(place..place, word.bytes());
        }
        Edit::Byte(byte) => bytes.insert(place, byte),
        Edit::Delete(count) => {
            bytes.drain(place..bytes.len().min(place + usize::from(count % 16)));
        }
    }
}

/// Gives `file` to every reader. Whatever one of them takes has to read back once it is written.
fn read_every_way(file: &Source, class: Option<Class>) {
    let all_outputs = Split {
        env: Some(Vec::new()),
        sys: None,
    };
    let mut runs = csv::Runs::default();
    runs.class = class;
    let logs = [trace::read(file), csv::read(file, &Split::default(), &runs)];
    for log in logs.into_iter().flatten() {
        let _ = flie::expected(file, log.names());
        let split = if log.has_split() {
            &Split::default()
        } else {
            &all_outputs
        };
        sample_reads_back(
            &log.into_sample(split)
                .expect("a log that was read is a sample"),
        );
    }
    if let Ok(document) = Document::read(file, &all_outputs)
        && let Ok(spec) = document.spec()
        && spec.outside(Contract::Full).is_none()
        && spec.literals() < 1000
    {
        spec_reads_back(spec);
    }
    if let Ok(cnf) = dimacs::read(file) {
        assert_eq!(dimacs::read(&source(dimacs::write(&cnf))), Ok(cnf));
    }
}

fn run(input: Input) {
    let signals = Signals::new(&input.names[..1], &input.names[1..])
        .unwrap_or_else(|_| support::random::signals(1, 2));
    let (name, mut bytes) = written(&input.file, &signals);
    for (place, edit) in input.edits.iter().take(8) {
        damage(&mut bytes, *place, edit);
    }
    if let Ok(file) = Source::decode(name, bytes) {
        read_every_way(&file, input.is_one_run.then_some(Class::Positive));
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
