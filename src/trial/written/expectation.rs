//! What must be so of a run on a user's files.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::listing::{listing, mismatch};
use super::reading::{meaning, question_as_run};
use crate::check::{self, Case, Difference, Doubt, Failure, Fault, Inquiry, Verdict};
use crate::constraint::{Point, Union};
use crate::query::{Answer, Outcome, Soundness, field};
use crate::referee::{Effort, Referee};
use crate::subject::{Exhaustion, Job, Output};
use crate::trial::analysis::{differences, flaw_of, in_own_names};
use crate::trial::language::in_plain_names;
use crate::trial::{Flaw, Ruling};

/// A run hangs if it is still going after this many times what a right one takes.
const PATIENCE: u32 = 10;
/// Every limit on a run is well above this.
const NO_TIME: Duration = Duration::from_millis(50);
/// The evidence of a crash that no test of the result file can show.
pub(crate) const RESULT_BEFORE_CRASH: &str = "IMITATOR writes its result file before it crashes.";
const HOLDS: Ruling = Ruling::Holds { trivial: false };

/// Stored in witnesses, so the names never change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "expect")]
pub(crate) enum Expectation {
    Accepted,
    Refused,
    /// Anything but a crash.
    NoCrash,
    /// It is accepted, and ends. A right run takes about this long.
    Ends {
        milliseconds: u64,
    },
    Answer {
        constraint: String,
        /// The text is one that IMITATOR printed.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        printed: bool,
    },
    /// The answer that the referee gives, with the fault and the valuation to look for first.
    Referee {
        fault: Fault,
        valuation: Point,
    },
    /// What the oracle of its analysis finds right.
    Oracle,
    /// The states of this listing.
    States {
        listing: String,
    },
    /// A result file that is like this one in some respect other than the answer.
    Result {
        respect: String,
        text: String,
    },
}

/// It ran to its end and wrote something, with or without a constraint.
pub fn has_ended(output: &Output) -> bool {
    output.completed && (output.outcome.answer().is_some() || !output.files.is_empty())
}

/// The message with which it refused the input. The search takes one for want of an initial state for the answer `False`.
pub fn refusal(output: &Output) -> Option<&str> {
    match &output.outcome {
        Outcome::Refused(message) => Some(message),
        Outcome::Answered(_) if !output.completed => {
            output.result().and_then(|text| field(text, "Error")).or(Some("an error"))
        }
        _ => None,
    }
}

/// The message of a refusal without its numbers and, unless `exactly`, without what it quotes.
pub fn complaint(output: &Output, exactly: bool) -> Option<String> {
    let kept = refusal(output)?.split(['`', '"']).step_by(if exactly { 1 } else { 2 });
    Some(kept.flat_map(str::chars).filter(|letter| !letter.is_ascii_digit()).collect())
}

pub fn said(output: &Output) -> String {
    match (refusal(output), &output.exhausted) {
        (Some(message), _) => format!("refused: {message}"),
        (_, Some(exhaustion)) => format!("nothing: it {exhaustion}"),
        _ if has_ended(output) && output.outcome.answer().is_none() => "it runs to its end".into(),
        _ => output.outcome.to_string(),
    }
}

pub fn plain_answer(output: &Output) -> Option<Answer> {
    in_plain_names(&output.outcome).answer().cloned()
}

/// A valuation at which two runs cannot both be right.
pub fn contradiction(one: &Output, other: &Output) -> Option<Point> {
    match check::compare(&plain_answer(one)?, &plain_answer(other)?, false) {
        Ok(Difference::Contradictory(point)) => Some(point),
        _ => None,
    }
}

/// The ruling on a run that had to give a result, and gave none.
pub fn without_result(output: &Output) -> Option<Ruling> {
    let mut ruling = Ruling::without_answer(&output.outcome)?;
    if let (Ruling::Fails(flaw), false, Some(_)) = (&mut ruling, output.completed, output.result()) {
        flaw.evidence = Some(RESULT_BEFORE_CRASH.into());
    }
    Some(ruling)
}

/// The text of the first constraint of a result.
pub(crate) fn printed_constraint(output: &Output) -> Option<&str> {
    Some(output.result()?.split_once("BEGIN CONSTRAINT")?.1.split_once("END CONSTRAINT")?.0.trim())
}

