//! The lines of OCaml that a unified diff changes.

use std::collections::{BTreeMap, BTreeSet};

use diffy::patch_set::{FileOperation, ParseOptions, PatchSet};
use diffy::{Hunk, Line};

use crate::text::{Diagnostic, Source};

const SOURCE_ENDINGS: [&str; 3] = [".ml", ".mll", ".mly"];

/// Lines are numbered as in the new file. Blank lines and comments are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Edits {
    pub written: BTreeSet<u32>,
    /// The lines before which code was removed, with nothing in its place.
    pub cut: BTreeSet<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Diff {
    /// By the new path.
    pub(super) files: BTreeMap<String, Edits>,
}

impl Diff {
    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        let mut diff = Self::default();
        if source.text.trim().is_empty() {
            return Ok(diff);
        }
        let from_git = source.text.lines().any(|line| line.starts_with("diff --git "));
        let options = if from_git { ParseOptions::gitdiff() } else { ParseOptions::unidiff() };
        for patch in PatchSet::parse(source.text.as_str(), options) {
            let patch = patch.map_err(|error| {
                Diagnostic::new(format!("{} is not a unified diff, as `git diff` writes one: {error}", source.name))
            })?;
            let path = match patch.operation() {
                FileOperation::Delete(_) => continue,
                FileOperation::Create(path) | FileOperation::Modify { modified: path, .. } => {
                    path.strip_prefix("b/").unwrap_or(path)
                }
                FileOperation::Rename { to, .. } | FileOperation::Copy { to, .. } => to,
            };
            let path = path.trim_end();
            if SOURCE_ENDINGS.iter().any(|ending| path.ends_with(ending)) {
                let edits = diff.files.entry(path.trim_start_matches("./").to_owned()).or_default();
                patch.patch().as_text().iter().flat_map(|text| text.hunks()).for_each(|hunk| edits.add(hunk));
            }
        }
        diff.files.retain(|_, edits| *edits != Edits::default());
        Ok(diff)
    }

    /// The files in which it changes code.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }
}

impl Edits {
    fn add(&mut self, hunk: &Hunk<'_, str>) {
        let range = hunk.new_range();
        // An empty range names the line before it.
        let mut number = u32::try_from(range.start()).unwrap_or(u32::MAX).saturating_add(range.is_empty().into());
        let (mut old, mut new) = (Comments::default(), Comments::default());
        let is_context = |line: &Line<'_, str>| matches!(line, Line::Context(_));
        for block in hunk.lines().chunk_by(|a, b| is_context(a) == is_context(b)) {
            let (start, mut removes, mut writes) = (number, false, false);
            for line in block {
                match line {
                    Line::Context(text) => _ = (old.has_code(text), new.has_code(text)),
                    Line::Delete(text) => removes |= old.has_code(text),
                    Line::Insert(text) if new.has_code(text) => {
                        self.written.insert(number);
                        writes = true;
                    }
                    Line::Insert(_) => {}
                }
                number = number.saturating_add((!matches!(line, Line::Delete(_))).into());
            }
            if removes && !writes {
                self.cut.insert(start);
            }
        }
    }
}

/// Follows comments from line to line. One that began before the hunk is taken for code, which errs towards testing.
#[derive(Default)]
struct Comments {
    depth: usize,
}

impl Comments {
    fn has_code(&mut self, line: &str) -> bool {
        let (mut rest, mut code, mut quoted) = (line.as_bytes(), false, false);
        loop {
            rest = match rest {
                [] => return code,
                [b'\\', _, rest @ ..] if quoted => rest,
                [b'(', b'*', rest @ ..] if !quoted => {
                    self.depth += 1;
                    rest
                }
                [b'*', b')', rest @ ..] if self.depth > 0 => {
                    self.depth -= 1;
                    rest
                }
                [byte, rest @ ..] => {
                    code |= self.depth == 0 && !byte.is_ascii_whitespace();
                    quoted ^= self.depth == 0 && *byte == b'"';
                    rest
                }
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::decode;

    fn read(text: &str) -> Vec<(String, Vec<u32>, Vec<u32>)> {
        let diff = Diff::read(&Source::new("change.diff", decode(text.as_bytes()))).unwrap();
        let list = |lines: BTreeSet<u32>| lines.into_iter().collect();
        diff.files.into_iter().map(|(path, edits)| (path, list(edits.written), list(edits.cut))).collect()
    }

    const GIT: &str = "\
diff --git a/doc/logo.png b/doc/logo.png
index 1111111..2222222 100644
Binary files a/doc/logo.png and b/doc/logo.png differ
diff --git a/src/Gone.ml b/src/Gone.ml
deleted file mode 100644
--- a/src/Gone.ml
+++ /dev/null
@@ -1 +0,0 @@
-let x = 1
diff --git a/src/Moved.ml b/src/lib/Moved.ml
similarity index 100%
rename from src/Moved.ml
rename to src/lib/Moved.ml
diff --git a/src/Old.mly b/src/New.mly
similarity index 90%
rename from src/Old.mly
rename to src/New.mly
--- a/src/Old.mly
+++ b/src/New.mly
@@ -10,4 +10,7 @@ rule:
 first
-second
+(* why,
+   at length *)
+
+second \"(*\"
 third
-fourth
+fifth
@@ -30,2 +32,0 @@
-let a = 1
--- b
diff --git a/README.md b/README.md
--- a/README.md
+++ b/README.md
@@ -1 +1 @@
-old
+new
\\ No newline at end of file
";

    #[test]
    fn a_git_diff_gives_the_code_that_it_writes_and_cuts() {
        let expected = [("src/New.mly".to_owned(), vec![14, 16], vec![33])];
        assert_eq!(read(GIT), expected);
        assert_eq!(read(&GIT.replace('\n', "\r\n")), expected);
        assert_eq!(read("--- a/A.ml \n+++ b/A.ml \n@@ -1 +1 @@ \n-a \n+b \n"), [("A.ml".to_owned(), vec![1], vec![])]);
    }

    #[test]
    fn a_plain_diff_may_have_dates_and_a_preamble() {
        let text = "Only in new: x\n--- old/A.ml\t2024-01-01 10:00:00\n+++ new/A.ml\t2024-01-02 10:00:00\n@@ -2 +2 @@\n-a\n+b\n";
        assert_eq!(read(text), [("new/A.ml".to_owned(), vec![2], vec![])]);
    }

    #[test]
    fn an_empty_diff_and_a_changed_comment_change_nothing() {
        assert_eq!(read("\n"), []);
        assert_eq!(read("--- a/A.ml\n+++ b/A.ml\n@@ -1 +1 @@\n-(* a *)\n+(* b (* c *) *)\n"), []);
    }

    #[test]
    fn other_text_and_a_truncated_diff_are_refused() {
        for text in ["src/lib/State.ml\n", "--- a/A.ml\n+++ b/A.ml\n@@ -1,5 +1,5 @@\n-a\n+b\n"] {
            let error = Diff::read(&Source::new("change.diff", text)).unwrap_err().to_string();
            assert!(error.starts_with("change.diff is not a unified diff"), "{error}");
        }
    }

    #[test]
    fn no_damage_to_a_diff_panics() {
        let huge = GIT.replace("+10,7", "+18446744073709551615,7").replace("+32,0", "+4294967295,0");
        for text in [GIT, &huge] {
            for at in 0..text.len() {
                for damaged in [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + 1..])] {
                    let files = Diff::read(&Source::new("d", damaged)).map_or(0, |diff| diff.files.len());
                    assert!(files <= 3);
                }
            }
        }
    }
}
