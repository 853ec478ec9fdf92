//! `sat`: the output and the exit codes of the SAT competition.

use super::Desk;

#[test]
fn verdicts_have_the_output_and_codes_of_the_competition() {
    let desk = Desk::with(&[]);
    desk.feed("sat -", "c a comment\np cnf 4 3\n1 2\n0 -1 0\n-2 3 0\n")
        .says(10, &["s SATISFIABLE\nv -1 2 3 -4 0\n"]);
    desk.feed("sat -", "p cnf 1 2\n1 0\n-1 0\n")
        .says(20, &["s UNSATISFIABLE\n"]);
    desk.feed("sat -", "p cnf 0 1\n0\n")
        .says(20, &["s UNSATISFIABLE\n"]);
    desk.feed("sat -", "p cnf 0 0\n")
        .says(10, &["s SATISFIABLE\nv 0\n"]);
}

#[test]
fn a_damaged_file_is_refused() {
    let desk = Desk::with(&[]);
    desk.feed("sat -", "1 2 0\n")
        .refuses(&["<stdin>:1", "header"]);
    desk.feed("sat -", "p cnf 2 1\n1 3 0\n")
        .refuses(&["<stdin>:2", "\"3\""]);
    desk.feed("sat -", "p cnf 2 2\n1 0\n2")
        .refuses(&["<stdin>:3", "does not end"]);
    desk.feed("sat -", "p cnf 2 2\n1 0\n")
        .refuses(&["declares 2"]);
}