/// A run that wrote this result and nothing else.
fn only_result(like: &Output, text: &str) -> Output {
    Output { files: [("model.res".into(), text.into())].into(), log: String::new(), ..like.clone() }
}

pub fn wrong_answer(failure: &Failure, job: &Job, output: &Output) -> Flaw {
    let does = match failure.fault {
        Fault::TooLittle => "misses valuations where the property holds",
        Fault::NoInitialState => "includes valuations with no initial state",
        Fault::WaitsForEver => "overlooks a run that waits for ever",
        _ => "includes valuations where the property fails",
    };
    let flaw = Flaw { does: does.into(), said: said(output), ..flaw_of(failure, output) };
    meaning(job).iter().fold(flaw, in_own_names)
}

impl Expectation {
    /// To end as a run did that took this long. The time is rough, so that a witness does not depend on the moment.
    pub fn to_end_like(right: &Output) -> Self {
        let milliseconds = u64::try_from(right.cpu.as_millis()).unwrap_or(0).checked_next_power_of_two();
        Self::Ends { milliseconds: milliseconds.filter(|_| right.cpu > NO_TIME).unwrap_or(0) }
    }

    /// `None` unless the run gave an exact answer.
    pub fn to_answer_like(right: &Output) -> Option<Self> {
        let answer = right.outcome.answer().filter(|answer| right.completed && answer.soundness == Soundness::Exact)?;
        let text = printed_constraint(right).and_then(|text| text.split("<good|bad>").next());
        let constraint = text.map_or_else(|| answer.set.to_string(), |text| text.trim().to_owned());
        Some(Self::Answer { constraint, printed: text.is_some() })
    }

    pub fn to_list_like(right: &Output) -> Option<Self> {
        Some(Self::States { listing: listing(right)?.into() })
    }

    /// Without the header, the statistics, and the lines that hold times.
    pub fn to_write_like(right: &Output, respect: &str) -> Option<Self> {
        let body = right.result()?.lines().skip_while(|line| !line.starts_with("---"));
        let lasting = |line: &&str| !line.contains("second") && !line.contains("memory");
        let lines = body.take_while(|line| !line.contains("Statistics")).filter(lasting);
        Some(Self::Result { respect: respect.into(), text: lines.flat_map(|line| [line, "\n"]).collect() })
    }

    /// The same kind of expectation, from a right run on other files.
    pub fn following(&self, right: &Output) -> Option<Self> {
        match self {
            Self::Answer { .. } => Self::to_answer_like(right),
            Self::States { .. } => Self::to_list_like(right),
            Self::Result { respect, .. } => Self::to_write_like(right, respect),
            Self::Ends { .. } => has_ended(right).then(|| Self::to_end_like(right)),
            _ => None,
        }
    }

    pub fn answer(&self) -> Option<Answer> {
        let Self::Answer { constraint, .. } = self else { return None };
        Some(Answer { set: constraint.parse::<Union>().ok()?, soundness: Soundness::Exact, warned: false })
    }

    /// The flaw of a run that goes against it in the plainest way.
    pub fn breach(&self, said: String) -> Flaw {
        let (fault, does, verdict) = match self {
            Self::Refused => (Fault::TooMuch, "accepts a file that it must refuse", "the file must be refused".into()),
            Self::Answer { constraint, .. } => {
                let constraint = constraint.split_whitespace().collect::<Vec<_>>().join(" ");
                (Fault::TooMuch, "gives a wrong answer", format!("the answer must be {constraint}"))
            }
            _ => (Fault::Refusal, "refuses a file that it must accept", "the file must be accepted".into()),
        };
        Flaw::new(fault, does, verdict, said)
    }

