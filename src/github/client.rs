//! GitHub's REST API through octocrab, with our own rules for waiting and retrying. The only async code.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant, SystemTime};

use http::{HeaderMap, Method, StatusCode};
use http_body_util::BodyExt;
use octocrab::Octocrab;
use octocrab::service::middleware::retry::RetryConfig;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tokio::runtime::Runtime;

use crate::subject::Stop;
use crate::text::{printable, truncate};

const TIMEOUT: Duration = Duration::from_secs(30);
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(120);
pub(super) const ATTEMPTS: u32 = 3;
const LIMITED_ATTEMPTS: u32 = 5;
const LONGEST_WAIT: Duration = Duration::from_secs(5 * 60);
const MOST_PAGES: u32 = 1_000;
const RATE_LIMIT: &str = "GitHub's rate limit";

/// A secret, which no `Debug` output shows.
#[derive(Clone)]
pub struct Token(pub String);

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("***")
    }
}

/// `OWNER/NAME`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repository(String);

impl FromStr for Repository {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let valid = |part: &str| {
            !matches!(part, "" | "." | "..")
                && part.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.'))
        };
        text.split_once('/')
            .filter(|(owner, name)| valid(owner) && valid(name))
            .map(|_| Self(text.into()))
            .ok_or_else(|| format!("`{text}` is not a repository: write OWNER/NAME"))
    }
}

impl fmt::Display for Repository {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug)]
pub struct Connection {
    pub api_url: String,
    pub token: Option<Token>,
    /// Between two writes, and before a second attempt. GitHub asks for a second.
    pub pause: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ApiError {
    #[error("GitHub denies it; the token may be read-only ({0})")]
    Denied(String),
    #[error("issues are switched off, or this one was deleted or moved ({0})")]
    Gone(String),
    /// A write may have taken effect all the same.
    #[error("GitHub did not answer properly ({0})")]
    Uncertain(String),
    #[error("{0}")]
    Other(String),
}

impl ApiError {
    /// Keeps a failure of GitHub, and gives `None` for what it refuses every time.
    pub(crate) fn unless_refused<T>(result: Result<T, Self>) -> Result<Option<T>, Self> {
        result.map(Some).or_else(|error| if error.is_general() { Err(error) } else { Ok(None) })
    }

    /// Whether GitHub is failing: the next request would fare no better, and a later run may.
    pub(crate) fn is_general(&self) -> bool {
        matches!(self, Self::Uncertain(_)) || matches!(self, Self::Other(reason) if reason.starts_with(RATE_LIMIT))
    }

    /// Whether it is about one issue, and no later run would fare better.
    pub(crate) fn is_for_good(&self) -> bool {
        matches!(self, Self::Gone(_)) || matches!(self, Self::Denied(reason) if reason.contains("is locked"))
    }
}

pub(super) struct Client {
    // Dropped before the runtime that it spawned tasks on.
    octocrab: Octocrab,
    runtime: Runtime,
    connection: Connection,
    stop: Stop,
    timeout: Duration,
    last_write: Option<Instant>,
}

struct Response {
    status: StatusCode,
    headers: HeaderMap,
    body: Vec<u8>,
}

impl Response {
    fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// How long a rate limit asks us to wait, if this is one.
    fn limited_for(&self) -> Option<Duration> {
        let seconds = |name| self.header(name)?.trim().parse().ok().map(Duration::from_secs);
        let exhausted = self.header("x-ratelimit-remaining") == Some("0");
        let limited = self.status == StatusCode::TOO_MANY_REQUESTS
            || self.status == StatusCode::FORBIDDEN
                && (exhausted
                    || seconds("retry-after").is_some()
                    || String::from_utf8_lossy(&self.body).contains("rate limit"));
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let until_reset = seconds("x-ratelimit-reset").filter(|_| exhausted).map(|reset| reset.saturating_sub(now));
        limited.then(|| seconds("retry-after").or(until_reset).unwrap_or(Duration::from_secs(60)))
    }
}

impl Client {
    pub fn new(connection: Connection, stop: Stop) -> Result<Self, ApiError> {
        let unusable = |error: &dyn fmt::Display| {
            ApiError::Other(format!(
                "cannot use the API at {}: {}",
                connection.api_url,
                error.to_string().lines().next().unwrap_or("")
            ))
        };
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| unusable(&error))?;
        let entered = runtime.enter();
        // octocrab's own retry sends a POST again at once, which files an issue twice.
        let mut builder = Octocrab::builder()
            .add_retry_config(RetryConfig::None)
            .base_uri(connection.api_url.trim_end_matches('/'))
            .map_err(|error| unusable(&error))?;
        if let Some(Token(token)) = &connection.token {
            if !token.chars().all(|c| c.is_ascii_graphic()) {
                return Err(ApiError::Other("the token holds characters that no token has".into()));
            }
            builder = builder.personal_token(token.clone());
        }
        let octocrab = builder.build().map_err(|error| unusable(&error))?;
        drop(entered);
        Ok(Self { octocrab, runtime, connection, stop, timeout: TIMEOUT, last_write: None })
    }

