//! IMITATOR's command line, messages and `.res` format, as far as the built-in checker has a use for them.

use std::io::Write;
use std::path::Path;

use super::Planted;
use super::zones::{Failure, Settings, solve};
use crate::files;
use crate::model::{no_includes, read_model, read_property};

const HELP: &str = "Usage: model.imi property.imiprop [options]
  -comparison  When a new state is discarded: `inclusion` (the default) or `equality`.
  -depth-limit  Explore no deeper than this.
  -no-cumulative-pruning  Also explore states that can add no valuation.
  -verbose  Accepted, and without effect.";

pub fn main(faults: Vec<Planted>, arguments: &[String]) -> ! {
    println!("IMITATOR stand-in: the built-in checker of imigate");
    let outcome = match arguments {
        [only] if only == "-version" => Ok(()),
        [only] if only == "-help" => writeln!(std::io::stdout(), "{HELP}").map_err(|error| error.to_string()),
        [model, property, options @ ..] => {
            settings(faults, options).and_then(|settings| analyse(Path::new(model), Path::new(property), &settings))
        }
        _ => Err(HELP.into()),
    };
    outcome.as_ref().err().inspect(|message| eprintln!("*** ERROR: {message}"));
    // Like IMITATOR, with no tidying up. Rust's would unmap memory, which keeps a fork from being rewound.
    signal_hook::low_level::exit(outcome.is_err().into())
}

/// It does not use `Options`, for which each process would have to read the profile.
fn settings(faults: Vec<Planted>, options: &[String]) -> Result<Settings, String> {
    let mut settings = Settings { faults, ..Settings::default() };
    for flag in options.chunk_by(|_, next| !next.starts_with('-')) {
        match Vec::from_iter(flag.iter().map(String::as_str))[..] {
            ["-comparison", value @ ("inclusion" | "equality")] => settings.equality = value == "equality",
            ["-depth-limit", limit] if let Ok(limit) = limit.parse() => settings.depth_limit = Some(limit),
            ["-no-cumulative-pruning"] => settings.no_pruning = true,
            ["-verbose", ..] => {}
            _ => return Err(format!("unknown option `{}`", flag.join(" "))),
        }
    }
    Ok(settings)
}

fn analyse(model_path: &Path, property_path: &Path, settings: &Settings) -> Result<(), String> {
    let model = files::read(model_path)
        .and_then(|source| read_model(&source, &no_includes))
        .map_err(|error| error.to_string())?;
    let property = files::read(property_path)
        .and_then(|source| read_property(&source, &model))
        .map_err(|error| error.to_string())?;
    let (set, soundness) = solve(&model, &property, settings).map_err(|failure| match failure {
        Failure::Unsupported(what) => format!("A non-implemented feature has been called: {what}"),
        Failure::Internal(what) => format!("Fatal internal error: {what}\nPlease (politely) insult the developers."),
    })?;
    let result = format!(
        "Number of parameters : {}\n\nBEGIN CONSTRAINT\n{set}\nEND CONSTRAINT\n\nConstraint soundness : {}\n",
        model.parameters.len(),
        soundness.label()
    );
    // Like IMITATOR, into the working directory.
    let name = model_path.with_extension("res");
    std::fs::write(name.file_name().unwrap_or_default(), result).map_err(|error| error.to_string())
}
