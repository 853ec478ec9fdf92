//! A specification as a file holds it, in any of the languages that we read.

use super::names::former_names;
use super::syntax::{Language, Mistake};
use super::{formula, json, ltl, slugs, spectra, tlsf};
use crate::format::limits::MAX_SIGNALS;
use crate::format::{ReadError, Source, Split};
use crate::logic::{
    Conjunct, Contract, Formula, Kind, Ltl, Misshapen, NameError, Objective, Semantics, Shaper,
    Side, Signals, Spec,
};
use std::collections::HashSet;

/// A specification: what it means on traces, and its GR(1) form if it has one.
#[derive(Clone, Debug)]
pub struct Document {
    pub(in crate::format) file: String,
    pub(in crate::format) ltl: Ltl,
    pub(in crate::format) spec: Result<Spec, ReadError>,
    /// Whether `ltl` is the plain implication of `spec`.
    pub(in crate::format) plain: bool,
    /// Whether the file says which signals are whose.
    pub(in crate::format) has_split: bool,
    pub(in crate::format) game: Played,
    /// The names that the signals had before they were exported to this file, if it records any.
    pub(in crate::format) former_names: Option<Signals>,
}

/// Which game a file stands for.
#[derive(Clone, Debug)]
pub(in crate::format) enum Played {
    /// The strict game of its conjuncts.
    Strictly,
    /// That of its formula, which the file calls by this name.
    AsFormula(Semantics),
    /// None that we play, for this reason.
    Not(ReadError),
}

/// The problem and the remedy for the languages that we know of, and do not read.
const STRUCTURED_SLUGS: (&str, &str) = (
    "this is structured slugs, which is not supported",
    "compile it to .slugsin with tools/StructuredSlugsParser/compiler.py of slugs",
);
const GR1C: (&str, &str) = (
    "this is the .spc format of gr1c, which is not supported",
    "write it as Spectra, TLSF, .slugsin or LTL",
);

impl Document {
    /// Reads JSON, Spectra, TLSF, slugs' format or LTL, by the ending of the file's name or else by
    /// how its text starts. `split` is for LTL, whose signals have no sides.
    pub fn read(source: &Source, split: &Split) -> Result<Self, ReadError> {
        let ending = source
            .name()
            .rsplit_once('.')
            .map(|(_, ending)| ending.to_ascii_lowercase());
        let starts = |words: &[&str]| {
            source
                .lines()
                .any(|(_, line)| words.iter().any(|word| line.starts_with(word)))
        };
        match ending.as_deref() {
            Some("json") => json::read(source).map(Document::from),
            Some("spectra") => spectra::read(source),
            Some("tlsf") => tlsf::read(source),
            Some("slugsin") => slugs::read(source),
            Some("ltl") => ltl::read(source, split),
            Some("structuredslugs") => Err(source.error(1, STRUCTURED_SLUGS.0, STRUCTURED_SLUGS.1)),
            Some("spc") => Err(source.error(1, GR1C.0, GR1C.1)),
            _ if source.text().trim_start().starts_with('{') => {
                json::read(source).map(Document::from)
            }
            _ if starts(&["[INPUT]", "[OUTPUT]"]) => slugs::read(source),
            _ if starts(&["INFO"]) => tlsf::read(source),
            _ if starts(&["ENV:", "SYS:"]) => Err(source.error(1, GR1C.0, GR1C.1)),
            _ if starts(&["module ", "spec "]) => spectra::read(source),
            _ => ltl::read(source, split),
        }
    }

    /// The formula by which traces are judged.
    pub fn ltl(&self) -> &Ltl {
        &self.ltl
    }

    /// The assumptions and guarantees, or what keeps the file from having GR(1) form. They do not
    /// say which game the file stands for: [`Document::objective`] does.
    pub fn spec(&self) -> Result<&Spec, ReadError> {
        self.need_split()?;
        self.spec.as_ref().map_err(Clone::clone)
    }

    /// What the file's language asks of a controller, or what keeps that from being a GR(1) game.
    pub fn objective(&self) -> Result<Objective, ReadError> {
        self.need_split()?;
        match &self.game {
            Played::Strictly => Ok(Objective::new(self.spec()?, Semantics::Strict)),
            Played::Not(error) => Err(error.clone()),
            Played::AsFormula(_) => objective(&self.ltl).map_err(|problem| {
                // Where a rule has the same problem, its error has the line.
                let of_rule = self
                    .spec
                    .clone()
                    .err()
                    .filter(|error| error.problem == problem.to_string());
                of_rule.unwrap_or_else(|| ReadError::new(&self.file, Some(1), problem, SHAPE))
            }),
        }
    }

    /// The semantics that the file's language gives it, or that it spells out with a weak until.
    pub fn semantics(&self) -> Semantics {
        let spells_strictness = |objective: Objective| {
            objective
                .obligations()
                .iter()
                .any(|own| own.as_long_as.is_some())
        };
        match self.game {
            Played::AsFormula(Semantics::Implication)
                if !objective(&self.ltl).is_ok_and(spells_strictness) =>
            {
                Semantics::Implication
            }
            _ => Semantics::Strict,
        }
    }

    fn need_split(&self) -> Result<(), ReadError> {
        let problem = "an LTL formula does not say which signals are env and which are sys";
        self.has_split.then_some(()).ok_or_else(|| {
            ReadError::new(
                &self.file,
                Some(1),
                problem,
                "pass `Split::env` or `Split::sys`",
            )
        })
    }

