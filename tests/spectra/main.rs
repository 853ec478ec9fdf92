//! Spectra and structured slugs.

mod constructs;
mod mistakes;
mod reading;
mod structured;
#[path = "../support/mod.rs"]
mod support;
mod triggers;
mod writing;

use gr1mine::format::{Document, Source, Split};
use gr1mine::{Ending, Sample, Spec, Trace, check_rules};

fn document(text: &str) -> Result<Document, String> {
    Document::read(&Source::new("f.spectra", text), &Split::default())
        .map_err(|error| error.to_string())
}

/// The specification of a file with these items, which start on line 2.
#[track_caller]
fn read(items: &str) -> Spec {
    let document = document(&format!("module M\n{items}")).unwrap();
    document.spec().unwrap().clone()
}

/// The value of the signal `name` in a step such as `a n=-3 light=RED`.
fn value_in(step: &str, name: &str) -> bool {
    step.split_whitespace().any(|setting| {
        let Some((word, value)) = setting.split_once('=') else {
            return setting == name;
        };
        let Some(index) = name.strip_prefix(&format!("{word}[")) else {
            return false;
        };
        let index = index.trim_end_matches(']');
        match (value.parse::<i64>(), index.parse::<u32>()) {
            (Ok(number), Ok(bit)) => number >> bit & 1 == 1,
            (Ok(number), Err(_)) => number < 0,
            (Err(_), _) => value.split('+').any(|own| own == index),
        }
    })
}

/// Whether the finite run with these steps, separated by `;`, keeps every conjunct.
fn keeps(spec: &Spec, run: &str) -> bool {
    let plain = spec.signals().plain();
    let mut steps: Vec<Vec<bool>> = Vec::new();
    for step in run.split(';') {
        let names = plain.names().iter();
        steps.push(names.map(|name| value_in(step, name)).collect());
    }
    let trace = Trace::new(steps, Ending::Finite).unwrap();
    let sample = Sample::new(plain.clone(), vec![trace], Vec::new()).unwrap();
    check_rules(spec, &sample).iter().all(Vec::is_empty)
}

#[track_caller]
fn judges(items: &str, kept: &[&str], broken: &[&str]) {
    let spec = read(items);
    for run in kept {
        assert!(keeps(&spec, run), "{items}\nrejects {run}");
    }
    for run in broken {
        assert!(!keeps(&spec, run), "{items}\naccepts {run}");
    }
}
