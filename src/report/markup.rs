//! Foreign text in GitHub's Markdown: it stays text, mentions nobody and opens no comment.

use crate::text::printable;

/// An HTML comment could pass for one of our markers, even inside a code block.
fn defused(text: &str) -> String {
    printable(text).replace("<!--", "<! --")
}

/// A fenced block that its content cannot close.
pub fn block(language: &str, text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", defused(text).trim_end())
}

/// Inline code on one line, also within a table.
pub fn code(text: &str) -> String {
    format!("`{}`", defused(text).replace(['\n', '\t'], " ").replace('`', "'").replace('|', "¦").trim_end_matches('\\'))
}

/// One line of prose. Only `code spans` keep their meaning.
pub fn prose(text: &str) -> String {
    let text = defused(text).replace(['\n', '\t'], " ");
    let balanced = text.matches('`').count().is_multiple_of(2);
    let part = |(position, part): (usize, &str)| {
        if balanced && position % 2 == 1 && !part.is_empty() { code(part) } else { escaped(part) }
    };
    text.split('`').enumerate().map(part).collect()
}

fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        // A backslash does not stop a mention or a reference; a zero-width space does.
        '@' | '#' => format!("{c}&#8203;"),
        '\\' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '!' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(character).collect::<String>().replace("://", ":&#8203;//").replace("www.", "www&#8203;.")
}

/// A section that is closed until the reader opens it.
pub fn folded(summary: &str, content: &str) -> String {
    format!("<details><summary>{summary}</summary>\n\n{content}\n\n</details>")
}
