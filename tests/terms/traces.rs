//! The values of terms on lassos, on finite runs, and after resets and gaps.

use crate::support::random::{self, Random, Traces};
use crate::support::terms::agree;
use crate::support::terms::draw::{Drawer, Scope};
use crate::support::terms::meaning::Run;
use crate::support::terms::tree::{Rule, Rules, Tree};
use crate::support::terms::vocabulary::{self, TINY, WIDE};
use crate::support::{oracle, steps};
use crate::{short_runs, unrolled};
use gr1mine::format::{Source, term};
use gr1mine::{Break, Cause, Ending, Kind, Sample, Signals, Trace, check_rules};
use rand::RngExt;

/// The most steps of a long run: more than two words of the simulator.
const LONG: usize = 150;
/// How many histories are tried in the place of a gap.
const HISTORIES: usize = 6;

#[test]
fn the_column_of_a_term_has_its_value_at_every_step_of_the_word() {
    let signals = vocabulary::signals(WIDE);
    let mut refused = 0;
    for seed in 0..1500 {
        let mut drawer = Drawer::new(WIDE, seed);
        let depth = random::in_turn(seed, &[1, 2, 3, 3, 4]);
        // A negation at the top would not be part of the term.
        let tree = drawer.condition(Scope::PRESENT, depth);
        let tree = tree.with("==", Tree::Number(1));
        let term = match term::read(&Source::new("term", tree.to_string()), &signals) {
            Ok(term) => term,
            Err(error) => {
                assert!(error.problem.contains("too much arithmetic"), "{error}");
                refused += 1;
                continue;
            }
        };
        let sample = short_runs(&mut drawer.rng, &signals);
        let with_term = sample.with_terms(std::slice::from_ref(&term)).unwrap();
        let column = with_term.signals().find(&term.to_string()).unwrap().index();
        for id in sample.ids() {
            let expected = Run::new(WIDE, sample.trace(id), tree.reach()).values(&tree);
            let word = unrolled(with_term.trace(id), expected.len());
            let found = Vec::from_iter(word.iter().map(|step| i128::from(step[column])));
            assert_eq!(found, expected, "{tree} on {:?}", sample.trace(id));
        }
    }
    assert!(refused < 30, "{refused}");
}

#[test]
fn rules_fail_where_their_definitions_say() {
    for seed in 0..800 {
        let variables = random::in_turn(seed, &[WIDE, WIDE, TINY]);
        let mut drawer = Drawer::new(variables, seed);
        let rules = drawer.rules(random::in_turn(seed, &[1, 2, 3, 3]));
        if let Some(spec) = agree::spec(&rules) {
            let sample = short_runs(&mut drawer.rng, spec.signals().plain());
            agree::on_sample(&rules, &spec, &sample);
        }
    }
}

/// A run in which each signal changes at its own pace, so that some things last for long.
fn long_run(rng: &mut Random, width: usize) -> Trace {
    let paces: Vec<f64> = (0..width)
        .map(|_| random::in_turn(rng.random(), &[0.01, 0.05, 0.5]))
        .collect();
    let mut state: Vec<bool> = (0..width).map(|_| rng.random()).collect();
    let mut steps = Vec::new();
    for _ in 0..rng.random_range(1..=LONG) {
        for (value, &pace) in state.iter_mut().zip(&paces) {
            *value ^= rng.random_bool(pace);
        }
        steps.push(state.clone());
    }
    let ending = if rng.random() {
        Ending::Finite
    } else {
        Ending::Loop(rng.random_range(0..steps.len()))
    };
    Trace::new(steps, ending).unwrap()
}

/// `trace` with up to two breaks, each for one of `causes`.
fn interrupted(rng: &mut Random, trace: Trace, causes: &[Cause]) -> Trace {
    let last = match trace.ending() {
        Ending::Loop(start) => start,
        Ending::Finite => trace.steps() - 1,
    };
    let mut breaks = Vec::new();
    for _ in 0..rng.random_range(0..=2) {
        breaks.push(Break {
            step: rng.random_range(0..=last),
            cause: random::in_turn(rng.random(), causes),
        });
    }
    breaks.sort_by_key(|own| own.step);
    breaks.dedup_by_key(|own| own.step);
    trace.with_breaks(breaks).unwrap()
}

/// Short and long runs of both classes, with breaks for these `causes`.
fn interrupted_runs(rng: &mut Random, signals: &Signals, causes: &[Cause]) -> Sample {
    let width = signals.names().len();
    let [positives, negatives] = [(); 2].map(|()| {
        let mut runs = vec![long_run(rng, width)];
        runs.extend((0..3).map(|_| random::trace(rng, width, 9, 0.5)));
        Vec::from_iter(runs.into_iter().map(|run| interrupted(rng, run, causes)))
    });
    Sample::new(signals.clone(), positives, negatives).unwrap()
}

#[test]
fn history_lasts_through_long_runs_and_ends_at_a_reset() {
    for seed in 0..300 {
        let mut drawer = Drawer::new(random::in_turn(seed, &[WIDE, TINY]), seed);
        let rules = drawer.rules(random::in_turn(seed, &[1, 2, 3]));
        if let Some(spec) = agree::spec(&rules) {
            let sample = interrupted_runs(&mut drawer.rng, spec.signals().plain(), &[Cause::Reset]);
            agree::on_sample(&rules, &spec, &sample);
        }
    }
}

