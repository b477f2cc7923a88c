//! The files and hunks of a unified diff. Every other form of diff is refused by name.

use std::iter::Peekable;

use crate::text::{decode, printable};

pub enum Line<'t> {
    Context(&'t str),
    Removed(&'t str),
    Added(&'t str),
}

pub struct Hunk<'t> {
    /// The number of its first line in the new file.
    pub start: u32,
    pub lines: Vec<Line<'t>>,
}

#[derive(Default)]
pub struct FilePatch<'t> {
    /// The line of the diff on which it starts.
    pub line: usize,
    /// `None` for a file that is created or copied.
    pub old: Option<String>,
    /// `None` for a file that is deleted.
    pub new: Option<String>,
    pub is_binary: bool,
    pub hunks: Vec<Hunk<'t>>,
}

/// The line of the diff, and what is wrong there.
pub type Refusal = (usize, &'static str);

const COMBINED: &str = "it is a combined diff, as `git show` prints for a merge";
const CONTEXT: &str = "it is a context diff, as `diff -c` prints";

/// The text without its colour codes, if its headers have any. A source line may hold such a code of its own.
pub fn uncoloured(text: &str) -> Option<String> {
    let is_header = |line: &str| line.starts_with('\u{1B}') && printable(line).starts_with("@@");
    text.lines().any(is_header).then(|| printable(text))
}

/// Git ends a line at LF alone, so a lone CR ends one only in a text without any LF.
fn numbered_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split_terminator(end).map(|line| line.trim_end_matches('\r')).zip(1..)
}

pub fn patches(text: &str) -> Result<Vec<FilePatch<'_>>, Refusal> {
    let (mut lines, mut patches) = (numbered_lines(text).peekable(), Vec::<FilePatch<'_>>::new());
    // Between `diff --git` and the first hunk, where git says more of the file.
    let (mut in_header, mut merge) = (false, None);
    while let Some((line, number)) = lines.next() {
        if line.starts_with("diff --cc ") || line.starts_with("diff --combined ") || line.starts_with("@@@ ") {
            return Err((number, COMBINED));
        } else if line.starts_with("*** ") && lines.peek().is_some_and(|(next, _)| next.starts_with("--- ")) {
            return Err((number, CONTEXT));
        } else if let Some(names) = line.strip_prefix("diff --git ") {
            let name = path(names.rfind(" b/").or(names.rfind(" \"b/")).map_or(names, |at| &names[at + 1..]));
            patches.push(FilePatch { line: number, old: name.clone(), new: name, ..FilePatch::default() });
            in_header = true;
        } else if let Some(old) = line.strip_prefix("--- ")
            && let Some((new, _)) = lines.next_if(|(next, _)| next.starts_with("+++ "))
        {
            let known = patches.pop_if(|_| std::mem::take(&mut in_header));
            let is_copy = known.as_ref().is_some_and(|known| known.old.is_none());
            let (old, new) = (path(old).filter(|_| !is_copy), path(&new[4..]));
            patches.push(FilePatch { line: number, old, new, is_binary: false, hunks: hunks(&mut lines, number + 1)? });
        } else if line.starts_with("@@ -") {
            return Err((number, "a hunk follows neither a file's names nor another hunk"));
        } else if let Some(patch) = patches.last_mut().filter(|_| in_header) {
            in_header = patch.read_header(line);
        } else if line.starts_with("Merge: ") {
            merge = Some((number, COMBINED));
        }
    }
    if patches.is_empty() { Err(merge.unwrap_or((1, "no file's changes are in it"))) } else { Ok(patches) }
}

impl FilePatch<'_> {
    /// False if the line is none of git's extended headers.
    fn read_header(&mut self, line: &str) -> bool {
        let mut words = line.splitn(3, ' ');
        match [words.next(), words.next(), words.next()].map(Option::unwrap_or_default) {
            ["rename", "from", name] => self.old = Some(unquoted(name)),
            ["rename" | "copy", "to", name] => self.new = Some(unquoted(name)),
            ["new", "file", _] | ["copy", "from", _] => self.old = None,
            ["deleted", "file", _] => self.new = None,
            ["Binary", "files", _] | ["GIT", "binary", _] => self.is_binary = true,
            ["index" | "old" | "new" | "similarity" | "dissimilarity" | "", ..] => {}
            _ => return false,
        }
        true
    }
}

