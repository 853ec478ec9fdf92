//! Terms, against an oracle that shares nothing with their circuit.

mod games;
mod lassos;
mod lowering;
#[path = "../support/mod.rs"]
mod support;
mod syntax;
mod traces;

use gr1mine::format::{Source, json};
use gr1mine::{Ending, Sample, Signals, Spec, Trace};
use serde_json::{Value, json};
use support::random::{self, Random, Traces};

/// The names in `list`, where `x:3` stands for the three bits of `x`.
fn names(list: &str) -> Vec<String> {
    let mut names = Vec::new();
    for item in list.split_whitespace() {
        match item.split_once(':') {
            Some((word, width)) => {
                let width: usize = width.parse().unwrap();
                names.extend((0..width).map(|bit| format!("{word}[{bit}]")));
            }
            None => names.push(item.to_owned()),
        }
    }
    names
}

/// The JSON of a specification over these [`names`].
fn source(env: &str, sys: &str, assume: Value, guarantee: Value) -> Source {
    let file = json!({
        "format": 2, "env": names(env), "sys": names(sys), "assume": assume, "guarantee": guarantee
    });
    Source::new("test", file.to_string())
}

fn spec(env: &str, sys: &str, assume: Value, guarantee: Value) -> Spec {
    json::read(&source(env, sys, assume, guarantee)).unwrap()
}

/// A specification with only these safety guarantees.
fn safety(env: &str, sys: &str, guarantees: &[&str]) -> Spec {
    spec(env, sys, json!({}), json!({"safety": guarantees}))
}

/// Short lassos and finite runs, labelled by a coin.
fn short_runs(rng: &mut Random, signals: &Signals) -> Sample {
    let traces = Traces {
        count: 12,
        longest: 7,
        finite: 0.4,
    };
    random::sample(rng, signals, None, traces)
}

/// The values at the first `count` steps of a lasso's infinite word, or of a finite run.
fn unrolled(trace: &Trace, count: usize) -> Vec<Vec<bool>> {
    let mut steps = support::steps(trace);
    if let Ending::Loop(start) = trace.ending() {
        let period = steps.len() - start;
        while steps.len() < count {
            steps.push(steps[steps.len() - period].clone());
        }
    }
    steps.truncate(count);
    steps
}
