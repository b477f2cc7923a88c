//! `judge`, `shrink` and `compare`: commands about a user's own files.

mod report;

use std::path::Path;

pub use self::report::UserReport;
use self::report::load;
use super::args::{Asking, JudgeArgs, ShrinkArgs};
use super::console::{self, say};
use super::exit::{Exit, Outcome, Problem};
use super::ticker::Ticker;
use crate::campaign::Session;
use crate::check::{self, Check, Difference, Doubt, Failure, Verdict};
use crate::config::Config;
use crate::corpus::{self, Corpus, Origin, Witness};
use crate::files;
use crate::generate::{ModelIndex, Seed, Slots};
use crate::query::{Answer, ResultFile, read_result};
use crate::report::terminal;
use crate::subject::{Halt, Orphans};
use crate::trial::written::{Budget, Conclusion, Reading};

/// A check draws its properties and options at random, so a model is put to this many draws.
const DRAWS_OF_A_CHECK: u64 = 60;

pub fn judge(args: &JudgeArgs) -> Outcome {
    let mut report = UserReport::open(&args.model, args.property.as_deref(), args.expect.as_ref(), &args.asking)?;
    let stated = |failure: &Failure| {
        let statement = failure.statement();
        (statement.verdict, statement.evidence)
    };
    let (heading, faults, also_on_reprint): (_, Vec<_>, _) = match report.judge(10, &say)? {
        Conclusion::Wrong(failure) => {
            let heading = if failure.is_only_a_difference() { "Different" } else { "Wrong" };
            let (own, others) =
                ((failure.flaw.verdict, failure.flaw.evidence), failure.plain.iter().skip(1).map(stated));
            (heading, [own].into_iter().chain(others).collect(), failure.reprint.is_some())
        }
        Conclusion::WrongReprint(failures) => ("Wrong on the reprint", failures.iter().map(stated).collect(), false),
        Conclusion::Right(how_far) => {
            say(&how_far);
            return Ok(Exit::Pass);
        }
        _ => return Err(Problem::untested("no verdict")),
    };
    for (verdict, evidence) in faults {
        say(&format!("{heading}: {verdict}{}", if verdict.contains('\n') { "" } else { "." }));
        evidence.iter().for_each(|evidence| say(evidence));
    }
    if also_on_reprint {
        say("Wrong on the reprint too, which has the same meaning in plain automata.");
    }
    Ok(Exit::Fail)
}

/// The witnesses of the first draw of the check that fails on the model.
fn witnesses_of_check(model: &Path, config: &Config, check: &Check, asking: &Asking) -> Outcome<Vec<Witness>> {
    let (stop, _orphans) = (console::supervise(), Orphans::adopt());
    let (budget, ticker) = (Budget::new(&stop, asking.budget), Ticker::start(asking.budget));
    let model = match load(model, None, asking, &budget.stop)?.1 {
        Reading::Forbidden(_, error) | Reading::Unknown(error) => return Err(error.into()),
        Reading::Model(model, _) => model,
        Reading::Question(question) => question.model,
    };
    let session = Session::open(&asking.binaries(), std::slice::from_ref(check), &budget.stop)?;
    let usable = session.checks.first().and_then(|usable| usable.as_ref().ok());
    let usable =
        usable.ok_or_else(|| Problem::untested(format!("this binary does not support the check `{}`", check.name)))?;
    let (specification, searching) = (config.specification(&check.models)?, budget.tenths(5).stop);
    let (mut tried, mut held, mut doubt) = (Vec::new(), false, None::<Doubt>);
    for seed in (0..DRAWS_OF_A_CHECK).map(Seed) {
        let case = usable.case(&model, &Slots::draw(&model, specification, seed, ModelIndex(0)), seed, ModelIndex(0));
        let Some(case) =
            case.filter(|case| !case.sides.is_empty() && case.questions().is_some() && !tried.contains(case))
        else {
            continue;
        };
        ticker.show(format!("trying draw {} of the check", tried.len() + 1));
        let judgement = match session.judge(&case, None, asking.budget / 10, &searching) {
            Err(Halt::Stopped) if !tried.is_empty() => break,
            judgement => judgement?,
        };
        match &judgement.verdict {
            Verdict::Holds { .. } => held = true,
            Verdict::Inconclusive(why) => doubt = doubt.or_else(|| Some(why.clone())),
            Verdict::Fails(_) => {
                ticker.show("shrinking the model".into());
                let origin = Origin { check: Some(check.name.clone()), ..Origin::default() };
                let witnesses =
                    session.shrink(&judgement, &origin, asking.binary.jobs(), budget.tenths(7).left(), &budget.stop)?;
                return Some(witnesses)
                    .filter(|all| !all.is_empty())
                    .ok_or_else(|| Problem::untested("the failure does not always reproduce"));
            }
        }
        tried.push(case);
    }
    Err(match doubt {
        _ if held => Problem::bad_input("no fault was found on this model, so there is nothing to shrink"),
        Some(doubt) => Problem::untested(format!("no verdict on this model: {doubt}")),
        None => Problem::bad_input(format!("the check `{}` does not apply to this model", check.name)),
    })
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
    let witnesses = match &args.check {
        None => {
            UserReport::open(&args.model, args.property.as_deref(), args.expect.as_ref(), &args.asking)?.witnesses()?
        }
        Some(name) => {
            let config = Config::load(args.config.as_deref())?;
            witnesses_of_check(&args.model, &config, config.check(name)?, &args.asking)?
        }
    };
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
