//! The binaries of a run, probed.

use std::collections::BTreeSet;

use crate::check::Check;
use crate::model::Property;
use crate::query::Options;
use crate::subject::{Halt, Prober, Program, Stop, Subject};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ExecutorChoice {
    /// `snapshot` where it works, else `spawn`.
    #[default]
    Auto,
    /// Fork a process that is stopped just before it opens the model.
    Snapshot,
    /// Start a fresh process for each analysis.
    Spawn,
}

#[derive(Clone, Debug)]
pub struct Binaries {
    pub head: Program,
    pub baseline: Option<Program>,
    pub executor: ExecutorChoice,
}

pub struct Session {
    pub head: Subject,
    pub baseline: Option<Subject>,
    /// Each check as far as the head supports it, or what the head lacks for it.
    pub checks: Vec<Result<Check, String>>,
    pub warnings: Vec<String>,
}

impl Session {
    pub fn open(binaries: &Binaries, checks: &[Check], stop: &Stop) -> Result<Self, Halt> {
        let mut warnings = Vec::new();
        let mut probe = |program: &Program| {
            let mut prober = Prober::new(program.clone(), stop)?;
            let refusal = (binaries.executor != ExecutorChoice::Spawn && prober.finishes())
                .then(|| prober.try_snapshots().err())
                .flatten();
            match (refusal, binaries.executor) {
                (Some(reason), ExecutorChoice::Snapshot) => {
                    return Err(Halt::Broken(format!("the snapshot executor does not work here: {reason}")));
                }
                (Some(reason), _) => warnings.push(format!(
                    "starting a process for each analysis, because snapshots do not work here: {reason}"
                )),
                (None, _) => {}
            }
            Ok(prober)
        };
        let mut head = probe(&binaries.head)?;
        let mut baseline = binaries
            .baseline
            .as_ref()
            .map(probe)
            .transpose()
            .map_err(|halt| Halt::Broken(format!("the baseline: {halt}")))?;
        warnings.dedup();
        let mut dropped_options = BTreeSet::new();
        let mut lacks = |property: Option<&Property>, options: &Options| {
            let lack = head.lacks(property, options)?;
            if baseline.as_mut().is_none_or(|baseline| baseline.lacks(property, options).is_some()) {
                return Some(lack);
            }
            // Options are retired on purpose. A lost analysis stays in its check, which then finds the refusal.
            property.is_none().then(|| {
                dropped_options.insert(format!("{lack}, though the baseline has"));
                lack
            })
        };
        let usable = checks.iter().map(|check| check.restricted(&mut lacks)).collect();
        warnings.extend(dropped_options);
        stop.check()?;
        Ok(Self { head: head.subject, baseline: baseline.map(|baseline| baseline.subject), checks: usable, warnings })
    }
}
