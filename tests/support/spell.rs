//! One run, written as a VCD dump or a CSV log in a legal spelling chosen at random.
//!
//! The run has the input bus `d[0]` to `d[2]` and the outputs `y` and `z`. The clock is `clk` and
//! the reset `rst`.

use super::random::Random;
use gr1mine::{Cause, Literal, Signal, Trace};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

pub const WIDTH: usize = 5;

/// What happens in one period of the clock.
#[derive(Clone, Copy, PartialEq)]
enum Cycle {
    Step([bool; WIDTH]),
    Reset,
    Missing,
}

fn cycles(rng: &mut Random, run: &Trace) -> Vec<Cycle> {
    let mut cycles = vec![Cycle::Reset; rng.random_range(0..3)];
    for step in 0..run.steps() {
        for own in run.breaks().iter().filter(|own| own.step == step) {
            let cycle = if own.cause == Cause::Reset {
                Cycle::Reset
            } else {
                Cycle::Missing
            };
            cycles.extend(vec![cycle; rng.random_range(1..4)]);
        }
        let value = |column| {
            run.value(
                step,
                Literal {
                    next: false,
                    signal: Signal::new(column),
                    positive: true,
                },
            )
        };
        cycles.push(Cycle::Step(std::array::from_fn(value)));
    }
    cycles
}

fn digit(value: bool) -> char {
    if value { '1' } else { '0' }
}

/// A variable of a dump.
struct Variable {
    /// What follows the identifier code in its declaration.
    name: &'static str,
    code: String,
    /// The columns of the run that it has, from left to right.
    columns: Vec<usize>,
}

fn variables(rng: &mut Random) -> Vec<Variable> {
    let buses: [&[(&str, &[usize])]; 6] = [
        &[("d [2:0]", &[2, 1, 0])],
        &[("d[2:0]", &[2, 1, 0])],
        &[("d [0:2]", &[0, 1, 2])],
        &[("d [2]", &[2]), ("d [1]", &[1]), ("d [0]", &[0])],
        &[("d[0]", &[0]), ("d[1]", &[1]), ("d[2]", &[2])],
        &[("d [2:1]", &[2, 1]), ("d [0]", &[0])],
    ];
    let mut parts = buses.choose(rng).unwrap().to_vec();
    parts.extend([("y", &[3][..]), ("z", &[4][..])]);
    parts.shuffle(rng);
    // Codes may look like values, times and commands.
    let mut codes = vec!["#", "$", "0", "b", "#1", "x!", "r2", "~~~", "$e"];
    codes.shuffle(rng);
    let variable = |(&(name, columns), code): (&(&'static str, &[usize]), &str)| Variable {
        name,
        code: code.to_owned(),
        columns: columns.to_vec(),
    };
    parts.iter().zip(codes).map(variable).collect()
}

fn header(rng: &mut Random, variables: &[Variable]) -> Vec<String> {
    let declare = |own: &Variable, name: &str| {
        format!("$var wire {} {} {name} $end", own.columns.len(), own.code)
    };
    let mut lines = vec![
        "$comment #5 1! $var $end".to_owned(),
        "$timescale 1 ns $end".to_owned(),
    ];
    lines.push("$scope module top $end".to_owned());
    if rng.random() {
        lines.push("$scope module inner $end".to_owned());
        lines.extend(
            variables
                .iter()
                .map(|own| declare(own, &format!("port_{}", own.name))),
        );
        lines.extend(["$var wire 1 c clock $end", "$upscope $end"].map(String::from));
    }
    lines.extend(
        [
            "$var reg 1 c clk $end",
            "$var reg 1 R rst $end",
            "$var real 64 V volts $end",
        ]
        .map(String::from),
    );
    lines.extend(variables.iter().map(|own| declare(own, own.name)));
    lines.extend(["$upscope $end", "$enddefinitions $end"].map(String::from));
    lines
}

fn change(rng: &mut Random, variable: &Variable, values: &[bool; WIDTH]) -> String {
    let digits: String = variable
        .columns
        .iter()
        .map(|&column| digit(values[column]))
        .collect();
    let short = digits.find('1').map_or("0", |first| &digits[first..]);
    match rng.random_range(0..4) {
        0 => format!("b{short} {}", variable.code),
        1 => format!("B{digits} {}", variable.code),
        _ if digits.len() == 1 => format!("{digits}{}", variable.code),
        _ => format!("b{digits} {}", variable.code),
    }
}

/// Writes the changes that lead from one cycle to the next.
struct Changes<'a> {
    variables: &'a [Variable],
    /// The values that the dump has given, if it has.
    written: Option<[bool; WIDTH]>,
}

