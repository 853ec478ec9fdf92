//! What to say when a sample lacks a signal that a specification reads.

use gr1mine::Sample;
use gr1mine::format::ReadError;

pub fn missing_column(file: &str, name: &str, sample: &Sample) -> ReadError {
    let names = sample.signals().names();
    let hint = names.iter().find(|own| {
        own.len() > name.len() && own.ends_with(name) && own.starts_with(['F', 'G', 'X'])
    });
    let remedy = match hint {
        Some(own) => {
            format!("in LTL, write \"{own}\" with its quotes: a leading F, G or X is an operator")
        }
        None => format!(
            "name the columns as the specification does; the first are {}",
            names[..names.len().min(30)].join(", ")
        ),
    };
    ReadError::new(
        file,
        None,
        format!("it reads {name:?}, and the sample has no such column"),
        remedy,
    )
}