#[test]
fn columns_are_right_across_the_words_of_the_simulator() {
    let signals = vocabulary::signals(TINY);
    for seed in 0..300 {
        let mut drawer = Drawer::new(TINY, seed);
        let mut tree = drawer.condition(Scope::PRESENT, 2);
        if seed % 10 == 0 {
            tree = Tree::Past(Box::new(tree), 70);
        }
        let tree = tree.with("==", Tree::Number(1));
        let term = term::read(&Source::new("term", tree.to_string()), &signals).unwrap();
        let runs = (0..3).map(|_| Trace::new(steps(&long_run(&mut drawer.rng, 2)), Ending::Finite));
        let runs = runs.map(Result::unwrap).collect();
        let sample = Sample::new(signals.clone(), runs, Vec::new()).unwrap();
        let with_term = sample.with_terms(std::slice::from_ref(&term)).unwrap();
        let column = with_term.signals().find(&term.to_string()).unwrap().index();
        for id in sample.ids() {
            let word = steps(with_term.trace(id));
            let found = Vec::from_iter(word.iter().map(|step| i128::from(step[column])));
            assert_eq!(
                found,
                Run::new(TINY, sample.trace(id), 0).values(&tree),
                "{tree}"
            );
        }
    }
}

fn begins_in_gap(stretch: &Trace) -> bool {
    stretch.breaks().iter().any(|own| own.cause == Cause::Gap)
}

/// The first step of `stretch` at which `rule` fails without reading a step that is missing.
fn sure_failure(rules: &Rules, rule: &Rule, stretch: &Trace) -> Option<usize> {
    let failures = rules.run(rule, stretch).failures(rule);
    if !begins_in_gap(stretch) {
        return failures.first().copied();
    } else if rule.kind == Kind::Init || rule.tree.is_unbounded() {
        return None;
    }
    failures.into_iter().find(|&step| step >= rule.tree.reach())
}

/// Whether `rule` fails at this step of `stretch`, whatever a gap before it hides.
fn fails_after_any_history(
    rng: &mut Random,
    rules: &Rules,
    rule: &Rule,
    stretch: &Trace,
    step: usize,
) -> bool {
    let mut histories = vec![Vec::new()];
    if begins_in_gap(stretch) {
        histories
            .extend((0..HISTORIES).map(|_| steps(&random::trace(rng, stretch.width(), 5, 1.0))));
    }
    histories.iter().all(|history| {
        let failures = rules.run(rule, stretch).after(history).failures(rule);
        match rule.kind {
            Kind::Justice => !failures.is_empty(),
            Kind::Init | Kind::Safety => failures.contains(&(history.len() + step)),
        }
    })
}

/// Asserts that the step `reported` for `rule` is a sure failure, and that none is left out before
/// it.
fn assert_sound(
    rng: &mut Random,
    rules: &Rules,
    rule: &Rule,
    trace: &Trace,
    reported: Option<usize>,
) {
    let context = format!("{}: {reported:?} on {trace:?}", rule.tree);
    let mut offset = 0;
    for stretch in oracle::stretches(trace) {
        let is_lasso = stretch.ending() != Ending::Finite;
        let step = reported.map(|step| step - offset);
        let sure = sure_failure(rules, rule, &stretch);
        if let Some(step) = step.filter(|&step| is_lasso || step < stretch.steps()) {
            assert!(
                fails_after_any_history(rng, rules, rule, &stretch, step),
                "{context}"
            );
            let is_first = sure.is_none_or(|sure| step <= sure);
            assert!(is_first || rule.kind == Kind::Justice, "{context}");
            return;
        }
        assert_eq!(sure, None, "{context}");
        offset += stretch.steps();
    }
    assert_eq!(reported, None, "{context}");
}

#[test]
fn after_a_gap_a_rule_is_broken_only_if_no_history_could_excuse_it() {
    let causes = [Cause::Gap, Cause::Gap, Cause::Reset];
    let mut broken = 0;
    for seed in 0..300 {
        let mut drawer = Drawer::new(random::in_turn(seed, &[WIDE, TINY]), seed);
        let rules = drawer.rules(random::in_turn(seed, &[1, 2, 3]));
        let Some(spec) = agree::spec(&rules) else {
            continue;
        };
        let sample = interrupted_runs(&mut drawer.rng, spec.signals().plain(), &causes);
        agree::misses(&spec, &sample);
        for (rule, violations) in rules.rules.iter().zip(check_rules(&spec, &sample)) {
            broken += violations.len();
            for id in sample.ids() {
                let violation = violations.iter().find(|violation| violation.trace == id);
                let reported = violation.map(|violation| violation.step);
                assert_sound(&mut drawer.rng, &rules, rule, sample.trace(id), reported);
            }
        }
    }
    assert!(broken > 1000, "{broken}");
}

#[test]
fn a_sample_that_has_other_terms_is_judged_alike() {
    let signals = vocabulary::signals(TINY);
    let other = term::read(&Source::new("term", "past(a, 2)"), &signals).unwrap();
    let traces = Traces {
        count: 10,
        longest: 5,
        finite: 0.3,
    };
    for seed in 0..50 {
        let mut drawer = Drawer::new(TINY, seed);
        let spec = drawer.rules(2).read().unwrap();
        let sample = random::sample(&mut drawer.rng, &signals, None, traces);
        let with_other = sample.with_terms(std::slice::from_ref(&other)).unwrap();
        assert_eq!(
            agree::misses(&spec, &with_other),
            agree::misses(&spec, &sample)
        );
    }
}
