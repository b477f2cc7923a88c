//! Coverage in words.

use crate::coverage::{Coverage, Pointer};
use crate::record::{Finding, Run};
use crate::words::{amount, grouped, listed};

/// Rounded down, so that 100 means all.
pub fn percent(part: u64, whole: u64) -> u64 {
    part.saturating_mul(100).checked_div(whole).unwrap_or(0)
}

/// "14 of the 17 changed lines".
fn share(part: u64, whole: u64, noun: &str) -> String {
    let part = if part == 0 { "none".into() } else { grouped(part) };
    format!("{part} of the {}", amount(whole, noun))
}

/// What the run executed of the whole binary.
pub fn overall(coverage: &Coverage) -> String {
    let (ran, all) = coverage.totals();
    let (lines, cases) = (share(ran, all, "line"), amount(coverage.cases, "case"));
    format!("Ran {lines} that can be measured ({}%), in {cases}.", percent(ran, all))
}

/// The line with which every report opens.
pub fn opening(coverage: &Coverage) -> String {
    if let Some(reason) = &coverage.unavailable {
        return format!("Which lines ran was not measured: {reason}.");
    }
    match &coverage.change {
        None => return overall(coverage),
        Some(change) if change.is_empty() => return format!("The change touches no OCaml code. {}", overall(coverage)),
        Some(_) if coverage.change_is_out_of_sight() => {
            return format!("No changed line can be measured, nor any code next to one. {}", overall(coverage));
        }
        Some(_) => {}
    }
    let (ran, near_ran) = (coverage.changed(|file| &file.ran), coverage.changed(|file| &file.near_ran));
    let measurable = ran + coverage.changed(|file| &file.missed);
    let others = near_ran + coverage.changed(|file| &file.near_missed) + coverage.changed(|file| &file.unknown);
    let cases = |reaching: u64| match amount(coverage.cases, "case") {
        all if reaching == 0 || reaching == coverage.cases => all,
        all => format!("{} of {all}", grouped(reaching)),
    };
    if measurable == 0 {
        let (lines, cases) = (share(near_ran, others, "changed line"), cases(coverage.cases_near_change));
        return format!("No changed line can be measured itself. Ran code next to {lines}, in {cases}.");
    }
    let (lines, cases) = (share(ran, measurable, "changed line"), cases(coverage.cases_on_change));
    let rest = match (others, near_ran) {
        (0, _) => String::new(),
        (_, 0) => format!(" {} more cannot be measured.", grouped(others)),
        _ => format!(" {} more cannot be measured; code next to {} of them ran.", grouped(others), grouped(near_ran)),
    };
    format!("Ran {lines} that can be measured, in {cases}.{rest}")
}

/// Names the changed files of which the binary has no line. One of its own paths shows whether the two are written alike.
pub fn absent(coverage: &Coverage) -> Option<String> {
    let files = listed(coverage.absent_files().map(|path| format!("`{path}`")), 4);
    let example = coverage.files.keys().next().filter(|_| !files.is_empty())?;
    Some(format!(
        "The binary has no line of {files}. Such a file is not built into it, makes no call, \
         or has another path there: its paths look like `{example}`."
    ))
}

/// Each file with changed lines that never ran, and those as "12–14, 30".
pub fn never_ran(coverage: &Coverage) -> Vec<(&str, String)> {
    let range = |(first, last): (u32, u32)| if first == last { first.to_string() } else { format!("{first}–{last}") };
    let files = coverage.change.iter().flatten().filter(|(_, file)| file.missed.count() > 0);
    files.map(|(path, file)| (path.as_str(), listed(file.untested_ranges().into_iter().map(range), 12))).collect()
}

/// A cause may have been renamed since the campaign pointed at it.
pub fn pointer<'a>(run: &'a Run, finding: &Finding) -> Option<&'a Pointer> {
    let pointers = &run.coverage.as_ref()?.pointers;
    [&finding.id].into_iter().chain(&finding.aliases).find_map(|id| pointers.get(id.as_str()))
}

/// Where to look: the changed lines that the witness runs.
/// `show` writes a label that stands for a file and a line.
pub fn clue(pointer: &Pointer, show: impl Fn(&str, &str, u32) -> String) -> Option<String> {
    let lines = pointer.changed_lines.iter().map(|line| show(&line.to_string(), &line.file, line.line));
    let list = listed(lines, 8);
    (!list.is_empty()).then(|| format!("Changed lines that the witness runs: {list}"))
}

/// The same without links.
pub fn plain_clue(run: &Run, finding: &Finding) -> Option<String> {
    clue(pointer(run, finding)?, |label, _, _| label.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opening_of(change: &str) -> String {
        let counts = r#""cases":22000,"cases_on_change":9400,"cases_near_change":12000"#;
        let files = r#""files":{"A.ml":{"ran":"1 2","missed":"3"}}"#;
        opening(&serde_json::from_str(&format!("{{{counts},{files},{change}}}")).unwrap())
    }

    #[test]
    fn the_opening_claims_no_more_than_was_measured() {
        let overall = "Ran 2 of the 3 lines that can be measured (66%), in 22,000 cases.";
        assert_eq!(opening_of(r#""change":null"#), overall);
        assert_eq!(opening_of(r#""change":{}"#), format!("The change touches no OCaml code. {overall}"));
        assert_eq!(
            opening_of(r#""change":{"A.ml":{"ran":"1 2","missed":"3","near_ran":"4","unknown":"90"}}"#),
            "Ran 2 of the 3 changed lines that can be measured, in 9,400 of 22,000 cases. \
             2 more cannot be measured; code next to 1 of them ran."
        );
        assert_eq!(
            opening_of(r#""change":{"A.ml":{"near_ran":"4"}}"#),
            "No changed line can be measured itself. Ran code next to 1 of the 1 changed line, in 12,000 of 22,000 cases."
        );
        assert_eq!(
            opening_of(r#""change":{"A.ml":{"unknown":"90"}}"#),
            format!("No changed line can be measured, nor any code next to one. {overall}")
        );
        assert_eq!(opening_of(r#""unavailable":"no ptrace""#), "Which lines ran was not measured: no ptrace.");
    }
}
