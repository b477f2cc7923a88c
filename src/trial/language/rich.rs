//! A valid program. Its answer must be that of the plain model that it means.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::amended::is_dropped;
use super::{SUBJECT, in_dialect};
use crate::check::{Case, Doubt, Fault, Inquiry, Verdict, judge};
use crate::constraint::{Linear, Name, Point};
use crate::language::Construct;
use crate::model::{Dialect, Mode, Model, Property};
use crate::program::{Written, sample};
use crate::query::{Answer, Flag, Options, Outcome, Question, Soundness};
use crate::referee::Referee;
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::Family;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial};

#[derive(Clone, Debug)]
pub(crate) struct Rich {
    /// The files as written.
    pub job: Job,
    pub model: Arc<Model>,
    pub property: Property,
    written: Arc<Written>,
}

/// An outcome on files as written, with the elements of syntactic arrays named as in their plain model.
pub(crate) fn in_plain_names(outcome: &Outcome) -> Outcome {
    let Outcome::Answered(answer) = outcome else { return outcome.clone() };
    let plain = |name: &Name| {
        name.as_str().contains("___").then(|| Linear::from(&Name::from(name.as_str().replace("___", "__"))))
    };
    Outcome::Answered(Answer { set: answer.set.map(|linear| linear.substitute(&plain)), ..*answer })
}

impl Rich {
    pub(super) const KIND: &str = "program";

    pub(super) fn new(written: Written, options: Options) -> Result<Self, Diagnostic> {
        let meaning = written.valid().map_err(|mistake| written.explain(mistake))?;
        let property = meaning.property.clone().ok_or_else(|| Diagnostic::new("a program needs a property"))?;
        let (model, job) = (Arc::new(meaning.model.clone()), super::job(written.texts.clone(), options));
        Ok(Self { job, model, property, written: Arc::new(written) })
    }

    pub fn read(job: &Job) -> Result<Self, Diagnostic> {
        Self::new(super::read(job), job.options.clone())
    }

    pub(super) fn sample(construct: Construct) -> Option<Self> {
        Self::new(sample(construct)?, Options::default()).ok()
    }

    pub(super) fn written(&self) -> &Written {
        &self.written
    }

    pub fn constructs(&self) -> &BTreeSet<Construct> {
        self.written.constructs()
    }

    /// Its most telling constructs. A program that has shrunk needs the others only to show a value.
    pub fn needs(&self) -> BTreeSet<String> {
        let defined = || self.constructs().iter().filter(|construct| **construct != Construct::Undefined);
        let rank = defined().map(|construct| construct.rank()).min();
        let telling: BTreeSet<String> = defined().filter(|it| Some(it.rank()) == rank).map(|it| it.words()).collect();
        if telling.is_empty() { ["a plain model".into()].into() } else { telling }
    }

