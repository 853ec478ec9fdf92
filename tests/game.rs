//! The game solver against slugs' verdicts, and its controllers against an explicit model checker.

mod support;

use gr1mine::format::{Source, json};
use gr1mine::{
    Budget, Conjunct, Contract, Controller, Ending, Formula, Kind, Literal, Objective,
    Realizability, Semantics, Side, Spec, Stop, Trace, blame, realizability, synthesize,
};
use rand::RngExt;
use support::random;
use support::verify::verify;

/// The stored games, each with whether slugs finds it realizable.
fn games() -> Vec<(Spec, bool)> {
    let game = |line: &str| {
        (
            json::read(&Source::new("game", line)).unwrap(),
            line.contains(r#""realizable": true"#),
        )
    };
    include_str!("data/games.jsonl").lines().map(game).collect()
}

fn verdict(spec: &Spec) -> Realizability {
    realizability(spec, &Budget::default()).unwrap()
}

fn with(spec: &Spec, conjuncts: impl IntoIterator<Item = Conjunct>) -> Spec {
    Spec::new(spec.signals().clone(), conjuncts.into_iter().collect())
}

fn hopeless(spec: &Spec) -> Spec {
    let never = Conjunct {
        side: Side::Sys,
        kind: Kind::Justice,
        formula: Formula::Const(false),
    };
    with(spec, spec.conjuncts().iter().cloned().chain([never]))
}

#[test]
fn every_verdict_is_that_of_slugs_and_vacuity_is_as_defined() {
    let games = games();
    let mut vacuous = 0;
    assert_eq!(games.len(), 1000);
    for (number, (spec, realizable)) in games.iter().enumerate() {
        assert_eq!(
            verdict(spec) != Realizability::Unrealizable,
            *realizable,
            "game {number}"
        );
        let defined = verdict(&hopeless(spec)) != Realizability::Unrealizable;
        assert_eq!(
            verdict(spec) == Realizability::Vacuous,
            defined,
            "game {number}"
        );
        vacuous += usize::from(defined);
    }
    assert!(vacuous > 50, "{vacuous}");
}

#[test]
fn every_controller_keeps_its_safety_and_its_liveness() {
    let lively = (0..1500).map(|seed| {
        let spec = random::spec(
            &mut random::seeded(seed),
            &random::signals(2, 3),
            Contract::Full,
            3,
            4,
        );
        with(
            &spec,
            spec.conjuncts()
                .iter()
                .filter(|c| c.kind == Kind::Justice || c.formula.size() > 2)
                .cloned(),
        )
    });
    let mut caught = 0;
    let mut with_memory = 0;
    for (number, spec) in games()
        .into_iter()
        .map(|game| game.0)
        .chain(lively)
        .enumerate()
    {
        let controller = synthesize(&spec, &Budget::default()).unwrap();
        assert_eq!(
            controller.is_some(),
            verdict(&spec) != Realizability::Unrealizable,
            "game {number}"
        );
        let Some(controller) = controller else {
            continue;
        };
        assert_eq!(verify(&spec, &controller), Ok(()), "game {number}");
        if verdict(&spec) == Realizability::Realizable {
            // The checker can fail: no controller of this game meets a goal that cannot be met.
            assert_eq!(
                verify(&hopeless(&spec), &controller),
                Err("a justice guarantee fails".into()),
                "game {number}"
            );
            caught += 1;
        }
        with_memory += usize::from(controller.states().len() > 2);
    }
    assert!(caught > 200 && with_memory > 100, "{caught}, {with_memory}");
}

#[test]
fn the_blamed_conjuncts_are_enough_and_none_can_be_spared() {
    let mut several = 0;
    for (number, (spec, _)) in games()
        .iter()
        .enumerate()
        .filter(|(_, game)| verdict(&game.0) != Realizability::Realizable)
    {
        let bad = verdict(spec);
        let side = if bad == Realizability::Vacuous {
            Side::Env
        } else {
            Side::Sys
        };
        let is_bad = |kept: &[usize]| {
            let conjuncts = spec
                .conjuncts()
                .iter()
                .enumerate()
                .filter(|(at, c)| c.side != side || kept.contains(at));
            verdict(&with(spec, conjuncts.map(|(_, conjunct)| conjunct.clone()))) == bad
        };
        let blamed = blame(spec, bad, &Budget::default()).unwrap();
        assert!(is_bad(&blamed), "game {number}");
        assert!(
            (0..blamed.len()).all(|at| !is_bad(&[&blamed[..at], &blamed[at + 1..]].concat())),
            "game {number}"
        );
        several += usize::from(blamed.len() > 1);
    }
    assert!(several > 20, "{several}");
}

#[test]
fn a_large_game_stops_at_its_limits() {
    let rng = &mut random::seeded(1);
    let signals = random::signals(40, 40);
    let literals = support::oracle::literals(&signals, Contract::Full, Side::Sys, Kind::Safety);
    let clause = |_| Conjunct {
        side: Side::Sys,
        kind: Kind::Safety,
        formula: Formula::or((0..6).map(|_| random::formula(rng, &literals, 1))),
    };
    let spec = Spec::new(signals.clone(), (0..300).map(clause).collect());
    assert_eq!(
        realizability(&spec, &Budget::default().with_work(1_000_000)),
        Err(Stop::Work)
    );
    assert_eq!(
        realizability(&spec, &Budget::default().with_memory(10 << 20)),
        Err(Stop::Memory)
    );
}

/// The lasso that `controller` plays when the environment repeats `inputs`, and moves legally.
fn play(controller: &Controller, inputs: &[Vec<bool>]) -> Option<Trace> {
    let mut steps = Vec::new();
    // The state at the start of each round of the inputs.
    let mut rounds = Vec::new();
    let mut state = 0;
    while !rounds.contains(&state) {
        rounds.push(state);
        for input in inputs {
            let holds = |literal: Literal| input[literal.signal.index()] == literal.positive;
            let transition = controller.states()[state]
                .iter()
                .find(|transition| transition.when.eval(&holds))?;
            steps.push([&input[..], &transition.outputs].concat());
            state = transition.to.index();
        }
    }
    Trace::new(
        steps,
        Ending::Loop(inputs.len() * rounds.iter().position(|&start| start == state)?),
    )
    .ok()
}

#[test]
fn a_controller_for_an_implication_satisfies_it() {
    let mut plays = 0;
    let mut only_as_implication = 0;
    for (number, (spec, is_strictly_realizable)) in games().iter().enumerate() {
        let objective = Objective::new(spec, Semantics::Implication);
        let Some(controller) = objective.synthesize(&Budget::default()).unwrap() else {
            assert!(!is_strictly_realizable, "game {number}");
            continue;
        };
        assert_eq!(controller.signals(), spec.signals());
        only_as_implication += usize::from(!is_strictly_realizable);
        let rng = &mut random::seeded(number as u64);
        for length in [1, 2, 3, 4].repeat(5) {
            let width = spec.signals().names_of(Side::Env).len();
            let inputs: Vec<Vec<bool>> = (0..length)
                .map(|_| (0..width).map(|_| rng.random()).collect())
                .collect();
            let Some(lasso) = play(&controller, &inputs) else {
                continue;
            };
            assert!(
                support::oracle::accepts(spec.conjuncts(), &lasso),
                "game {number}"
            );
            plays += 1;
        }
    }
    assert!(
        plays > 2000 && only_as_implication > 10,
        "{plays}, {only_as_implication}"
    );
}
