//! Numbers, enumerations and reals in logs and dumps, and the columns that they become.

use super::{Desk, Ran};
use serde_json::json;

/// `n` is 1 and then -2, `u` is 1 and then 2, and `temp` is 36 and then 37.5.
const VCD: &str = "$var wire 1 c clk $end $var integer 2 n n [1:0] $end $var reg 2 u u [1:0] $end
$var real 64 t temp $end $var string 0 s state $end $enddefinitions $end
#0 0c b1 n b1 u r36 t sIDLE s #1 1c #2 0c b10 n b10 u r37.5 t sRUN s #3 1c\n";

/// Converts a log with just the column `v`, whose `cells` have blanks between them.
fn column(cells: &str, flags: &str) -> Ran {
    let rows: String = cells.split(' ').map(|cell| format!("{cell};0\n")).collect();
    Desk::with(&[("f.csv", &format!("v;other\n{rows}"))])
        .run(&format!("convert --good f.csv --env v --sys= {flags}"))
}

#[track_caller]
fn assert_columns(ran: &Ran, names: &str, steps: &str) {
    let expected = format!("env: {names}\nsys:\n{steps}::end\n---\n");
    assert_eq!(ran.out, expected, "{ran:?}");
}

fn spec(names: &[&str], rule: &str) -> String {
    json!({"env": [], "sys": names, "assume": {}, "guarantee": {"safety": [rule]}}).to_string()
}

#[test]
fn a_number_has_the_bits_that_its_values_need_or_that_are_written() {
    for (cells, names, steps) in [
        ("0x0 0x1", "v", "0;1"),
        ("2 3.0", "v[0] v[1]", "0,1;1,1"),
        ("-1 0", "v[0] v[sign]", "1,1;0,0"),
        ("-4 3", "v[0] v[1] v[sign]", "0,0,1;1,1,0"),
        ("1e1", "v[0] v[1] v[2] v[3]", "0,1,0,1"),
        ("0x2 1", "v[0] v[1] v[2] v[3]", "0,1,0,0;1,0,0,0"),
        ("0b001", "v[0] v[1] v[2]", "1,0,0"),
        ("3'd1 'd2", "v[0] v[1] v[2]", "1,0,0;0,1,0"),
        ("2'sb10", "v[0] v[1] v[sign]", "0,1,1"),
        ("01 10", "v[0] v[1]", "1,0;0,1"),
    ] {
        assert_columns(&column(cells, ""), names, steps);
    }
    column(&format!("0x8{}", "0".repeat(255)), "").says(0, &["v[1023]\n", "0,0,1::end"]);
}

#[test]
fn bare_digits_are_hexadecimal_only_if_the_column_shows_it() {
    let hexadecimal = column("1f 10", "");
    hexadecimal.says(0, &["1,1,1,1,1,0,0,0;0,0,0,0,1,0,0,0"]);
    hexadecimal.notes(&["hexadecimal"]);
    assert_columns(&column("C0 C6", ""), "v[C0] v[C6]", "1,0;0,1");
    column("10 a0", "").refuses(&["f.csv:3", "\"a0\"", "0x"]);
    column("5 f", "").refuses(&["f.csv:3", "\"f\""]);
    column("08 12", "").notes(&["leading zeros", "decimal"]);

    Desk::with(&[("a.csv", "v\n10\n"), ("b.csv", "v\n1f\n")])
        .run("convert --good a.csv b.csv --env v")
        .says(0, &["\n0,0,0,0,1,0,0,0::end\n1,1,1,1,1,0,0,0::end"]);
}

#[test]
fn a_cell_that_does_not_fit_is_refused_with_its_line() {
    column("true false ture", "").refuses(&["f.csv:4", "\"ture\""]);
    column("1 4'hff", "").refuses(&["f.csv:3", "size"]);
    column(&format!("1 0x1{}", "0".repeat(256)), "").refuses(&["f.csv:3", "1024"]);
    column(&format!("2 {}", "9".repeat(40)), "").refuses(&["f.csv:3", "128"]);
    column("A B[1]", "").refuses(&["f.csv:3", "brackets"]);
    let many: Vec<String> = (0..257).map(|number| format!("s{number}")).collect();
    column(&many.join(" "), "").refuses(&["f.csv:258", "256"]);
}

#[test]
fn unknown_cells_follow_the_flag() {
    for cells in ["2 x", "2 2'b1z", "A z"] {
        column(cells, "").refuses(&["f.csv:3", "--unknown"]);
    }
    assert_columns(&column("2 xx", "--unknown 0"), "v[0] v[1]", "0,1;0,0");
    assert_columns(&column("2 2'b0z", "--unknown 1"), "v[0] v[1]", "0,1;1,0");
    let enumeration = column("A x NONE", "--unknown 1");
    assert_columns(&enumeration, "v[A] v[NONE]", "1,0;0,0;0,1");
    enumeration.notes(&["none of its"]);
}

