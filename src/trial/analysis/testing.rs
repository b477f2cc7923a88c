//! Small models, and binaries that do what a test tells them to.

use std::sync::Arc;
use std::time::Duration;

use crate::check::Fault;
use crate::constraint::Point;
use crate::model::{Dialect, no_includes, read_model, read_property};
use crate::query::{Options, Outcome, Question, ResultFile, read_result};
use crate::referee::{Effort, Game, Referee};
use crate::subject::{Halt, Job, Output};
use crate::text::Source;
use crate::trial::{Binary, Ruling, Trial};

/// Its goal is reachable for `p <= 2`.
pub const WINDOW: &str = "loc l0: invariant x <= 2 when x >= p sync a goto l1; accepting loc l1: invariant True";

/// About an automaton with the clock `x` and the parameter `p`, whose action `b` alone is uncontrollable.
pub fn question(locations: &str, formula: &str) -> Question {
    let used = |actions: &[&str]| {
        actions
            .iter()
            .copied()
            .filter(|action| locations.contains(&format!("sync {action} ")))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let text = format!(
        "controllable actions: {}; var x : clock; p : parameter; automaton pta actions: {}; {locations} end
         init := {{ discrete = loc[pta] := l0; continuous = x = 0 & p >= 0; }} end",
        used(&["a", "c"]),
        used(&["a", "b", "c"])
    );
    let model = read_model(&Source::new("model", text), &no_includes).unwrap();
    let property = read_property(&Source::new("property", format!("#synth {formula}")), &model).unwrap();
    Question { model: Arc::new(model), property, options: Options::default() }
}

pub fn holds_at(question: &Question, p: i64) -> bool {
    let valuation = Point::default().with(&"p".into(), p.into());
    Referee::new(&question.model, Effort::CAREFUL).truth(&question.property, Game::Forced, &valuation).unwrap().holds()
}

pub fn result(constraint: &str) -> String {
    format!("BEGIN CONSTRAINT\n{constraint}\nEND CONSTRAINT\nConstraint soundness : exact\n")
}

/// `None` if the trial holds. It must come to a ruling of its own.
pub fn fault(trial: &dyn Trial, binary: &mut dyn Binary) -> Option<Fault> {
    match trial.judge(binary).unwrap() {
        Ruling::Holds { .. } => None,
        Ruling::Fails(flaw) => Some(flaw.fault),
        other => panic!("{other:?}"),
    }
}

/// It writes the file of the first entry whose key is in the job, and does not finish any other job.
pub struct Scripted {
    entries: Vec<[String; 3]>,
    pub log: String,
}

impl Scripted {
    /// Each entry is a key, the name of a file and its text.
    pub fn printing(entries: &[(&str, &str, &str)]) -> Self {
        let entries = entries.iter().map(|&(key, name, text)| [key, name, text].map(String::from)).collect();
        Self { entries, log: String::new() }
    }

    pub fn answering(answers: &[(&str, &str)]) -> Self {
        let entries = answers.iter().map(|(key, set)| [(*key).into(), "model.res".into(), result(set)]).collect();
        Self { entries, log: String::new() }
    }
}

impl Binary for Scripted {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        let asked = format!("{} {} {}", job.options, job.property.as_deref().unwrap_or(""), job.model);
        let entry = self.entries.iter().find(|[key, ..]| asked.contains(key));
        let outcome =
            entry.map_or(Outcome::Unfinished, |[_, _, text]| match read_result(&Source::new("result", text)) {
                Ok(ResultFile::Answered { answer, .. }) => Outcome::Answered(answer),
                _ => Outcome::Crashed("it exits without a result file".into()),
            });
        let files = entry.iter().map(|[_, name, text]| (name.clone(), text.clone())).collect();
        Ok(Arc::new(Output {
            exhausted: None,
            peak_memory: None,
            outcome,
            completed: entry.is_some(),
            log: self.log.clone(),
            files,
            cpu: Duration::ZERO,
            sites: Default::default(),
        }))
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }

    fn help(&self) -> &str {
        ""
    }

    fn effort(&self) -> Effort {
        Effort::CAREFUL
    }
}

/// How its runs end, one after the other. `None` is a good end.
pub struct Ending(pub Vec<Option<Outcome>>);

impl Binary for Ending {
    fn run(&mut self, _: &Job) -> Result<Arc<Output>, Halt> {
        let trouble = self.0.remove(0);
        let (log, files, cpu, sites) = Default::default();
        let (completed, outcome) = (trouble.is_none(), trouble.unwrap_or(Outcome::Unfinished));
        Ok(Arc::new(Output { outcome, completed, log, files, cpu, sites, exhausted: None, peak_memory: None }))
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }

    fn help(&self) -> &str {
        ""
    }

    fn effort(&self) -> Effort {
        Effort::QUICK
    }
}
