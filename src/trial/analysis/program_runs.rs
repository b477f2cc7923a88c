//! `#exemplify` on a program in the whole language. A run prints every variable, whatever its type, and must not crash.

use std::sync::Arc;

use super::examples::Examples;
use super::oracle::NO_CLAIM;
use super::settings::options;
use super::study::Study;
use crate::check::Fault;
use crate::constraint::Comparison;
use crate::generate::ModelIndex;
use crate::language::{Construct, Declaration, Kind, Operator, Term, Texts, Word};
use crate::model::{Binary as Until, Dialect, Formula, GLOBAL_TIME, Mode, Unary};
use crate::program::Written;
use crate::query::{Options, Outcome, Question, read_runs};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::Family;
use crate::trial::language::{Programs, Rich};
use crate::trial::{AnyTrial, Binary, Draw, Flaw, Ruling, Stored, Supply, Traits, Trial};

const STORED_AS: &str = "program-runs";
/// The manual advises them.
const OPTIONS: &str = "-merge none -comparison equality";
const ATTEMPTS: usize = 16;

#[derive(Debug)]
pub struct ProgramRuns {
    /// What shrinks.
    program: Rich,
    /// The same with the clock that `#exemplify` needs.
    clocked: Rich,
}

fn written(program: &Rich) -> Written {
    let Job { model, property, included, .. } = program.job.clone();
    Written::read(Texts { model, included, property })
}

fn has_only_scalars(program: &Rich) -> bool {
    use Construct::{Array, List, Queue, Stack};
    written(program).constructs().is_disjoint(&[Construct::Word, Array, List, Stack, Queue].into())
}

fn with_global_time(program: &Rich) -> Option<Rich> {
    let mut syntax = written(program).program;
    let word = Word::from(GLOBAL_TIME);
    syntax.initial.push(Term::from(&word).join(Operator::Compare(Comparison::Equal), Term::integer(0)));
    syntax.declarations.push(Declaration { word, kind: Kind::Clock, value: None });
    let Texts { model, included, property } = Written::print(&syntax).texts;
    Rich::read(&Job { model, included, property, options: Options::default() }).ok()
}

/// A message may quote the value at which it stopped, and one fault would then have a cause for each value.
fn without_values(message: &str) -> String {
    let is_value = |position: usize, part: &str| position % 2 == 1 && (part.contains('[') || part.ends_with("()"));
    message.split('`').enumerate().filter(|&(position, part)| !is_value(position, part)).map(|(_, part)| part).collect()
}

impl ProgramRuns {
    fn of(program: Rich) -> Option<AnyTrial> {
        let reaches = matches!(program.property.formula, Formula::Unary(Unary::Ef, _) | Formula::Binary(Until::Eu, ..));
        if !reaches || program.property.mode != Mode::Synth || program.property.window.is_some() {
            return None;
        }
        let has_clock = program.model.is_clock(&GLOBAL_TIME.into());
        let clocked = if has_clock { program.clone() } else { with_global_time(&program)? };
        Some(Arc::new(Self { program, clocked }))
    }

    /// `None` for another kind of trial.
    pub fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
        (stored.kind == STORED_AS).then(|| {
            let property = job.property.as_ref().map(|text| text.replace("#exemplify", "#synth"));
            let program = Rich::read(&Job { property, options: Options::default(), ..job.clone() })?;
            Self::of(program)
                .ok_or_else(|| Diagnostic::new(format!("the trial `{STORED_AS}` does not fit its property")))
        })
    }

    /// Whether the synthesis on the same files ends well, and so do the examples of the plain model that they mean.
    fn is_alone_at_fault(&self, binary: &mut dyn Binary) -> Result<bool, Halt> {
        let Rich { model, property, .. } = &self.clocked;
        let plain = Question { model: model.clone(), property: property.clone(), options: Options::default() };
        let Some(plain) = Study::new(plain, true, Examples) else { return Ok(false) };
        let synthesis = Job { options: options(OPTIONS), ..self.clocked.job(binary.dialect()) };
        Ok(binary.run(&synthesis)?.completed && plain.run(binary)?.completed)
    }
}