    pub fn has_token(&self) -> bool {
        self.connection.token.is_some()
    }

    /// A server may echo what it was sent.
    fn quotable(&self, text: &str) -> String {
        let hidden = self.connection.token.as_ref().map_or(text.to_owned(), |Token(token)| text.replace(token, "***"));
        truncate(&printable(hidden.lines().next().unwrap_or("")), 200)
    }

    /// Runs until `work` is done, `limit` has passed, or the run is interrupted.
    fn bounded<T>(&self, limit: Duration, work: impl Future<Output = T>) -> Result<Option<T>, ApiError> {
        let (started, mut work) = (Instant::now(), std::pin::pin!(work));
        while let Some(left) = limit.checked_sub(started.elapsed()) {
            if self.stop.check().is_err() {
                let why =
                    if self.stop.is_interrupted() { "the run was interrupted" } else { "the time for it ran out" };
                return Err(ApiError::Uncertain(why.into()));
            }
            if let Ok(done) = self
                .runtime
                .block_on(async { tokio::time::timeout(left.min(Duration::from_millis(100)), &mut work).await })
            {
                return Ok(Some(done));
            }
        }
        Ok(None)
    }

    fn wait(&self, time: Duration) -> Result<(), ApiError> {
        self.bounded(time, std::future::pending::<()>()).map(drop)
    }

    pub fn back_off(&self, attempt: u32) -> Result<(), ApiError> {
        self.wait(self.connection.pause * attempt)
    }

    fn exchange(&mut self, method: &Method, path: &str, body: Option<&Value>) -> Result<Response, ApiError> {
        if method != Method::GET {
            self.wait(
                self.last_write.map_or(Duration::ZERO, |last| self.connection.pause.saturating_sub(last.elapsed())),
            )?;
        }
        let work = async {
            let request =
                http::Request::builder().method(method).uri(path).header("accept", "application/vnd.github+json");
            let response = self.octocrab.execute(self.octocrab.build_request(request, body)?).await?;
            let (status, headers) = (response.status(), response.headers().clone());
            let body = response.into_body().collect().await?.to_bytes().into();
            Ok::<_, octocrab::Error>(Response { status, headers, body })
        };
        let response = self.bounded(self.timeout, work)?;
        if method != Method::GET {
            self.last_write = Some(Instant::now());
        }
        response
            .ok_or(ApiError::Uncertain("a time-out".into()))?
            .map_err(|error| ApiError::Uncertain(self.quotable(&error.to_string())))
    }

    /// Follows a renamed repository and waits out rate limits. Both turn a request back before it has any effect.
    fn request(&mut self, method: &Method, path: &str, body: Option<&Value>) -> Result<Response, ApiError> {
        for _ in 0..LIMITED_ATTEMPTS {
            let mut response = self.exchange(method, path, body)?;
            let location = response.header("location").filter(|_| response.status.is_redirection());
            if let Some(moved) = location.and_then(|location| renamed(&self.connection.api_url, path, location)) {
                response = self.exchange(method, &moved, body)?;
            }
            match response.limited_for() {
                Some(time) if time > LONGEST_WAIT => {
                    return Err(ApiError::Other(format!("{RATE_LIMIT} lasts another {} s", time.as_secs())));
                }
                Some(time) => self.wait(time.max(self.connection.pause))?,
                None if response.status.is_success() || response.status == StatusCode::FOUND => return Ok(response),
                None => return Err(self.refusal(method, path, &response)),
            }
        }
        Err(ApiError::Other(format!("{RATE_LIMIT} does not lift")))
    }

    fn refusal(&self, method: &Method, path: &str, response: &Response) -> ApiError {
        let message = serde_json::from_slice::<Value>(&response.body)
            .ok()
            .and_then(|body| Some(self.quotable(body.get("message")?.as_str()?)))
            .unwrap_or_default();
        let details = format!("{method} {path}: {} {message}", response.status.as_u16()).trim_end().to_owned();
        match response.status.as_u16() {
            401 | 403 | 404 => ApiError::Denied(details),
            301 | 307 if !path.contains("/issues/") => {
                ApiError::Other(format!("the repository has moved; give its new name as `repo` ({details})"))
            }
            301 | 307 | 410 => ApiError::Gone(details),
            500.. => ApiError::Uncertain(details),
            _ => ApiError::Other(format!("GitHub rejects the request ({details})")),
        }
    }

