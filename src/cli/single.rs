//! `judge`, `shrink` and `compare`: commands about a user's own files.

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::args::{Asking, JudgeArgs, ShrinkArgs};
use super::console::{self, say};
use super::exit::{Exit, Outcome, Problem};
use crate::campaign::{Judgement, Session};
use crate::check::{self, Case, Check, Difference, Verdict};
use crate::config::Config;
use crate::corpus::{self, Corpus, Origin, Witness};
use crate::files;
use crate::generate::{ModelIndex, Seed, Slots};
use crate::model::{Model, read_model, read_property};
use crate::query::{Answer, KEEP_VARIABLES, Question, ResultFile, read_result};
use crate::report::terminal;
use crate::subject::{Input, Orphans, Stop};
use crate::text::{Diagnostic, Source};

/// A check draws its properties and options at random, so a model is put to this many draws.
const DRAWS_OF_A_CHECK: u64 = 60;

/// An unused clock often keeps an analysis from finishing, so the run that keeps them gets little time.
const SECOND_OPINION: Duration = Duration::from_secs(2);

/// The model, and its text if that stands on its own.
fn load_model(path: &Path) -> Result<(Arc<Model>, Option<String>), Diagnostic> {
    let (source, includes) = (files::read(path)?, Cell::new(false));
    let model = read_model(&source, &|from: &Source, name: &str| {
        includes.set(true);
        files::read(&Path::new(&from.name).with_file_name("").join(name))
    })?;
    Ok((Arc::new(model), (!includes.get()).then_some(source.text)))
}

/// A user's files, put to IMITATOR.
pub struct Inquest {
    session: Session,
    stop: Stop,
    judgement: Judgement,
    origin: Origin,
    _orphans: Orphans,
}

impl Inquest {
    pub fn of_property(model: &Path, property: &Path, asking: &Asking) -> Outcome<Self> {
        let ((model, text), property_file) = (load_model(model)?, files::read(property)?);
        let question =
            Question { property: read_property(&property_file, &model)?, model, options: asking.options.clone() };
        let as_written =
            text.map(|model| Input { model, property: property_file.text, options: asking.options.clone() });
        let (stop, orphans) = (console::supervise(), Orphans::adopt());
        let session = Session::open(&asking.binary.binaries(None), &[], &stop)?;
        let mut judgement =
            session.judge(&Case::refereed(question.clone()), as_written.as_ref(), asking.budget, &stop)?;
        // IMITATOR drops what no guard tests, and a fault may only show on the model as it is declared.
        let tested = question.model.tested_names();
        let drops = question.model.clocks.iter().chain(&question.model.parameters).any(|name| !tested.contains(name));
        if drops && matches!(judgement.verdict, Verdict::Holds { .. }) && !asking.options.has(KEEP_VARIABLES) {
            let options = asking.options.with(&KEEP_VARIABLES.parse().map_err(Problem::bad_input)?);
            let declared = session.judge(
                &Case::refereed(Question { options, ..question.clone() }),
                None,
                asking.budget.min(SECOND_OPINION),
                &stop,
            )?;
            if matches!(declared.verdict, Verdict::Fails(_)) {
                say(&format!(
                    "IMITATOR is right as long as it drops the variables that no guard tests. With {KEEP_VARIABLES}, it is not."
                ));
                judgement = declared;
            }
        }
        Ok(Self { session, stop, judgement, origin: Origin::default(), _orphans: orphans })
    }

    /// The first draw of the check that fails, or else one that holds.
    fn of_check(model: &Path, config: &Config, check: &Check, asking: &Asking) -> Outcome<Self> {
        let (model, _) = load_model(model)?;
        let (stop, orphans) = (console::supervise(), Orphans::adopt());
        let session = Session::open(&asking.binary.binaries(None), std::slice::from_ref(check), &stop)?;
        let usable = session.checks.first().and_then(|usable| usable.as_ref().ok());
        let usable = usable
            .ok_or_else(|| Problem::untested(format!("this binary does not support the check `{}`", check.name)))?;
        let (specification, searching) = (config.specification(&check.models)?, stop.within(asking.budget));
        let (mut tried, mut best) = (Vec::new(), None::<Judgement>);
        for seed in (0..DRAWS_OF_A_CHECK).map(Seed).take_while(|_| searching.check().is_ok()) {
            let case =
                usable.case(&model, &Slots::draw(&model, specification, seed, ModelIndex(0)), seed, ModelIndex(0));
            let Some(case) = case.filter(|case| case.questions().is_some() && !tried.contains(case)) else { continue };
            let judgement = session.judge(&case, None, asking.budget / 10, &stop)?;
            tried.push(case);
            match judgement.verdict {
                Verdict::Fails(_) => {
                    best = Some(judgement);
                    break;
                }
                Verdict::Inconclusive(_) if best.is_some() => {}
                _ => best = Some(judgement),
            }
        }
        let judgement =
            best.ok_or_else(|| Problem::bad_input(format!("the check `{}` does not apply to this model", check.name)))?;
        Ok(Self {
            session,
            stop,
            judgement,
            origin: Origin { check: Some(check.name.clone()), ..Origin::default() },
            _orphans: orphans,
        })
    }