/// Git quotes an unusual name, and writes its bytes in octal.
fn unquoted(name: &str) -> String {
    let Some(quoted) = name.strip_prefix('"') else { return name.trim_end().replace('\\', "/") };
    let (mut bytes, mut rest) = (Vec::new(), quoted.as_bytes());
    loop {
        let byte;
        (byte, rest) = match rest {
            [] | [b'"', ..] => return decode(&bytes),
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', later @ ..] => {
                ((a - b'0') << 6 | (b - b'0') << 3 | (c - b'0'), later)
            }
            [b'\\', byte, later @ ..] | [byte, later @ ..] => (*byte, later),
        };
        bytes.push(byte);
    }
}

/// Without git's prefix, and without the date that follows a tab, or the spaces that an editor made of it.
fn path(field: &str) -> Option<String> {
    let field = field.trim_start().split('\t').next().unwrap_or_default();
    let is_date = |at: &usize| field[at + 1..].split_once('-').is_some_and(|(year, _)| year.parse::<u16>().is_ok());
    let date = field.match_indices(' ').map(|(at, _)| at).take(64).find(is_date);
    let name = unquoted(&field[..date.filter(|_| field.contains(':')).unwrap_or(field.len())]);
    let bare = ["a/", "b/", "c/", "i/", "w/"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
    (name != "/dev/null").then(|| bare.trim_start_matches("./").to_owned())
}

/// The first line and the number of lines, from `10,4` or `10`.
fn range(text: &str) -> Option<(u32, u32)> {
    let (start, count) = text.split_once(',').unwrap_or((text, "1"));
    start.parse().ok().zip(count.parse().ok())
}

/// Those that follow the names of a file, which end on the line `names`.
fn hunks<'t>(
    lines: &mut Peekable<impl Iterator<Item = (&'t str, usize)>>,
    names: usize,
) -> Result<Vec<Hunk<'t>>, Refusal> {
    let mut hunks = Vec::new();
    while let Some((header, number)) = lines.next_if(|(line, _)| line.starts_with("@@ ")) {
        let mut ranges = header.split_whitespace().skip(1).zip(['-', '+']);
        let mut next = || ranges.next().and_then(|(text, sign)| range(text.strip_prefix(sign)?));
        let ((_, mut old), (start, mut new)) = next().zip(next()).ok_or((number, "a hunk's header is damaged"))?;
        // An empty range names the line before it.
        let mut hunk = Hunk { start: start.saturating_add((new == 0).into()), lines: Vec::new() };
        while old > 0 || new > 0 {
            let (line, at) = lines.next().ok_or((number, "it is cut short inside a hunk"))?;
            // Editors and mail strip the space from an empty line of context.
            let (line, olds, news) = match line.split_at_checked(1).unwrap_or((line, "")) {
                (" " | "", text) => (Line::Context(text), 1, 1),
                ("-", text) => (Line::Removed(text), 1, 0),
                ("+", text) => (Line::Added(text), 0, 1),
                ("\\", _) => continue,
                _ => return Err((at, "a line of a hunk starts with no `+`, `-` or space, as with `--word-diff`")),
            };
            let left = old.checked_sub(olds).zip(new.checked_sub(news));
            (old, new) = left.ok_or((at, "a hunk has other lines than its header counts"))?;
            hunk.lines.push(line);
        }
        if hunk.lines.iter().all(|line| matches!(line, Line::Context(_))) {
            return Err((number, "a hunk changes no whole line, as with `--word-diff`"));
        }
        while lines.next_if(|(line, _)| line.starts_with('\\') || line.trim().is_empty()).is_some() {}
        if let Some((_, at)) = lines.next_if(|(line, _)| line.starts_with(['+', '-']) && !line.starts_with("--")) {
            return Err((at, "a hunk has more lines than its header counts"));
        }
        hunks.push(hunk);
    }
    match lines.peek() {
        Some((line, at)) if line.starts_with("@@@ ") => Err((*at, COMBINED)),
        _ if hunks.is_empty() => Err((names, "no hunk follows the names of a file")),
        _ => Ok(hunks),
    }
}
