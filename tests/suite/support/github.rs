//! A stateful stand-in for GitHub's API, on loopback.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};
use wiremock::matchers::any;
use wiremock::{Mock, MockServer, Request, ResponseTemplate};

use super::history::History;

pub const TOKEN: &str = "ghs_stand1nT0ken";
pub const BOT: &str = "github-actions[bot]";
pub const REPOSITORY: &str = "owner/imitator";

/// A wrong answer to the next request whose method and path contain `to`.
pub struct Trouble {
    pub to: &'static str,
    pub status: u16,
    pub headers: Vec<(&'static str, &'static str)>,
    /// Whether the request has its effect all the same.
    pub takes_effect: bool,
}

#[derive(Default)]
pub struct State {
    /// In the order of their numbers, from 1.
    pub issues: Vec<Value>,
    pub comments: Vec<Value>,
    /// Method and path of each request.
    pub requests: Vec<String>,
    pub troubles: Vec<Trouble>,
    /// The status with which every write is refused.
    pub refuses_writes: Option<u16>,
    /// The owner of a personal token. Without one, the token is a workflow's.
    pub user: Option<&'static str>,
    /// The login of the app whose token it is.
    pub app: Option<&'static str>,
    /// A job's `permissions`. Without them, the token may do anything.
    pub permissions: Option<Value>,
    /// Whether the repository has a new name, so that its old one redirects.
    pub renamed: bool,
    /// When issues are opened and closed. Without it they have no dates.
    pub now: Option<SystemTime>,
    pub history: History,
    address: String,
}

pub struct GitHub {
    server: MockServer,
    state: Arc<Mutex<State>>,
}

impl GitHub {
    pub fn start() -> Self {
        let state = Arc::new(Mutex::new(State::default()));
        let shared = state.clone();
        let server = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
            let server = MockServer::builder().start().await;
            Mock::given(any())
                .respond_with(move |request: &Request| shared.lock().unwrap().respond(request))
                .mount(&server)
                .await;
            server
        });
        state.lock().unwrap().address = server.uri();
        Self { server, state }
    }

    /// With a path, as on GitHub Enterprise.
    pub fn url(&self) -> String {
        format!("{}/api/v3", self.server.uri())
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn issue(&self, number: usize) -> Value {
        self.state().issues[number - 1].clone()
    }

    /// Answers the next requests whose method and path contain `to` with this status.
    pub fn fail(&self, to: &'static str, status: u16, times: usize) {
        let trouble = || Trouble { to, status, headers: Vec::new(), takes_effect: false };
        self.state().troubles.extend(std::iter::repeat_with(trouble).take(times));
    }

    /// How many requests have tried to change something.
    pub fn writes(&self) -> usize {
        self.state().requests.iter().filter(|request| !request.starts_with("GET")).count()
    }
}

impl State {
    pub fn add_issue(&mut self, author: &str, title: &str, body: &str) -> &mut Value {
        let number = self.issues.len() + 1;
        let now = self.date();
        self.issues.push_mut(json!({"created_at": now, "updated_at": now, "id": number, "number": number, "title": title, "body": body, "state": "open", "state_reason": null, "labels": [], "user": {"login": author}}))
    }

    /// Lets time pass. The clock is the real one, so the issues grow older instead.
    pub fn age(&mut self, time: Duration) {
        let dates = self.issues.iter_mut().flat_map(|issue| issue.as_object_mut().unwrap().iter_mut());
        for (_, date) in dates.filter(|(key, date)| key.ends_with("_at") && date.is_string()) {
            let earlier = humantime::parse_rfc3339(date.as_str().unwrap()).unwrap() - time;
            *date = json!(humantime::format_rfc3339_seconds(earlier).to_string());
        }
    }

    fn trouble_for(&mut self, request: &str) -> Option<Trouble> {
        self.troubles.iter().position(|trouble| request.contains(trouble.to)).map(|at| self.troubles.remove(at))
    }

    fn date(&self) -> Option<String> {
        self.now.map(|now| humantime::format_rfc3339_seconds(now).to_string())
    }

    fn permits(&self, method: &str, parts: &[&str]) -> bool {
        let scopes: &[&str] = match parts {
            [_, _, _, "actions", ..] => &["actions"],
            [_, _, _, "pulls", ..] => &["pull-requests"],
            [_, _, _, "issues", _, "comments"] | [_, _, _, "issues", "comments", _] => &["issues", "pull-requests"],
            [_, _, _, "issues", ..] => &["issues"],
            _ => &["contents"],
        };
        let grants = |level: &Value| level == "write" || level == "read" && method == "GET";
        self.permissions.as_ref().is_none_or(|permissions| scopes.iter().any(|scope| grants(&permissions[scope])))
    }

    fn respond(&mut self, request: &Request) -> ResponseTemplate {
        if let Some(id) = request.url.path().strip_prefix("/store/") {
            assert!(!request.headers.contains_key("authorization"), "the store of artifacts got the token");
            return match self.trouble_for(&format!("GET /store/{id}")) {
                Some(trouble) => ResponseTemplate::new(trouble.status).set_body_string("<Error>busy</Error>"),
                None => ResponseTemplate::new(200).set_body_bytes(self.history.archive(id)),
            };
        }
        let path = request.url.path().strip_prefix("/api/v3").expect("the path of the API's address is kept");
        if let Some(rest) = path.strip_prefix(&format!("/repos/{REPOSITORY}/")).filter(|_| self.renamed) {
            let status = if request.method == "GET" { 301 } else { 307 };
            let location = format!("{}/api/v3/repositories/1/{rest}", self.address);
            return error(status, "Moved Permanently").append_header("location", location);
        }
        let path = &path.replace("/repositories/1/", "/repos/owner/renamed/");
        let body: Value = serde_json::from_slice(&request.body).unwrap_or_default();
        log(
            &json!({"method": request.method.as_str(), "path": path, "query": request.url.query_pairs().collect::<Vec<_>>(), "body": body}),
        );
        let line = format!("{} {path}", request.method);
        self.requests.push(line.clone());
        let trouble = self.trouble_for(&line);
        let normal =
            trouble.as_ref().is_none_or(|trouble| trouble.takes_effect).then(|| self.serve(request, path, &body));
        let troubled = trouble
            .map(|trouble| error(trouble.status, &format!("trouble for {TOKEN}")).append_headers(trouble.headers));
        troubled.or(normal).unwrap()
    }

