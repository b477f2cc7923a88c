//! An example, or a variation of one, as a trial.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::question::{keyword, with_plainer_property};
use super::retold::{Retold, Validity, parses, property_parses};
use crate::check::{Case, Difference, Doubt, Fault, Relation, Side, Verdict, compare};
use crate::model::Dialect;
use crate::query::{Flag, Options, Question};
use crate::subject::{Halt, Job, Output};
use crate::text::Diagnostic;
use crate::triage::Family;
use crate::trial::compared::OnlyCompared;
use crate::trial::written::smaller_jobs;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial, WHOLE_PROGRAM};

pub const KIND: &str = "example";

/// What the first run of an example came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// IMITATOR takes it, and our reader says this of it.
    Accepted(Validity),
    Refused,
    Unfinished,
    Crashed,
}

#[derive(Clone, Debug)]
pub enum Origin {
    /// It is as the repository has it. Its first run settles its `fate`.
    Original {
        fate: Arc<OnceLock<Fate>>,
        is_changed: bool,
    },
    /// It is a variation of files that IMITATOR takes, of which our reader says this.
    Varied(Validity),
    /// It was cut from files of which our reader says this. It must say no less of the cut.
    Cut(Validity),
    Witness,
}

/// What must hold beside that there is no crash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Demands {
    /// Where imigate can read the files, the oracle of their analysis agrees.
    pub oracle: bool,
    /// The answer is the one that IMITATOR gives without the options.
    pub idle_options: bool,
}

#[derive(Debug)]
pub struct Example {
    job: Job,
    demands: Demands,
    origin: Origin,
    retold: OnceLock<Retold>,
}

impl Example {
    pub fn trial(job: Job, demands: Demands, origin: Origin) -> AnyTrial {
        Arc::new(Self { job, demands, origin, retold: OnceLock::new() })
    }

    fn retold(&self) -> &Retold {
        self.retold.get_or_init(|| Retold::of(&self.job))
    }

    /// Reading costs more than a run, and comes to nothing where it failed on the original.
    fn oracle(&self) -> Option<&Retold> {
        let is_hopeless = matches!(self.origin, Origin::Varied(validity) if validity != Validity::Valid);
        (self.demands.oracle && !is_hopeless).then(|| self.retold())
    }

    fn fate(&self, ending: Option<&Ruling>) -> Fate {
        match ending {
            None => Fate::Accepted(self.retold().validity),
            Some(Ruling::Inconclusive(Doubt::Refused(_))) => Fate::Refused,
            Some(Ruling::Inconclusive(_)) => Fate::Unfinished,
            Some(_) => Fate::Crashed,
        }
    }

    fn is_mended_by(&self, refusal: &Output) -> bool {
        matches!(self.origin, Origin::Witness) && !self.demands.idle_options && refusal.outcome.usage_error().is_none()
    }

    /// The ruling on a plain case with the same fault, if there is one. It shrinks further than any text.
    fn as_plain_case(
        &self,
        flaw: Flaw,
        case: impl Fn(&Question) -> Case,
        binary: &mut dyn Binary,
    ) -> Result<Ruling, Halt> {
        if let Some(question) = self.oracle().and_then(|retold| retold.question.as_ref())
            && let Verdict::Fails(mut failures) = binary.verdict(&case(question))?
        {
            failures.retain(|failure| {
                failure.fault == flaw.fault || failure.fault.has_valuation() && flaw.fault.has_valuation()
            });
            if !failures.is_empty() {
                return Ok(Ruling::FailsAsCase(failures));
            }
        }
        Ok(Ruling::Fails(flaw))
    }

    fn by_oracle(&self, output: &Output, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        // Earlier releases read some programs otherwise.
        let binding = self.oracle().filter(|retold| retold.is_binding && binary.dialect() == Dialect::Current);
        let Some(trial) = binding.and_then(|retold| retold.trial.as_ref()) else {
            return Ok(Ruling::Holds { trivial: output.outcome.answer().is_some_and(|answer| answer.set.is_empty()) });
        };
        Ok(match trial.judge(binary)? {
            // That is about a further run. The files have had their answer.
            Ruling::Inconclusive(Doubt::Unfinished | Doubt::Refused(_)) => Ruling::Inconclusive(Doubt::NoClaim),
            ruling => ruling,
        })
    }

    fn by_contrast(&self, output: &Output, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let bare = binary.run(&Job { options: Options::default(), ..self.job.clone() })?;
        let Some((own, other)) = output.outcome.answer().zip(bare.outcome.answer()).filter(|(own, _)| !own.warned)
        else {
            return Ok(Ruling::Inconclusive(Doubt::NoClaim));
        };
        let valuation = match compare(own, other, true) {
            Ok(Difference::Contradictory(valuation)) => valuation,
            Ok(_) => return Ok(Ruling::Holds { trivial: own.set.is_empty() }),
            Err(_) => return Ok(Ruling::Inconclusive(Doubt::TooComplex)),
        };
        let place = if valuation.is_empty() { String::new() } else { format!(" at {valuation}") };
        let verdict = format!("`{}` must change nothing, but it changes the answer{place}", self.job.options);
        let evidence = Some(format!("Without it, IMITATOR says {}.", bare.outcome));
        let flaw = Flaw::new(Fault::Disagreement, "gives another answer", verdict, output.outcome.to_string());
        self.as_plain_case(Flaw { valuation, evidence, ..flaw }, with_and_without_options, binary)
    }
}

