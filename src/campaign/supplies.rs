//! The supplies of the checks whose trials are drawn by code.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::Setup;
use crate::check::{Check, CheckName};
use crate::subject::{Halt, Stop};
use crate::trial::{Binary, CachingRunner, Probe, Probed, Supply, coded_checks};

/// For one run of a probe, which asks small questions only.
const LIMIT: Duration = Duration::from_millis(200);
/// The same for a binary that can be measured. Its forks answer those in a few milliseconds.
const LIMIT_IF_MEASURED: Duration = Duration::from_millis(60);

#[derive(Default)]
pub struct Supplies(pub BTreeMap<CheckName, Probed>);

impl Supplies {
    pub fn probe(setup: &Setup, stop: &Stop) -> Result<Self, Halt> {
        let limit = if setup.meter.is_ok() { LIMIT_IF_MEASURED } else { LIMIT };
        let open = |subject, help| CachingRunner::new(subject, help, limit, stop);
        let mut head = open(&setup.session.head, &setup.head_help)?;
        let baseline = setup.session.baseline.as_ref();
        let mut baseline = baseline.map(|subject| open(subject, &setup.baseline_help)).transpose()?;
        let mut probe = Probe::new(&mut head, baseline.as_mut().map(|baseline| baseline as &mut dyn Binary));
        let mut supplies = BTreeMap::new();
        for check in setup.session.checks.iter().flatten().filter(|check| check.sides.is_empty()) {
            let supply = match coded_checks().find(|coded| coded.name == check.name.0) {
                Some(coded) if setup.head_finishes => (coded.supply)(&mut probe)?,
                Some(_) => Err("this binary does not finish the simplest of questions".into()),
                None => Err("it has no sides".into()),
            };
            supplies.insert(check.name.clone(), supply);
        }
        Ok(Self(supplies))
    }

    pub fn of(&self, check: &Check) -> Option<&dyn Supply> {
        self.0.get(&check.name)?.as_deref().ok()
    }

    pub fn all(&self) -> impl Iterator<Item = &dyn Supply> {
        self.0.values().flatten().map(Box::as_ref)
    }

    /// The check, or what the head lacks for it or for its supply.
    pub fn usable<'c>(&self, check: &'c Result<Check, String>) -> Result<&'c Check, String> {
        let check = check.as_ref().map_err(String::clone)?;
        self.0.get(&check.name).and_then(|supply| supply.as_ref().err().cloned()).map_or(Ok(check), Err)
    }

    /// What they leave out, each said once.
    pub fn omissions(&self) -> BTreeSet<String> {
        self.all().flat_map(Supply::omissions).collect()
    }
}
