//! Plain text as HTML. Every name and message passes through here on its way into a page.

/// A list shows this many items and folds the rest, so that it does not hide what follows it.
const UNFOLDED_ITEMS: usize = 6;

/// `text` as it may stand in an element or a quoted attribute, of HTML or SVG.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            _ if character.is_control() && !character.is_whitespace() => {
                escaped.push(char::REPLACEMENT_CHARACTER);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A formula or a file's name. Text in other scripts is isolated: two names that are written from
/// right to left would otherwise swap places around the arrow between them.
pub(super) fn code(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut html = String::from("<code>");
    for piece in characters.chunk_by(|one, other| one.is_ascii() == other.is_ascii()) {
        let escaped = escape(&String::from_iter(piece));
        if piece[0].is_ascii() {
            html += &escaped;
        } else {
            html += &format!("<bdi>{escaped}</bdi>");
        }
    }
    html + "</code>"
}

/// A list of `items`, which are HTML.
pub(super) fn list(items: &[String]) -> String {
    // Folding a single item would save no room.
    if items.len() <= UNFOLDED_ITEMS + 1 {
        return unfolded_list(items);
    }
    let (shown, folded) = items.split_at(UNFOLDED_ITEMS);
    format!(
        "{}<details><summary>{} more</summary>{}</details>\n",
        unfolded_list(shown),
        folded.len(),
        unfolded_list(folded)
    )
}

fn unfolded_list(items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    format!("<ul><li>{}</li></ul>\n", items.join("</li>\n<li>"))
}

/// A paragraph for each line of `text`, and a list for each block of indented lines.
pub(super) fn paragraphs(text: &str) -> String {
    let mut html = String::new();
    let mut items = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty()) {
        if line.starts_with(' ') {
            items.push(escape(line.trim_start()));
        } else {
            html += &list(&items);
            items.clear();
            html += &format!("<p>{}</p>\n", escape(line));
        }
    }
    html + &list(&items)
}

/// `text` with at most `longest` characters.
pub(super) fn shortened(text: &str, longest: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= longest {
        return text.to_owned();
    }
    let kept = (longest - 1) / 2;
    let head = String::from_iter(&characters[..kept]);
    let tail = String::from_iter(&characters[characters.len() - kept..]);
    format!("{head}…{tail}")
}

/// `count` and `noun`, in the plural where that is due.
pub(super) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}
