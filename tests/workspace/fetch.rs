//! Fetching, against servers of our own on the loopback interface.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use crate::harness::sandbox::{Run, Sandbox};

struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
    /// The status and body that stand in for the schema.
    reply: Arc<Mutex<Reply>>,
}

type Reply = (&'static str, &'static str);

const SCHEMA: Reply = ("200 OK", "OPTIONAL { port = integer }");

impl Server {
    /// Serves a schema. `/to/URL` redirects, `/down` hangs up from then on, and it also acts as a proxy.
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Server {
            address: listener.local_addr().unwrap().to_string(),
            requests: Arc::default(),
            reply: Arc::new(Mutex::new(SCHEMA)),
        };
        let (requests, reply) = (Arc::clone(&server.requests), Arc::clone(&server.reply));
        std::thread::spawn(move || {
            listener
                .incoming()
                .take(50)
                .flatten()
                .for_each(|stream| answer(&stream, &requests, &reply))
        });
        server
    }

    fn reply_with(&self, reply: Reply) {
        *self.reply.lock().unwrap() = reply;
    }

    fn count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }

    fn file(&self, path: &str) -> String {
        format!("#! url=\"http://{}{path}\"\nprot = 1\n", self.address)
    }
}

fn answer(mut stream: &TcpStream, requests: &Mutex<Vec<String>>, reply: &Mutex<Reply>) {
    let head: Vec<String> = BufReader::new(stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let Some(target) = head.first().and_then(|line| line.split(' ').nth(1)) else { return };
    requests.lock().unwrap().push(target.to_owned());
    if requests.lock().unwrap().iter().any(|target| target == "/down") {
        return;
    }
    if head[0].starts_with("CONNECT") {
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        return answer(stream, requests, reply);
    }
    let (status, body) = match target {
        "/missing" => ("404 Not Found".to_owned(), String::new()),
        "/loop" => ("302 Found\r\nLocation: /loop".to_owned(), String::new()),
        "/huge" => ("200 OK".to_owned(), "#".repeat(5 << 20)),
        "/page" => ("200 OK".to_owned(), "<html>hunter2</html>".to_owned()),
        _ if target.starts_with("/to/") => {
            (format!("302 Found\r\nLocation: {}", &target[4..]), String::new())
        }
        _ => {
            let (status, body) = *reply.lock().unwrap();
            (status.to_owned(), body.to_owned())
        }
    };
    // The client hangs up on a body that is too large.
    let _ = write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    );
}

fn age_copies(sandbox: &Sandbox, minutes: u64) {
    for entry in sandbox.cache().join("schemas").read_dir().unwrap() {
        let file = std::fs::File::options().write(true).open(entry.unwrap().path()).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(60 * minutes)).unwrap();
    }
}

#[test]
fn nothing_is_fetched_unless_allowed_and_then_once() {
    let server = Server::start();
    let sandbox =
        Sandbox::with(&[("a.motly", &server.file("/s")), ("b.motly", &server.file("/s"))]);
    sandbox.run("lint").exits(0).says("warning[remote-schema]").says("--fetch-schemas");
    assert_eq!(server.count(), 0);
    sandbox.run("lint --fetch-schemas").exits(1).says("did you mean `port`?").says("2 errors");
    assert_eq!(server.count(), 1);
    sandbox.write("motly-config.motly", format!("schema_hosts = [\"{}\"]", server.address));
    sandbox.run("lint").exits(1).says("2 errors");
}

#[test]
fn the_cache_serves_when_the_server_is_down() {
    let (server, sandbox) = (Server::start(), Sandbox::with(&[]));
    let lint = |path: &str| sandbox.pipe("lint - --fetch-schemas", server.file(path)).exits(1);
    lint("/s").says("unknown-property");
    lint("/down").says("no copy is cached");
    age_copies(&sandbox, 150);
    lint("/s").says("unknown-property").says("the copy fetched 2 hours ago is used");
    for entry in sandbox.cache().join("schemas").read_dir().unwrap() {
        std::fs::write(entry.unwrap().path(), "damaged, and long enough to have a sum").unwrap();
    }
    lint("/s").says("no copy is cached");
}