    /// Never empty. The first is the user's failure.
    pub fn witnesses(&self, asking: &Asking) -> Outcome<Vec<Witness>> {
        match &self.judgement.verdict {
            Verdict::Holds { .. } => {
                return Err(Problem::bad_input("IMITATOR is right on this model, so there is nothing to shrink"));
            }
            Verdict::Inconclusive(doubt) => {
                return Err(Problem::untested(format!("no verdict on this model: {doubt}")));
            }
            Verdict::Fails(_) => {}
        }
        let witnesses =
            self.session.shrink(&self.judgement, &self.origin, asking.binary.jobs(), asking.budget, &self.stop)?;
        if witnesses.is_empty() {
            Err(Problem::untested("the failure does not always reproduce on the model as imigate prints it"))
        } else {
            Ok(witnesses)
        }
    }
}

pub fn judge(args: &JudgeArgs) -> Outcome {
    let Judgement { outcomes, verdict, .. } =
        Inquest::of_property(&args.model, &args.property, &args.asking)?.judgement;
    outcomes.iter().for_each(|outcome| say(&format!("IMITATOR says: {outcome}")));
    match verdict {
        Verdict::Holds { .. } => {
            say("Right at every valuation that the referee tried.");
            Ok(Exit::Pass)
        }
        Verdict::Fails(failures) => {
            for statement in failures.iter().map(check::Failure::statement) {
                say(&format!("Wrong: {}.", statement.verdict));
                statement.evidence.iter().for_each(|evidence| say(evidence));
            }
            Ok(Exit::Fail)
        }
        Verdict::Inconclusive(doubt) => Err(Problem::untested(format!("no verdict: {doubt}"))),
    }
}

pub fn shrink(args: &ShrinkArgs) -> Outcome {
    // The folder is replaced whole, so it must hold nothing of the user's.
    let occupied = args.out.is_file() || std::fs::read_dir(&args.out).is_ok_and(|mut entries| entries.next().is_some());
    if occupied && !Corpus::is_only_a_witness(&args.out) {
        return Err(Problem::bad_input(format!(
            "{} is neither empty nor an earlier witness; choose another with --out",
            args.out.display()
        )));
    }
    let inquest = match (&args.property, &args.check) {
        (Some(property), _) => Inquest::of_property(&args.model, property, &args.asking)?,
        (None, name) => {
            let config = Config::load(args.config.as_deref())?;
            Inquest::of_check(&args.model, &config, config.check(name.as_deref().unwrap_or_default())?, &args.asking)?
        }
    };
    let witnesses = inquest.witnesses(&args.asking)?;
    corpus::save(&args.out, &witnesses)?;
    for (position, witness) in witnesses.iter().enumerate() {
        say(&if position == 0 {
            terminal::witness(witness)
        } else {
            format!("\nAnother fault was met on the way, and is in variant-{position}: {}", witness.manifest.title)
        });
    }
    say(&format!("\nThe witness is in {}.", args.out.display()));
    Ok(Exit::Pass)
}

pub fn compare(first: &Path, second: &Path) -> Outcome {
    let load = |path: &Path| match read_result(&files::read(path)?)? {
        ResultFile::Answered { answer, bad, parameters } => {
            Ok(([answer].into_iter().chain(bad).collect::<Vec<Answer>>(), parameters))
        }
        ResultFile::Error(error) => {
            Err(Problem::bad_input(format!("{} holds an error and no constraint: {error}", path.display())))
        }
    };
    let ((left, left_parameters), (right, right_parameters)) = (load(first)?, load(second)?);
    if left.len() != right.len() {
        return Err(Problem::bad_input("one result has a good and a bad constraint, and the other has one constraint"));
    }
    let mut exit = Exit::Pass;
    for ((left_answer, right_answer), part) in
        left.iter().zip(&right).zip(if left.len() == 1 { ["", ""] } else { ["good: ", "bad: "] })
    {
        let difference =
            check::compare(left_answer, right_answer, left_parameters.is_some() && left_parameters == right_parameters)
                .map_err(Problem::bad_input)?;
        let only = |point: &crate::constraint::Point| {
            let holder = if left_answer.set.contains(point) { first } else { second }.display();
            if point.is_empty() { format!("only {holder} is true") } else { format!("{point} is in {holder} only") }
        };
        match difference {
            Difference::Same => say(&format!("{part}the same set")),
            Difference::Compatible(point) => {
                say(&format!("{part}consistent: {}, which the soundness labels allow", only(&point)))
            }
            Difference::Contradictory(point) => {
                say(&format!("{part}different: {}", only(&point)));
                exit = Exit::Fail;
            }
        }
    }
    Ok(exit)
}
