//! A program that the manual forbids. IMITATOR must end with an error of its own.

use std::sync::Arc;

use super::{SUBJECT, in_dialect};
use crate::check::{Case, Doubt, Fault, Verdict};
use crate::generate::Dice;
use crate::model::{Dialect, Expr, FAULT, Formula, Unary};
use crate::profile::{self, Amendment, allowance, plain};
use crate::program::{Offence, Written, broken};
use crate::query::{Options, Outcome, Question};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::Family;
use crate::trial::written::smaller_jobs;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial};

#[derive(Debug)]
pub(super) struct Forbidden {
    job: Job,
    pub offence: Offence,
    /// Where the mistake is, and what it is.
    complaint: String,
    written: Written,
    /// The program before the mistake was made, if it was drawn that way.
    original: Option<Job>,
}

impl Forbidden {
    pub const KIND: &str = "invalid-program";

    pub fn new(written: Written, options: Options) -> Result<Self, Diagnostic> {
        let Some((offence, mistake)) = written.offence() else {
            let valid = || Diagnostic::new("the manual does not forbid this model");
            return Err(written.valid().err().map_or_else(valid, |mistake| written.explain(mistake)));
        };
        let complaint = format!("{}: {}", written.locate(mistake), mistake.message.trim_end_matches('?'));
        Ok(Self { job: super::job(written.texts.clone(), options), offence, complaint, written, original: None })
    }

    pub fn from_valid(valid: &Written, dice: &mut Dice, bold: bool, avoided: &[&str]) -> Option<Self> {
        let forbidden = Self::new(broken(valid, dice, bold, avoided)?, Options::default()).ok()?;
        Some(Self { original: Some(super::job(valid.texts.clone(), Options::default())), ..forbidden })
    }

    /// Such a crash is for the valid programs to report. Here it would be one more cause for each kind of mistake.
    fn crashes_without_the_mistake(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        let Some(original) = &self.original else { return Ok(false) };
        Ok(matches!(binary.run(&in_dialect(original, binary.dialect()))?.outcome, Outcome::Crashed(_)))
    }

    /// The complaint without its place.
    fn message(&self) -> &str {
        self.complaint.split_once(": ").map_or("", |(_, message)| message)
    }

    /// Whether the repository says that the manual no longer forbids it.
    fn is_allowed(&self) -> bool {
        let names = [
            plain(self.offence.words()),
            plain(self.offence.rule.words()),
            allowance(self.offence.rule.words(), self.message()),
        ];
        profile::active().amendments().any(|it| matches!(it, Amendment::Allowed { mistake } if names.contains(mistake)))
    }

    /// Whether the mistake has to show. One in an update does only if the clocks allow its edge.
    fn is_certain(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        let Ok(meaning) = &self.written.meaning else { return Ok(true) };
        let at_fault = |automaton: &crate::model::Automaton| Expr::At {
            automaton: automaton.name.clone(),
            location: FAULT.into(),
        };
        let Some(goal) = meaning.model.automata.first().map(at_fault) else { return Ok(false) };
        let (model, property) = (Arc::new(meaning.model.clone()), Formula::Unary(Unary::Ef, goal).into());
        let verdict = binary.verdict(&Case::refereed(Question { model, property, options: Options::default() }))?;
        Ok(matches!(verdict, Verdict::Holds { trivial: false }))
    }
}

/// The symbol and the line that an error names, if no file has the one on the other. Lines after an `#include` are not defined.
fn wrong_place(message: &str, job: &Job) -> Option<String> {
    let (before, after) = message.split_once("' at line ").filter(|_| job.included.is_empty())?;
    let symbol = before.rsplit_once('\'')?.1;
    let line: i64 = after.split(|sign: char| sign != '-' && !sign.is_ascii_digit()).next()?.parse().ok()?;
    let lines = [&job.model].into_iter().chain(&job.property).flat_map(|text| text.lines().zip(1..));
    let holding: Vec<i64> = lines.filter(|(text, _)| text.contains(symbol)).map(|(_, number)| number).collect();
    (!holding.is_empty() && !holding.contains(&line)).then(|| format!("`{symbol}` on line {line}"))
}

