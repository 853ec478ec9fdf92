//! The rules of a GR(1) specification: where each fails, and which place its diagram shows.

use super::example::{Applications, applications};
use super::markup::counted;
use super::reads::Reads;
use super::rule::{Diagram, Effect, Failure, Place, Rule, Showing};
use super::window::{Spot, Windows};
use crate::format::spec::heading::Heading;
use crate::format::spec::text;
use crate::logic::{Conjunct, Kind, Spec};
use crate::trace::{Class, Sample, TraceId, Violation, check, check_rules, decided_alone};
use std::collections::HashMap;

/// When a rule counts as failing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judging {
    /// If a good run breaks it, as in [`check_rules`].
    EachRule,
    /// If it is to blame for a misclassified run, as in [`check`].
    Implication,
}

impl Rule {
    /// One rule for each of [`Spec::conjuncts`], with no runs and so no diagrams.
    pub fn without_runs(spec: &Spec) -> Vec<Rule> {
        let mut rules = Vec::new();
        for conjunct in spec.conjuncts() {
            rules.push(Rule::new(
                conjunct.side,
                Heading::of(conjunct, spec.signals()),
                text::conjunct(conjunct, spec.signals()),
            ));
        }
        rules
    }

    /// One rule for each of [`Spec::conjuncts`], judged on `sample`. Signals are matched by name,
    /// and `spec` says whose they are. Fails with a name that `spec` reads and `sample` lacks.
    pub fn of_spec(spec: &Spec, sample: &Sample, judging: Judging) -> Result<Vec<Rule>, String> {
        let on_sample = spec.over(sample.signals()).map_err(str::to_owned)?;
        let violations = check_rules(&on_sample, sample);
        let applications = applications(spec, sample)?;
        let effects = Effects::new(&on_sample, sample, judging);
        let windows = Windows::new(sample);

        let mut rules = Rule::without_runs(spec);
        for (position, rule) in rules.iter_mut().enumerate() {
            let conjunct = &spec.conjuncts()[position];
            let applications = &applications[position];
            for violation in &violations[position] {
                rule.failures.push(Failure {
                    effect: effects.of(position, violation.trace),
                    place: place_of(violation, conjunct, sample),
                });
            }
            rule.failures.sort_by_key(|failure| failure.effect);
            rule.is_untested = applications.steps == 0 && rule.failures.is_empty();
            rule.evidence = evidence(conjunct.kind, applications, rule.is_untested);

            let Some(Scene { place, shows }) = scene(rule, conjunct.kind, applications, sample)
            else {
                continue;
            };
            let mut reads = Reads::of(conjunct, spec.signals());
            if conjunct.kind == Kind::Justice && !rule.failures.is_empty() {
                reads = reads.repeated(sample.trace(place.spot.run).loop_steps().len());
            }
            rule.diagram = Some(Diagram {
                window: windows.around(place.spot, &reads, &rule.heading),
                remembers: reads.remembers,
                place,
                shows,
            });
        }
        Ok(rules)
    }
}

/// Tells what each failure means.
struct Effects<'a> {
    sample: &'a Sample,
    judging: Judging,
    /// By conjunct and run, the failures that decide how the implication classifies the run.
    decisive: HashMap<(usize, TraceId), Effect>,
}

impl<'a> Effects<'a> {
    fn new(spec: &Spec, sample: &'a Sample, judging: Judging) -> Self {
        let mut decisive = HashMap::new();
        if judging == Judging::Implication {
            for (conjunct, runs) in decided_alone(spec, sample).iter().enumerate() {
                for run in runs.iter() {
                    decisive.insert((conjunct, run), Effect::DecidesAlone);
                }
            }
            for miss in check(spec, sample) {
                for breach in miss.breaches {
                    decisive.insert((breach.conjunct, miss.trace), Effect::Fault);
                }
            }
        }
        Effects {
            sample,
            judging,
            decisive,
        }
    }

    fn of(&self, conjunct: usize, run: TraceId) -> Effect {
        if let Some(&effect) = self.decisive.get(&(conjunct, run)) {
            return effect;
        }
        match (self.sample.class(run), self.judging) {
            (Class::Negative, _) => Effect::InBadRun,
            (Class::Positive, Judging::EachRule) => Effect::Fault,
            (Class::Positive, Judging::Implication) => Effect::InGoodRun,
        }
    }
}

fn place_of(violation: &Violation, conjunct: &Conjunct, sample: &Sample) -> Place {
    let spot = Spot {
        run: violation.trace,
        position: violation.step,
    };
    match conjunct.kind {
        Kind::Init | Kind::Safety => Place::at(spot, sample),
        Kind::Justice => Place::loop_from(spot, sample),
    }
}

fn evidence(kind: Kind, applications: &Applications, is_untested: bool) -> String {
    let runs = counted(applications.runs, "run");
    let steps = counted(applications.steps, "step");
    match kind {
        Kind::Justice if is_untested => "only a lasso can test it".to_owned(),
        Kind::Justice if applications.steps == 0 => "met in no loop".to_owned(),
        _ if applications.steps == 0 => "applied at no step of these runs".to_owned(),
        Kind::Init => format!("applied in {runs}"),
        Kind::Safety => format!("applied at {steps} in {runs}"),
        Kind::Justice => format!("met at {steps} in the loops of {runs}"),
    }
}

/// What a diagram is to show.
struct Scene {
    place: Place,
    shows: Showing,
}

/// The most important failure of `rule`, or else its most instructive application.
fn scene(rule: &Rule, kind: Kind, applications: &Applications, sample: &Sample) -> Option<Scene> {
    if let Some(failure) = rule.failures.first() {
        return Some(Scene {
            place: failure.place.clone(),
            shows: Showing::Failure(failure.effect),
        });
    }
    Some(Scene {
        place: Place::at(applications.example?, sample),
        shows: match kind {
            Kind::Init | Kind::Safety => Showing::Application,
            Kind::Justice => Showing::GoalMet,
        },
    })
}
