//! `accept`: writing to `.imigate/` what makes the findings of a run intended.

use std::path::Path;

use super::args::AcceptArgs;
use super::console::say;
use super::exit::{Exit, Outcome, Problem};
use crate::files;
use crate::profile::{self, Profile};
use crate::record::{Gate, Offer, Run, offers};
use crate::report::read_run;
use crate::text::{Source, unknown};
use crate::triage::CauseId;

fn failing<'a>(run: &'a Run, start: &str) -> Outcome<&'a CauseId> {
    let named: Vec<_> =
        run.record.findings.iter().filter(|it| it.id.as_str().starts_with(&start.to_lowercase())).collect();
    Err(Problem::bad_input(match named[..] {
        [finding] if finding.status.fails_gate() => return Ok(&finding.id),
        [_] => format!("`{start}` does not fail the gate, so there is nothing to accept"),
        [] => unknown("finding", start, run.record.failing().map(|finding| finding.id.short())),
        _ => format!("`{start}` starts the identities of {} findings", named.len()),
    }))
}

pub fn accept(args: &AcceptArgs) -> Outcome {
    if args.reason.trim().is_empty() {
        return Err(Problem::bad_input("--reason must say why the change is meant"));
    }
    let run = read_run(&args.run)?;
    let named: Vec<&CauseId> = args.findings.iter().map(|start| failing(&run, start)).collect::<Result<_, _>>()?;
    let mut offers = offers(&run);
    offers.retain(|offer| named.is_empty() || offer.findings.iter().any(|id| named.contains(&id)));
    if offers.is_empty() && run.record.verdict == Gate::Pass {
        say("The run passes, so there is nothing to accept.");
        return Ok(Exit::Pass);
    } else if offers.is_empty() {
        return Err(Problem::bad_input(format!("no entry can make this run pass: {}", run.headline())));
    }
    let file = |offer: &Offer| Source::new(offer.path(), profile::to_yaml(&offer.amendments, args.reason.trim()));
    let sources: Vec<Source> = offers.iter().map(file).collect();
    // A run may come from anywhere, and a file that does not read would stop every later command.
    sources.iter().try_fold(profile::active().clone(), Profile::under)?;
    for (offer, Source { name, text }) in offers.iter().zip(&sources) {
        if Path::new(name).exists() {
            say(&format!("{name} is there already, and is left as it is."));
            continue;
        }
        files::write(Path::new(name), text)?;
        say(&format!("Wrote {name}. Commit it with the change:\n\n{text}"));
        offer.cost().iter().for_each(|cost| say(cost));
    }
    Ok(Exit::Pass)
}
