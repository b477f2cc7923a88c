//! The list of IMITATOR's regression tests. It is a Python file, which is read as data and never run.

/// One test, as far as it says what to run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub files: Vec<String>,
    pub options: String,
}

#[derive(Debug, PartialEq, Eq)]
enum Token<'t> {
    Text(&'t str),
    Sign(char),
}

/// The length of a string's content. One that is not closed runs to the end.
fn content_length(text: &str, quote: &str) -> usize {
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        if text[at..].starts_with(quote) {
            return at;
        } else if letter == '\\' {
            letters.next();
        }
    }
    text.len()
}

fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.find(['#', '"', '\'', '{', '}', ':'])?..];
            if let Some(quote) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| rest.starts_with(quote)) {
                let opened = &rest[quote.len()..];
                let (content, after) = opened.split_at(content_length(opened, quote));
                rest = after.strip_prefix(quote).unwrap_or(after);
                return Some(Token::Text(content));
            } else if rest.starts_with('#') {
                rest = &rest[rest.find('\n')?..];
            } else {
                let sign = rest.chars().next()?;
                rest = &rest[1..];
                return Some(Token::Sign(sign));
            }
        }
    })
}

/// Each dictionary that has input files. Whatever else the file holds is passed over.
pub fn entries(text: &str) -> Vec<Entry> {
    let (mut open, mut closed) = (Vec::<(Entry, &str)>::new(), Vec::new());
    let mut tokens = tokens(text).peekable();
    while let Some(token) = tokens.next() {
        match (token, open.last_mut()) {
            (Token::Sign('{'), _) => open.push(Default::default()),
            (Token::Sign('}'), _) => closed.extend(open.pop().map(|(entry, _)| entry)),
            (Token::Text(text), Some((_, key))) if tokens.peek() == Some(&Token::Sign(':')) => *key = text,
            (Token::Text(text), Some((entry, "input_files"))) => entry.files.push(text.into()),
            (Token::Text(text), Some((entry, "options"))) => entry.options.push_str(text),
            _ => {}
        }
    }
    closed.retain(|entry| !entry.files.is_empty());
    closed
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn comments_and_expected_texts_hide_no_entry_and_make_none() {
        let list = r##"
tests = [
  # { 'input_files': ['commented.imi'] },
  { 'purpose': 'the door\'s # guard', "input_files": ['door.imi', "a/door.imiprop"], # it's here
    'expectations': [{'file': 'door.res', 'content': """ } 'input_files': ['quoted.imi'] { " """}],
    'options': '-merge none ' '-depth-limit=3' },
  { 'input_files': ['bell.imi'] },
]"##;
        let door = ["door.imi", "a/door.imiprop"].map(String::from).into();
        let expected = [
            Entry { files: door, options: "-merge none -depth-limit=3".into() },
            Entry { files: vec!["bell.imi".into()], options: String::new() },
        ];
        assert_eq!(entries(list), expected);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_text_has_no_more_entries_than_braces(text in r#"('input_files':|"""|[{}:#'"\\é\n ]){0,30}"#) {
            let braces = text.matches('}').count();
            prop_assert!(entries(&text).len() <= braces);
        }
    }
}
