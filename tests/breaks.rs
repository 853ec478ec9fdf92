//! Runs with resets and gaps: read from every spelling, checked, and mined.

mod support;

use gr1mine::format::wave::{self, Sampling};
use gr1mine::format::{Log, Source, Split, csv, ltl, trace};
use gr1mine::{
    Budget, Class, Contract, Encoding, Options, Outcome, Sample, Signals, Spec, Strategy, Trace,
    check, check_ltl, check_rules, mine,
};
use rand::RngExt;
use std::io::Cursor;
use support::brute_force::{self, Level};
use support::random::{self, Random};
use support::{oracle, spell};

fn names(list: &[&str]) -> Option<Vec<String>> {
    Some(list.iter().map(|name| name.to_string()).collect())
}

/// The one run of `log` as a `.trace` file with the columns of `signals`.
fn in_order(log: Log, signals: &Signals) -> String {
    let sample = log.into_sample(&Split::default()).unwrap();
    assert_eq!(sample.signals().names().len(), signals.names().len());
    let [run] = sample.traces(Class::Positive) else {
        panic!("there is not one run")
    };
    let column_of = |name: &String| sample.signals().find(name).unwrap().index();
    let columns: Vec<usize> = signals.names().iter().map(column_of).collect();
    let reordered = |state: Vec<bool>| {
        columns
            .iter()
            .map(|&column| state[column])
            .collect::<Vec<_>>()
    };
    let steps = support::steps(run).into_iter().map(reordered);
    let run = Trace::new(steps, run.ending())
        .unwrap()
        .with_breaks(run.breaks().to_vec())
        .unwrap();
    trace::write(&Sample::new(signals.clone(), vec![run], Vec::new()).unwrap())
}

#[test]
fn a_run_reads_back_equal_from_every_spelling() {
    let signals = Signals::new(["d[0]", "d[1]", "d[2]"], ["y", "z"]).unwrap();
    let by_bits = Split {
        env: names(&["d[0]", "d[1]", "d[2]"]),
        sys: names(&["y", "z"]),
    };
    let by_bus = Split {
        env: names(&["d"]),
        sys: names(&["y", "z"]),
    };
    let mut good = csv::Runs::default();
    good.class = Some(Class::Positive);
    for seed in 0..1500 {
        let rng = &mut random::seeded(seed);
        let run = random::trace(rng, spell::WIDTH, 12, 1.0);
        let run = random::interrupted(rng, run);
        let expected =
            trace::write(&Sample::new(signals.clone(), vec![run.clone()], Vec::new()).unwrap());
        let written = |log: Log| in_order(log, &signals);
        let mut sampling = Sampling::default();
        sampling.reset = Some("rst".into());
        sampling.clock = Some("clk".into());

        let text = spell::vcd(rng, &run);
        let split = if rng.random() { &by_bits } else { &by_bus };
        let log = wave::read_from(
            "f.vcd",
            Cursor::new(text.clone()),
            split,
            &sampling,
            Class::Positive,
            usize::MAX,
        );
        assert_eq!(
            log.map(|log| written(log.unwrap())),
            Ok(expected.clone()),
            "seed {seed}:\n{text}"
        );

        sampling.clock = sampling.clock.filter(|_| rng.random());
        let text = spell::csv(rng, &run, sampling.clock.is_some());
        let log = csv::read_sampled(
            &Source::new("f.csv", text.as_str()),
            split,
            &good,
            &sampling,
        );
        assert_eq!(
            log.map(written),
            Ok(expected.clone()),
            "seed {seed}:\n{text}"
        );

        assert_eq!(trace::write(&support::sample(&expected)), expected);
    }
}

/// Interrupted runs, labelled by `spec` or by a coin.
fn sample(rng: &mut Random, signals: &Signals, spec: Option<&Spec>, count: usize) -> Sample {
    let mut classes = [Vec::new(), Vec::new()];
    for _ in 0..count {
        let run = random::trace(rng, signals.names().len(), 6, 0.4);
        let run = random::interrupted(rng, run);
        let is_good = spec.map_or_else(
            || rng.random(),
            |spec| oracle::accepts(spec.conjuncts(), &run),
        );
        classes[usize::from(is_good)].push(run);
    }
    let [negatives, positives] = classes;
    Sample::new(signals.clone(), positives, negatives).unwrap()
}

