//! A kind of failure, described so that another seed meets the same description.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::check::Fault;
use crate::corpus::Witness;
use crate::profile::AcceptedFailure;
use crate::triage::Signature;

/// As a witness stores it. A fault has its name under `kind`.
fn name(value: impl Serialize) -> String {
    let value = serde_json::to_value(value).unwrap_or_default();
    value.get("kind").unwrap_or(&value).as_str().unwrap_or_default().into()
}

fn needs(signature: &Signature) -> BTreeSet<String> {
    signature.options.iter().cloned().chain(signature.features.iter().map(name)).collect()
}

impl AcceptedFailure {
    /// The narrowest that covers the witness.
    pub(super) fn of(witness: &Witness) -> Self {
        let (signature, commands) = (&witness.manifest.signature, &witness.manifest.commands);
        let refusal = commands
            .iter()
            .find_map(|command| command.said.split_once(": ").filter(|(start, _)| start.contains("refused")));
        let says = match (&signature.fault, refusal.map(|(_, message)| Fault::crash(message))) {
            (Fault::Crash(site), _) => Some(site.clone()),
            (Fault::Refusal, Some(Fault::Crash(words))) => Some(words),
            _ => None,
        };
        Self {
            analysis: Some(name(signature.analysis)),
            fault: name(&signature.fault),
            with: Vec::from_iter(needs(signature)),
            says,
        }
    }

    /// Without what the witness's model has by chance.
    pub(super) fn essence_of(witness: &Witness) -> Self {
        let signature = &witness.manifest.signature;
        let options: Vec<String> = signature.options.iter().filter(|need| need.starts_with('-')).cloned().collect();
        let narrowest = Self::of(witness);
        // An option and a message name a refusal, whichever trial meets it.
        if signature.fault == Fault::Refusal && narrowest.says.is_some() && !options.is_empty() {
            return Self { analysis: None, with: options, ..narrowest };
        }
        let telling =
            if signature.options.is_empty() { needs(&signature.essence()) } else { signature.options.clone() };
        Self { with: Vec::from_iter(telling), ..narrowest }
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        self.fault == other.fault
            && (self.analysis.is_none() || self.analysis == other.analysis)
            && (self.says.is_none() || self.says == other.says)
            && self.with.iter().all(|need| other.with.contains(need))
    }

    pub(super) fn covers(&self, witness: &Witness) -> bool {
        self.includes(&Self::of(witness))
    }
}
