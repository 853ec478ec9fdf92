//! `bench`: campaigns, shards and other miners.
#![cfg(unix)]

use super::{ARBITER, Desk, Ran};
use serde_json::{Value, json};

const SPEC: &str = "module M env boolean req; sys boolean grant; gar G (req -> next(grant));";

fn suite() -> Desk {
    let desk = Desk::with(&[]);
    std::fs::create_dir(desk.path("suite")).unwrap();
    for (name, text) in [
        ("=<b>-1.trace", ARBITER),
        ("x-2.trace", ARBITER),
        ("s.spectra", SPEC),
        ("x-3.trace", "1,2"),
        ("notes.txt", ""),
    ] {
        desk.put(&format!("suite/{name}"), text);
    }
    desk
}

fn records(desk: &Desk, file: &str) -> Vec<Value> {
    desk.get(file)
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect()
}

fn bench(desk: &Desk, flags: &[&str]) -> Ran {
    desk.command("bench").args(flags).output().unwrap().into()
}

#[test]
fn a_campaign_records_every_run_and_reports_by_family() {
    let desk = suite();
    let ran = desk.run("bench suite --config paper=--paper --config default=");
    let squeezed = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        ran.code == 0
            && squeezed.contains("| x | 2 | 1 |")
            && squeezed.contains("| total | 4 | 3 |"),
        "{ran:?}"
    );
    assert!(ran.err.contains("error: paper on suite/x-3.trace"));
    let all = records(&desk, "bench-results/results.jsonl");
    let spec = all
        .iter()
        .find(|record| record["case"] == "suite/s.spectra" && record["configuration"] == "paper")
        .unwrap();
    let fields = [
        "verdict",
        "depth",
        "components",
        "literals",
        "realizable",
        "states",
        "accuracy",
    ]
    .map(|field| &spec[field]);
    assert_eq!(
        (all.len(), json!(fields)),
        (8, json!(["found", 2, 4, 2, true, 2, 1.0]))
    );
    assert!(
        spec["peak_bytes"].as_u64().unwrap() > 1 << 20 && spec["seconds"].as_f64().unwrap() > 0.0
    );
    let page = desk.get("bench-results/report.html");
    let csv = desk.get("bench-results/results.csv");
    assert!(
        page.matches("<svg").count() == 2
            && page.contains("=&lt;b&gt;")
            && !page.contains("<b>")
            && !page.contains("failed")
    );
    assert!(csv.lines().count() == 9 && csv.contains(",'=<b>,"));
    desk.run("bench suite --config bad=--papr")
        .refuses(&["\"bad\"", "--papr"]);
}

#[test]
fn a_killed_campaign_resumes_and_a_changed_input_runs_again() {
    let desk = suite();
    assert!(desk.run("bench suite").err.contains("4 runs made, 0 read"));
    let whole = desk.get("bench-results/results.jsonl");
    desk.put("bench-results/results.jsonl", &whole[..whole.len() - 40]);
    assert!(desk.run("bench suite").err.contains("1 run made, 3 read"));
    desk.put("suite/x-3.trace", ARBITER);
    assert!(desk.run("bench suite").err.contains("1 run made, 3 read"));
    assert!(desk.run("bench suite").err.contains("0 runs made, 4 read"));
    assert_eq!(records(&desk, "bench-results/results.jsonl").len(), 5);
}

#[test]
fn shards_divide_the_cases_and_merge() {
    let desk = suite();
    for shard in 1..=3 {
        assert_eq!(
            desk.run(&format!("bench suite --shard {shard}/3 --results {shard}"))
                .code,
            0
        );
    }
    let ran = desk.run(
        "bench 1/results-1-of-3.jsonl 2/results-2-of-3.jsonl 3/results-3-of-3.jsonl \
                  --results all -o all.csv",
    );
    assert_eq!(
        (
            ran.code,
            desk.get("all.csv").lines().count(),
            records(&desk, "all/merged.jsonl").len()
        ),
        (0, 5, 4)
    );
    assert!(
        desk.run("bench suite --results all")
            .err
            .contains("0 runs made")
    );
    desk.run("bench suite --shard 0/3").refuses(&["1 to N"]);
}

#[test]
fn another_miner_is_limited_and_its_answer_is_checked() {
    let desk = Desk::with(&[("a $x.trace", ARBITER)]);
    let commands = [
        r#"right=sh -c 'test -f "$0" && echo thinking && echo "G($1 -> X $2)"' {sample} {env} {sys}"#,
        r#"flie=sh -c 'grep -q "G,F" "$0" && echo "G(x0 -> X x1)"' {flie}"#,
        "wrong=sh -c 'echo G req' {sample}",
        "slow=sh -c 'sleep 60' {sample}",
        "crash=sh -c 'exit 7' {sample}",
    ];
    let flags: Vec<&str> = ["a $x.trace", "--timeout", "1"]
        .into_iter()
        .chain(commands.into_iter().flat_map(|c| ["--command", c]))
        .collect();
    assert_eq!(bench(&desk, &flags).code, 0);
    let all = records(&desk, "bench-results/results.jsonl");
    assert_eq!(
        all.iter()
            .map(|record| record["verdict"].clone())
            .collect::<Value>(),
        json!(["found", "found", "wrong", "timeout", "error"])
    );
    assert_eq!(all[0]["realizable"], true);
    if cfg!(target_os = "linux") {
        let hog = "hog=sh -c 'x=$(yes | head -c 60000000); sleep 60' {sample}";
        bench(
            &desk,
            &[
                "a $x.trace",
                "--memory",
                "30M",
                "--results",
                "m",
                "--command",
                hog,
            ],
        );
        assert_eq!(records(&desk, "m/results.jsonl")[0]["verdict"], "memory");
    }
}

