//! The library's messages name its settings. On the command line, each of those is a flag.

const FLAGS: [(&str, &str); 10] = [
    ("`Runs::class`", "--good and --bad"),
    ("`Split::env`", "--env"),
    ("`Split::sys`", "--sys"),
    ("`Sampling::clock`", "--clock"),
    ("`Sampling::reset`", "--reset"),
    ("`Sampling::period`", "--period"),
    ("`Sampling::unknown`", "--unknown"),
    ("`Runs::run_column`", "--run-column"),
    ("`Runs::label_column`", "--label-column"),
    ("`Opening::code_page`", "--text-encoding"),
];

/// `message`, with the flag in place of each setting that it names.
pub fn with_flags(message: impl ToString) -> String {
    FLAGS
        .iter()
        .fold(message.to_string(), |message, (setting, flag)| {
            message.replace(setting, flag)
        })
}
