//! CSV logs, as logic analysers and data frames write them.

use super::{Desk, Ran};

fn convert(desk: &Desk, flags: &str) -> Ran {
    desk.run(&format!("convert --format trace --good {flags}"))
}

#[test]
fn every_tools_log_gives_the_right_steps() {
    let desk = Desk::with_folder("logs");
    desk.put("capitals.csv", "REQ,GRANT\n1,0\n0,1\n");
    for (flags, expected) in [
        ("two_rows.csv --env req", "env: req\nsys: step_en\n1,0;0,1"),
        ("nan_row.csv --env req", "env: req\nsys: grant\n1,0;gap;0,0"),
        (
            "saleae.csv --clock clk --reset rst --env req --sys grant",
            "env: req\nsys: grant\n1,0;0,1",
        ),
        ("sigrok.csv --env D0", "env: D0\nsys: D1\n0,1;1,1;1,0"),
        (
            "sigrok_default.csv --env D0",
            "env: D0\nsys: D1\n0,1;1,1;1,0",
        ),
        ("pandas_default.csv --env 0", "env: 0\nsys: 1\n1,0;0,1;1,1"),
        ("numeric_header.csv --env 0", "env: 0\nsys: 1\n1,0;0,1"),
        (
            "typed_header.csv --env req --sys grant",
            "env: req\nsys: grant\n1,0;0,1;0,0",
        ),
        ("capitals.csv --env req", "env: req\nsys: GRANT\n1,0;0,1"),
    ] {
        assert_eq!(
            convert(&desk, flags).out,
            format!("{expected}::end\n---\n"),
            "{flags}"
        );
    }
}

#[test]
fn no_column_row_or_flag_is_passed_over_in_silence() {
    let desk = Desk::with_folder("logs");
    convert(&desk, "timeish.csv --env t_*").refuses(&["timeish.csv:3", "\"t_ready\"", "\"x\""]);
    convert(&desk, "open_quote.csv --env req --sys grant").refuses(&["open_quote.csv:3", "quote"]);
    convert(&desk, "saleae.csv --clock nosuch --env req").refuses(&["\"nosuch\""]);
    convert(&desk, "saleae.csv --period 5 --env req").refuses(&["--period"]);
    convert(&desk, "saleae.csv --env req --sys grant").notes(&["\"Time [s]\"", "\"clk\", \"rst\""]);
    desk.put("remarks.csv", "req,grant,Remarks\n1,0,checked\n0,1,\n");
    convert(&desk, "remarks.csv --env req").notes(&["only text", "\"Remarks\""]);
    convert(&desk, "remarks.csv --env req --sys Remarks").refuses(&["remarks.csv:3", "--unknown"]);
    convert(&desk, "nan_row.csv --env req").notes(&["a gap before line 4"]);
}

#[test]
fn a_name_matches_in_another_case_only_if_one_column_has_it() {
    let desk = Desk::with(&[("f.csv", "REQ,Req,grant\n1,0,0\n")]);
    convert(&desk, "f.csv --env req").refuses(&["req"]);
    convert(&desk, "f.csv --env Req --sys GRANT").says(0, &["env: Req\nsys: GRANT\n0,0::end"]);
}