impl Trial for Forbidden {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = binary.run(&self.job(binary.dialect()))?;
        let (fault, does, what) = match &output.outcome {
            Outcome::Refused(message) => {
                let Some(place) = wrong_place(message, &self.job) else { return Ok(Ruling::Holds { trivial: false }) };
                let verdict = format!("IMITATOR's error names {place}, where it does not stand ({})", self.complaint);
                let does = "names the wrong line in an error";
                return Ok(Ruling::Fails(Flaw::new(Fault::TooLittle, does, verdict, output.outcome.to_string())));
            }
            Outcome::Unfinished => return Ok(Ruling::Inconclusive(Doubt::Unfinished)),
            Outcome::Crashed(_) if self.crashes_without_the_mistake(binary)? => {
                return Ok(Ruling::Inconclusive(Doubt::Inapplicable));
            }
            // The message varies with the program, and the offence already says where the check is missing.
            Outcome::Crashed(_) => (Fault::crash("where an error is due"), "crashes on an invalid model", "crashes on"),
            Outcome::Answered(_) if self.is_allowed() => return Ok(Ruling::Holds { trivial: true }),
            Outcome::Answered(_) if !self.is_certain(binary)? => {
                return Ok(Ruling::Inconclusive(Doubt::Inapplicable));
            }
            Outcome::Answered(_) => (Fault::TooMuch, "accepts a model that the manual forbids", "accepts"),
        };
        let verdict = format!("IMITATOR {what} a model that it must refuse with an error ({})", self.complaint);
        Ok(Ruling::Fails(Flaw::new(fault, does, verdict, output.outcome.to_string())))
    }

    fn job(&self, dialect: Dialect) -> Job {
        in_dialect(&self.job, dialect)
    }

    /// Nearly any cut of a text makes some syntax error, so it must keep this very one.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        let forbidden = |written| Self::new(written, self.job.options.clone()).ok();
        let texts = self.written.has_syntax_error().then(|| smaller_jobs(&self.job)).into_iter().flatten();
        let cut = texts.filter_map(|job| Self::new(super::read(&job), job.options).ok());
        let cut = cut.filter(|it| it.message() == self.message());
        Box::new(self.written.smaller().filter_map(forbidden).chain(cut).map(|it| Arc::new(it) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        Traits { subject: SUBJECT.into(), family: Family::Reachability, needs: [self.offence.words().into()].into() }
    }

    fn stored(&self) -> Stored {
        Stored::new(Self::KIND, &())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The files that are left of these, if a failure needs one of these words.
    fn shrunk(model: &str, property: &str, needed: &[&str]) -> String {
        let job = Job { model: model.into(), property: Some(property.into()), ..Job::default() };
        let trial: AnyTrial = Arc::new(Forbidden::new(super::super::read(&job), Options::default()).unwrap());
        let files =
            |trial: &AnyTrial| trial.job(Dialect::Current).model + &trial.job(Dialect::Current).property.unwrap();
        files(
            &crate::trial::descend(trial, |smaller| {
                Ok::<_, ()>(needed.iter().any(|word| files(smaller).contains(word)))
            })
            .0,
        )
    }

    #[test]
    fn syntax_that_a_mistake_does_not_need_is_shrunk_away() {
        let model = |guard| {
            format!(
                "var b : bool; automaton a loc l: invariant {guard} end init := {{ discrete = loc[a] := l, b := False => True; }} end"
            )
        };
        let garbled = shrunk(&model("b & & b"), "#synth EF(True)", &["init"]);
        assert!(!garbled.contains("=>") && garbled.contains('&'), "{garbled}");
        let holding = shrunk(&model("ghost"), "#synth EF(1 = 2 => 1 = 3)", &["EF(1 = 2 =>", "EF(True)"]);
        assert!(holding.contains("EF(True)"), "{holding}");
    }

    #[test]
    fn an_error_that_names_a_symbol_and_a_line_must_be_right_about_them() {
        let mut job = Job { model: "var\n$ x".into(), property: Some("\n\n#synth $".into()), ..Job::default() };
        let is_wrong = |job: &Job, place| wrong_place(&format!("Unexpected symbol {place}"), job).is_some();
        let places = ["'$' at line 2", "'$' at line 3)", "'$' at line 1", "'$' at line -1", "'?' at line 1", "'$'"];
        assert_eq!(places.map(|place| is_wrong(&job, place)), [false, false, true, true, false, false]);
        job.included.insert("other.imi".into(), String::new());
        assert!(!is_wrong(&job, places[2]));
    }
}