fn with_and_without_options(Question { model, property, options }: &Question) -> Case {
    let side = |options| Side { property: property.clone(), options, rewrite: None };
    Case {
        model: model.clone(),
        relation: Relation::Equal,
        sides: vec![side(Options::default()), side(options.clone())],
    }
}

/// The algorithm of an analysis such as `AF`. That of one which imigate does not know counts as reachability.
fn family(keyword: &str) -> Family {
    match keyword {
        "AF" | "EG" => Family::Unavoidability,
        "DeadlockFree" => Family::Deadlock,
        "CycleThrough" => Family::Cycle,
        "Win" => Family::Game,
        _ => Family::Reachability,
    }
}

impl Trial for Example {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = binary.run(&self.job)?;
        let ending = Ruling::without_end(&output);
        if let Origin::Original { fate, .. } = &self.origin {
            fate.get_or_init(|| self.fate(ending.as_ref()));
        }
        let ruling = match ending {
            Some(Ruling::Fails(crash)) => {
                self.as_plain_case(crash, |question| Case::refereed(question.clone()), binary)?
            }
            // A clean error is a way to mend a crash.
            Some(Ruling::Inconclusive(Doubt::Refused(_))) if self.is_mended_by(&output) => {
                Ruling::Holds { trivial: false }
            }
            Some(silence) => silence,
            None if self.demands.idle_options => self.by_contrast(&output, binary)?,
            None => self.by_oracle(&output, binary)?,
        };
        Ok(match (&self.origin, ruling) {
            (Origin::Cut(least), Ruling::Fails(_)) if self.retold().validity < *least => {
                Ruling::Inconclusive(Doubt::Inapplicable)
            }
            (_, ruling) => ruling,
        })
    }

    fn job(&self, _: Dialect) -> Job {
        self.job.clone()
    }

    /// The text is cut even where it can be read, since a fault of the parser may be gone from a reprint.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        let demands = Demands { oracle: false, ..self.demands };
        let plainer = with_plainer_property(&self.job).filter(|_| !property_parses(&self.job));
        let cut = plainer
            .chain(smaller_jobs(&self.job))
            .map(move |job| Self::trial(job, demands, Origin::Cut(self.retold().validity)));
        let Retold { trial, is_plain, .. } = self.retold();
        let retold =
            trial.clone().map(|it| if *is_plain || it.as_case().is_some() { it } else { Arc::new(OnlyCompared(it)) });
        Box::new(retold.into_iter().chain(cut))
    }

    /// A crash mostly lies before the analysis, or shrinks to a trial of another kind. So only an answer names one.
    fn traits(&self) -> Traits {
        let subject =
            keyword(&self.job).filter(|_| self.demands.idle_options || self.demands.oracle).unwrap_or(WHOLE_PROGRAM);
        let tells = |flag: &&Flag| !flag.is_neutral() && flag.name != "-mode" && !flag.name.ends_with("-limit");
        let flags = self.job.options.flags().iter().filter(tells).map(Flag::kind);
        let is_foreign = !self.demands.oracle && !parses(&self.job);
        let needs = flags.chain(is_foreign.then(|| "syntax that imigate cannot read".into())).collect();
        Traits { subject: subject.into(), family: family(subject), needs }
    }

    fn stored(&self) -> Stored {
        Stored::new(KIND, &self.demands)
    }

    /// Invalid programs, corners of the language, and analyses such as `NZCycle` on models that do not suit them, have long
    /// failed in many ways. Their own checks tell those apart. What is new has no other check.
    fn may_fail(&self) -> bool {
        match self.origin {
            Origin::Original { is_changed: true, .. } | Origin::Varied(Validity::Foreign) => false,
            Origin::Witness => false,
            // The foreign syntax that it was cut from may have had nothing to do with it.
            Origin::Cut(_) => self.retold().validity != Validity::Foreign && !self.retold().is_plain,
            Origin::Varied(Validity::Forbidden | Validity::Opaque) => true,
            // Files that were not read have not failed, or only beside an option.
            Origin::Original { .. } | Origin::Varied(Validity::Valid) => {
                self.retold.get().is_some_and(|it| !it.is_plain)
            }
        }
    }

    fn may_be_refused(&self) -> bool {
        true
    }
}

/// `None` for a kind of trial that is not this module's.
pub fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    let example = |demands| Example::trial(job.clone(), demands, Origin::Witness);
    (stored.kind == KIND).then(|| stored.read().map(example))
}