#[test]
fn words_that_are_not_named_are_read_only_if_they_change_and_repeat() {
    let log = "a,state,note,host,label,hash\n0,IDLE,one,pc,good,0xA1\n1,RUN,two,pc,bad,0xB2\n\
               0,IDLE,three,pc,good,0xC3\n1,RUN,four,pc,bad,0xD4\n";
    let desk = Desk::with(&[
        ("long.csv", log),
        ("short.csv", "a,state,hash\n0,DONE,0x1\n0,RUN,0x2\n"),
        ("none.csv", "a,hash\n1,0x3\n"),
    ]);
    let alone = desk.run("convert --good long.csv --env a");
    alone.says(0, &["sys: state[IDLE] state[RUN] hash[0]"]);
    alone.notes(&["enumeration", "\"note\", \"host\", \"label\""]);
    desk.run("convert --good short.csv long.csv --env a")
        .says(0, &["sys: state[DONE] state[RUN] state[IDLE] hash[0]"]);
    desk.run("convert --good long.csv none.csv --env a")
        .says(0, &["sys: hash[0]"]);
}

#[test]
fn words_that_are_not_named_leave_a_gap_a_gap() {
    Desk::with(&[("f.csv", "a,s\n1,A\n,A\n0,B\n1,B\n")])
        .run("convert --good f.csv --env a")
        .says(0, &["\n1,1,0;gap;0,0,1;1,0,1::end"]);
}

#[test]
fn a_counter_is_time_unless_it_is_named_or_wanted() {
    let desk = Desk::with(&[
        ("f.csv", "a,step\n0,1\n1,2\n"),
        ("index.csv", ",s,n\n7,A,2\n8,B,3\n"),
        (
            "s.json",
            &spec(&["step[0]", "step[1]"], "step[0] | step[1]"),
        ),
    ]);
    desk.run("convert --good f.csv --env a").notes(&["time"]);
    desk.run("convert --good f.csv --env step")
        .says(0, &["env: step[0] step[1]\n"]);
    desk.run("check s.json --good f.csv").says(0, &["1 of 1"]);
    desk.run("convert --good index.csv --env s")
        .says(0, &["env: s[A] s[B]\nsys: n[0] n[1]\n1,0,0,1;0,1,1,1"]);
}

#[test]
fn a_real_is_read_through_its_thresholds() {
    let flags = "--term v<=-1.5|\"v\"!=2e0 --term v<=-1.5";
    let names = "\"v <= -1.5\" \"v != 2e0\"";
    assert_columns(&column("-1,5 2 inf", flags), names, "1,1;0,0;0,1");
    assert_columns(&column("0 1", "--term v>0.5"), "\"v > 0.5\"", "0;1");
    assert_columns(
        &column("1.5 x", "--term v>2 --unknown 1"),
        "\"v > 2\"",
        "0;1",
    );
    column("1 2.5", "").refuses(&["f.csv:3", "--term 'v > 0.5'"]);
    column("1 2", "--term v>1").refuses(&["no real-valued signal"]);

    let desk = Desk::with(&[("a.csv", "v,b\n3,0\n"), ("b.csv", "v,b\n1.5,1\n")]);
    let without = desk.run("convert --good a.csv b.csv --env b");
    without.says(0, &["sys:\n0::end\n1::end"]);
    without.notes(&["--term 'v > 0.5'"]);
    desk.run("convert --good a.csv b.csv --env b --term v>2 -o f.trace")
        .says(0, &[]);
    desk.run("convert f.trace --env v --format trace")
        .says(0, &["env: \"v > 2\"\nsys: b\n1,0::end\n0,1::end"]);
}

#[test]
fn a_log_gets_the_columns_that_a_specification_reads() {
    let names = ["n[0]", "n[2]", "n[sign]", "s[OFF]", "s[FAULT]", "v > 2"];
    let rule = "!n[2] & !n[sign] & !\"s[FAULT]\" & (\"s[OFF]\" | \"v > 2\" & n[0])";
    let rule = rule.replace("n[sign]", "\"n[sign]\"");
    let desk = Desk::with(&[
        ("s.json", &spec(&names, &rule)),
        ("keeps.csv", "n,s,v\n0,OFF,1\n1,ON,3\n"),
        ("negative.csv", "n,s,v\n-8,OFF,1\n"),
        (
            "runs.csv",
            "run,label,n,s,v\n1,good,1,ON,2.5\n2,bad,1,ON,2\n",
        ),
    ]);
    desk.run("check s.json --good keeps.csv")
        .says(0, &["1 of 1"]);
    desk.run("check s.json --good negative.csv")
        .says(1, &["0 of 1"]);
    desk.run("check s.json runs.csv")
        .says(0, &["1 of 1 negative"]);
}