    /// The document with the names that its signals had before an export changed them, if its
    /// comments record any.
    pub fn with_former_names(&self) -> Option<Document> {
        let signals = self.former_names.as_ref()?;
        let spec = self
            .spec
            .clone()
            .map(|spec| Spec::new(signals.clone(), spec.conjuncts().to_vec()));
        Some(Document {
            ltl: self.ltl.renamed(signals),
            spec,
            former_names: None,
            ..self.clone()
        })
    }

    /// The document with its own names or its [former ones](Document::with_former_names): whichever
    /// `signals` has more of.
    pub fn named_as(self, signals: &Signals) -> Document {
        let known = signals.by_name();
        let matches = |own: &Document| {
            own.ltl
                .signals()
                .names()
                .iter()
                .filter(|n| known.contains_key(n.as_str()))
                .count()
        };
        self.with_former_names()
            .filter(|former| matches(former) > matches(&self))
            .unwrap_or(self)
    }

    /// The GR(1) form, if on traces it means just what the file means.
    pub fn plain_spec(&self) -> Option<&Spec> {
        self.spec.as_ref().ok().filter(|_| self.plain)
    }

    /// Whether the file, or the split given, says which signals are whose.
    pub fn has_split(&self) -> bool {
        self.has_split
    }

    /// The document in which the assumptions among the rules of `ltl` imply the guarantees on
    /// traces, and the game is strict.
    pub(in crate::format) fn strict(source: &Source, ltl: Ltl, spec: Spec, comment: &str) -> Self {
        Document {
            file: source.name().to_owned(),
            former_names: former_names(source, ltl.signals(), comment),
            ltl,
            spec: Ok(spec),
            plain: true,
            has_split: true,
            game: Played::Strictly,
        }
    }
}

impl From<Spec> for Document {
    fn from(spec: Spec) -> Self {
        Document::strict(&Source::new("", ""), Ltl::from(&spec), spec, "")
    }
}

pub(in crate::format) fn objective(ltl: &Ltl) -> Result<Objective, Misshapen> {
    let obligations = Shaper::new(&ltl.graph).obligations(ltl.root, &[])?;
    Objective::of_obligations(ltl.signals.clone(), obligations).ok_or(Misshapen::Fairness)
}

/// The GR(1) form of a formula that is its own game: its rules if they have that form, or else the
/// conjuncts of the strict game that it spells out.
pub(in crate::format) fn conjuncts_of_formula(
    source: &Source,
    ltl: &Ltl,
) -> Result<Spec, ReadError> {
    shape(source, ltl, &Kind::ALL).or_else(|error| {
        let strict = objective(ltl)
            .ok()
            .filter(|objective| objective.is(Semantics::Strict));
        strict
            .map(|objective| objective.spec().clone())
            .ok_or(error)
    })
}

const SHAPE: &str = "this needs GR(1) shape: initial conditions, G with at most one X, and G F; `check` and `generate` take any LTL";

/// The GR(1) form of the rules of `ltl`. Conjuncts of the kinds `bound` have to keep to the full
/// contract.
pub(in crate::format) fn shape(
    source: &Source,
    ltl: &Ltl,
    bound: &[Kind],
) -> Result<Spec, ReadError> {
    let (mut shaper, mut conjuncts) = (Shaper::new(&ltl.graph), Vec::new());
    for rule in &ltl.rules {
        let line = rule.line.unwrap_or(1);
        for conjunct in shaper
            .conjuncts(rule.side, rule.term, false)
            .map_err(|problem| source.error(line, problem, SHAPE))?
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
pub(in crate::format) fn within_contract(
    conjunct: &Conjunct,
    signals: &Signals,
) -> Result<(), (String, &'static str)> {
    let scope = Contract::Full.scope(signals, conjunct.side, conjunct.kind);
    let Some(literal) = conjunct
        .formula
        .literals()
        .into_iter()
        .find(|&literal| !scope.allows(literal))
    else {
        return Ok(());
    };
    let part = format!(
        "{} {}",
        ["init", "safety", "justice"][conjunct.kind as usize],
        if conjunct.side == Side::Env {
            "assumption"
        } else {
            "guarantee"
        }
    );
    let problem = format!(
        "{} may not be read in this {part}",
        formula::write(&Formula::Lit(literal), signals)
    );
    Err((
        problem,
        "only safety reads the next step, and an assumption reads no system signal initially or under X",
    ))
}

/// Turns a mistake in the text of `source` into an error with its line.
pub(in crate::format) fn located<'a>(
    source: &'a Source,
    language: &'a Language,
) -> impl Fn(Mistake) -> ReadError + 'a {
    |mistake| source.error(source.line_of(mistake.at), mistake.problem, language.remedy)
}

/// Declared names, with their sides.
#[derive(Default)]
pub(in crate::format) struct Declarations {
    sides: [Vec<String>; 2],
    seen: HashSet<String>,
}

impl Declarations {
    /// Declares a signal, or with a `width` a bus of them. Fails with the problem.
    pub fn add(&mut self, side: Side, name: &str, width: Option<usize>) -> Result<(), String> {
        if self.seen.len().saturating_add(width.unwrap_or(1)) > MAX_SIGNALS {
            return Err(format!(
                "there are more signals than the limit of {MAX_SIGNALS}"
            ));
        }
        Signals::new([name], []).map_err(|error| error.to_string())?;
        for name in width.map_or(vec![name.to_owned()], |width| {
            (0..width).map(|bit| format!("{name}[{bit}]")).collect()
        }) {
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
