//! Rules from good runs, and the test for chance, on designs whose rules are known.

mod support;

use gr1mine::format::text;
use gr1mine::{
    Answer, Budget, Class, Conjunct, Contract, Ending, Formula, Kind, Literal, Options, Outcome,
    Sample, Side, Signals, Stop, Strategy, Terms, Trace, mine,
};
use rand::RngExt;
use std::collections::HashSet;
use support::designs::{self, coins, finite};
use support::{oracle, random};

fn answer_with(sample: &Sample, options: &Options) -> Answer {
    match mine(sample, options, &Budget::default()) {
        Outcome::Found(answer) => answer,
        other => panic!("{other:?}"),
    }
}

/// Whether `trace` keeps `answer`. The columns of its terms are tested elsewhere.
fn keeps_answer(answer: &Answer, trace: &Trace) -> bool {
    let signals = answer.spec.signals();
    let alone = designs::sample(signals.plain().clone(), vec![trace.clone()], Vec::new());
    let with_terms = alone.with_terms(&signals.terms()).unwrap();
    keeps_all(
        answer.spec.conjuncts(),
        &with_terms.traces(Class::Positive)[0],
    )
}

fn answer(sample: &Sample) -> Answer {
    answer_with(sample, &Options::default())
}

fn good_runs(signals: Signals, count: usize, run: impl FnMut() -> Trace) -> Sample {
    designs::sample(
        signals,
        std::iter::repeat_with(run).take(count).collect(),
        Vec::new(),
    )
}

fn lines(answer: &Answer) -> Vec<String> {
    answer
        .spec
        .conjuncts()
        .iter()
        .map(|conjunct| text::conjunct(conjunct, answer.spec.signals()))
        .collect()
}

fn keeps_all<'a>(conjuncts: impl IntoIterator<Item = &'a Conjunct>, trace: &Trace) -> bool {
    conjuncts
        .into_iter()
        .all(|conjunct| oracle::holds(conjunct, trace))
}

fn literal(signals: &Signals, name: &str, positive: bool) -> Formula {
    Formula::Lit(Literal {
        next: false,
        signal: signals.find(name).unwrap(),
        positive,
    })
}

/// The first states of the finite runs that keep `rules`, and all their transitions.
fn behaviour(rules: &[Conjunct], width: usize) -> HashSet<Vec<Vec<bool>>> {
    let states: Vec<Vec<bool>> = (0..1 << width)
        .map(|bits| (0..width).map(|bit| bits >> bit & 1 == 1).collect())
        .collect();
    let lasting: Vec<&Conjunct> = rules
        .iter()
        .filter(|rule| rule.kind == Kind::Safety)
        .collect();
    let starts = states.iter().map(|state| vec![state.clone()]);
    let mut open: Vec<_> = starts
        .filter(|start| keeps_all(rules, &finite(start.clone())))
        .collect();
    let mut all = HashSet::new();
    while let Some(piece) = open.pop() {
        let moves = states
            .iter()
            .map(|next| vec![piece[piece.len() - 1].clone(), next.clone()]);
        if all.insert(piece.clone()) {
            open.extend(
                moves.filter(|step| keeps_all(lasting.iter().copied(), &finite(step.clone()))),
            );
        }
    }
    all
}

#[test]
fn the_rules_of_an_arbiter_allow_exactly_its_runs_and_none_can_be_spared() {
    let rng = &mut random::seeded(1);
    let answer = answer(&good_runs(designs::arbiter_signals(), 40, || {
        designs::arbiter(rng, 200)
    }));
    let long_run = support::steps(&designs::arbiter(rng, 20_000));
    let real: HashSet<_> = long_run
        .windows(2)
        .chain([&long_run[..1]])
        .map(<[_]>::to_vec)
        .collect();
    let rules = answer.spec.conjuncts();
    assert_eq!(behaviour(rules, 5), real, "{:#?}", lines(&answer));
    for position in 0..rules.len() {
        let others = support::without(rules, position);
        assert_ne!(
            behaviour(&others, 5).len(),
            real.len(),
            "{} is implied",
            lines(&answer)[position]
        );
    }
    assert_eq!(answer.spec.outside(Contract::Full), None);
    let assumed: Vec<String> = lines(&answer)
        .into_iter()
        .take(answer.spec.formulas(Side::Env, Kind::Init).count() + 2)
        .collect();
    assert_eq!(
        assumed[2..],
        ["always (r0 & !g0 -> X(r0))", "always (r1 & !g1 -> X(r1))"]
    );
}

