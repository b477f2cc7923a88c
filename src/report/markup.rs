//! Foreign text in GitHub's Markdown: it stays text, mentions nobody and opens no comment.

use crate::text::printable;

/// A space of no width. It stops a mention or a link, which a backslash does not.
const BREAK: &str = "&#8203;";

/// An HTML comment could pass for one of our markers, even inside a code block.
fn defused(text: &str) -> String {
    printable(text).replace("<!--", "<! --")
}

/// A fenced block that its content cannot close.
pub fn block(language: &str, text: &str) -> String {
    let text = defused(text);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

/// Inline code on one line, also within a table.
pub fn code(text: &str) -> String {
    let text = defused(text).replace(['\n', '\t'], " ").replace('`', "'").replace('|', "¦");
    // Two backticks with nothing between them would open a span instead of being one.
    format!("`{}`", if text.is_empty() { " " } else { &text })
}

/// One line of prose. Only `code spans` keep their meaning.
pub fn prose(text: &str) -> String {
    let text = defused(text).replace(['\n', '\t'], " ");
    let balanced = text.matches('`').count().is_multiple_of(2);
    let (mut line, mut words) = (String::new(), String::new());
    for (position, part) in text.split('`').enumerate() {
        if balanced && position % 2 == 1 && !part.is_empty() {
            // The backticks of two spans must not touch.
            let gap = if words.is_empty() && !line.is_empty() { BREAK } else { "" };
            line.extend([&escaped(&std::mem::take(&mut words)), gap, &code(part)]);
        } else {
            words.push_str(part);
        }
    }
    line.push_str(&escaped(&words));
    inline(line.trim_start_matches(' '))
}

/// Keeps the start of a line from making a list, a rule or a heading.
fn inline(line: &str) -> String {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let numbered = rest.len() < line.len() && matches!(rest.split(' ').next(), Some("." | ")"));
    if numbered || line.starts_with(['-', '+', '=']) { format!("{BREAK}{line}") } else { line.to_owned() }
}

fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '@' | '#' => format!("{c}{BREAK}"),
        '\\' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '!' => format!("\\{c}"),
        _ => c.to_string(),
    };
    let mut text: String = text.chars().map(character).collect();
    // What GitHub links by itself: addresses, and issues written as GH-12.
    for (before, after) in [(":", "//"), ("www", "."), ("gh", "-")] {
        let found: Vec<usize> =
            text.to_ascii_lowercase().match_indices(&format!("{before}{after}")).map(|(at, _)| at).collect();
        found.into_iter().rev().for_each(|at| text.insert_str(at + before.len(), BREAK));
    }
    text
}

pub(crate) fn bullets(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}

/// A section that is closed until the reader opens it.
pub fn folded(summary: &str, content: &str) -> String {
    format!("<details><summary>{summary}</summary>\n\n{content}\n\n</details>")
}

#[cfg(test)]
mod tests {
    use comrak::nodes::NodeValue;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const PIECES: [&str; 40] = [
        "`",
        "`",
        "`",
        "``",
        "```",
        "\\",
        "\\",
        " ",
        "    ",
        "\n",
        "\n\n",
        "\r",
        "\u{1}",
        "\u{1b}[1m",
        "a",
        "é",
        "|",
        "*",
        "_",
        "~~~",
        "-",
        "+",
        "=",
        "1.",
        "#",
        "#12",
        "GH-12",
        "@someone",
        "[x](y)",
        "![x](y)",
        "[x]: y",
        "<b>",
        "<!--",
        "> ",
        "&#64;",
        "http:",
        "//a.example",
        "www",
        ".a.example",
        "a@b.example",
    ];

    fn foreign_text() -> impl Strategy<Value = String> {
        prop::collection::vec(prop::sample::select(&PIECES[..]), 0..12).prop_map(|pieces| pieces.concat())
    }

    /// What GitHub's dialect makes of the Markdown, beyond paragraphs of inert text and inline code.
    fn structure(markdown: &str) -> Vec<String> {
        let mut options = comrak::Options::default();
        let extension = &mut options.extension;
        (extension.table, extension.autolink, extension.strikethrough, extension.tasklist) = (true, true, true, true);
        let is_live = |text: &str| ["@s", "#1", "GH-1"].iter().any(|start| text.contains(start));
        let arena = comrak::Arena::new();
        let nodes = comrak::parse_document(&arena, markdown, &options).descendants();
        let named = nodes.filter_map(|node| match &node.data.borrow().value {
            NodeValue::Text(text) if !is_live(text) => None,
            NodeValue::Document | NodeValue::Paragraph | NodeValue::Code(_) => None,
            other => Some(other.xml_node_name().to_owned()),
        });
        named.collect()
    }

    #[test]
    fn the_parser_sees_what_unescaped_text_does() {
        assert_eq!(structure("[x](y) @someone"), ["link", "text"]);
        assert_eq!(structure(&prose("`\\` and `[x](y) @someone`")), [""; 0]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn foreign_text_stays_text(first in foreign_text(), second in foreign_text()) {
            for line in [prose(&first), format!("{} {}", code(&first), prose(&second)), format!("{}: {}", prose(&first), code(&second))] {
                prop_assert_eq!(structure(&line), [""; 0], "{}", line);
                prop_assert!(!line.contains("<!--"));
            }
            let table = format!("| a | b |\n|---|---|\n| {} | {} |", prose(&first), code(&second));
            prop_assert_eq!(structure(&table), structure("| a | b |\n|---|---|\n| c | d |"), "{}", table);
            let fenced = format!("{}\n\n---", block("", &first));
            prop_assert_eq!(structure(&fenced), ["code_block", "thematic_break"], "{}", fenced);
        }
    }
}
