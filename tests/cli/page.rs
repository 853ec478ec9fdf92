//! `--format html`. A diagram is read back from its geometry, as an eye would read it, and compared
//! with the values that the test wrote.

use super::{ARBITER, Desk};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The parts of `text` that stand between `open` and `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    let parts = text.split(open).skip(1);
    parts
        .map(|part| part.split(close).next().unwrap())
        .collect()
}

fn attribute(element: &str, name: &str) -> usize {
    let values = between(element, &format!(" {name}=\""), "\"");
    values[0].parse().unwrap()
}

/// A text element of a diagram.
struct Label {
    x: usize,
    y: usize,
    text: String,
}

fn labels(svg: &str) -> Vec<Label> {
    let mut labels = Vec::new();
    for element in between(svg, "<text", "</text>") {
        labels.push(Label {
            x: attribute(element, "x"),
            y: attribute(element, "y"),
            text: element.split_once('>').unwrap().1.to_owned(),
        });
    }
    labels
}

/// The height at `x` of a path that is made of `M`, `H` and `V`.
fn height_at(path: &str, x: usize) -> usize {
    let mut height = 0;
    let mut pen = 0;
    for (start, command) in path.match_indices(['M', 'H', 'V']) {
        let arguments = path[start + 1..].split(['M', 'H', 'V']).next().unwrap();
        let numbers: Vec<usize> = arguments.split(' ').map(|n| n.parse().unwrap()).collect();
        match command {
            "M" => (pen, height) = (numbers[0], numbers[1]),
            "V" => height = numbers[0],
            _ if (pen..numbers[0]).contains(&x) => return height,
            _ => pen = numbers[0],
        }
    }
    panic!("{path} has no line at {x}");
}

/// What a row shows at `x`. A bit is high where its line is above the baseline of its name.
fn value_at(row: &str, x: usize) -> String {
    let labels = labels(row);
    if let [line] = between(row, "class=\"bit\" d=\"", "\"")[..] {
        return u8::from(height_at(line, x) < labels[0].y).to_string();
    }
    let outline = between(row, "class=\"bus\" d=\"", "\"")[0];
    let starts = between(outline, "M", " ").into_iter();
    let begun = starts.filter(|start| start.parse::<usize>().unwrap() < x);
    labels[begun.count()].text.clone()
}

/// What a person sees in the diagram of one rule.
#[derive(Debug, Default)]
struct Seen {
    steps: Vec<usize>,
    times: Vec<String>,
    /// By signal, its value in each column.
    values: BTreeMap<String, Vec<String>>,
    /// By signal, the steps that are highlighted.
    read: BTreeMap<String, Vec<usize>>,
    /// By the word of a mark, the step to its right.
    marks: BTreeMap<String, Option<usize>>,
}

impl Seen {
    fn of(card: &str) -> Seen {
        let mut seen = Seen::default();
        let mut columns = labels(between(card, "<g class=\"steps\">", "</g>")[0]);
        columns.remove(0);
        let step_after = |x: usize| {
            let column = columns.iter().find(|column| column.x > x)?;
            column.text.parse().ok()
        };
        seen.steps = columns.iter().map(|c| c.text.parse().unwrap()).collect();
        for times in between(card, "<g class=\"times\">", "</g>") {
            seen.times = labels(times).into_iter().skip(1).map(|l| l.text).collect();
        }
        for row in between(card, "<g class=\"row", "</g>") {
            let name = labels(row).remove(0).text;
            let values = columns.iter().map(|column| value_at(row, column.x));
            seen.values.insert(name.clone(), values.collect());
            let cells = between(row, "<rect class=\"read\"", "/>").into_iter();
            let read = cells.filter_map(|cell| step_after(attribute(cell, "x")));
            seen.read.insert(name, read.collect());
        }
        for mark in between(card, "<g class=\"mark\"><path d=\"M", "</g>") {
            let x = mark.split(' ').next().unwrap().parse().unwrap();
            seen.marks
                .insert(labels(mark).remove(0).text, step_after(x));
        }
        seen
    }

    /// Asserts that the row of `name` shows `truth`, which has the value at each step of the run.
    #[track_caller]
    fn shows(&self, name: &str, truth: &[impl ToString]) {
        let expected: Vec<String> = self.steps.iter().map(|&s| truth[s].to_string()).collect();
        assert_eq!(self.values[name], expected, "{name}: {self:?}");
    }
}

fn cards(page: &str) -> Vec<&str> {
    between(page, "<article", "</article>")
}

fn spec(env: &[&str], sys: &[&str], guarantee: Value) -> String {
    json!({"env": env, "sys": sys, "assume": {}, "guarantee": guarantee}).to_string()
}

/// The page of `check --rules` for one guarantee over `req` and `gnt`, on one good run.
fn page_of(kind: &str, rule: &str, run: &str, code: i32) -> String {
    let desk = Desk::with(&[
        ("a.json", &spec(&["req"], &["gnt"], json!({kind: [rule]}))),
        ("a.trace", &format!("env: req\nsys: gnt\n{run}\n")),
    ]);
    let ran = desk.run("check --rules a.json a.trace --format html");
    assert_eq!(ran.code, code, "{ran:?}");
    ran.out
}

/// A finite run of 40 steps in which `req` and `gnt` are high at the given steps.
fn pulses(req: &[usize], gnt: &[usize]) -> String {
    let bit = |high: &[usize], step| u8::from(high.contains(&step));
    let steps: Vec<String> = (0..40)
        .map(|step| format!("{},{}", bit(req, step), bit(gnt, step)))
        .collect();
    steps.join(";") + "::end"
}

#[test]
fn a_diagram_has_the_values_and_lines_of_the_failing_steps() {
    const STEPS: usize = 30;
    for fault in [1, 2, 14, STEPS - 1] {
        let load: Vec<usize> = (0..STEPS).map(|step| step * step / 3 % 2).collect();
        let mode: Vec<&str> = (0..STEPS).map(|s| ["IDLE", "RUN"][s / 3 % 2]).collect();
        let mut count = vec![-9_i64];
        let mut log = String::from("time,load,mode,count\n");
        for step in 0..STEPS {
            log += &format!(
                "{},{},{},{}\n",
                5 * step,
                load[step],
                mode[step],
                count[step]
            );
            let is_counting = load[step] == 1 && mode[step] == "RUN";
            count.push(count[step] + i64::from(is_counting) + 3 * i64::from(step + 1 == fault));
        }
        let bits = [
            "count[0]",
            "count[1]",
            "count[2]",
            "count[3]",
            "count[sign]",
        ];
        let rule = json!({"safety": ["X(count) == count + (load & (mode == RUN))"]});
        let rules = spec(&["load", "mode[IDLE]", "mode[RUN]"], &bits, rule);
        let desk = Desk::with(&[("a.json", &rules), ("a.csv", &log)]);
        let ran = desk.run("check --rules a.json --good a.csv -o a.html");
        assert_eq!(ran.code, 1, "{ran:?}");

        let seen = Seen::of(cards(&desk.get("a.html"))[0]);
        assert_eq!(
            seen.steps,
            Vec::from_iter(seen.steps[0]..seen.steps[0] + 10)
        );
        seen.shows("load", &load);
        seen.shows("mode", &mode);
        seen.shows("count", &count);
        assert_eq!(seen.read["count"], [fault - 1, fault]);
        assert_eq!(seen.read["load"], [fault - 1]);
        // The first step is on the line after the header.
        let lines: Vec<String> = seen.steps.iter().map(|s| (s + 2).to_string()).collect();
        assert_eq!(seen.times, lines);
    }
}

#[test]
fn the_steps_of_a_dump_have_the_times_of_their_clock_edges() {
    let mut dump = String::from(
        "$timescale 1ns $end\n$scope module top $end\n$var wire 1 c clk $end\n\
         $var wire 1 g gnt $end\n$upscope $end\n$enddefinitions $end\n",
    );
    let gnt: Vec<u8> = (0..20).map(|step| u8::from(step == 12)).collect();
    for (step, value) in gnt.iter().enumerate() {
        dump += &format!("#{}\n0c\n{value}g\n#{}\n1c\n", 10 * step, 10 * step + 5);
    }
    let rules = spec(&[], &["gnt"], json!({"safety": ["!gnt"]}));
    let desk = Desk::with(&[("a.json", &rules), ("a.vcd", &dump)]);
    let ran = desk.run("check a.json --good a.vcd --clock clk --format html");
    ran.says(1, &["at step 12 (time 125 ns)", "time (ns)"]);
    let seen = Seen::of(&ran.out);
    seen.shows("gnt", &gnt);
    let edges = seen.steps.iter().map(|step| (10 * step + 5).to_string());
    assert_eq!(seen.times, Vec::from_iter(edges));
}

#[test]
fn a_rule_that_holds_is_shown_where_its_signal_changes() {
    let run = pulses(&[5, 20], &[4, 5, 6, 21]);
    let page = page_of("safety", "!req | X(gnt)", &run, 0);
    assert!(page.contains("applied at 2 steps in 1 run") && !page.contains("Failing"));
    let seen = Seen::of(&page);
    assert_eq!(seen.read["req"], [20]);
    assert_eq!(seen.read["gnt"], [21]);
}

#[test]
fn a_response_is_shown_where_it_is_awaited() {
    let run = pulses(&[20], &[8, 23]);
    let seen = Seen::of(&page_of("safety", "!overdue(req, gnt, 3)", &run, 0));
    assert_eq!(seen.read["req"], [20]);
    assert_eq!(seen.read["gnt"], [20, 21, 22, 23]);
}

#[test]
fn the_steps_within_a_long_delay_are_left_out() {
    let run = pulses(&[6], &[35]);
    let seen = Seen::of(&page_of("safety", "!gnt | past(req, 30)", &run, 1));
    assert_eq!(seen.steps, [3, 4, 5, 6, 7, 33, 34, 35, 36, 37]);
    assert_eq!(seen.marks["…"], Some(33));
    seen.shows("gnt", &Vec::from_iter((0..40).map(|s| u8::from(s == 35))));
}

#[test]
fn breaks_and_loops_are_marked() {
    let page = page_of("init", "!gnt", "0,0;1,1;reset;0,1;gap;1,0::end", 1);
    let seen = Seen::of(&page);
    assert_eq!(seen.read["gnt"], [2]);
    assert_eq!(seen.marks["reset"], Some(2));
    assert_eq!(seen.marks["gap"], Some(3));
    assert_eq!(seen.marks["end"], None);
    seen.shows("gnt", &[0, 1, 1, 0]);

    let seen = Seen::of(&page_of("safety", "!req | X(gnt)", "0,1;0,0;1,1::1", 1));
    assert_eq!(seen.steps, [0, 1, 2, 1]);
    assert_eq!(seen.marks["loop"], Some(1));
    assert_eq!(seen.marks["again"], Some(1));
    seen.shows("gnt", &[1, 0, 1]);

    let seen = Seen::of(&page_of("justice", "gnt", "0,1;0,0;1,0::1", 1));
    assert_eq!(seen.read["gnt"], [1, 2]);
}

#[test]
fn a_step_of_a_loop_counts_once_although_history_unrolls_it() {
    let page = page_of("safety", "!gnt | past(req, 3)", "1,0;1,1::1", 1);
    assert!(page.contains("applied at 2 steps in 1 run"), "{page}");
}

#[test]
fn a_rule_that_never_applies_says_so() {
    // The only request is at the last step, which has no next one.
    for (kind, rule) in [("safety", "!req | X(gnt)"), ("justice", "gnt")] {
        let page = page_of(kind, rule, "0,0;1,0::end", 0);
        assert!(page.contains("never applies") && !page.contains("<svg"));
    }
}

#[test]
fn names_are_escaped_and_nothing_is_loaded() {
    let env = "<script>alert(1)</script>";
    let sys = "a&b'信号";
    let rule = json!({"safety": [format!("!\"{env}\" | X(\"{sys}\")")]});
    let desk = Desk::with(&[
        ("s&.json", &spec(&[env], &[sys], rule)),
        ("r&'.csv", &format!("{env},{sys}\n1,0\n0,0\n")),
    ]);
    for line in [
        "check --rules s&.json --good r&'.csv",
        "check s&.json --good r&'.csv",
        "convert s&.json",
    ] {
        let page = desk.run(&format!("{line} --format html")).out;
        assert!(page.contains("&quot;&lt;script&gt;alert(1)&lt;/script&gt;&quot;"));
        assert!(page.contains("a&amp;b&#39;") && page.contains("信号"));
        for after in page.split('&').skip(1) {
            let entities = ["amp;", "lt;", "gt;", "quot;", "#39;"];
            assert!(entities.iter().any(|entity| after.starts_with(entity)));
        }
        for loader in ["<script", "<link", "<img", "src=", "url(", "@import", "://"] {
            assert!(!page.contains(loader), "{loader}");
        }
        for link in between(&page, "href=\"", "\"") {
            let target = format!(" id=\"{}\"", link.strip_prefix('#').unwrap());
            assert_eq!(page.matches(&target).count(), 1, "{link}");
        }
    }
}

#[test]
fn every_outcome_has_a_page_and_keeps_its_exit_code() {
    let never = spec(&["req"], &["grant"], json!({"safety": ["!grant"]}));
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("clash.trace", "env: a\nsys: b\n1,0::0\n---\n1,0::0\n"),
        ("one.trace", "env: req\nsys: grant\n1,1::0\n"),
        (
            "flie.trace",
            "1;0::0\n---\n0::0\n---\nG,F\n---\n2\n---\nG(x0)\n",
        ),
        ("never.json", &never),
    ]);
    for (line, words) in [
        ("mine a.trace", &["Separates", "Alone rejects", "<svg"][..]),
        ("mine a.trace --count 2", &["Answer 1", "Answer 2"]),
        ("mine clash.trace", &["Impossible"]),
        ("mine one.trace", &["No rule is supported"]),
        (
            "mine one.trace --given never.json",
            &["Impossible", "Failing: 1 of 1"],
        ),
        (
            "check never.json a.trace",
            &["is rejected", "Broken by 3 good runs"],
        ),
        (
            "check --ltl F(G(grant)) a.trace",
            &["F G grant", "Failing", "<svg"],
        ),
        ("check flie.trace", &["G x0", "Failing"]),
    ] {
        let code = desk.run(line).code;
        let ran = desk.run(&format!("{line} --format html"));
        ran.says(code, words);
        assert!(ran.out.starts_with("<!DOCTYPE html>") && ran.out.ends_with("</html>\n"));
    }
}
