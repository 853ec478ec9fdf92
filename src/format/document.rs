//! A specification as a file holds it, in any of the languages that we read.

use super::limits::MAX_SIGNALS;
use super::syntax::{Language, Mistake};
use super::{ReadError, Source, Split, formula, json, ltl, slugs, spectra, tlsf};
use crate::logic::{Conjunct, Contract, Formula, Kind, Ltl, NameError, Shaper, Side, Signals, Spec};

use std::collections::HashSet;

/// A specification: what it means on traces, and its GR(1) form if it has one.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) file: String,
    pub(super) ltl: Ltl,
    pub(super) spec: Result<Spec, ReadError>,
    /// Whether `ltl` is the plain implication of `spec`.
    pub(super) plain: bool,
    /// Whether the file says which signals are whose.
    pub(super) has_split: bool,
}

impl Document {
    /// Reads JSON, Spectra, TLSF, slugs' format or LTL, by the ending of the file's name or else by how its text starts.
    /// `split` is for LTL, whose signals have no sides.
    pub fn read(source: &Source, split: &Split) -> Result<Self, ReadError> {
        let ending = source.name().rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase());
        let starts = |words: &[&str]| source.lines().any(|(_, line)| words.iter().any(|word| line.starts_with(word)));
        match ending.as_deref() {
            Some("json") => json::read(source).map(Document::from),
            Some("spectra") => spectra::read(source),
            Some("tlsf") => tlsf::read(source),
            Some("slugsin") => slugs::read(source),
            Some("ltl") => ltl::read(source, split),
            _ if source.text().trim_start().starts_with('{') => json::read(source).map(Document::from),
            _ if starts(&["[INPUT]", "[OUTPUT]"]) => slugs::read(source),
            _ if starts(&["INFO"]) => tlsf::read(source),
            _ if starts(&["module ", "spec "]) => spectra::read(source),
            _ => ltl::read(source, split),
        }
    }

    /// The formula by which traces are judged.
    pub fn ltl(&self) -> &Ltl {
        &self.ltl
    }

    /// The GR(1) form, or what keeps the file from having one. As a game it is strict, whatever the file's semantics.
    pub fn spec(&self) -> Result<&Spec, ReadError> {
        if !self.has_split {
            return Err(ReadError::new(
                &self.file,
                Some(1),
                "an LTL formula does not say which signals are env and which are sys",
                "pass --env or --sys",
            ));
        }
        self.spec.as_ref().map_err(Clone::clone)
    }

    /// The GR(1) form, if on traces it means just what the file means.
    pub fn plain_spec(&self) -> Option<&Spec> {
        self.spec.as_ref().ok().filter(|_| self.plain)
    }

    /// Whether the file, or the split given, says which signals are whose.
    pub fn has_split(&self) -> bool {
        self.has_split
    }

    /// The document in which the assumptions among the rules of `ltl` imply the guarantees.
    pub(super) fn implication(source: &Source, ltl: Ltl) -> Self {
        Document {
            file: source.name().to_owned(),
            spec: shape(source, &ltl, &Kind::ALL),
            ltl,
            plain: true,
            has_split: true,
        }
    }
}

impl From<Spec> for Document {
    fn from(spec: Spec) -> Self {
        Document { file: String::new(), ltl: Ltl::from(&spec), spec: Ok(spec), plain: true, has_split: true }
    }
}

const SHAPE: &str =
    "this needs GR(1) shape: initial conditions, G with at most one X, and G F; `check` and `generate` take any LTL";

/// The GR(1) form of the rules of `ltl`. Conjuncts of the kinds `bound` have to keep to the full contract.
pub(super) fn shape(source: &Source, ltl: &Ltl, bound: &[Kind]) -> Result<Spec, ReadError> {
    let (mut shaper, mut conjuncts) = (Shaper::new(&ltl.graph), Vec::new());
    for rule in &ltl.rules {
        let line = rule.line.unwrap_or(1);
        for conjunct in
            shaper.conjuncts(rule.side, rule.term, false).map_err(|problem| source.error(line, problem, SHAPE))?
        {
            if bound.contains(&conjunct.kind) {
                within_contract(&conjunct, &ltl.signals)
                    .map_err(|(problem, remedy)| source.error(line, problem, remedy))?;
            }
            conjuncts.push(conjunct);
        }
    }
    Ok(Spec::new(ltl.signals.clone(), conjuncts))
}

/// The problem and the remedy if `conjunct` reads what the full contract does not let it.
pub(super) fn within_contract(conjunct: &Conjunct, signals: &Signals) -> Result<(), (String, &'static str)> {
    let scope = Contract::Full.scope(signals, conjunct.side, conjunct.kind);
    let Some(literal) = conjunct.formula.literals().into_iter().find(|&literal| !scope.allows(literal)) else {
        return Ok(());
    };
    let part = format!(
        "{} {}",
        ["init", "safety", "justice"][conjunct.kind as usize],
        if conjunct.side == Side::Env { "assumption" } else { "guarantee" }
    );
    let problem = format!("{} may not be read in this {part}", formula::write(&Formula::Lit(literal), signals));
    Err((problem, "only safety reads the next step, and an assumption reads no system signal initially or under X"))
}

/// Turns a mistake in the text of `source` into an error with its line.
pub(super) fn located<'a>(source: &'a Source, language: &'a Language) -> impl Fn(Mistake) -> ReadError + 'a {
    |mistake| source.error(source.line_of(mistake.at), mistake.problem, language.remedy)
}

/// Declared names, with their sides.
#[derive(Default)]
pub(super) struct Declarations {
    sides: [Vec<String>; 2],
    seen: HashSet<String>,
}

impl Declarations {
    /// Declares a signal, or with a `width` a bus of them. Fails with the problem.
    pub fn add(&mut self, side: Side, name: &str, width: Option<usize>) -> Result<(), String> {
        if self.seen.len().saturating_add(width.unwrap_or(1)) > MAX_SIGNALS {
            return Err(format!("there are more signals than the limit of {MAX_SIGNALS}"));
        }
        Signals::new([name], []).map_err(|error| error.to_string())?;
        for name in
            width.map_or(vec![name.to_owned()], |width| (0..width).map(|bit| format!("{name}[{bit}]")).collect())
        {
            if !self.seen.insert(name.clone()) {
                return Err(NameError::Repeated(name).to_string());
            }
            self.sides[side as usize].push(name);
        }
        Ok(())
    }

    pub fn signals(self) -> Signals {
        let [env, sys] = self.sides;
        Signals::new(env, sys).expect("each name was checked when it was declared")
    }
}