    /// Tries again while GitHub fails. It is for work that does no harm if it is done twice.
    pub fn persist<T>(&mut self, work: impl Fn(&mut Self) -> Result<T, ApiError>) -> Result<T, ApiError> {
        for attempt in 1..ATTEMPTS {
            match work(self) {
                Err(error @ ApiError::Uncertain(_)) => self.back_off(attempt).map_err(|_| error)?,
                settled => return settled,
            }
        }
        work(self)
    }

    pub fn get<T: DeserializeOwned>(&mut self, path: &str) -> Result<T, ApiError> {
        self.persist(|client| parse(path, &client.request(&Method::GET, path, None)?))
    }

    /// One attempt at a file, for which the API sends us on to a store. The store never gets the token.
    pub fn download(&mut self, path: &str) -> Result<Vec<u8>, ApiError> {
        let response = self.request(&Method::GET, path, None)?;
        let Some(location) = response.header("location") else { return Ok(response.body) };
        let address = location.parse::<http::Uri>().ok().and_then(|address| {
            Some((format!("{}://{}", address.scheme()?, address.authority()?), address.path_and_query()?.to_string()))
        });
        let (api_url, signed) =
            address.ok_or_else(|| ApiError::Uncertain(format!("GET {path}: no address for the file")))?;
        let mut store =
            Self::new(Connection { api_url, token: None, pause: self.connection.pause }, self.stop.clone())?;
        store.timeout = DOWNLOAD_TIMEOUT;
        let Response { status, body, .. } = store.exchange(&Method::GET, &signed, None)?;
        let details = format!("GET {path}: the store of artifacts answers {status}");
        match status {
            StatusCode::OK => Ok(body),
            StatusCode::NOT_FOUND | StatusCode::GONE => Err(ApiError::Other(details)),
            _ => Err(ApiError::Uncertain(details)),
        }
    }

    pub fn patch(&mut self, path: &str, body: &Value) -> Result<(), ApiError> {
        self.persist(|client| client.request(&Method::PATCH, path, Some(body))).map(drop)
    }

    /// Sent once: creating has no idempotency key.
    pub fn post(&mut self, path: &str, body: &Value) -> Result<(), ApiError> {
        self.request(&Method::POST, path, Some(body)).map(drop)
    }

    /// Every page, or an error. We count pages ourselves, so that a `Link` header cannot send the token elsewhere.
    pub fn list<T: DeserializeOwned>(&mut self, path: &str, query: &str) -> Result<Vec<T>, ApiError> {
        let mut all = Vec::new();
        for page in 1..=MOST_PAGES {
            let path = format!("{path}?{query}per_page=100&page={page}");
            let (mut items, response) = self.persist(|client| {
                let response = client.request(&Method::GET, &path, None)?;
                Ok((parse(&path, &response)?, response))
            })?;
            all.append(&mut items);
            if !response.header("link").is_some_and(|link| link.contains("rel=\"next\"")) {
                return Ok(all);
            }
        }
        Err(ApiError::Other(format!("{path} has more than {MOST_PAGES} pages")))
    }
}

/// The same request under a repository's new name. `None` for any other redirect, which the token must not follow.
fn renamed(api_url: &str, path: &str, location: &str) -> Option<String> {
    let within = path.strip_prefix("/repos/")?.splitn(3, '/').nth(2)?;
    let target = location.strip_prefix(api_url.trim_end_matches('/'))?.split('?').next()?;
    let repository = target.strip_suffix(within.split('?').next()?)?;
    (repository.starts_with("/repos") && repository.ends_with('/')).then(|| format!("{repository}{within}"))
}

fn parse<T: DeserializeOwned>(path: &str, response: &Response) -> Result<T, ApiError> {
    serde_json::from_slice(&response.body)
        .map_err(|_| ApiError::Uncertain(format!("GET {path}: the answer is not what its API describes")))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_new_name_on_the_same_api_is_followed() {
        let follow = |path, location| super::renamed("https://api.example/v3/", path, location);
        let moved = follow("/repos/a/b/issues?page=2", "https://api.example/v3/repositories/9/issues");
        assert_eq!(moved.as_deref(), Some("/repositories/9/issues?page=2"));
        assert_eq!(follow("/repos/a/b/issues", "https://other.example/v3/repositories/9/issues"), None);
        assert_eq!(follow("/repos/a/b/issues/4", "https://api.example/v3/repositories/9/issues/14"), None);
    }
}
