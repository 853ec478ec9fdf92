//! The flags of `mine` that say which terms a rule may read.

use crate::cli::args::values::{one_of, within};
use crate::cli::failure::Failure;
use gr1mine::format::limits::MAX_HISTORY;
use gr1mine::format::{Source, term};
use gr1mine::{Options, Sample, Terms};

const KINDS: &[(&str, Terms)] = &[
    (
        "words",
        Terms {
            words: true,
            history: false,
        },
    ),
    (
        "history",
        Terms {
            words: false,
            history: true,
        },
    ),
    ("none", Terms::NONE),
];

#[derive(clap::Args)]
pub struct TermArgs {
    /// The terms to propose from the data [default: words,history for the rules of good runs, and
    /// otherwise none]
    #[arg(long = "terms", value_name = "KINDS", value_delimiter = ',', value_parser = one_of(KINDS))]
    kinds: Vec<Terms>,
    /// How many steps back a proposed delay or bound may look [default: 8]
    #[arg(long, value_name = "N", value_parser = within(1, MAX_HISTORY as u64))]
    history: Option<usize>,
    /// A term of your own, such as 'fill > 2'; may be repeated
    #[arg(long = "term", value_name = "EXPR", allow_hyphen_values = true)]
    pub own: Vec<String>,
}

/// The value of `--terms` that asks for `terms`.
pub fn flag_value(terms: Terms) -> &'static str {
    let single = KINDS.iter().find(|(_, kind)| *kind == terms);
    single.map_or("words,history", |(name, _)| name)
}

impl TermArgs {
    pub fn proposes_any(&self) -> bool {
        self.kinds.iter().any(|&kind| kind != Terms::NONE)
    }

    pub fn apply(&self, options: &mut Options) -> Result<(), Failure> {
        if self.proposes_any() && self.kinds.contains(&Terms::NONE) {
            return Err(Failure::usage(
                "--terms has none beside a kind of term",
                "leave out one of them",
            ));
        }
        if options.paper && (self.proposes_any() || !self.own.is_empty()) {
            return Err(Failure::usage(
                "--paper reads no terms",
                "leave out --paper, or the terms",
            ));
        }
        if !self.kinds.is_empty() {
            options.terms = Some(Terms {
                words: self.kinds.iter().any(|kind| kind.words),
                history: self.kinds.iter().any(|kind| kind.history),
            });
        }
        options.history = self.history.unwrap_or(options.history);
        Ok(())
    }

    /// `sample` with a column for each `--term`.
    pub fn add_own(&self, sample: Sample) -> Result<Sample, Failure> {
        if self.own.is_empty() {
            return Ok(sample);
        }
        let mut terms = Vec::new();
        for text in &self.own {
            let source = Source::new(&format!("--term {text:?}"), text.as_str());
            terms.push(term::read(&source, sample.signals())?);
        }
        sample
            .with_terms(&terms)
            .map_err(|error| Failure::usage(error, "leave out that --term"))
    }

    /// Fails if the terms cannot be used on `sample`.
    pub fn check_against(&self, sample: &Sample, options: &Options) -> Result<(), Failure> {
        let proposed = options.terms_for(sample);
        if self.history.is_some() && !proposed.history {
            let problem = "--history is for history terms, and none are proposed";
            return Err(Failure::usage(
                problem,
                "add --terms history, or leave it out",
            ));
        }
        if proposed.words {
            let remedy = "leave it out of --env and --sys, or pass --terms history or --terms none";
            sample
                .signals()
                .check_word_widths()
                .map_err(|error| Failure::usage(error, remedy))?;
        }
        let own_looks_back = sample
            .signals()
            .terms()
            .iter()
            .any(|term| term.looks_back());
        if (proposed.history || own_looks_back) && !options.mines_rules(sample) && sample.has_gaps()
        {
            return Err(Failure::usage(
                "the sample has a gap, after which history is unknown and cannot tell runs apart",
                "use --strategy rules, or no terms that look back",
            ));
        }
        Ok(())
    }
}
