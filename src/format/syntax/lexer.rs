//! Cuts text into words, quoted names and symbols.

use super::Language;
use crate::format::error::excerpt;
use crate::format::formula::unquote;

/// The symbols of more than one character, the longer first.
const SYMBOLS: [&str; 18] =
    ["<-->", "<->", "<=>", "-->", "->", "=>", "&&", "||", "/\\", "\\/", "[]", "<>", ":=", "!=", "==", "<=", ">=", ".."];

/// Text that cannot be read.
pub struct Mistake<'a> {
    /// The slice of the text at which it shows.
    pub at: &'a str,
    pub problem: String,
}

/// The tokens of `text`, as slices of it. The last is the empty one at its end.
pub fn tokens<'a>(text: &'a str, language: &Language) -> Result<Vec<&'a str>, Mistake<'a>> {
    let in_name = |c: char| {
        c.is_alphanumeric() || c == '_' || language.name_marks.contains(c) || !c.is_ascii() && !c.is_whitespace()
    };
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let unended = |what: &str| Mistake {
            at: rest,
            problem: format!("the {what} that starts {} does not end", excerpt(rest)),
        };
        let comment = match language.block_comments {
            Some(nests) if rest.starts_with("/*") => {
                Some(block_comment(rest, nests).ok_or_else(|| unended("comment"))?)
            }
            _ => language
                .line_comments
                .iter()
                .any(|start| rest.starts_with(start))
                .then(|| rest.find('\n').unwrap_or(rest.len())),
        };
        let length = match first {
            _ if comment.is_some() => 0,
            '"' => rest.len() - unquote(rest).ok_or_else(|| unended("quoted text"))?.1.len(),
            '0'..='9' => rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()),
            'F' | 'G' | 'X'
                if language.splits_operators
                    && !rest[1..].starts_with(|c: char| c.is_ascii_digit())
                    && !is_false(rest) =>
            {
                1
            }
            _ if in_name(first) && !rest.starts_with("..") => rest.find(|c: char| !in_name(c)).unwrap_or(rest.len()),
            _ => {
                SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)).map_or(first.len_utf8(), |symbol| symbol.len())
            }
        };
        tokens.extend((length > 0).then_some(&rest[..length]));
        rest = rest[comment.unwrap_or(length)..].trim_start();
    }
    tokens.push(&text[text.trim_end().len()..][..0]);
    Ok(tokens)
}

fn is_false(text: &str) -> bool {
    ["FALSE", "False"]
        .iter()
        .any(|word| text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric)))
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
