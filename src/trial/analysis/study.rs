//! What the trials of this module share: a plain question, which shrinks and is stored like any case.

use std::fmt::Debug;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::examples::changes_states;
use super::settings::{self, options};
use crate::check::Case;
use crate::model::{Dialect, Expr, Formula, Mode, Model, Property, Unary, no_includes, read_model, read_property};
use crate::profile::Engine;
use crate::query::{Flag, Outcome, Question};
use crate::subject::{Halt, Job};
use crate::text::{Diagnostic, Source};
use crate::triage::Family;
use crate::trial::{AnyTrial, Binary, Ruling, Stored, Traits, Trial};

/// What one analysis adds to the question, and its oracle.
pub trait Kind: Clone + Debug + Send + Sync + Serialize + DeserializeOwned + 'static {
    /// In witnesses. It never changes.
    const STORED_AS: &'static str;
    /// Options without which the oracle has nothing to judge. They are no part of a cause.
    const FIXED_OPTIONS: &'static str = "";

    /// What follows `#synth`, if it is not the plain question. Empty for a run without a property.
    fn formula(&self, _question: &Question) -> Option<String> {
        None
    }

    /// Whether its [`Self::formula`] needs the clock of timed properties.
    fn reads_global_time(&self, _question: &Question) -> bool {
        false
    }

    fn subject(&self, question: &Question) -> (&'static str, Family) {
        (question.property.analysis(), Family::of(&question.property))
    }

    fn engine(&self, question: &Question) -> Engine {
        Engine::of(&question.property)
    }

    fn needs(&self, _question: &Question) -> Vec<String> {
        Vec::new()
    }

    /// Whether the manual allows the analysis on this question, and the oracle can judge it.
    fn fits(&self, _question: &Question) -> bool {
        true
    }

    fn simpler(&self) -> Vec<Self> {
        Vec::new()
    }

    /// Whether IMITATOR stands by what it prints in this mode and with these options.
    fn is_promised(study: &Study<Self>) -> bool {
        !study.exemplify && settings::are_sound(&study.question.options, study.kind.engine(&study.question))
    }

    /// Called only where it does.
    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt>;
}

#[derive(Clone, Debug)]
pub struct Study<K> {
    pub question: Question,
    /// `#exemplify` replaces the mode of the question.
    pub exemplify: bool,
    pub kind: K,
}

#[derive(Serialize, Deserialize)]
struct Data<K> {
    question: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    exemplify: bool,
    analysis: K,
}

impl<K: Kind> Study<K> {
    pub fn new(question: Question, exemplify: bool, kind: K) -> Option<Self> {
        (kind.fits(&question) && settings::suit(&question.options, &question.model)).then_some(Self {
            question,
            exemplify,
            kind,
        })
    }

    /// `None` for another kind of trial.
    pub fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
        (stored.kind == K::STORED_AS).then(|| {
            let Data::<K> { question, exemplify, analysis } = stored.read()?;
            let model = read_model(&Source::new("model.imi", &job.model), &no_includes)?;
            let property = read_property(&Source::new("the question", question), &model)?;
            let options = settings::without(&job.options, &options(K::FIXED_OPTIONS));
            let study = Self::new(Question { model: Arc::new(model), property, options }, exemplify, analysis);
            let misfit = || Diagnostic::new(format!("the trial `{}` does not fit its model", stored.kind));
            Ok(Arc::new(study.ok_or_else(misfit)?) as AnyTrial)
        })
    }

    /// The same model and options with another property.
    pub fn asking(&self, property: impl Into<Property>) -> Question {
        Question { property: property.into(), ..self.question.clone() }
    }

    pub fn run(&self, binary: &mut dyn Binary) -> Result<Arc<crate::subject::Output>, Halt> {
        binary.run(&self.job(binary.dialect()))
    }

    /// The synthesis on the very same file, with the clock that `#exemplify` needs. A fault of both is the analysis's own.
    fn without_examples(&self) -> Option<Self> {
        let clocked = Formula::Unary(Unary::EfTmin, Expr::TRUE).into();
        let only_survives = self.exemplify && !K::is_promised(self);
        let model = only_survives.then(|| Arc::new(Model::clone(&self.question.model.prepared_for(&clocked))))?;
        Self::new(Question { model, ..self.question.clone() }, false, self.kind.clone())
    }

    /// Where nothing is promised, the run must still not crash.
    fn survives(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = self.run(binary)?;
        let Some(ruling) = Ruling::without_end(&output) else { return Ok(Ruling::Holds { trivial: true }) };
        let Outcome::Crashed(_) = output.outcome else { return Ok(ruling) };
        if self.exemplify {
            let plainly = Self { exemplify: false, ..self.clone() };
            if Ruling::without_end(&*plainly.run(binary)?).is_some_and(|ruling| matches!(ruling, Ruling::Fails(_))) {
                return plainly.survives(binary);
            }
        } else if self.kind.formula(&self.question).is_none() {
            let options = self.job(binary.dialect()).options;
            return Case::refereed(Question { options, ..self.question.clone() }).judge(binary);
        }
        Ok(ruling)
    }
}