#[test]
fn answers_to_walks_are_judged_rule_by_rule() {
    let desk = Desk::with(&[("s.spectra", SPEC)]);
    let commands = [
        "--command=right=sh -c 'echo \"G(req -> X grant)\"' {sample}",
        // As an implication this accepts every run, but half of all walks start without a request.
        "--command=excused=sh -c 'echo \"req -> (req & G(grant | !grant))\"' {sample}",
    ];
    let ran = bench(
        &desk,
        &[&["s.spectra", "--style=walk", "--length=10"][..], &commands].concat(),
    );
    let squeezed = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        squeezed.contains("right true | right recovered")
            && squeezed.contains("| 100.0% | 1/1 | 1/1 |"),
        "{ran:?}"
    );
    let excused = &records(&desk, "bench-results/results.jsonl")[1];
    let counts =
        ["true_rules", "rules", "recovered_rules", "reference_rules"].map(|field| &excused[field]);
    assert_eq!(json!(counts), json!([1, 3, 0, 1]));
    assert!(
        (0.3..0.7).contains(&excused["accuracy"].as_f64().unwrap()),
        "{excused}"
    );
    assert!(
        desk.get("bench-results/report.html")
            .contains("<td>1/3</td><td>0/1</td>")
    );
    desk.run("bench s.spectra --style walk --negative 5")
        .refuses(&["no negatives"]);
}

#[test]
fn nothing_that_another_miner_says_of_itself_is_trusted() {
    let answer = |env: &[&str], sys: &[&str], safety: &[&str], claims: Value| {
        let mut answer =
            json!({"env": env, "sys": sys, "assume": {}, "guarantee": {"safety": safety}});
        answer
            .as_object_mut()
            .unwrap()
            .extend(claims.as_object().unwrap().clone());
        answer
    };
    let rule = ["!req | X(grant)"];
    let cases = [
        (
            answer(&["req"], &["grant"], &[], json!({"holdout": 0})),
            "wrong",
        ),
        (
            answer(&["req"], &["grant"], &[], json!({"given_up": [1, 2, 3]})),
            "wrong",
        ),
        (answer(&[], &["req", "grant"], &rule, json!({})), "wrong"),
        (json!({"status": "impossible"}), "wrong"),
        (
            json!({"status": "stopped", "reason": "memory cap"}),
            "stopped",
        ),
        (
            answer(
                &["req"],
                &["grant"],
                &rule,
                json!({"literals": 1, "depth": 1}),
            ),
            "found",
        ),
    ];
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let mut flags = vec!["a.trace".to_owned()];
    for (number, (answer, _)) in cases.iter().enumerate() {
        desk.put(&number.to_string(), answer.to_string());
        flags.push(format!(
            "--command={number}=sh -c 'cat {number}' {{sample}}"
        ));
    }
    bench(&desk, &flags.iter().map(String::as_str).collect::<Vec<_>>());
    let all = records(&desk, "bench-results/results.jsonl");
    assert_eq!(
        all.iter()
            .map(|record| record["verdict"].clone())
            .collect::<Value>(),
        json!(cases.map(|case| case.1))
    );
    assert_eq!(
        json!([all[5]["literals"], all[5]["depth"]]),
        json!([2, null])
    );
}

#[test]
fn a_changed_miner_or_given_file_runs_again() {
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("given.spectra", SPEC),
        ("miner.sh", "echo 'G(req -> X grant)'"),
    ]);
    let flags = [
        "a.trace",
        "--config=given=--given given.spectra",
        "--command=script=sh miner.sh {sample}",
    ];
    bench(&desk, &flags).notes(&["2 runs made"]);
    for file in ["given.spectra", "miner.sh"] {
        desk.put(file, desk.get(file) + "\n");
        bench(&desk, &flags).notes(&["1 run made, 1 read"]);
    }
    if cfg!(target_os = "linux") {
        // The shell writes the copy, so that no thread of this process has it open while it runs.
        let script = r#"cp "$0" other && echo >> other && exec ./other bench "$@""#;
        let mut other = std::process::Command::new("sh");
        other
            .args(["-c", script, super::BINARY])
            .args(flags)
            .current_dir(desk.path(""));
        Ran::from(other.output().unwrap()).notes(&["2 runs made"]);
    }
}
