//! What a signal may be called, and how a formula writes its name.

/// Why names cannot name signals.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// Two signals have this name.
    #[error("the name {0:?} is used twice")]
    Repeated(String),
    /// The name would not stay on its line in a file that holds it.
    #[error("the name {0:?} is empty or has a control character")]
    Unprintable(String),
    /// The name has bytes that could not be decoded.
    #[error(
        "the name {0:?} is in a legacy code page, not UTF-8: save the file as UTF-8, \
         or pass `Opening::code_page`"
    )]
    Undecoded(String),
}

/// Whether `name` has only ASCII letters, digits and `_`, and does not start with a digit.
pub(crate) fn is_identifier(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A signal's name, quoted unless it is an identifier that no reader takes for an operator. An
/// index `[n]` may follow the identifier.
pub(crate) fn written(name: &str) -> String {
    let (word, index) = name.split_at(name.find('[').unwrap_or(name.len()));
    let is_plain = !word.is_empty() && is_identifier(word) && !is_keyword(word);
    if is_plain && (index.is_empty() || is_index(index)) {
        name.to_owned()
    } else {
        quote(name)
    }
}

/// Whether some reader takes `word` for a constant, an operator, or a run of operators like `GF`.
fn is_keyword(word: &str) -> bool {
    word.bytes().all(|byte| b"FGX".contains(&byte))
        || ["U", "W", "R", "M", "V", "xor"].contains(&word)
        || word.eq_ignore_ascii_case("true")
        || word.eq_ignore_ascii_case("false")
}

/// Whether `text` is `[n]`, with the number written just as a reader would write it back.
fn is_index(text: &str) -> bool {
    let number = text.trim_matches(['[', ']']).parse::<u32>();
    number.is_ok_and(|number| text == format!("[{number}]"))
}

/// `name` in double quotes, with `"` and `\` escaped.
pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}