#[test]
fn checking_judges_each_stretch_by_itself() {
    for seed in 0..400 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(rng.random_range(1..3), rng.random_range(1..3));
        let spec = random::spec(rng, &signals, Contract::Full, 1, 4);
        let sample = sample(rng, &signals, None, 90);
        let expected = oracle::misses(spec.conjuncts(), &sample);
        assert_eq!(
            check(&spec, &sample)
                .iter()
                .map(|miss| miss.trace)
                .collect::<Vec<_>>(),
            expected,
            "seed {seed}"
        );

        let document =
            ltl::read(&Source::new("f.ltl", ltl::write(&spec)), &Split::default()).unwrap();
        let misses = check_ltl(&document.ltl().over(&signals).unwrap(), &sample).unwrap();
        assert_eq!(
            misses.iter().map(|miss| miss.0).collect::<Vec<_>>(),
            expected,
            "seed {seed}: {}",
            ltl::write(&spec)
        );

        for (conjunct, violations) in spec.conjuncts().iter().zip(check_rules(&spec, &sample)) {
            let broken = sample
                .ids()
                .filter(|&id| !oracle::holds(conjunct, sample.trace(id)));
            assert!(
                violations
                    .iter()
                    .map(|violation| violation.trace)
                    .eq(broken),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn every_encoding_finds_the_level_that_brute_force_does() {
    let mut found = 0;
    for seed in 0..60 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(1, rng.random_range(1..3));
        let planted = random::spec(rng, &signals, Contract::Split, 1, 2);
        let sample = sample(rng, &signals, Some(&planted), 24);
        let stretches: Vec<Trace> = sample
            .traces(Class::Positive)
            .iter()
            .flat_map(oracle::stretches)
            .collect();
        let cut = Sample::new(signals, stretches, sample.traces(Class::Negative).to_vec()).unwrap();
        if cut.traces(Class::Negative).is_empty() {
            continue;
        }
        let mut options = Options::paper();
        options.max_depth = Some(2);
        options.max_justice = 1;
        options.max_guarantees = 1;
        let expected = brute_force::least_level(&cut, &options);
        found += usize::from(expected.is_some());
        for encoding in [Encoding::Table, Encoding::Dag, Encoding::Paper] {
            options.encoding = encoding;
            let level = match mine(&sample, &options, &Budget::default()) {
                Outcome::Found(answer) => {
                    assert_eq!(
                        oracle::misses(answer.spec.conjuncts(), &sample),
                        [],
                        "seed {seed}"
                    );
                    Some(Level::of(&answer))
                }
                _ => None,
            };
            assert_eq!(level, expected, "seed {seed}, {encoding:?}");
        }
    }
    assert!(found >= 20, "{found}");
}

#[test]
fn planted_guarantees_are_separated_by_the_cover_and_by_default() {
    for seed in 0..60 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(2, 2);
        let planted = random::spec(rng, &signals, Contract::Split, 2, 3);
        let guarantees = planted
            .conjuncts()
            .iter()
            .filter(|conjunct| conjunct.side == gr1mine::Side::Sys);
        let planted = Spec::new(signals.clone(), guarantees.cloned().collect());
        let sample = sample(rng, &signals, Some(&planted), 60);
        for strategy in [Strategy::Cover, Options::default().strategy] {
            let mut options = Options::default();
            options.strategy = strategy;
            let Outcome::Found(answer) = mine(&sample, &options, &Budget::default()) else {
                panic!("seed {seed}")
            };
            assert_eq!(
                oracle::misses(answer.spec.conjuncts(), &sample),
                [],
                "seed {seed}, {strategy:?}"
            );
        }
    }
}

#[test]
fn no_rule_is_read_across_a_break_and_init_applies_again_only_after_a_reset() {
    // `y` repeats `a` a step later and starts at 0. Across each break it does the opposite, or 0
    // after a reset.
    let rng = &mut random::seeded(1);
    let mut steps = Vec::new();
    let mut y = false;
    for step in 1..=3000 {
        let a: bool = rng.random();
        steps.push(format!("{},{}", u8::from(a), u8::from(y)));
        y = match step % 20 {
            7 => false,
            13 => !a,
            _ => a,
        };
        steps.extend(
            [(7, "reset"), (13, "gap")]
                .iter()
                .filter(|own| own.0 == step % 20)
                .map(|own| own.1.to_owned()),
        );
    }
    let sample = support::sample(&format!("env: a\nsys: y\n{}::end\n", steps.join(";")));
    let Outcome::Found(answer) = mine(&sample, &Options::default(), &Budget::default()) else {
        panic!()
    };
    let expected = ltl::read(
        &Source::new("f.ltl", "!y & G(a <-> X y)"),
        &Split {
            env: names(&["a"]),
            sys: None,
        },
    )
    .unwrap();
    assert_eq!(
        gr1mine::equivalent(&answer.spec, expected.spec().unwrap(), &Budget::default()),
        Ok(true)
    );
}