#[test]
fn evidence_counts_the_steps_and_runs_at_which_the_premise_holds() {
    let rng = &mut random::seeded(2);
    let sample = good_runs(designs::arbiter_signals(), 60, || designs::arbiter(rng, 6));
    let answer = answer(&sample);
    let rule = lines(&answer)
        .iter()
        .position(|line| line == "always (r0 & !g0 -> X(r0))")
        .unwrap();
    let waiting = |run: &Trace| {
        support::steps(run)[..5]
            .iter()
            .filter(|step| step[0] && !step[2])
            .count()
    };
    let counts: Vec<usize> = sample.traces(Class::Positive).iter().map(waiting).collect();
    assert_eq!(answer.support[rule].steps, counts.iter().sum::<usize>());
    assert_eq!(
        answer.support[rule].runs,
        counts.iter().filter(|&&count| count > 0).count()
    );
    assert!(
        answer.support[rule].runs < 60 && answer.support.iter().all(|support| support.supported)
    );
}

#[test]
fn one_long_run_of_a_register_gives_two_rules_that_fresh_runs_keep() {
    let rng = &mut random::seeded(3);
    let answer = answer(&good_runs(designs::register_signals(), 1, || {
        designs::register(rng, 5000, false)
    }));
    let lines = lines(&answer);
    assert!(
        lines.len() <= 4
            && lines
                .iter()
                .any(|line| line.starts_with("always (!rdy & v -> ")),
        "{lines:#?}"
    );
    for _ in 0..10 {
        assert!(keeps_answer(&answer, &designs::register(rng, 500, false)));
        assert!(!keeps_answer(&answer, &designs::register(rng, 500, true)));
    }
    let check = answer.completeness.unwrap().cross_check.unwrap();
    assert!(
        check.are_stretches
            && check.left_out == 10
            && check.broken == 0
            && check.settled == check.rules
    );
}

#[test]
fn an_exclusive_or_is_found_among_many_inputs() {
    let rng = &mut random::seeded(4);
    for (inputs, operands) in [(40, &[7, 31][..]), (3, &[0, 1, 2]), (30, &[1, 12, 20])] {
        let mut run = || {
            let step = |_| {
                let bits = coins(rng, inputs);
                let parity = operands
                    .iter()
                    .fold(false, |parity, &operand| parity ^ bits[operand]);
                [bits, vec![parity]].concat()
            };
            finite((0..4000).map(step).collect())
        };
        let answer = answer(&good_runs(random::signals(inputs, 1), 1, &mut run));
        for mut step in support::steps(&run()).into_iter().take(50) {
            assert!(keeps_all(
                answer.spec.conjuncts(),
                &finite(vec![step.clone()])
            ));
            step[inputs] ^= true;
            assert!(
                !keeps_all(answer.spec.conjuncts(), &finite(vec![step])),
                "{:#?}",
                lines(&answer)
            );
        }
    }
}

/// A run of ten signals, each of which flips at each step with the probability `change`.
fn drifting(rng: &mut random::Random, change: f64) -> Trace {
    let mut state = coins(rng, 10);
    let mut steps = Vec::new();
    for _ in 0..150 {
        for bit in &mut state {
            *bit ^= rng.random_bool(change);
        }
        steps.push(state.clone());
    }
    finite(steps)
}

