//! Random triggers on random lassos, against a matcher that follows the definition.

use super::document;
use super::support::random::{self, Random};
use gr1mine::{Budget, Ending, Sample, Signals, Trace, check, complete};
use rand::RngExt;
use std::collections::BTreeSet;

/// The steps of a lasso that are matched. By half of them, every trigger here repeats itself.
const UNROLLED: usize = 120;

enum Regex {
    /// A signal and its value, or none for any step.
    Step(Option<(usize, bool)>),
    Sequence(Box<[Regex; 2]>),
    Choice(Box<[Regex; 2]>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    fn draw(rng: &mut Random, depth: usize) -> Regex {
        match rng.random_range(0..if depth == 0 { 1 } else { 5 }) {
            0 => Regex::Step(
                rng.random_bool(0.8)
                    .then(|| (rng.random_range(0..2), rng.random())),
            ),
            1 | 2 => Regex::Sequence(Box::new([0, 1].map(|_| Regex::draw(rng, depth - 1)))),
            3 => Regex::Choice(Box::new([0, 1].map(|_| Regex::draw(rng, depth - 1)))),
            _ => {
                let least = rng.random_range(0..3);
                let most = rng.random_bool(0.5).then(|| least + rng.random_range(0..2));
                Regex::Repeat(Box::new(Regex::draw(rng, depth - 1)), least, most)
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Regex::Step(None) => "[true]".to_owned(),
            Regex::Step(Some((signal, value))) => format!("[{} = {value}]", ["a", "b"][*signal]),
            Regex::Sequence(parts) => format!("({} {})", parts[0].text(), parts[1].text()),
            Regex::Choice(parts) => format!("({} | {})", parts[0].text(), parts[1].text()),
            Regex::Repeat(part, least, most) => {
                let most = most.map_or(String::new(), |most| most.to_string());
                format!("({}{{{least},{most}}})", part.text())
            }
        }
    }

    /// Where the matches end that begin at one of `starts`.
    fn ends(&self, word: &[[bool; 2]], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Regex::Step(wanted) => {
                let fits =
                    |step: &[bool; 2]| wanted.is_none_or(|(signal, value)| step[signal] == value);
                let fitting = starts
                    .iter()
                    .filter(|&&start| word.get(start).is_some_and(fits));
                fitting.map(|start| start + 1).collect()
            }
            Regex::Sequence(parts) => parts[1].ends(word, &parts[0].ends(word, starts)),
            Regex::Choice(parts) => &parts[0].ends(word, starts) | &parts[1].ends(word, starts),
            Regex::Repeat(part, least, most) => {
                let mut ends = (0..*least).fold(starts.clone(), |at, _| part.ends(word, &at));
                let mut newest = ends.clone();
                for _ in *least..most.unwrap_or(UNROLLED) {
                    newest = &part.ends(word, &newest) - &ends;
                    ends.extend(&newest);
                }
                ends
            }
        }
    }
}

fn holds(cause: &Regex, effect: &Regex, word: &[[bool; 2]]) -> bool {
    let shortest = |regex: &Regex, start: usize| regex.ends(word, &[start].into()).first().copied();
    let mut start = 0;
    while let Some(caused) = shortest(cause, start).filter(|&end| end < UNROLLED / 2) {
        match shortest(effect, caused) {
            None => return false,
            Some(end) if end == caused => return true,
            Some(end) => start = end,
        }
    }
    true
}

#[test]
fn a_trigger_holds_if_each_shortest_cause_is_followed_by_its_effect() {
    let mut verdicts = [0; 2];
    for seed in 0..150 {
        let rng = &mut random::seeded(seed);
        let [cause, effect] = [0, 1].map(|_| Regex::draw(rng, 2));
        let trigger = format!("trig {} |=> {}", cause.text(), effect.text());
        let file = format!("module M env boolean a; sys boolean b; gar {trigger};");
        let document = document(&file).unwrap();
        for _ in 0..6 {
            let steps: Vec<[bool; 2]> = (0..rng.random_range(1..5)).map(|_| rng.random()).collect();
            let start = rng.random_range(0..steps.len());
            let word = steps[..start].iter().chain(steps[start..].iter().cycle());
            let expected = holds(
                &cause,
                &effect,
                &Vec::from_iter(word.copied().take(UNROLLED)),
            );

            let lasso = Trace::new(&steps, Ending::Loop(start)).unwrap();
            let log =
                Sample::new(Signals::new(["a"], ["b"]).unwrap(), vec![lasso], Vec::new()).unwrap();
            let computed = document.computed_signals();
            let sample =
                complete(&log, computed, &document.definitions(), &Budget::default()).unwrap();
            let spec = document.spec().unwrap().over(sample.signals()).unwrap();
            assert_eq!(
                check(&spec, &sample).is_empty(),
                expected,
                "{trigger} on {steps:?} from {start}"
            );
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
