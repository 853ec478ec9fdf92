//! Cuts text into words, quoted names and symbols.

use super::Language;
use crate::format::error::excerpt;
use crate::format::spec::formula::unquote;

/// The symbols of more than one character, the longer first.
const SYMBOLS: [&str; 18] = [
    "<-->", "<->", "<=>", "-->", "->", "=>", "&&", "||", "/\\", "\\/", "[]", "<>", ":=", "!=",
    "==", "<=", ">=", "..",
];

/// Text that cannot be read.
pub struct Mistake<'a> {
    /// The slice of the text at which it shows.
    pub at: &'a str,
    pub problem: String,
}

/// Spot's marks after a name that negate it: `=0`, and the combining macron and overline.
pub const NEGATING_SUFFIXES: &str = "=0 \u{304} \u{305}";

/// The tokens of `text`, as slices of it. The last is the empty one at its end.
pub fn tokens<'a>(text: &'a str, language: &Language) -> Result<Vec<&'a str>, Mistake<'a>> {
    let mut tokens: Vec<&str> = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let unended = |what: &str| Mistake {
            at: rest,
            problem: format!("the {what} that starts {} does not end", excerpt(rest)),
        };
        let length = if let Some(nests) = language.block_comments.filter(|_| rest.starts_with("/*"))
        {
            block_comment(rest, nests).ok_or_else(|| unended("comment"))?
        } else if language
            .line_comments
            .iter()
            .any(|start| rest.starts_with(start))
        {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            let shorthand = if language.has_shorthands {
                shorthand(rest, tokens.last(), language)
            } else {
                None
            };
            let length = shorthand
                .or_else(|| token(rest, language))
                .ok_or_else(|| unended("quoted text"))?;
            tokens.push(&rest[..length]);
            length
        };
        rest = rest[length..].trim_start();
    }
    tokens.push(&text[text.trim_end().len()..][..0]);
    Ok(tokens)
}

/// Whether a name may hold `c`. Where names need no declaration, a sign such as `→` is never taken
/// for part of one.
pub fn is_in_name(c: char, language: &Language) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_' || language.name_marks.contains(c)
    } else if language.has_shorthands {
        // An undecoded byte stays in its name, so that the name is refused with advice on the
        // encoding.
        c.is_alphanumeric() && !language.has_operator(&c.to_string())
            || c == char::REPLACEMENT_CHARACTER
    } else {
        !c.is_whitespace()
    }
}

fn name_length(text: &str, language: &Language) -> usize {
    text.find(|c: char| !is_in_name(c, language))
        .unwrap_or(text.len())
}

/// The length of the token at the start of `text`. None for a quote that does not end.
fn token(text: &str, language: &Language) -> Option<usize> {
    let first = text.chars().next()?;
    Some(match first {
        '"' => text.len() - unquote(text)?.1.len(),
        '0'..='9' => text
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
        _ if is_in_name(first, language) && !text.starts_with("..") => name_length(text, language),
        _ => SYMBOLS
            .iter()
            .find(|symbol| text.starts_with(**symbol))
            .map_or(first.len_utf8(), |symbol| symbol.len()),
    })
}

/// The length of the token at the start of `text`, if it is one that only Spot cuts out.
fn shorthand(text: &str, previous: Option<&&str>, language: &Language) -> Option<usize> {
    let is_false = text
        .get(..5)
        .is_some_and(|start| start.eq_ignore_ascii_case("false"));
    let is_numbered = text
        .get(1..)
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let follows_operand = previous.is_some_and(|&token| {
        let ends_operand = |c: char| is_in_name(c, language) || "\")\u{304}\u{305}".contains(c);
        token.ends_with(ends_operand) && !language.has_operator(token)
    });
    let is_unary = text.starts_with(['F', 'G', 'X']) && !is_numbered && !is_false;
    let is_binary = text.starts_with(['U', 'W', 'R', 'V', 'M']) && follows_operand;
    if is_unary || is_binary {
        Some(1)
    } else {
        ["()", "=0", "=1"]
            .into_iter()
            .find(|symbol| text.starts_with(symbol))
            .map(str::len)
    }
}

/// The length of the comment at the start of `text`.
fn block_comment(text: &str, nests: bool) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"*/" => (depth - 1, at + 2),
            b"/*" if nests => (depth + 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
