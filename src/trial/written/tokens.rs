//! Just enough of the language to cut any text at sensible places, also one that no parser takes.

use std::ops::Range;

const PAIRS: [&str; 8] = [":=", "<=", ">=", "<>", "<-", "&&", "||", "=>"];

pub struct Tokens<'t> {
    pub text: &'t str,
    /// In bytes, without the comments.
    spans: Vec<Range<usize>>,
    pub comments: Vec<Range<usize>>,
}

/// Comments nest, and one that is not closed runs to the end.
fn comment_length(text: &str) -> usize {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0, 0);
    while at < bytes.len() {
        match bytes[at..] {
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] if depth == 1 => return at + 2,
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    bytes.len()
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '#')
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let (mut tokens, mut at) = (Self { text, spans: Vec::new(), comments: Vec::new() }, 0);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let length = match first {
                _ if rest.starts_with("(*") => comment_length(rest),
                '"' => rest[1..].find(['"', '\n']).map_or(1, |end| end + 2),
                _ if is_word(first) => rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()),
                _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
                _ => first.len_utf8(),
            };
            if rest.starts_with("(*") {
                tokens.comments.push(at..at + length);
            } else if !first.is_whitespace() {
                tokens.spans.push(at..at + length);
            }
            at += length;
        }
        tokens
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// Empty past the end.
    pub fn word(&self, position: usize) -> &'t str {
        self.spans.get(position).map_or("", |span| &self.text[span.clone()])
    }

    pub fn words(&self) -> impl Iterator<Item = &'t str> {
        (0..self.count()).map(|position| self.word(position))
    }

    /// The positions at which one of the words stands.
    pub fn find(&self, words: &[&str]) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(move |&position| words.contains(&self.word(position)))
    }

    /// The bytes of a run of tokens.
    pub fn bytes(&self, positions: Range<usize>) -> Range<usize> {
        let run = self.spans.get(positions).unwrap_or_default();
        run.first().zip(run.last()).map_or(0..0, |(first, last)| first.start..last.end)
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self, position: usize) -> i64 {
        match self.word(position) {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    /// From `start` on, the first of the words outside new brackets, or the bracket that closes around it, or the end.
    pub fn next(&self, start: usize, words: &[&str]) -> usize {
        let mut depth = 0;
        let ends = |&position: &usize| {
            let found = depth == 0 && words.contains(&self.word(position));
            depth += self.nesting(position);
            found || depth < 0
        };
        (start..self.count()).find(ends).unwrap_or(self.count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_has_tokens() {
        let tokens = Tokens::new("x:=é1 (* a (* b *) *) #include \"a b\" \" (*)");
        assert_eq!(tokens.words().collect::<Vec<_>>(), ["x", ":=", "é1", "#include", "\"a b\"", "\""]);
        assert_eq!(tokens.comments.len(), 2);
    }

    #[test]
    fn a_search_skips_brackets_and_ends_at_its_own() {
        let tokens = Tokens::new("{ a (b; c) ; d } ;");
        assert_eq!([tokens.next(1, &[";"]), tokens.next(8, &[";"]), tokens.next(11, &[";"])], [7, 9, 11]);
    }
}
