use super::{Desk, support};
use gr1mine::{Class, Ending};

const SPEC: &str = "module M env boolean req; sys boolean grant; gar G (req -> next(grant));";

#[test]
fn walks_are_finite_good_runs_with_a_default_length_of_their_own() {
    let desk = Desk::with(&[("s.spectra", SPEC)]);
    let walks = desk.run("generate s.spectra --style walk");
    assert_eq!((walks.code, walks.err.as_str()), (0, ""));
    let sample = support::sample(&walks.out);
    assert_eq!(
        (
            sample.traces(Class::Positive).len(),
            sample.traces(Class::Negative).len()
        ),
        (20, 0)
    );
    assert!(
        sample
            .traces(Class::Positive)
            .iter()
            .all(|run| run.steps() == 200 && run.ending() == Ending::Finite)
    );
    assert_eq!(
        desk.run("generate s.spectra --style walk --negative 0").out,
        walks.out
    );
    desk.feed("check --rules s.spectra -", &walks.out)
        .says(0, &["20 of 20 good runs"]);

    let lassos = support::sample(&desk.run("generate s.spectra").out);
    assert_eq!(lassos.traces(Class::Negative).len(), 20);
    assert!(lassos.ids().all(|id| lassos.trace(id).steps() == 6));
}

#[test]
fn what_cannot_be_walked_is_refused_and_limits_stop_a_walk() {
    let desk = Desk::with(&[
        ("s.spectra", SPEC),
        ("until.ltl", "a U b"),
        ("empty.ltl", "G(a -> b) & G F(a & !b)"),
    ]);
    desk.run("generate s.spectra --style walk --negative 1")
        .refuses(&["no negatives"]);
    desk.run("generate until.ltl --env a --style walk")
        .refuses(&["until.ltl:1", "--style walk needs GR(1) shape"]);
    desk.run("generate empty.ltl --env a --style walk")
        .refuses(&["empty.ltl", "no infinite run"]);
    for (limit, reason) in [
        ("--timeout 0.05", "timeout"),
        ("--memory 10M", "memory cap"),
    ] {
        let ran = desk.run(&format!(
            "generate s.spectra --style walk --length 10000000 {limit}"
        ));
        assert!(
            ran.code == 3 && ran.out.is_empty() && ran.err.contains(reason),
            "{ran:?}"
        );
    }
}