/// The shrinker's steps also remove what nothing reads, and a fault may need that. These leave it.
fn untidy(question: &Question) -> impl Iterator<Item = Question> {
    let fewer_options = question.options.flags().iter().map(|flag| {
        let options = settings::without(&question.options, &[flag.clone()].into_iter().collect());
        Question { options, ..question.clone() }
    });
    let edges =
        question.model.locations().enumerate().flat_map(|(at, own)| (0..own.edges.len()).map(move |edge| (at, edge)));
    fewer_options.chain(edges.map(|(at, edge)| {
        let mut model = (*question.model).clone();
        model.locations_mut().nth(at).into_iter().for_each(|location| drop(location.edges.remove(edge)));
        model.declare_used_actions();
        Question { model: Arc::new(model), ..question.clone() }
    }))
}

impl<K: Kind> Trial for Study<K> {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let ruling = if K::is_promised(self) { K::judge(self, binary) } else { self.survives(binary) }?;
        // The shrinker of cases drops options, and knows nothing of their alternatives.
        if let Ruling::FailsAsCase(_) = ruling {
            for options in settings::plainer(&self.question.options) {
                let plainer = Self { question: Question { options, ..self.question.clone() }, ..self.clone() };
                if let fails @ Ruling::FailsAsCase(_) = plainer.judge(binary)? {
                    return Ok(fails);
                }
            }
        }
        Ok(ruling)
    }

    fn job(&self, dialect: Dialect) -> Job {
        let Question { model, property, options: own } = &self.question;
        let formula = self.kind.formula(&self.question);
        let timed = self.exemplify
            || self.kind.reads_global_time(&self.question)
            || formula.is_none() && property.needs_global_time();
        let clocked = Formula::Unary(if timed { Unary::EfTmin } else { Unary::Ef }, Expr::TRUE).into();
        let mode = match property.mode {
            _ if self.exemplify => "#exemplify",
            Mode::Synth => "#synth",
            Mode::Witness => "#witness",
        };
        let plain = || property.to_string().split_once(' ').map_or(String::new(), |(_, formula)| formula.into());
        let formula = Some(formula.unwrap_or_else(plain)).filter(|formula| !formula.is_empty());
        Job {
            model: model.prepared_for(&clocked).to_imi(dialect),
            property: formula.map(|formula| format!("property := {mode} {formula};\n")),
            options: options(K::FIXED_OPTIONS).with(own),
            ..Job::default()
        }
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        let Self { question, exemplify, kind } = self;
        let kinds = kind.simpler().into_iter().map(|kind| (question.clone(), kind));
        let own = self.kind.engine(question);
        let cases = crate::shrink::smaller(&Case::refereed(question.clone()));
        let questions = cases.filter_map(|case| case.questions()?.pop());
        let plainer =
            settings::plainer(&question.options).into_iter().map(|options| Question { options, ..question.clone() });
        // Another algorithm is another trial, unless the mode is what is tried.
        let alike = move |smaller: &Question| {
            *exemplify || kind.engine(smaller) == own && smaller.property.analysis() == question.property.analysis()
        };
        let questions = plainer.chain(questions).chain(untidy(question));
        let parts = kinds.chain(questions.filter(alike).map(|question| (question, kind.clone())));
        let alike = parts.filter_map(|(question, kind)| Self::new(question, *exemplify, kind));
        Box::new(self.without_examples().into_iter().chain(alike).map(|study| Arc::new(study) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        let (subject, family) =
            if self.exemplify { ("#exemplify", Family::Reachability) } else { self.kind.subject(&self.question) };
        let flags = self.question.options.flags().iter().filter(|flag| !flag.is_neutral());
        let witness = (self.question.property.mode == Mode::Witness && !self.exemplify).then(|| "#witness".into());
        // Reading a run back fails in the same way under each of them.
        let need = |flag: &Flag| {
            if self.exemplify && changes_states(flag) { "an option that changes the zones".into() } else { flag.kind() }
        };
        let needs = flags.map(need).chain(witness).chain(self.kind.needs(&self.question)).collect();
        Traits { subject: subject.into(), family, needs }
    }

    fn stored(&self) -> Stored {
        let (question, analysis) = (self.question.property.to_string(), self.kind.clone());
        Stored::new(K::STORED_AS, &Data { question, exemplify: self.exemplify, analysis })
    }
}
