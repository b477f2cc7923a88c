//! The addresses that issues and comments link to. Outside a workflow there are none.

use crate::record::Regression;
use crate::report::bug;
use crate::report::markup::code;
use crate::text::truncate;

#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    /// Of the repository of the code, of that of the issues, and of the shipped corpus.
    pub code: Option<String>,
    pub tracker: Option<String>,
    pub corpus: Option<String>,
}

fn is_hash(commit: &str) -> bool {
    (1..=64).contains(&commit.len()) && commit.chars().all(|c| c.is_ascii_hexdigit())
}

impl Links {
    /// GitHub links a bare hash by itself.
    pub fn commit(commit: &str) -> String {
        if is_hash(commit) { commit.to_owned() } else { code(&truncate(commit, 64)) }
    }

    /// In a list, a bare number would be replaced by the issue's title.
    pub fn issue(&self, number: u64) -> String {
        self.tracker.as_ref().map_or(format!("#{number}"), |home| format!("[#{number}]({home}/issues/{number})"))
    }

    pub fn run(&self, id: u64) -> Option<String> {
        Some(format!("{}/actions/runs/{id}", self.code.as_ref()?))
    }

    pub fn witness(&self, name: &str) -> Option<String> {
        Some(format!("{}/{name}", self.corpus.as_ref()?))
    }

    fn files(&self, commit: &str) -> Option<String> {
        Some(format!("{}/blob/{commit}", self.code.as_ref().filter(|_| is_hash(commit))?))
    }

    /// Says that it is one and where it came in, and mentions whoever pushed it.
    pub fn regression(&self, regression: &Regression) -> String {
        let (good, bad) = (regression.good.as_deref(), regression.bad.as_deref());
        let mut text = String::from("**This is a regression.**");
        text.extend(good.map(|good| format!(" Last good commit: {}.", Self::commit(good))));
        text.extend(bad.map(|bad| format!(" First bad commit tested: {}.", Self::commit(bad))));
        let range = good.zip(bad).filter(|(good, bad)| is_hash(good) && is_hash(bad)).zip(self.code.as_ref());
        text.extend(range.map(|((good, bad), home)| format!(" [What changed]({home}/compare/{good}...{bad}).")));
        // This leaves out an app, whose login ends in `[bot]`.
        let is_login =
            |login: &&String| login.len() < 40 && login.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        text.extend(regression.pusher.as_ref().filter(is_login).map(|login| format!(" Pushed by @{login}.")));
        let files = bad.and_then(|bad| self.files(bad));
        let clue = regression.pointer.as_ref().and_then(|pointer| bug::clue(pointer, files.as_deref()));
        text.extend(clue.map(|clue| format!("\n\n{clue}")));
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_regression_links_only_hashes_and_mentions_only_a_login() {
        let links = Links { code: Some("https://example.org/o/r".into()), ..Links::default() };
        let said = |bad: &str, pusher: &str| {
            links.regression(&Regression {
                good: Some("aa".into()),
                bad: Some(bad.into()),
                pusher: Some(pusher.into()),
                ..Regression::default()
            })
        };
        assert!(said("bb", "some-one").ends_with("(https://example.org/o/r/compare/aa...bb). Pushed by @some-one."));
        assert!(said("b) @x", "org/team").ends_with("First bad commit tested: `b) @x`."));
    }
}