    pub fn smaller(&self) -> impl Iterator<Item = Self> + '_ {
        let options = &self.job.options;
        let without = move |flag: &Flag| Self {
            job: Job {
                options: options.flags().iter().filter(|other| *other != flag).cloned().collect(),
                ..self.job.clone()
            },
            ..self.clone()
        };
        let programs = self.written.smaller().filter_map(|written| Self::new(written, options.clone()).ok());
        options.flags().iter().map(without).chain(programs)
    }

    /// Cheaper than a ruling, which looks into each refusal.
    pub(super) fn is_answered_by(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        Ok(binary.run(&self.job(binary.dialect()))?.outcome.answer().is_some())
    }

    fn plain(&self) -> Question {
        Question { model: self.model.clone(), property: self.property.clone(), options: self.job.options.clone() }
    }

    /// Whether the referee's few valuations cover every way in which the answer could be wrong.
    fn is_simple(&self) -> bool {
        self.model.parameters.len() <= 1 && self.model.clocks.len() <= 1
    }

    fn referee(&self, outcome: &Outcome, binary: &dyn Binary, lead: Option<(&Fault, &Point)>) -> Verdict {
        let (question, mut referee) = (self.plain(), Referee::new(&self.model, binary.effort()));
        let inquiry = Inquiry { lead, ..Inquiry::default() };
        judge(&Case::refereed(question.clone()), &[question], std::slice::from_ref(outcome), &mut referee, inquiry)
    }

    /// Whether the binary also refuses the sample of one of its features, and so lacks that feature.
    fn uses_what_is_lacking(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        for sample in self.constructs().iter().filter(|it| !it.is_promised()).filter_map(|it| Self::sample(*it)) {
            if matches!(binary.run(&sample.job(binary.dialect()))?.outcome, Outcome::Refused(_)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn refused(&self, message: &str, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        if self.constructs().iter().copied().any(is_dropped) {
            return Ok(Ruling::Inconclusive(Doubt::Inapplicable));
        }
        let excused = self.constructs().contains(&Construct::Undefined)
            || binary.dialect() != Dialect::Current
            || self.uses_what_is_lacking(binary)?;
        if excused || matches!(binary.ask(&self.plain())?, Outcome::Refused(_)) && !self.has_promise() {
            return Ok(Ruling::Inconclusive(Doubt::Refused(message.into())));
        }
        let verdict = "IMITATOR refuses a model that the manual allows".into();
        Ok(Ruling::Fails(Flaw::new(Fault::Refusal, "refuses a valid model", verdict, format!("refused: {message}"))))
    }

    fn has_promise(&self) -> bool {
        self.constructs().iter().any(|construct| construct.is_promised())
    }

    fn are_comparable(&self, own: &Answer, plain: &Answer) -> bool {
        self.property.mode == Mode::Synth && [own, plain].iter().all(|answer| answer.soundness == Soundness::Exact)
    }

    /// A valuation at which the answers to the program and to its meaning contradict each other.
    fn difference(&self, own: &Answer, plain: &Answer) -> Option<Point> {
        let domain = self.model.domain();
        let comparable = self.are_comparable(own, plain);
        let point =
            own.set.within(&domain).separating_point(&plain.set.within(&domain)).ok().filter(|_| comparable)??;
        Some(point.over(&self.model.parameters))
    }

    fn misread(&self, own: &Answer, valuation: Point) -> Ruling {
        let (claim, truth) = if own.set.contains(&valuation) { ("includes", "fails") } else { ("leaves out", "holds") };
        let at = if valuation.is_empty() { "every valuation".into() } else { valuation.to_string() };
        let verdict =
            format!("the answer {claim} {at}, where the property {truth} for the model as the manual defines it");
        let flaw =
            Flaw::new(Fault::Disagreement, "misreads a model", verdict, Outcome::Answered(own.clone()).to_string());
        Ruling::Fails(Flaw { valuation, ..flaw })
    }
}

impl Trial for Rich {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let outcome = in_plain_names(&binary.run(&self.job(binary.dialect()))?.outcome);
        match &outcome {
            Outcome::Refused(message) => return self.refused(message, binary),
            Outcome::Unfinished => return Ok(Ruling::Inconclusive(Doubt::Unfinished)),
            Outcome::Answered(_) if self.is_simple() => {
                if let Verdict::Holds { trivial } = self.referee(&outcome, binary, None) {
                    return Ok(Ruling::Holds { trivial });
                }
            }
            _ => {}
        }
        // What is wrong with the plain model too is no fault of the front end.
        let plain = binary.ask(&self.plain())?;
        let verdict = self.referee(&plain, binary, None);
        if let Verdict::Fails(failures) = verdict {
            return Ok(Ruling::FailsAsCase(failures));
        }
        let Some(own) = outcome.answer() else { return Ok(Ruling::without_answer(&outcome).unwrap_or(verdict.into())) };
        let difference = plain.answer().and_then(|plain| self.difference(own, plain));
        if difference.is_none() && plain.answer().is_some_and(|plain| self.are_comparable(own, plain)) {
            return Ok(verdict.into());
        }
        let lead = difference.as_ref().map(|point| (&Fault::Disagreement, point));
        Ok(match (self.referee(&outcome, binary, lead), difference.clone()) {
            (Verdict::Fails(failures), _) => self.misread(own, failures[0].valuation.clone()),
            (Verdict::Holds { .. }, Some(point)) => {
                self.referee(&plain, binary, Some((&Fault::Disagreement, &point))).into()
            }
            (verdict, _) => verdict.into(),
        })
    }

    fn job(&self, dialect: Dialect) -> Job {
        in_dialect(&self.job, dialect)
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(self.smaller().map(|rich| Arc::new(rich) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        let flags = self.job.options.flags().iter().filter(|flag| !flag.is_neutral()).map(Flag::kind);
        Traits {
            subject: SUBJECT.into(),
            family: Family::Reachability,
            needs: self.needs().into_iter().chain(flags).collect(),
        }
    }

    fn stored(&self) -> Stored {
        Stored::new(Self::KIND, &())
    }
}
