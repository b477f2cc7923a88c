//! Durations as people write them.

use std::time::Duration;

const LONGEST: Duration = Duration::from_secs(30 * 24 * 3600);

/// Reads `90`, `90s`, `5m` and `1h30m`. A bare number is in seconds.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let text = text.trim();
    let bare = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = bare
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or_else(|| format!("`{text}` is not a duration such as 90, 90s, 5m or 1h30m"))?;
    if duration.is_zero() || duration > LONGEST {
        Err(format!("`{text}` must be more than zero and at most 30 days"))
    } else {
        Ok(duration)
    }
}
