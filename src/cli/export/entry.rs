//! One test in the form of IMITATOR's `tests/regression_tests_data.py`.

use std::collections::BTreeMap;

use crate::subject::{Job, Output};
use crate::trial::written::with_includes;

/// Starts every entry. A file that starts otherwise is not ours to replace.
pub const MARK: &str = "\t# Exported by imigate";
const PLACEHOLDER: &str = "WRITE THE EXPECTED RESULT HERE";

/// What a test runs, and what it looks for. IMITATOR's runner searches a file for a text, whatever the white space.
#[derive(Clone, Debug)]
pub struct Test {
    pub job: Job,
    /// What follows the model's name in that of a file, and a text that the file must hold. Empty if nothing is known.
    pub contents: Vec<(String, String)>,
    /// Where they come from or why there are none, in a sentence.
    pub source: String,
}

/// A witness may come from an issue, and the entry is Python, so nothing may end a string.
fn escaped(text: &str) -> String {
    crate::text::printable(text).replace('\\', "\\\\").replace('"', "\\\"")
}

fn quoted(text: &str) -> String {
    format!("'{}'", escaped(text).replace('\'', "\\'").replace('\n', " "))
}

impl Test {
    pub fn in_result(job: &Job, content: impl Into<String>, source: impl Into<String>) -> Self {
        Self { job: job.clone(), contents: vec![(".res".into(), content.into())], source: source.into() }
    }

    pub fn answering(job: &Job, constraint: &str, source: impl Into<String>) -> Self {
        Self::in_result(job, format!("BEGIN CONSTRAINT\n {}\nEND CONSTRAINT", constraint.trim()), source)
    }

    /// What IMITATOR's runner says of a run of the test's job. It looks at the files alone, and at no exit code.
    pub fn is_passed_by(&self, output: &Output) -> bool {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.contents.iter().all(|(ending, content)| {
            output.files.get(&format!("model{ending}")).is_some_and(|text| words(text).contains(&words(content)))
        })
    }

    /// By name. All tests share one folder, so each name starts with `stem`.
    pub fn files(&self, stem: &str, purpose: &str) -> BTreeMap<String, String> {
        let Job { model, property, included, .. } = &self.job;
        let renamed = |text: &String| with_includes(text, |name| format!("{stem}-{name}"));
        let mut files: BTreeMap<_, _> =
            included.iter().map(|(name, text)| (format!("{stem}-{name}"), renamed(text))).collect();
        files.insert(format!("{stem}.imi"), renamed(model));
        files.extend(property.clone().map(|text| (format!("{stem}.imiprop"), text)));
        files.insert(format!("{stem}.py"), self.entry(stem, purpose));
        files
    }

    fn entry(&self, stem: &str, purpose: &str) -> String {
        let extensions = ["imi"].into_iter().chain(self.job.property.as_ref().map(|_| "imiprop"));
        let inputs: Vec<String> = extensions.map(|extension| quoted(&format!("{stem}.{extension}"))).collect();
        let placeholder = [(".res".to_owned(), PLACEHOLDER.to_owned())];
        let expectation = |(ending, content): &(String, String)| {
            format!(
                "\t\t\t{{'file': {}, 'content': \"\"\"\n{}\n\t\t\t\"\"\"}},\n",
                quoted(&format!("{stem}{ending}")),
                escaped(content)
            )
        };
        let expectations: String =
            if self.contents.is_empty() { &placeholder[..] } else { &self.contents }.iter().map(expectation).collect();
        format!(
            "{MARK}. {}\n\t{{\n\t\t'purpose'    : {},\n\t\t'tags'       : 'imigate',\n\t\t'input_files': [{}],\n\
             \t\t'options'    : {},\n\t\t'expectations' : [\n{expectations}\t\t]\n\t}},\n",
            crate::text::printable(&self.source).replace('\n', " "),
            quoted(purpose),
            inputs.join(", "),
            quoted(&self.job.options.to_string()),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_of_a_witness_gets_out_of_its_string() {
        let test = Test::in_result(&Job::default(), "a\"\"\" + b \\", "one\ntwo");
        let entry = &test.files("t", "it's\n\\")["t.py"];
        for expected in ["# Exported by imigate. one two\n", r"'it\'s \\',", "\na\\\"\\\"\\\" + b \\\\\n"] {
            assert!(entry.contains(expected), "{entry}");
        }
    }
}