impl Trial for ProgramRuns {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = binary.run(&self.job(binary.dialect()))?;
        let Some(ruling) = Ruling::without_end(&output) else {
            let runs = output.result().and_then(read_runs);
            return Ok(Ruling::Holds { trivial: runs.is_none_or(|runs| runs.is_empty()) });
        };
        Ok(match (ruling, &output.outcome) {
            (Ruling::Fails(flaw), Outcome::Crashed(message)) if self.is_alone_at_fault(binary)? => {
                Ruling::Fails(Flaw { fault: Fault::crash(&without_values(message)), ..flaw })
            }
            (Ruling::Fails(_), _) => NO_CLAIM,
            (ruling, _) => ruling,
        })
    }

    fn job(&self, dialect: Dialect) -> Job {
        let job = self.clocked.job(dialect);
        let property = job.property.map(|text| text.replace("#synth", "#exemplify"));
        Job { property, options: options(OPTIONS), ..job }
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(self.program.smaller().filter_map(Self::of))
    }

    /// One printer writes every type, and the message of a crash says where it stops.
    fn traits(&self) -> Traits {
        let needs = ["a program beyond plain automata".into()].into();
        Traits { subject: "#exemplify".into(), family: Family::Reachability, needs }
    }

    fn stored(&self) -> Stored {
        Stored::new(STORED_AS, &())
    }
}

pub struct ProgramExamples(pub Programs);

impl Supply for ProgramExamples {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let mut dice = draw.luck.dice("examples of a program");
        // Most programs have a compound value, so a fault in printing one would hide all others.
        let wants_scalars = draw.luck.index.0.is_multiple_of(2);
        (0..ATTEMPTS).find_map(|_| {
            let luck = draw.luck.at(ModelIndex(dice.below(1 << 30) as u64));
            let program = self.0.rich(&Draw { luck, specification: draw.specification });
            ProgramRuns::of(program.filter(|program| !wants_scalars || has_only_scalars(program))?)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::stand_in::{Acting, answer, crash};
    use super::*;

    fn trial() -> AnyTrial {
        let model = "var x : clock; p : parameter; slots : int array(2); automaton a
            loc l0: invariant True when slots[0] = 0 & x <= p goto l1; accepting loc l1: invariant True end
            init := { discrete = loc[a] := l0, slots := [0, 0]; continuous = x = 0 & p >= 0; } end";
        let job = Job { model: model.into(), property: Some("#synth EF(accepting)".into()), ..Job::default() };
        ProgramRuns::of(Rich::read(&job).unwrap()).unwrap()
    }

    #[test]
    fn it_asks_for_examples_with_their_clock_and_opens_as_it_was_stored() {
        let (trial, dialect) = (trial(), Dialect::Current);
        let job = trial.job(dialect);
        assert!(job.model.contains("global_time = 0") && job.property.as_ref().unwrap().contains("#exemplify EF"));
        assert_eq!(ProgramRuns::open(&trial.stored(), &job).unwrap().unwrap().job(dialect), job);
    }

    #[test]
    fn a_crash_counts_unless_the_synthesis_or_the_plain_model_has_it_too() {
        let fails = |words: &[&str]| {
            let crashes = |job: &Job| words.iter().all(|word| format!("{job:?}").contains(word));
            let mut binary = Acting::new(|job| if crashes(job) { crash("no number") } else { answer("True") });
            matches!(trial().judge(&mut binary).unwrap(), Ruling::Fails(_))
        };
        assert!(fails(&["#exemplify", "array"]));
        assert!(!fails(&["#exemplify"]) && !fails(&["array"]));
    }

    #[test]
    fn one_crash_is_one_fault_whatever_value_it_quotes() {
        let fault = |value: &str| Fault::crash(&without_values(&format!("Unable to convert `{value}` to a number")));
        assert!(["[True, False]", "stack()", "0b01"].iter().all(|value| fault(value) == fault("[0, 0]")));
        assert_ne!(fault("Not_found"), fault("Exit"));
    }
}
