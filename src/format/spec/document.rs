//! A specification as a file holds it, in any of the languages that we read.
//!
//! Every file that parses has an LTL formula, by which traces are judged. It need not have a GR(1)
//! form or stand for a game. The errors that say so are kept, and given only to those who ask for
//! one.

use super::json::Annotations;
use super::names::former_names;
use super::provenance::{Provenance, Role};
use super::shape::{SHAPE_REMEDY, has_weak_until, objective_of};
use super::word_type::{Widened, WordType, widened};
use crate::format::binding::Binding;
use crate::format::{ReadError, Source};
use crate::logic::{Ltl, Misshapen, Objective, Semantics, Signals, Spec};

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
    pub(super) game: StatedGame,
    pub(in crate::format) annotations: Annotations,
    /// The names that the signals had before they were exported to this file, if it records any.
    pub(super) former_names: Option<Signals>,
    /// By conjunct of `spec`, or empty.
    pub(super) provenance: Vec<Provenance>,
    pub(super) computed: Vec<String>,
    pub(super) types: Vec<WordType>,
}

/// Which game a file stands for.
#[derive(Clone, Debug)]
pub(super) enum StatedGame {
    /// The strict game of its conjuncts.
    Conjuncts,
    /// The game of its formula, to which the file gives this semantics.
    Formula(Semantics),
    /// None that we play, for this reason.
    Unsupported(ReadError),
}

impl Document {
    /// The document in which the assumptions among the rules of `ltl` imply the guarantees on
    /// traces, and the game is strict. `comment` starts a line comment in its language.
    pub(super) fn strict(source: &Source, ltl: Ltl, spec: Spec, comment: &str) -> Self {
        Document {
            file: source.name().to_owned(),
            former_names: former_names(source, ltl.signals(), comment),
            ltl,
            spec: Ok(spec),
            plain: true,
            has_split: true,
            game: StatedGame::Conjuncts,
            annotations: Annotations::default(),
            provenance: Vec::new(),
            computed: Vec::new(),
            types: Vec::new(),
        }
    }

    /// Where each conjunct of [`Document::spec`] comes from. It is empty unless the file is Spectra or
    /// structured slugs.
    pub fn provenance(&self) -> &[Provenance] {
        &self.provenance
    }

    /// The names of the outputs that are no signals of the design: those of the file's monitors,
    /// counters, patterns and triggers.
    pub fn computed_signals(&self) -> &[String] {
        &self.computed
    }

    /// The guarantees that give the [computed signals](Document::computed_signals) their values.
    pub fn definitions(&self) -> Spec {
        let conjuncts = self.spec.iter().flat_map(Spec::conjuncts);
        let defining = conjuncts
            .zip(&self.provenance)
            .filter(|(_, own)| matches!(own.role, Role::Monitor | Role::Automaton));
        let conjuncts = defining.map(|(conjunct, _)| conjunct.clone()).collect();
        Spec::new(self.ltl.signals().clone(), conjuncts)
    }

    /// The document as it is to be read beside a sample or a specification with these `signals`. If
    /// those give one of its integers more bits, or one of its enumerations more values, it gains
    /// invariants that keep the variable within its type.
    pub fn beside(self, signals: &Signals) -> Document {
        let spec = self.spec.as_ref().ok().filter(|_| !self.types.is_empty());
        match spec.and_then(|spec| widened(spec, &self.provenance, &self.types, signals)) {
            Some(Widened { spec, provenance }) => Document {
                ltl: Ltl::from(&spec),
                spec: Ok(spec),
                provenance,
                // Both go by the positions of the signals, which have changed.
                former_names: None,
                types: Vec::new(),
                ..self
            },
            None => self,
        }
    }

    /// Where its signals are in a design, if it was mined from dumps.
    pub fn binding(&self) -> Option<&Binding> {
        self.annotations.binding.as_ref()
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
            StatedGame::Conjuncts => Ok(Objective::new(self.spec()?, Semantics::Strict)),
            StatedGame::Formula(_) => {
                objective_of(&self.ltl).map_err(|problem| self.shape_error(problem))
            }
            StatedGame::Unsupported(error) => Err(error.clone()),
        }
    }

    /// The error for a `problem` of the whole formula.
    fn shape_error(&self, problem: Misshapen) -> ReadError {
        match &self.spec {
            // Where a rule has the same problem, its error has the line.
            Err(of_rule) if of_rule.problem == problem.to_string() => of_rule.clone(),
            _ => ReadError::new(&self.file, Some(1), problem, SHAPE_REMEDY),
        }
    }

    /// The semantics that the file's language gives it, or that it spells out with a weak until.
    pub fn semantics(&self) -> Semantics {
        match self.game {
            StatedGame::Formula(Semantics::Implication) if !self.spells_out_strictness() => {
                Semantics::Implication
            }
            _ => Semantics::Strict,
        }
    }

    fn spells_out_strictness(&self) -> bool {
        objective_of(&self.ltl).is_ok_and(|objective| has_weak_until(&objective))
    }

    fn need_split(&self) -> Result<(), ReadError> {
        if self.has_split {
            return Ok(());
        }
        Err(ReadError::new(
            &self.file,
            Some(1),
            "an LTL formula does not say which signals are env and which are sys",
            "pass `Split::env` or `Split::sys`",
        ))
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
        match self.with_former_names() {
            Some(former) if former.names_among(signals) > self.names_among(signals) => former,
            _ => self,
        }
    }

    /// How many of the document's names `signals` has.
    fn names_among(&self, signals: &Signals) -> usize {
        let known = signals.by_name();
        let names = self.ltl.signals().plain().names().iter();
        names
            .filter(|name| known.contains_key(name.as_str()))
            .count()
    }

    /// The GR(1) form, if on traces it means just what the file means.
    pub fn plain_spec(&self) -> Option<&Spec> {
        self.spec.as_ref().ok().filter(|_| self.plain)
    }

    /// Whether the file, or the split given, says which signals are whose.
    pub fn has_split(&self) -> bool {
        self.has_split
    }
}

impl From<Spec> for Document {
    fn from(spec: Spec) -> Self {
        let no_file = Source::new("", "");
        Document::strict(&no_file, Ltl::from(&spec), spec, "")
    }
}