    fn serve(&mut self, request: &Request, path: &str, body: &Value) -> ResponseTemplate {
        let ok = |status, value: &Value| ResponseTemplate::new(status).set_body_json(value);
        let authorised = request.headers.get("authorization").is_some_and(|value| *value == format!("Bearer {TOKEN}"));
        let too_long = |key: &str, limit| body[key].as_str().is_some_and(|text| text.chars().count() > limit);
        let author = self.user.or(self.app).unwrap_or(BOT);
        let parts: Vec<&str> = path.split('/').skip(1).collect();
        match (request.method.as_str(), &parts[..], self.refuses_writes) {
            _ if !authorised => error(401, "Bad credentials"),
            _ if too_long("title", 256) || too_long("body", 65_536) => error(422, "Validation Failed"),
            ("GET", ["user"], _) => self.user.map_or(error(403, "Resource not accessible by integration"), |login| {
                ok(200, &json!({"login": login}))
            }),
            (method, _, _) if !self.permits(method, &parts) => error(403, "Resource not accessible by integration"),
            ("GET", ["repos", _, _, "issues"], _) => {
                let all = request.url.query_pairs().any(|pair| pair == ("state".into(), "all".into()));
                page(request, self.issues.iter().filter(|issue| all || issue["state"] == "open"))
            }
            ("GET", ["repos", _, _, "issues", number, "comments"], _) => {
                page(request, self.comments.iter().filter(|comment| comment["on"] == *number))
            }
            ("GET", ["repos", _, _, "pulls", _, "files"], _) => ok(200, &json!([{"filename": "src/lib/AlgoEF.ml"}])),
            ("GET", ["repos", _, _, "actions", "artifacts", id, "zip"], _) => {
                ResponseTemplate::new(302).append_header("location", format!("{}/store/{id}?signed=yes", self.address))
            }
            ("GET", ["repos", _, _, rest @ ..], _) => {
                self.history.get(rest, request).map_or(error(404, "Not Found"), |value| ok(200, &value))
            }
            (_, _, Some(status)) => error(status, "Resource not accessible by integration"),
            ("POST", ["repos", _, _, "issues"], _) => {
                let issue = self.add_issue(author, body["title"].as_str().unwrap(), body["body"].as_str().unwrap());
                issue["labels"] = body["labels"].clone();
                ok(201, issue)
            }
            ("POST", ["repos", _, _, "issues", number, "comments"], _) if self.is_locked(number) => {
                error(403, "Unable to create comment because issue is locked.")
            }
            ("POST", ["repos", _, _, "issues", number, "comments"], _) => {
                let comment = json!({"id": self.comments.len() + 1, "on": number, "body": body["body"], "user": {"login": author}});
                ok(201, self.comments.push_mut(comment))
            }
            ("PATCH", ["repos", _, _, "issues", "comments", id], _) => ok(200, patch(&mut self.comments, id, body)),
            ("PATCH", ["repos", _, _, "issues", number], _) => {
                let closed = self.date().filter(|_| body["state"] == "closed");
                let dates = json!({"updated_at": self.date(), "closed_at": closed});
                patch(&mut self.issues, number, &dates);
                ok(200, patch(&mut self.issues, number, body))
            }
            _ => error(404, "Not Found"),
        }
    }

    fn is_locked(&self, number: &str) -> bool {
        self.issues.iter().any(|issue| issue["number"] == number.parse::<u64>().unwrap() && issue["locked"] == true)
    }
}

fn error(status: u16, message: &str) -> ResponseTemplate {
    ResponseTemplate::new(status).set_body_json(json!({"message": message}))
}

fn patch<'a>(items: &'a mut [Value], number: &str, changes: &Value) -> &'a Value {
    let item = &mut items[number.parse::<usize>().unwrap() - 1];
    item.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    item
}

fn page<'a>(request: &Request, items: impl Iterator<Item = &'a Value>) -> ResponseTemplate {
    let number = |key: &str, default| {
        request.url.query_pairs().find(|(name, _)| name == key).map_or(default, |(_, value)| value.parse().unwrap())
    };
    let (size, page): (usize, usize) = (number("per_page", 30).min(100), number("page", 1));
    let rest: Vec<&Value> = items.skip((page - 1) * size).collect();
    let response = ResponseTemplate::new(200).set_body_json(&rest[..rest.len().min(size)]);
    if rest.len() > size {
        response.append_header("link", format!("<{}?page={}>; rel=\"next\"", request.url.path(), page + 1))
    } else {
        response
    }
}

/// `.ci/lint` validates the logged requests against GitHub's REST description.
fn log(request: &Value) {
    if let Some(path) = std::env::var_os("IMIGATE_REQUEST_LOG") {
        std::fs::File::options()
            .create(true)
            .append(true)
            .open(path)
            .unwrap()
            .write_all(format!("{request}\n").as_bytes())
            .unwrap();
    }
}
