//! `checks`, `generate` and `init`: commands about the configuration.

use std::path::{Path, PathBuf};

use super::args::GenerateArgs;
use super::console::{self, say};
use super::exit::{Exit, Outcome, Problem};
use super::run::fresh_seed;
use crate::campaign::{Binaries, ExecutorChoice, Session};
use crate::config::{Config, TEMPLATE};
use crate::files;
use crate::generate::{self, ModelIndex};
use crate::model::Dialect;
use crate::report::terminal::table;
use crate::subject::Orphans;
use crate::text::counted;

const DEFAULT_COUNT: u64 = 10;

pub fn checks(imitator: Option<PathBuf>, config: Option<&Path>) -> Outcome {
    let config = Config::load(config)?;
    let (named, _orphans) = (imitator.is_some(), Orphans::adopt());
    let binaries = Binaries {
        head: imitator.unwrap_or_else(|| "imitator".into()).into(),
        baseline: None,
        executor: ExecutorChoice::Spawn,
    };
    let session = match Session::open(&binaries, &config.checks, &console::supervise()) {
        Err(halt) if named => return Err(halt.into()),
        session => session.ok(),
    };
    let rows = config.checks.iter().enumerate().map(|(position, check)| {
        let (support, about) = match session.as_ref().and_then(|session| session.checks.get(position)) {
            None => ("?", check.about.clone()),
            Some(Ok(_)) => ("yes", check.about.clone()),
            Some(Err(lack)) => ("no", format!("Skipped: {lack}.")),
        };
        vec![check.name.to_string(), support.into(), check.models.clone(), about]
    });
    say(&table(
        &[["check", "runs", "models", "what it can catch"].map(String::from).to_vec()]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>(),
    ));
    say(&session.map_or("\nName a binary with --imitator to see which checks it supports.".into(), |session| {
        format!("\nProbed: {}", session.head.version)
    }));
    Ok(Exit::Pass)
}

pub fn generate(args: &GenerateArgs) -> Outcome {
    let config = Config::load(args.config.as_deref())?;
    let specification = config.specification(args.models.as_ref().unwrap_or(&config.default_models))?;
    let (seed, count) =
        (args.seed.unwrap_or_else(fresh_seed), args.count.or(config.max_models).unwrap_or(DEFAULT_COUNT));
    for index in 0..count {
        files::write(
            &args.out.join(format!("model-{index:05}.imi")),
            &generate::generate(specification, seed, ModelIndex(index)).to_imi(Dialect::Current),
        )?;
    }
    say(&format!("Wrote {} of seed {seed} to {}.", counted(count, "model"), args.out.display()));
    Ok(Exit::Pass)
}

pub fn init(path: &Path, schema: bool) -> Outcome {
    if schema {
        console::raw(&Config::schema());
    } else if path.exists() {
        return Err(Problem::bad_input(format!("{} exists already", path.display())));
    } else {
        files::write(path, TEMPLATE)?;
        say(&format!("Wrote {0}. Use it with `imigate run --config {0}`.", path.display()));
    }
    Ok(Exit::Pass)
}
