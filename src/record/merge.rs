//! One record from those of several shards.

use std::collections::BTreeMap;

use super::{Finding, Record, Shard};
use crate::text::Diagnostic;
use crate::triage::{Anchor, CauseId, group};

pub fn merge(records: Vec<Record>) -> Result<Record, Diagnostic> {
    let first = records.first().ok_or_else(|| Diagnostic::new("there is no run to merge"))?;
    let mut merged = Record {
        imitator: first.imitator.clone(),
        baseline: first.baseline.clone(),
        ..Record::empty(first.seed, Shard::WHOLE)
    };
    if let Some(other) = records.iter().find(|record| record.imitator != first.imitator) {
        return Err(Diagnostic::new(format!(
            "the runs tested different binaries: {} and {}",
            first.imitator, other.imitator
        )));
    }
    merged.gaps = missing_shards(&records)?;
    if records.iter().any(|record| record.shard != Shard::WHOLE && record.seed != first.seed) {
        merged.warnings.push("the shards used different seeds".into());
    }
    let mut findings = Vec::new();
    for record in records {
        merged.elapsed_seconds = merged.elapsed_seconds.max(record.elapsed_seconds);
        merged.performance += record.performance;
        merged.gaps.extend(record.gaps.iter().map(|gap| format!("shard {}: {gap}", record.shard)));
        merged.warnings.extend(record.warnings);
        for check in record.checks {
            match merged.checks.iter_mut().find(|known| known.name == check.name) {
                Some(known) => {
                    known.counts += check.counts;
                    known.refusal = known.refusal.take().or(check.refusal);
                }
                None => merged.checks.push(check),
            }
        }
        merged.replays.extend(record.replays);
        record.fixes.into_iter().for_each(|fix| fix.add_to(&mut merged.fixes));
        record.unjudged_changes.into_iter().for_each(|change| change.add_to(&mut merged.unjudged_changes));
        record.uncovered.into_iter().for_each(|change| change.add_to(&mut merged.uncovered));
        findings.extend(record.findings);
    }
    merged.warnings.sort();
    merged.warnings.dedup();
    // Each witness keeps its worst result, so that it counts as fixed only if every shard says so.
    merged.replays.sort_by(|a, b| (&a.name, &a.digest, a.result).cmp(&(&b.name, &b.digest, b.result)));
    merged.replays.dedup_by(|later, earlier| (&later.name, &later.digest) == (&earlier.name, &earlier.digest));
    merged.findings = regroup(findings);
    merged.conclude();
    Ok(merged)
}

fn missing_shards(records: &[Record]) -> Result<Vec<String>, Diagnostic> {
    let of = records.iter().map(|record| record.shard.of).max().unwrap_or(1);
    for (position, record) in records.iter().enumerate() {
        if record.shard.of != of {
            return Err(Diagnostic::new(format!("shard {} does not belong with shards of {of}", record.shard)));
        }
        if records[..position].iter().any(|earlier| (earlier.shard, earlier.seed) == (record.shard, record.seed)) {
            return Err(Diagnostic::new(format!("shard {} of seed {} is given twice", record.shard, record.seed)));
        }
    }
    let absent =
        (1..=of).map(|number| Shard { number, of }).filter(|shard| records.iter().all(|record| record.shard != *shard));
    Ok(absent.map(|shard| format!("shard {shard} is missing")).collect())
}

/// Shards may have met one new cause through different witnesses, and so named it differently.
fn regroup(findings: Vec<Finding>) -> Vec<Finding> {
    let (known, fresh): (Vec<_>, Vec<_>) = findings.into_iter().partition(|finding| finding.in_corpus);
    let anchor = |finding: &Finding| {
        finding
            .witnesses
            .iter()
            .map(|witness| Anchor {
                id: finding.id.clone(),
                signature: witness.manifest.signature.clone(),
                alive: Some(finding.lineage),
            })
            .collect::<Vec<_>>()
    };
    let anchors: Vec<Anchor> = known.iter().flat_map(anchor).collect();
    // The witness that founded a cause is the one whose signature covers the others'.
    let founder = |finding: &'_ Finding| {
        let signatures = || finding.witnesses.iter().map(|witness| &witness.manifest.signature);
        signatures()
            .find(|signature| (0..4).any(|salt| signature.id(salt) == finding.id))
            .or(signatures().next())
            .cloned()
    };
    let founders: Vec<_> = fresh.iter().filter_map(|finding| Some((founder(finding)?, finding.lineage))).collect();
    let ids = group(&anchors, &founders.iter().map(|(signature, lineage)| (signature, *lineage)).collect::<Vec<_>>());
    let renamed = fresh.into_iter().zip(ids).map(|(finding, id)| Finding { id, ..finding });
    by_cause(known.into_iter().chain(renamed))
}

/// One finding for each identity.
pub fn by_cause(sightings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut causes: BTreeMap<CauseId, Finding> = BTreeMap::new();
    for sighting in sightings {
        match causes.get_mut(&sighting.id) {
            Some(known) => known.absorb(sighting),
            None => drop(causes.insert(sighting.id.clone(), sighting)),
        }
    }
    causes.values_mut().for_each(Finding::settle);
    causes.into_values().collect()
}