#[test]
fn a_signed_integer_of_a_dump_gains_its_sign_if_it_is_negative() {
    let wider = VCD.replace("2 n n [1:0]", "3 n n [2:0]");
    let desk = Desk::with(&[("f.vcd", VCD), ("wider.vcd", &wider)]);
    let convert = |flags: &str| desk.run(&format!("convert --clock clk --sys= --good {flags}"));
    assert_columns(
        &convert("f.vcd --env n"),
        "n[0] n[1] n[sign]",
        "1,0,0;0,1,1",
    );
    assert_columns(&convert("f.vcd --env u"), "u[0] u[1]", "1,0;0,1");
    assert_columns(&convert("f.vcd --env n[1]"), "n[1]", "0;1");
    assert_columns(
        &convert("wider.vcd f.vcd --env n"),
        "n[0] n[1] n[2] n[sign]",
        "1,0,0,0;0,1,0,0::end\n1,0,0,0;0,1,1,1",
    );
}

#[test]
fn a_real_of_a_dump_is_read_through_its_thresholds() {
    let desk = Desk::with(&[("f.vcd", VCD)]);
    let convert = |flags: &str| desk.run(&format!("convert --clock clk --good f.vcd {flags}"));
    for pattern in ["temp", "te*"] {
        let ran = convert(&format!("--env {pattern} --sys= --term temp>36"));
        assert_columns(&ran, "\"temp > 36\"", "0;1");
    }
    convert("--env n --term temp==36").says(0, &["sys: u[0] u[1] \"temp == 36\"\n"]);
    convert("--env n").notes(&["--term 'temp > 0.5'"]);
    convert("--env temp").refuses(&["f.vcd:3", "--term 'temp > 0.5'"]);
}

#[test]
fn a_dump_gets_the_columns_that_a_specification_reads() {
    let names = [
        "n[sign]",
        "u[sign]",
        "state[IDLE]",
        "state[OFF]",
        "temp > 36.5",
    ];
    let same = "\"n[sign]\" & \"temp > 36.5\" | !\"n[sign]\" & \"state[IDLE]\"";
    let keeps = format!("({same}) & !\"u[sign]\" & !\"state[OFF]\"");
    let desk = Desk::with(&[
        ("f.vcd", VCD),
        ("keeps.json", &spec(&names, &keeps)),
        ("breaks.json", &spec(&names, "!\"n[sign]\"")),
    ]);
    for split in ["", "--env n,u --sys state,temp"] {
        desk.run(&format!(
            "check keeps.json --good f.vcd --clock clk {split}"
        ))
        .notes(&["u is not declared as signed"]);
        desk.run(&format!(
            "check breaks.json --good f.vcd --clock clk {split}"
        ))
        .says(1, &["time 3"]);
    }
}

#[test]
fn an_fst_file_has_tables_of_enumerations_signed_integers_and_reals() {
    let desk = Desk::with_folder("waves");
    let convert = |flags: &str| {
        desk.run(&format!(
            "convert --good typed.fst --clock clk --sys= {flags}"
        ))
    };
    assert_columns(
        &convert("--env state"),
        "state[IDLE] state[RUN] state[DONE] state['b11]",
        "1,0,0,0;0,1,0,0;0,0,1,0;0,0,0,1",
    );
    assert_columns(&convert("--env state[1]"), "state[1]", "0;0;1;1");
    assert_columns(&convert("--env state[RUN]"), "state[RUN]", "0;1;0;0");
    convert("--env n").says(0, &["n[31] n[sign]\n"]);
    let warm = convert("--env temp --term temp>=36.5");
    assert_columns(&warm, "\"temp >= 36.5\"", "0;0;1;1");
}

#[test]
fn signals_lists_the_kinds_and_widths_of_a_log() {
    let log = "bit,n,d,h,v,s,note\n0,5,-1,0x0F,1.5,A,a\n1,0,2,0x00,2,B,b\n\
               0,0,0,0x00,2,A,c\n0,0,0,0x00,2,B,d\n";
    let survey = Desk::with(&[("f.csv", log)])
        .run("signals f.csv --format json")
        .json(0);
    assert_eq!(
        survey["signals"],
        json!([
            {"name": "bit", "width": 1, "kind": "bit"},
            {"name": "n", "width": 3, "kind": "integer"},
            {"name": "d", "width": 3, "kind": "signed integer"},
            {"name": "h", "width": 8, "kind": "integer"},
            {"name": "v", "width": null, "kind": "real"},
            {"name": "s", "width": null, "kind": "enumeration"},
            {"name": "note", "width": null, "kind": "text"},
        ])
    );
}