impl Changes<'_> {
    /// Now and then a value is written again although it stays.
    fn to(&mut self, rng: &mut Random, cycle: Cycle) -> Vec<String> {
        let mut changes = vec![
            format!("{}R", digit(cycle == Cycle::Reset)),
            format!("r{:.1} V", rng.random::<f64>()),
        ];
        if let Cycle::Step(values) = cycle {
            for variable in self.variables {
                let stays = |old: [bool; WIDTH]| {
                    variable
                        .columns
                        .iter()
                        .all(|&column| old[column] == values[column])
                };
                if !self.written.is_some_and(stays) || rng.random_bool(0.2) {
                    changes.push(change(rng, variable, &values));
                }
            }
            self.written = Some(values);
        }
        changes
    }
}

/// The clock falls at 0, 10, 20, ... and rises at 5, 15, 25, ...
pub fn vcd(rng: &mut Random, run: &Trace) -> String {
    let variables = variables(rng);
    let mut words = header(rng, &variables);
    let cycles = cycles(rng, run);
    let mut writer = Changes {
        variables: &variables,
        written: None,
    };
    let mut is_written = false;
    for (number, &cycle) in cycles.iter().enumerate() {
        let follows_gap = number > 0 && cycles[number - 1] == Cycle::Missing;
        words.push(format!("#{}", 10 * number));
        if cycle == Cycle::Missing {
            writer.written = None;
            if !follows_gap {
                let unknown: Vec<String> = variables
                    .iter()
                    .map(|own| format!("bx {}", own.code))
                    .collect();
                words.push(format!("$dumpoff xc xR {} $end", unknown.join(" ")));
            }
            continue;
        }
        let mut changes = if is_written {
            Vec::new()
        } else {
            writer.to(rng, cycle)
        };
        changes.push("0c".to_owned());
        changes.shuffle(rng);
        if follows_gap || number == 0 && rng.random() {
            changes.insert(
                0,
                if follows_gap { "$dumpon" } else { "$dumpvars" }.to_owned(),
            );
            changes.push("$end".to_owned());
        }
        words.extend(changes);

        // Registers change at the very edge, before or after the clock in the file.
        let next = cycles
            .get(number + 1)
            .filter(|&&next| next != Cycle::Missing && rng.random());
        is_written = next.is_some();
        let mut changes = next.map_or_else(Vec::new, |&next| writer.to(rng, next));
        changes.push("1c".to_owned());
        changes.shuffle(rng);
        words.push(format!("#{}", 10 * number + 5));
        words.extend(changes);
    }
    let blanks = *[&["\n"][..], &["\r\n"], &[" ", "\t", "\n"]]
        .choose(rng)
        .unwrap();
    words
        .iter()
        .map(|word| format!("{word}{}", blanks.choose(rng).unwrap()))
        .collect::<String>()
        + "\n"
}

/// One row a cycle, or with `has_clock` two, as a logic analyser would have them.
pub fn csv(rng: &mut Random, run: &Trace, has_clock: bool) -> String {
    let delimiter = *[",", ";", "\t", ", "].choose(rng).unwrap();
    let spellings = *[
        ["0", "1"],
        ["False", "True"],
        ["0.0", "1.0"],
        ["\"0\"", "\"1\""],
    ]
    .choose(rng)
    .unwrap();
    let line_end = *["\n", "\r\n"].choose(rng).unwrap();
    let mut order: Vec<usize> = (0..WIDTH + 2 + usize::from(has_clock)).collect();
    order.shuffle(rng);
    let line = |cells: Vec<String>| {
        order
            .iter()
            .map(|&column| cells[column].as_str())
            .collect::<Vec<_>>()
            .join(delimiter)
            + line_end
    };

    let time = *["time", "Time [s]", "cycle"].choose(rng).unwrap();
    let mut text = line(
        ["d[0]", "d[1]", "d[2]", "y", "z", "rst", time, "clk"]
            .map(String::from)
            .into(),
    );
    for (number, cycle) in cycles(rng, run).into_iter().enumerate() {
        for is_high in [false, true].into_iter().take(1 + usize::from(has_clock)) {
            let values = match cycle {
                Cycle::Step(values) if !is_high => values,
                _ => rng.random(),
            };
            let spell = |value: bool| {
                if cycle == Cycle::Missing {
                    ""
                } else {
                    spellings[usize::from(value)]
                }
                .to_owned()
            };
            let mut cells: Vec<String> = values
                .into_iter()
                .chain([cycle == Cycle::Reset])
                .map(spell)
                .collect();
            cells.extend([
                (10 * number + 5 * usize::from(is_high)).to_string(),
                spell(is_high),
            ]);
            text += &line(cells);
        }
    }
    text
}
