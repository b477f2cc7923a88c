//! The lines of OCaml that a unified diff changes.

mod unified;

use std::collections::{BTreeMap, BTreeSet};

use self::unified::{FilePatch, Hunk, Line};
use crate::text::{Diagnostic, Source};

const SOURCE_ENDINGS: [&str; 3] = [".ml", ".mll", ".mly"];
const MODEL_ENDINGS: [&str; 2] = [".imi", ".imiprop"];
const ADVICE: &str = "give the output of `git diff BASE HEAD`";

fn has_ending(path: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| path.ends_with(ending))
}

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
    models: BTreeSet<String>,
}

impl Diff {
    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        let mut diff = Self::default();
        if source.text.trim().is_empty() {
            return Ok(diff);
        }
        let refusal = |line: usize, why: &str| {
            let name = &source.name;
            Diagnostic::new(format!("{name} is not a unified diff of one change: {why} (line {line}); {ADVICE}"))
        };
        let uncoloured = unified::uncoloured(&source.text);
        let patches = unified::patches(uncoloured.as_ref().unwrap_or(&source.text));
        let mut touched = BTreeSet::new();
        for FilePatch { line, old, new, is_binary, hunks } in patches.map_err(|(line, why)| refusal(line, why))? {
            // The line numbers of the earlier patch would be stale.
            for path in BTreeSet::from_iter(old.iter().chain(&new)) {
                if has_ending(path, &SOURCE_ENDINGS) && !touched.insert(path.clone()) {
                    let why = format!("it is a series, as of `git log -p` or `format-patch`, and changes {path} twice");
                    return Err(refusal(line, &why));
                }
            }
            match new {
                Some(path) if has_ending(&path, &MODEL_ENDINGS) => _ = diff.models.insert(path),
                Some(path) if has_ending(&path, &SOURCE_ENDINGS) => {
                    if is_binary {
                        return Err(refusal(line, &format!("it shows {path} as binary, which `--text` avoids")));
                    }
                    let edits = diff.files.entry(path).or_default();
                    hunks.iter().for_each(|hunk| edits.add(hunk));
                }
                _ => {}
            }
        }
        diff.files.retain(|_, edits| *edits != Edits::default());
        Ok(diff)
    }

    /// The model and property files that it adds or changes.
    pub fn models(&self) -> impl Iterator<Item = &str> {
        self.models.iter().map(String::as_str)
    }

    /// The files in which it changes code.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }
}

impl Edits {
    fn add(&mut self, hunk: &Hunk<'_>) {
        let mut number = hunk.start;
        let (mut old, mut new) = (Comments::default(), Comments::default());
        let is_context = |line: &Line<'_>| matches!(line, Line::Context(_));
        for block in hunk.lines.chunk_by(|a, b| is_context(a) == is_context(b)) {
            let (start, mut removes, mut writes) = (number, false, false);
            for line in block {
                match line {
                    Line::Context(text) => _ = (old.has_code(text), new.has_code(text)),
                    Line::Removed(text) => removes |= old.has_code(text),
                    Line::Added(text) if new.has_code(text) => {
                        self.written.insert(number);
                        writes = true;
                    }
                    Line::Added(_) => {}
                }
                number = number.saturating_add((!matches!(line, Line::Removed(_))).into());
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
    use crate::text::characters;

    fn read(text: &str) -> Vec<(String, Vec<u32>, Vec<u32>)> {
        let diff = Diff::read(&Source::new("change.diff", characters(text.as_bytes()))).unwrap();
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

    const ONE: &str = "diff --git a/A.ml b/A.ml\n--- a/A.ml\n+++ b/A.ml\n@@ -4,2 +4,2 @@\n a\n-b\n+c\n";

    #[test]
    fn other_forms_of_diff_are_refused_by_name() {
        let moved = "diff --git a/A.ml b/B.ml\nsimilarity index 100%\nrename from A.ml\nrename to B.ml\n";
        for (text, name) in [
            ("diff --cc A.ml\n--- a/A.ml\n+++ b/A.ml\n@@@ -1,1 -1,1 +1,1 @@@\n- a\n -b\n++c\n", "combined diff"),
            ("commit 1234567\nMerge: 1111111 2222222\n\n    Merge it\n", "combined diff"),
            ("*** a/A.ml\n--- b/A.ml\n***************\n*** 1 ****\n! a\n--- 1 ----\n! b\n", "context diff"),
            (&format!("From 1\n{ONE}-- \n2.43.0\n\nFrom 2\n{ONE}"), "series"),
            (&format!("commit 2\n\n{moved}\ncommit 1\n\n{ONE}"), "series"),
            ("--- a/A.ml\n+++ b/A.ml\n@@ -1 +1 @@\n  let [-a-]{+b+}\n", "--word-diff"),
            ("diff --git a/A.ml b/A.ml\nBinary files a/A.ml and b/A.ml differ\n", "binary"),
            (&format!("{ONE}+d\n"), "more lines than its header counts (line 8)"),
        ] {
            let error = Diff::read(&Source::new("d", text)).unwrap_err().to_string();
            assert!(error.contains(name) && error.contains("git diff BASE HEAD"), "{error}");
        }
    }

    #[test]
    fn colours_and_oddities_of_other_files_change_nothing() {
        let other = |name: &str, line: &str| {
            format!("diff --git {name} {name}\n--- {name}\n+++ {name}\n@@ -0,0 +1 @@\n+{line}\n")
        };
        for text in [
            ONE.lines().map(|line| format!("\u{1B}[1m{line}\u{1B}[m\n")).collect(),
            other("notes.txt", "one\rtwo") + ONE,
            other(r#""b/caf\351.txt""#, "x") + ONE,
            format!("From 1\n---\n A.ml | 2 +-\n\n{ONE}-- \n2.43.0\n\nFrom 2\n{}", other("notes.txt", "x")),
            ONE.replace('\n', "\r"),
            ONE.replace("+++ b/A.ml", "+++ b/A.ml  2024-01-02 10:00:00"),
        ] {
            assert_eq!(read(&text), [("A.ml".to_owned(), vec![5], vec![])], "{text}");
        }
        assert_eq!(read(&other(r#""b/caf\303\251.ml""#, "x"))[0].0, "café.ml");
    }

    #[test]
    fn changed_models_are_listed_apart_from_code() {
        let diff = Diff::read(&Source::new("d", ONE.replace("A.ml", "tests/a b.imi"))).unwrap();
        assert_eq!((diff.models().collect::<Vec<_>>(), diff.paths().count()), (vec!["tests/a b.imi"], 0));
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