#[test]
fn independent_signals_have_no_safety_rule_however_slowly_they_change() {
    for change in [0.5, 0.1] {
        let has_rule = |&seed: &u64| {
            let run = drifting(&mut random::seeded(seed), change);
            let answer = answer(&designs::sample(
                random::signals(5, 5),
                vec![run],
                Vec::new(),
            ));
            answer
                .spec
                .conjuncts()
                .iter()
                .any(|conjunct| conjunct.kind == Kind::Safety)
        };
        let accidents = (0..100).filter(has_rule).count();
        assert!(
            accidents <= 1,
            "{accidents} samples with a rule when a signal changes with probability {change}"
        );
    }
}

#[test]
fn a_run_given_many_times_is_no_more_evidence() {
    let run = designs::arbiter(&mut random::seeded(5), 8);
    assert_eq!(
        lines(&answer(
            &good_runs(designs::arbiter_signals(), 100, || run.clone())
        )),
        [""; 0]
    );
}

#[test]
fn any_tiny_sample_gives_rules_that_it_keeps_under_either_contract() {
    for seed in 0..300 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(seed as usize % 3, 1 + seed as usize % 2);
        let contract = if seed % 2 == 0 {
            Contract::Full
        } else {
            Contract::Split
        };
        let planted = random::spec(rng, &signals, Contract::Full, 1, 3);
        let count = rng.random_range(1..400);
        let traces = (0..count).map(|_| random::trace(rng, signals.names().len(), 4, 0.5));
        let good: Vec<Trace> = traces
            .filter(|trace| keeps_all(planted.conjuncts(), trace))
            .collect();
        let mut options = Options::default();
        options.contract = contract;
        options.strategy = Strategy::Rules;
        let answer = answer_with(
            &designs::sample(signals, good.clone(), Vec::new()),
            &options,
        );
        assert!(
            good.iter().all(|trace| keeps_answer(&answer, trace)),
            "seed {seed}"
        );
        assert!(
            answer.support.iter().all(|support| support.supported),
            "seed {seed}"
        );
        assert_eq!(answer.spec.outside(contract), None, "seed {seed}");
    }
}

#[test]
fn justice_comes_only_from_lassos() {
    let rng = &mut random::seeded(6);
    let signals = designs::signals("a", "b");
    let goal = Conjunct {
        side: Side::Sys,
        kind: Kind::Justice,
        formula: literal(&signals, "b", true),
    };
    let lassos = std::iter::repeat_with(|| random::trace(rng, 2, 8, 0.0));
    let lassos: Vec<Trace> = lassos
        .filter(|lasso| lasso.steps() == 8 && keeps_all([&goal], lasso))
        .take(600)
        .collect();
    let finite_runs = lassos
        .iter()
        .map(|lasso| finite(support::steps(lasso)))
        .collect();
    assert!(lassos.iter().any(|lasso| lasso.ending() == Ending::Loop(7)));
    assert_eq!(
        answer(&designs::sample(signals.clone(), lassos, Vec::new()))
            .spec
            .conjuncts(),
        [goal]
    );
    assert_eq!(
        answer(&designs::sample(signals, finite_runs, Vec::new()))
            .spec
            .conjuncts(),
        []
    );
}

#[test]
fn given_rules_stay_and_are_not_mined_again() {
    let rng = &mut random::seeded(7);
    let sample = good_runs(designs::arbiter_signals(), 40, || {
        designs::arbiter(rng, 200)
    });
    let all = answer(&sample).spec.conjuncts().to_vec();
    let mut options = Options::default();
    options.given = all.clone();
    assert_eq!(answer_with(&sample, &options).spec.conjuncts(), all);

    let never = literal(sample.signals(), "g0", false);
    options.given = vec![Conjunct {
        side: Side::Sys,
        kind: Kind::Safety,
        formula: never,
    }];
    assert!(matches!(
        mine(&sample, &options, &Budget::default()),
        Outcome::Contradicted { .. }
    ));
}

