use imigate::check::{CheckName, Inquiry};
use imigate::github::workflow::annotation;
use imigate::github::{Marker, compose, title};
use imigate::query::Outcome;
use imigate::record::{CheckRecord, Counts, FindingStatus, Record};
use imigate::report::{html, junit, markdown, terminal};

use crate::support::sandbox::assert_contains;
use crate::support::{failure, finding, pta, random_models, record, refereed, verdict};

const GAME: &str = "loc l0: invariant x <= 3 when x >= p & q <= 2 sync c do {y := 0} goto l1; when y > 1 sync u goto l0; accepting loc l1: invariant True";
const HOSTILE: &str = "<script>alert(1)</script> ]]> \u{1}\u{1b}[31m @someone #12 ``` <!-- imigate:cause x --> ##[error]no\n::error::forged %0A";

fn crash_of(model: imigate::model::Model, message: &str) -> Record {
    let failure =
        verdict(&refereed(model, "EF(accepting)", ""), &[Outcome::Crashed(message.into())], Inquiry::default())
            .failures()
            .remove(0);
    record(vec![finding(&failure, FindingStatus::New)])
}

fn hostile() -> Record {
    let mut record = crash_of(pta(GAME), HOSTILE);
    record.imitator.name = HOSTILE.into();
    record.warnings.push(HOSTILE.into());
    record
}

#[test]
fn an_issue_reads_like_a_bug_report() {
    let finding =
        finding(&failure(GAME, "Win(accepting)", "", "p >= 0 & p <= 2 & q >= 0 & q <= 2"), FindingStatus::New);
    insta::assert_snapshot!(format!("{}\n\n{}", title(&finding), markdown::bug_report(&finding)));
}

#[test]
fn foreign_text_stays_text_in_markdown() {
    let record = hostile();
    for text in [markdown::summary(&record), markdown::bug_report(&record.findings[0])] {
        let outside_code: String = text.split("\n````").step_by(2).collect();
        assert!(
            ["<script", "@someone", " #12", "<!--"].iter().all(|live| !outside_code.contains(live)),
            "{outside_code}"
        );
    }
    assert!(!title(&record.findings[0]).contains("@someone"));
    assert_eq!(Marker::find(&compose(&record.findings[0])).unwrap().cause, record.findings[0].id);
}

#[test]
fn foreign_text_stays_text_in_html_and_xml() {
    let (page, xml) = (html(&hostile()), junit(&hostile()));
    assert!(!page.contains("<script") && page.contains("alert(1)"));
    assert_eq!(xml.matches("<![CDATA[").count(), xml.matches("]]>").count());
    assert!(!(page + &xml).contains(['\u{1}', '\u{1b}']));
}

#[test]
fn foreign_text_stays_text_in_the_job_log() {
    let log = terminal::inert(&terminal::closing(&hostile(), None, true));
    assert!(
        log.contains("forged") && !log.contains("##[") && log.lines().all(|line| !line.trim_start().starts_with("::"))
    );
    assert_eq!(annotation("error", "a:b,c", "1%\n::x"), "::error title=a%3Ab%2Cc::1%25%0A::x");
}

#[test]
fn the_page_is_self_contained_and_draws_the_automaton_and_the_claim() {
    let page = html(&record(vec![finding(
        &failure(GAME, "EF(accepting)", "", "p >= 0 & p < 3 & q >= 0 & q <= 2"),
        FindingStatus::New,
    )]));
    [
        r#"<rect class="accepting""#,
        r#"class="edge dashed"#,
        r#"<polygon class="claimed""#,
        r#"class="border dashed""#,
        r#"<circle class="refuting""#,
    ]
    .iter()
    .for_each(|part| assert_contains(&page, part));
    assert!(!page.contains("src=") && !page.contains("href=") && !page.contains("NaN"));
}

#[test]
fn any_small_model_can_be_drawn() {
    for (_, model) in random_models("everything", 150).chain(random_models("paper", 300)) {
        let page = html(&crash_of(model.clone(), "a crash"));
        assert_eq!(page.matches("aria-label=\"the automaton\"").count(), model.automata.len());
    }
}

#[test]
fn a_summary_of_many_findings_fits_a_comment() {
    let one = finding(&failure(GAME, "EF(accepting)", "", "False"), FindingStatus::New);
    let summary = markdown::summary(&record(vec![one; 200]));
    assert!(summary.chars().count() < 65_000 && summary.matches("\n```").count().is_multiple_of(2));
    assert_contains(&summary, "More is in");
}

#[test]
fn a_check_that_tests_little_is_flagged() {
    let check = |conclusive, trivial| CheckRecord {
        counts: Counts { models: 100, conclusive, trivial, ..Counts::default() },
        ..CheckRecord::new(CheckName("a".into()), None)
    };
    let mut record = Record { checks: vec![check(100, 95), check(5, 0), check(100, 60)], ..record(Vec::new()) };
    record.conclude();
    let notes: Vec<_> = record.checks.iter().map(|check| check.note.as_deref()).collect();
    assert_eq!(
        notes,
        [Some("weak: nearly all its answers are `False`"), Some("weak: nearly all its cases are inconclusive"), None]
    );
}

#[test]
fn a_terminal_gets_the_new_finding_first_and_the_known_causes_in_one_line() {
    let failure = failure(GAME, "EF(accepting)", "", "False");
    let mut findings = vec![finding(&failure, FindingStatus::Known); 22];
    findings.push(finding(&failure, FindingStatus::New));
    let checks = (0..40).map(|number| CheckRecord::new(CheckName(format!("c{number}")), None)).collect();
    let text = terminal::closing(&Record { checks, ..record(findings) }, None, true);
    assert!(text.lines().next().unwrap().contains(" new") && text.lines().count() < 10, "{text}");
    assert_contains(&text, "22 known causes; summary.md lists them");
}