    pub fn ruling(&self, job: &Job, output: &Output) -> Ruling {
        let fails = |fault, does: &str, verdict: String| Ruling::Fails(Flaw::new(fault, does, verdict, said(output)));
        match (self, &output.outcome) {
            (Self::Refused, _) if has_ended(output) => Ruling::Fails(self.breach(said(output))),
            (Self::Accepted | Self::NoCrash | Self::Ends { .. }, _) if has_ended(output) => HOLDS,
            (Self::States { listing: expected }, _) if has_ended(output) => {
                match listing(output).map(|own| mismatch(own, expected)) {
                    None => Ruling::Inconclusive(Doubt::NoClaim),
                    Some(None) => HOLDS,
                    Some(Some(how)) => fails(Fault::Disagreement, "lists other states than expected", how),
                }
            }
            (Self::Result { respect, text }, _) if has_ended(output) => {
                let own = only_result(output, output.result().unwrap_or_default());
                let found =
                    differences(job, &own, &only_result(output, text)).into_iter().find(|found| found.kind == *respect);
                found.map_or(HOLDS, |found| {
                    let flaw = Flaw::new(
                        Fault::Disagreement,
                        &format!("differs in {respect}"),
                        format!("it differs in {respect}"),
                        said(output),
                    );
                    Ruling::Fails(Flaw { evidence: Some(found.diff.trim_end().into()), ..flaw })
                })
            }
            (Self::Answer { .. }, Outcome::Answered(answer)) if output.completed => self.against_answer(answer, output),
            (Self::Referee { fault, valuation }, Outcome::Answered(_)) => {
                against_referee(job, output, (fault, valuation))
            }
            // An option that this build lacks says nothing about the files.
            (_, Outcome::Refused(message)) if output.outcome.usage_error().is_some() => {
                Ruling::Inconclusive(Doubt::Refused(message.clone()))
            }
            (Self::Refused | Self::NoCrash, _) if refusal(output).is_some() => HOLDS,
            (Self::Accepted | Self::Answer { .. } | Self::Ends { .. }, _) if refusal(output).is_some() => {
                Ruling::Fails(Self::Accepted.breach(said(output)))
            }
            (Self::Ends { milliseconds }, Outcome::Unfinished)
                if output.exhausted.is_none() && output.cpu / PATIENCE >= Duration::from_millis(*milliseconds) =>
            {
                fails(Fault::Hang, "does not end", "the analysis must end".into())
            }
            // To run out of memory on the way to an end that is sure to come is a fault, but no hang.
            (Self::Ends { .. }, Outcome::Unfinished)
                if let Some(exhaustion @ (Exhaustion::Memory | Exhaustion::Stack)) = &output.exhausted =>
            {
                let does =
                    if matches!(exhaustion, Exhaustion::Stack) { "runs out of stack" } else { "runs out of memory" };
                fails(Fault::crash(does), does, format!("the analysis must end, and it {exhaustion}"))
            }
            _ => without_result(output).unwrap_or(Ruling::Inconclusive(Doubt::NoClaim)),
        }
    }

    fn against_answer(&self, answer: &Answer, output: &Output) -> Ruling {
        let Some(expected) = self.answer().filter(|_| answer.soundness != Soundness::Invalid) else {
            return Ruling::Inconclusive(Doubt::NoClaim);
        };
        match check::compare(answer, &expected, false) {
            Err(_) => Ruling::Inconclusive(Doubt::TooComplex),
            Ok(Difference::Same | Difference::Compatible(_)) => HOLDS,
            Ok(Difference::Contradictory(valuation)) => {
                let (fault, verb) = if answer.set.contains(&valuation) {
                    (Fault::TooMuch, "includes")
                } else {
                    (Fault::TooLittle, "leaves out")
                };
                let flaw = self.breach(said(output));
                let verdict = if valuation.is_empty() {
                    flaw.verdict.clone()
                } else {
                    format!("{}, but it {verb} {valuation}", flaw.verdict)
                };
                Ruling::Fails(Flaw { fault, valuation, verdict, ..flaw })
            }
        }
    }
}

fn against_referee(job: &Job, output: &Output, lead: (&Fault, &Point)) -> Ruling {
    let Some(question) = question_as_run(job) else { return Ruling::Inconclusive(Doubt::Inapplicable) };
    let (case, outcomes) = (Case::refereed(question.clone()), [in_plain_names(&output.outcome)]);
    let mut referee = Referee::new(&case.model, Effort::THOROUGH);
    match check::judge(&case, &[question], &outcomes, &mut referee, Inquiry { baseline: None, lead: Some(lead) }) {
        Verdict::Fails(failures) => {
            let failure = failures.iter().find(|failure| failure.fault == *lead.0).or(failures.first());
            failure.map_or(HOLDS, |failure| Ruling::Fails(wrong_answer(failure, job, output)))
        }
        other => other.into(),
    }
}
