//! Seeded runs of typed signals, written as CSV in many spellings and over several files. What is
//! read is turned back into values by the names of its columns alone.

use super::Desk;
use super::support::random::{self, Random};
use gr1mine::format::{Log, Source, Split, csv, trace};
use gr1mine::{Class, Sample};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use std::collections::HashMap;

/// The first two are also words for bits, and the last is also one for a missing value.
const STATES: [&str; 5] = ["LOW", "HIGH", "IDLE", "wait_2", "NONE"];
/// The threshold on `temp`, in quarters of a degree.
const WARM_QUARTERS: i32 = 146;
const WARM: &str = "temp > 36.5";

#[derive(Clone, Debug, PartialEq)]
struct Step {
    flag: bool,
    count: i128,
    state: String,
    is_warm: bool,
}

/// The columns `flag`, `count`, `state` and `temp` of one file, and the steps that they hold.
struct File {
    text: String,
    steps: Vec<Step>,
}

fn spell_count(rng: &mut Random, count: i128) -> String {
    let sign = if count < 0 { "-" } else { "" };
    let size = count.unsigned_abs();
    let spellings = [
        format!("{count}"),
        format!("{count}.0"),
        format!("{sign}0x{size:X}"),
        format!("{sign}0b{size:b}"),
        format!("{sign}0o{size:o}"),
        format!("{sign}'d{size}"),
        format!("{sign}100'h{size:x}"),
        format!("100'sb{:b}", count & ((1 << 100) - 1)),
    ];
    // Half of the cells are plain, so that many files are as narrow as their values.
    let choices = if rng.random() { 1 } else { spellings.len() };
    spellings[..choices].choose(rng).unwrap().clone()
}

/// A file whose values, taken alone, may suggest other types than those of the next.
fn random_file(rng: &mut Random) -> File {
    let most: i128 = *[1, 1, 5, 300, 1 << 90].choose(rng).unwrap();
    let least = if rng.random_bool(0.3) { -most } else { 0 };
    let states = &STATES[..rng.random_range(1..=STATES.len())];
    let quarters_per_unit = *[1, 4].choose(rng).unwrap();
    let delimiter = *[",", ";", "\t"].choose(rng).unwrap();
    let mut order = [0, 1, 2, 3];
    order.shuffle(rng);

    let header = ["flag", "count", "state", "temp"];
    let mut text = order.map(|column| header[column]).join(delimiter) + "\n";
    let mut steps = Vec::new();
    for _ in 0..rng.random_range(1..6) {
        let quarters = rng.random_range(140..156) / quarters_per_unit * quarters_per_unit;
        let step = Step {
            flag: rng.random(),
            count: rng.random_range(least..=most),
            state: (*states.choose(rng).unwrap()).to_owned(),
            is_warm: quarters > WARM_QUARTERS,
        };
        let mut temp = (f64::from(quarters) / 4.0).to_string();
        if delimiter == ";" {
            temp = temp.replace('.', ",");
        }
        let count = spell_count(rng, step.count);
        let cells = [step.flag.to_string(), count, step.state.clone(), temp];
        text += &(order.map(|column| cells[column].as_str()).join(delimiter) + "\n");
        steps.push(step);
    }
    File { text, steps }
}

fn number(name: &str, bits: &HashMap<&str, bool>) -> i128 {
    if let Some(&bit) = bits.get(name) {
        return bit.into();
    }
    let mut value = 0;
    let mut index = 0;
    while let Some(&bit) = bits.get(format!("{name}[{index}]").as_str()) {
        value += i128::from(bit) << index;
        index += 1;
    }
    let is_negative = bits.get(format!("{name}[sign]").as_str()) == Some(&true);
    value - (i128::from(is_negative) << index)
}

fn step_of(bits: &HashMap<&str, bool>) -> Step {
    let mut states = STATES.to_vec();
    states.retain(|state| bits.get(format!("state[{state}]").as_str()) == Some(&true));
    Step {
        flag: bits["flag"],
        count: number("count", bits),
        state: states.join(" and "),
        is_warm: bits[WARM],
    }
}

fn runs_of(sample: &Sample) -> Vec<Vec<Step>> {
    let mut runs = Vec::new();
    for run in sample.traces(Class::Positive) {
        let mut steps = Vec::new();
        for step in 0..run.steps() {
            let names = sample.signals().names().iter().enumerate();
            let bits =
                names.map(|(column, name)| (name.as_str(), super::support::bit(run, step, column)));
            steps.push(step_of(&bits.collect()));
        }
        runs.push(steps);
    }
    runs
}

#[test]
fn typed_runs_come_back_from_csv_files_and_from_the_trace_file_made_of_them() {
    for seed in 0..120 {
        let rng = &mut random::seeded(seed);
        let desk = Desk::with(&[]);
        // One file shows that the states are no bits.
        let first = "flag,count,state,temp\n0,0,IDLE,0\n";
        desk.put("first.csv", first);
        let mut names = vec!["first.csv".to_owned()];
        let mut expected = HashMap::new();
        for position in 0..rng.random_range(1..4) {
            let file = random_file(rng);
            let name = format!("{position}.csv");
            desk.put(&name, &file.text);
            expected.insert(name.clone(), file.steps);
            names.push(name);
        }
        names.shuffle(rng);
        let split = ["--env flag,state", "--sys state,count --env temp,flag"].choose(rng);
        let files = names.join(" ");
        let ran = desk.run(&format!(
            "convert --good {files} {} --term flag&temp>36.5",
            split.unwrap()
        ));
        assert_eq!(ran.code, 0, "seed {seed}: {ran:?}");

        let runs = runs_of(&super::support::sample(&ran.out));
        assert_eq!(runs.len(), names.len());
        for (name, run) in names.iter().zip(&runs) {
            if let Some(steps) = expected.get(name) {
                assert_eq!(run, steps, "seed {seed}, {name}");
            }
        }
        desk.put("runs.trace", &ran.out);
        assert_eq!(desk.run("convert runs.trace --format trace").out, ran.out);
    }
}

fn log_of(text: &str, split: &Split) -> Log {
    let mut runs = csv::Runs::default();
    runs.class = Some(Class::Positive);
    csv::read(&Source::new("f.csv", text), split, &runs).unwrap()
}

#[test]
fn appending_logs_widens_numbers_and_joins_values_with_any_split() {
    let env = Some(vec!["n".to_owned()]);
    let sys = Some(vec!["s".to_owned()]);
    let one_side = Split {
        env: env.clone(),
        sys: None,
    };
    for split in [Split::default(), one_side.clone(), Split { env, sys }] {
        let mut log = log_of("n,s\n1,A\n0,B\n0,A\n1,B\n", &split);
        log.append(log_of("s,n\nC,-2\nA,1\nC,0\nA,0\n", &split))
            .unwrap();
        log.append(log_of("n,s\n5,B\n0,A\n0,A\n0,A\n", &split))
            .unwrap();
        assert_eq!(
            trace::write(&log.into_sample(&one_side).unwrap()),
            "env: n[0] n[1] n[2] n[sign]\nsys: s[A] s[B] s[C]\n\
             1,0,0,0,1,0,0;0,0,0,0,0,1,0;0,0,0,0,1,0,0;1,0,0,0,0,1,0::end\n\
             0,1,1,1,0,0,1;1,0,0,0,1,0,0;0,0,0,0,0,0,1;0,0,0,0,1,0,0::end\n\
             1,0,1,0,0,1,0;0,0,0,0,1,0,0;0,0,0,0,1,0,0;0,0,0,0,1,0,0::end\n---\n"
        );
    }
}