#[test]
fn a_copy_is_reused_for_ten_minutes() {
    let (server, sandbox) = (Server::start(), Sandbox::with(&[]));
    let lint =
        |flag: &str| sandbox.pipe(&format!("lint - --fetch-schemas {flag}"), server.file("/s"));
    lint("").exits(1);
    server.reply_with(("200 OK", "OPTIONAL { prot = integer }"));
    age_copies(&sandbox, 5);
    assert!(!lint("").exits(1).stderr.contains("copy"));
    assert_eq!(server.count(), 1);
    age_copies(&sandbox, 11);
    lint("").exits(0);
    server.reply_with(SCHEMA);
    lint("--no-cache").exits(1);
}

#[test]
fn a_bad_reply_leaves_the_last_good_copy() {
    let (server, sandbox) = (Server::start(), Sandbox::with(&[]));
    let lint = |reply: Reply| {
        server.reply_with(reply);
        sandbox.pipe("lint - --fetch-schemas", server.file("/s")).exits(1)
    };
    lint(SCHEMA);
    age_copies(&sandbox, 60);
    lint(("200 OK", "OPTIONAL { port = ")).says("syntax-error");
    assert!(!lint(("404 Not Found", "")).says("404").stdout.contains("unknown-property"));
    for (reply, cause) in [
        (("200 OK", "<html>Sign in</html>"), "the reply is not a MOTLY schema"),
        (("200 OK", ""), "the reply is not a MOTLY schema"),
        (("408 Request Timeout", ""), "408 Request Timeout"),
        (("429 Too Many Requests", ""), "429 Too Many Requests"),
        (("503 Service Unavailable", ""), "503 Service Unavailable"),
    ] {
        lint(reply)
            .says("did you mean `port`?")
            .says(&format!("{cause}, so the copy fetched 1 hour"));
    }
}

#[test]
fn redirects_and_bodies_are_checked() {
    let (server, other) = (Server::start(), Server::start());
    let sandbox = Sandbox::with(&[(
        "motly-config.motly",
        &format!("schema_hosts = [\"{}\"]", server.address),
    )]);
    let lint = |path: &str| sandbox.pipe("lint -", server.file(path)).exits(1);
    lint("/to//s").says("unknown-property");
    lint(&format!("/to/http://{}/s", other.address)).says("which is not in `schema_hosts`");
    assert_eq!(other.count(), 0);
    lint(&format!("/to/{}", sandbox.uri("motly-config.motly"))).says("redirects from http to file");
    lint("/loop").says("limit of 5");
    lint("/missing").says("404");
    lint("/huge").says("limit of 4 MiB");
    assert!(!lint("/page").says("not a MOTLY schema").stdout.contains("hunter2"));
}

#[test]
fn proxy_variables_are_honoured() {
    let (server, proxy, sandbox) = (Server::start(), Server::start(), Sandbox::with(&[]));
    let lint = |bypassed: &str| {
        let mut command = sandbox.command("lint - --fetch-schemas --no-cache");
        Run::of(
            command
                .env("HTTP_PROXY", format!("http://{}", proxy.address))
                .env("NO_PROXY", bypassed),
            server.file("/s"),
        )
        .says("unknown-property");
    };
    lint("localhost");
    assert_eq!((server.count(), proxy.count() > 0), (0, true));
    lint("127.0.0.1");
    assert_eq!(server.count(), 1);
}

#[test]
fn a_proxy_is_for_its_own_scheme_and_is_never_passed_over() {
    let (server, proxy, sandbox) = (Server::start(), Server::start(), Sandbox::with(&[]));
    let lint = |variable: &str, scheme: &str| {
        let mut command = sandbox.command("lint - --fetch-schemas");
        command.env(variable, format!("{scheme}://me:hunter2@{}", proxy.address));
        Run::of(&mut command, server.file("/s")).exits(1)
    };
    let refused = lint("ALL_PROXY", "socks5").says("the proxy in `ALL_PROXY` cannot be used");
    assert!(!refused.stdout.contains("hunter2"));
    assert_eq!((server.count(), proxy.count()), (0, 0));
    lint("HTTPS_PROXY", "http").says("unknown-property");
    assert_eq!((server.count(), proxy.count()), (1, 0));
}

#[cfg(target_os = "linux")]
#[test]
fn a_schema_is_fetched_when_no_thread_can_start() {
    let sandbox = Sandbox::with(&[("a.motly", &Server::start().file("/s.motly"))]);
    let mut lint = sandbox.script("prlimit --nproc=1 motly lint --fetch-schemas");
    Run::of(&mut lint, "").exits(1).says("did you mean `port`");
}
