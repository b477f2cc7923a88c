//! One run from those of several shards.

use super::{Coverage, Evidence, Provenance, Record, Run, Shard};
use crate::text::Diagnostic;

pub fn merge(records: Vec<Record>) -> Result<Record, Diagnostic> {
    Run::merge(records.into_iter().map(Run::from).collect()).map(|run| run.record)
}

impl Run {
    /// The evidence of the shards is put together, and decided as that of one run.
    pub fn merge(runs: Vec<Self>) -> Result<Self, Diagnostic> {
        let records: Vec<&Record> = runs.iter().map(|run| &run.record).collect();
        // A shard whose probe failed has met no binary. Its gap says so, and the others' findings stand.
        let probed = || records.iter().filter(|record| !record.imitator.name.is_empty());
        let first = probed().next().or(records.first()).ok_or_else(|| Diagnostic::new("there is no run to merge"))?;
        if let Some(other) = probed().find(|record| record.imitator != first.imitator) {
            return Err(Diagnostic::new(format!(
                "the runs tested different binaries: {} and {}",
                first.imitator, other.imitator
            )));
        }
        let mut merged = Record {
            imitator: first.imitator.clone(),
            baseline: first.baseline.clone(),
            ..Record::empty(first.seed, Shard::WHOLE)
        };
        if records.iter().any(|record| record.shard != Shard::WHOLE && record.seed != first.seed) {
            merged.warnings.push("the shards used different seeds".into());
        }
        let mut evidence = Evidence { gaps: missing_shards(&records)?, ..Evidence::default() };
        let provenance = Provenance::of_merge(&runs.iter().map(|run| run.provenance.as_ref()).collect::<Vec<_>>());
        let coverage = runs.iter().filter_map(|run| run.coverage.clone()).reduce(Coverage::merge);
        let (mut known, mut excused_earlier) = (Vec::new(), Vec::new());
        for run in runs {
            let (mut own, own_known) = run.facts();
            let record = run.record;
            if record.shard != Shard::WHOLE {
                own.gaps.iter_mut().for_each(|gap| *gap = format!("shard {}: {gap}", record.shard));
            }
            evidence.append(own);
            known.extend_from_slice(own_known.witnesses());
            merged.elapsed_seconds = merged.elapsed_seconds.max(record.elapsed_seconds);
            merged.performance += record.performance;
            merged.warnings.extend(record.warnings);
            record.fixes.into_iter().for_each(|fix| fix.add_to(&mut merged.fixes));
            record.unjudged_changes.into_iter().for_each(|change| change.add_to(&mut merged.unjudged_changes));
            excused_earlier.extend(record.uncovered.into_iter().filter(|_| run.evidence.is_none()));
        }
        merged.warnings.sort();
        merged.warnings.dedup();
        let mut run = Self { provenance, coverage, ..Self::decided(merged, evidence, known.into_iter().collect()) };
        excused_earlier.into_iter().for_each(|change| change.add_to(&mut run.record.uncovered));
        Ok(run)
    }
}

fn missing_shards(records: &[&Record]) -> Result<Vec<String>, Diagnostic> {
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
