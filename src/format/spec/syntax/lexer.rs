//! Cuts text into words, quoted names and symbols.
//!
//! Every token is a slice of the text, so its line can be found from its address.

use super::language::{BlockComments, Language};
use super::mistake::{Mistake, Parsed};
use crate::format::error::excerpt;
use crate::format::spec::formula::unquote;

/// The symbols of more than one character, the longer first.
const SYMBOLS: [&str; 18] = [
    "<-->", "<->", "<=>", "-->", "->", "=>", "&&", "||", "/\\", "\\/", "[]", "<>", ":=", "!=",
    "==", "<=", ">=", "..",
];

/// Spot's marks after a name that negate it: `=0`, and the combining macron and overline.
pub const NEGATING_SUFFIXES: &str = "=0 \u{304} \u{305}";

/// The tokens of `text`, as slices of it. The last is the empty one at its end.
pub fn tokens<'a>(text: &'a str, language: &Language) -> Parsed<'a, Vec<&'a str>> {
    let mut tokens: Vec<&str> = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = if language.block_comments != BlockComments::Absent && rest.starts_with("/*") {
            block_comment_length(rest, language).ok_or_else(|| unended("comment", rest))?
        } else if starts_line_comment(rest, language) {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            let length = shorthand_length(rest, tokens.last().copied(), language)
                .or_else(|| token_length(rest, language))
                .ok_or_else(|| unended("quoted text", rest))?;
            tokens.push(&rest[..length]);
            length
        };
        rest = rest[length..].trim_start();
    }
    // The empty token stands on the last line that has any text.
    let end = text.trim_end().len();
    tokens.push(&text[end..end]);
    Ok(tokens)
}

fn unended<'a>(what: &str, rest: &'a str) -> Mistake<'a> {
    Mistake {
        at: rest,
        problem: format!("the {what} that starts {} does not end", excerpt(rest)),
    }
}

fn starts_line_comment(text: &str, language: &Language) -> bool {
    let mut starts = language.line_comments.iter();
    starts.any(|start| text.starts_with(start))
}

/// Whether a name may hold `c`. Where names need no declaration, a sign such as `→` is never
/// taken for part of one.
pub fn is_in_name(c: char, language: &Language) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_' || language.name_marks.contains(c)
    } else if language.has_shorthands {
        // An undecoded byte stays in its name, so that the name is refused with advice on the
        // encoding.
        c == char::REPLACEMENT_CHARACTER
            || (c.is_alphanumeric() && !language.has_operator(&c.to_string()))
    } else {
        !c.is_whitespace()
    }
}

/// The length of the run of characters at the start of `text` that are all `wanted`.
fn run_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of the token at the start of `text`. None for a quote that does not end.
fn token_length(text: &str, language: &Language) -> Option<usize> {
    let first = text.chars().next()?;
    if first == '"' {
        let (_, after) = unquote(text)?;
        Some(text.len() - after.len())
    } else if language.has_arithmetic && first.is_ascii_digit() {
        Some(number_length(text))
    } else if language.has_arithmetic && (text.starts_with("<<") || text.starts_with(">>")) {
        symbol_length(text, &["<<", ">>"])
    } else if first.is_ascii_digit() {
        Some(run_length(text, |c| c.is_ascii_digit()))
    } else if is_in_name(first, language) && !text.starts_with("..") {
        Some(run_length(text, |c| is_in_name(c, language)))
    } else {
        Some(symbol_length(text, &SYMBOLS).unwrap_or(first.len_utf8()))
    }
}

/// The length of the number at the start of `text`, with its base, its fraction or its exponent.
fn number_length(text: &str) -> usize {
    let length = run_length(text, |c| c.is_ascii_alphanumeric() || "_'.".contains(c));
    let (start, rest) = text.split_at(length);
    let is_before_exponent = start
        .strip_suffix(['e', 'E'])
        .is_some_and(|mantissa| mantissa.chars().all(|c| c.is_ascii_digit() || c == '.'));
    match rest.strip_prefix(['+', '-']) {
        Some(exponent) if is_before_exponent => {
            length + 1 + run_length(exponent, |c| c.is_ascii_digit())
        }
        _ => length,
    }
}

/// The length of the first of `symbols` that `text` starts with.
fn symbol_length(text: &str, symbols: &[&str]) -> Option<usize> {
    let symbol = symbols.iter().find(|symbol| text.starts_with(**symbol))?;
    Some(symbol.len())
}

/// The length of the token at the start of `text`, if it is one that only Spot cuts out.
fn shorthand_length(text: &str, previous: Option<&str>, language: &Language) -> Option<usize> {
    if !language.has_shorthands {
        return None;
    }
    // The letter of an operator is cut off the front of a word, except in `False` or `X1`.
    let is_false = text
        .get(.."false".len())
        .is_some_and(|start| start.eq_ignore_ascii_case("false"));
    let is_numbered = text
        .get(1..)
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let is_unary = text.starts_with(['F', 'G', 'X']) && !is_numbered && !is_false;
    let is_binary = text.starts_with(['U', 'W', 'R', 'V', 'M'])
        && previous.is_some_and(|token| ends_operand(token, language));
    if is_unary || is_binary {
        Some(1)
    } else {
        symbol_length(text, &["()", "=0", "=1"])
    }
}

/// Whether `token` can be the last of an operand: a name, a `)`, or a mark that negates.
fn ends_operand(token: &str, language: &Language) -> bool {
    token.ends_with(|c| is_in_name(c, language) || "\")\u{304}\u{305}".contains(c))
        && !language.has_operator(token)
}

/// The length of the `/* */` comment at the start of `text`. None if it does not end.
fn block_comment_length(text: &str, language: &Language) -> Option<usize> {
    const MARK_LENGTH: usize = "/*".len();
    let mut depth = 1;
    let mut length = MARK_LENGTH;
    while depth > 0 {
        match text.as_bytes().get(length..length + MARK_LENGTH)? {
            b"*/" => {
                depth -= 1;
                length += MARK_LENGTH;
            }
            b"/*" if language.block_comments == BlockComments::Nested => {
                depth += 1;
                length += MARK_LENGTH;
            }
            _ => length += 1,
        }
    }
    Some(length)
}
