//! Which of the files in a folder an earlier run wrote. No other may be replaced.

use std::path::Path;

use super::{RECORD, read_run};
use crate::files::{self, WriteError};
use crate::limits;
use crate::triage::CauseId;

/// Has a digest of each report.
const RECEIPT: &str = ".imigate-reports";

fn line(name: &str, text: &str) -> String {
    format!("{} {name}\n", CauseId::digest(text).as_str())
}

/// Comes before the reports, so that those of a run that is killed between them are known too.
pub fn note(folder: &Path, reports: &[(&str, String)]) -> Result<(), WriteError> {
    files::write(&folder.join(RECEIPT), &reports.iter().map(|(name, text)| line(name, text)).collect::<String>())
}

/// The first of the names that the folder has, and that is no report of a run.
pub fn foreign<'n>(folder: &Path, mut names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let text = |name: &str| {
        let path = Some(folder.join(name)).filter(|path| path.is_file())?;
        Some(String::from_utf8_lossy(&files::read_start(&path, limits::RECORD_BYTES).ok()?).into_owned())
    };
    let receipt = text(RECEIPT).unwrap_or_default();
    let is_noted = |name: &str| text(name).is_some_and(|text| receipt.contains(&line(name, &text)));
    // Releases up to 0.1.1 left no receipt, and an artifact leaves hidden files out.
    let record = text(RECORD).filter(|_| !is_noted(RECORD)).and_then(|text| serde_json::from_str(&text).ok());
    let has_record =
        record.is_some_and(|json: serde_json::Value| json["findings"].is_array() && !json["format"].is_null());
    let looks_ours = |name: &str| match name {
        RECORD => true,
        _ if name.ends_with(".lcov") => read_run(folder).ok().and_then(|run| run.coverage?.to_lcov()) == text(name),
        _ => text(name).is_some_and(|text| text.contains("imigate")),
    };
    names.find(|name| {
        folder.join(name).symlink_metadata().is_ok() && !is_noted(name) && !(has_record && looks_ours(name))
    })
}