#[test]
fn a_stop_leaves_true_rules() {
    let rng = &mut random::seeded(8);
    let sample = good_runs(designs::register_signals(), 2, || {
        designs::register(rng, 5000, false)
    });
    let mut options = Options::default();
    options.terms = Some(Terms::NONE);
    let Outcome::Found(early) = mine(&sample, &options, &Budget::default().with_work(500_000))
    else {
        panic!("the first round finds rules");
    };
    assert_eq!(early.stopped, Some(Stop::Work));
    assert!(keeps_answer(&early, &designs::register(rng, 2000, false)));
    let capped = mine(
        &sample,
        &Options::default(),
        &Budget::default().with_memory(100_000),
    );
    assert!(matches!(
        capped,
        Outcome::Stopped {
            reason: Stop::Memory,
            ..
        }
    ));
}

#[test]
fn a_rule_beats_an_accident_among_unrelated_buses() {
    const GO: usize = 0;
    const OK: usize = 33;
    for bad in 1..=8 {
        let rng = &mut random::seeded(bad as u64);
        let mut run = |faulty: bool| {
            let mut steps: Vec<Vec<bool>> = (0..200).map(|_| coins(rng, 66)).collect();
            for step in &mut steps {
                step[OK] = step[GO];
            }
            if faulty {
                let step = &mut steps[rng.random_range(1..200)];
                step[GO] = true;
                step[OK] = false;
            }
            finite(steps)
        };
        let good = (0..10).map(|_| run(false)).collect();
        let sample = designs::sample(
            designs::signals("go a:32", "ok b:32"),
            good,
            (0..bad).map(|_| run(true)).collect(),
        );
        let answer = answer(&sample);
        assert_eq!(lines(&answer), ["always (go -> ok)"]);
        assert!(answer.support[0].supported && answer.exercised == 10);

        let paper = answer_with(&sample, &Options::paper());
        assert!(
            bad > 1 || paper.support.iter().all(|support| !support.supported),
            "{:?}",
            lines(&paper)
        );
    }
}

#[test]
fn one_overwritten_word_shows_that_the_whole_word_is_held() {
    let held: Vec<String> = (0..8)
        .map(|bit| format!("(q[{bit}] <-> X(q[{bit}]))"))
        .collect();
    for bad in [1, 2, 8] {
        let rng = &mut random::seeded(bad);
        let good = (0..10)
            .map(|_| designs::register(rng, 400, false))
            .collect();
        let bad = (0..bad)
            .map(|_| designs::register(rng, 400, true))
            .collect();
        let sample = designs::sample(designs::register_signals(), good, bad);
        assert_eq!(
            lines(&answer(&sample)),
            [format!("always (!rdy & v -> {})", held.join(" & "))]
        );

        let mut options = Options::default();
        options.lean = true;
        assert!(answer_with(&sample, &options).spec.literals() < 34);
    }
}

#[test]
fn the_only_good_run_is_not_excused_for_how_it_starts() {
    let faults: [fn(bool, bool) -> bool; 3] = [|_, b| b, |a, _| a, |_, _| false];
    for bad in 1..=8 {
        let rng = &mut random::seeded(bad as u64);
        let mut run = |first: bool, gate: fn(bool, bool) -> bool| {
            let inputs = std::iter::once(vec![first, false]).chain((1..40).map(|_| coins(rng, 2)));
            finite(
                inputs
                    .map(|ab| vec![ab[0], ab[1], gate(ab[0], ab[1])])
                    .collect(),
            )
        };
        let good = vec![run(false, |a, b| a && b)];
        let sample = designs::sample(
            designs::signals("a b", "y"),
            good,
            (0..bad).map(|n| run(true, faults[n % 3])).collect(),
        );
        let answer = answer(&sample);
        assert_eq!(answer.exercised, 1);
        assert!(
            answer
                .spec
                .conjuncts()
                .iter()
                .all(|conjunct| conjunct.side == Side::Sys),
            "{:?}",
            lines(&answer)
        );
        assert!(
            keeps_all(answer.spec.conjuncts(), &run(true, |a, b| a && b)),
            "{:?}",
            lines(&answer)
        );
    }
}
