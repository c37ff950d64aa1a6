//! Downloads, from a server on the loopback address that answers as the hub does.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use starling_models::hub::{Hub, files};
use tempfile::TempDir;

const INDEX: &str = r#"{"weight_map": {"a": "one.safetensors", "b": "two.safetensors", "c": "one.safetensors"}}"#;

#[derive(Default)]
struct Server {
    /// The commit and the contents behind each address.
    files: HashMap<String, (String, String)>,
    token: Option<&'static str>,
    /// A file whose download breaks off halfway.
    broken: Option<&'static str>,
}

impl Server {
    fn answer(&self, mut stream: TcpStream) {
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let header = |name: &str| request.iter().find_map(|line| line.strip_prefix(name));
        let address = request[0].split(' ').nth(1).unwrap();
        let refusal = |status| format!("HTTP/1.1 {status} No\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
        let response = match self.files.get(address) {
            _ if header("Authorization: Bearer ") != self.token => refusal(401),
            None => refusal(404),
            Some((commit, contents)) => {
                let (start, end) = header("Range: bytes=").unwrap().split_once('-').unwrap();
                let (start, end) = (start.parse().unwrap(), end.parse().unwrap_or(contents.len() - 1));
                let body = &contents[start..=end];
                let is_broken = body.len() > 1 && self.broken.is_some_and(|file| address.ends_with(file));
                let sent = if is_broken { &body[..body.len() / 2] } else { body };
                let tag = address.replace(['/', '.'], "");
                format!(
                    "HTTP/1.1 206 Part\r\nX-Repo-Commit: {commit}\r\nETag: \"{tag}\"\r\nConnection: close\r\n\
                     Content-Range: bytes {start}-{end}/{}\r\nContent-Length: {}\r\n\r\n{sent}",
                    contents.len(),
                    body.len()
                )
            }
        };
        stream.write_all(response.as_bytes()).unwrap();
    }
}

struct Mock {
    server: Arc<Mutex<Server>>,
    hub: Hub,
    _home: TempDir,
}

impl Mock {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let home = tempfile::tempdir().unwrap();
        let hub = Hub::new(format!("http://{}/", listener.local_addr().unwrap()), home.path().join("hub"));
        let server = Arc::new(Mutex::new(Server::default()));
        let shared = Arc::clone(&server);
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                shared.lock().unwrap().answer(stream.unwrap());
            }
        });
        Self { server, hub, _home: home }
    }

    fn put(&self, revision: &str, commit: &str, file: &str, contents: &str) {
        let address = format!("/lab/tiny/resolve/{revision}/{file}");
        self.server.lock().unwrap().files.insert(address, (commit.into(), contents.into()));
    }

    /// Each file holds its name and its commit.
    fn publish(&self, revision: &str, commit: &str, names: &[&str]) {
        for name in names {
            self.put(revision, commit, name, &format!("{name} of {commit}"));
        }
    }

    fn get(&self, encoder: &str) -> Result<PathBuf, String> {
        self.hub.encoder(encoder, || ()).map_err(|error| error.to_string())
    }

    fn read(&self, encoder: &str, file: &str) -> String {
        std::fs::read_to_string(self.get(encoder).unwrap().join(file)).unwrap()
    }
}

const USUAL: &[&str] = &[files::CONFIG, files::TOKENIZER, files::WEIGHTS];

#[test]
fn an_encoder_is_downloaded_once() {
    let mut mock = Mock::start();
    mock.publish("main", "abc1", USUAL);
    mock.hub.offline = true;
    assert!(mock.get("lab/tiny").unwrap_err().contains("not in the cache"));
    mock.hub.offline = false;
    let folder = mock.get("lab/tiny").unwrap();
    assert_eq!(folder, mock.hub.cache.join("models--lab--tiny/snapshots/abc1"));
    assert_eq!(mock.hub.encoder("lab/tiny", || panic!("it is cached")).unwrap(), folder);
    mock.hub.offline = true;
    assert_eq!(mock.read("lab/tiny", files::WEIGHTS), "model.safetensors of abc1");
    assert_eq!(mock.get("lab/tiny@abc1").unwrap(), folder);
}

#[test]
fn a_revision_can_be_pinned() {
    let mock = Mock::start();
    mock.publish("main", "abc2", USUAL);
    mock.publish("v1.0", "abc1", USUAL);
    assert_eq!(mock.read("lab/tiny", files::WEIGHTS), "model.safetensors of abc2");
    assert_eq!(mock.read("lab/tiny@v1.0", files::WEIGHTS), "model.safetensors of abc1");
    assert!(mock.get("lab/tiny@v9").unwrap_err().ends_with("resolve/v9/config.json: the hub has no such file"));
}

#[test]
fn files_of_two_commits_are_not_mixed() {
    let mock = Mock::start();
    mock.publish("main", "abc1", USUAL);
    mock.publish("main", "abc2", &[files::WEIGHTS]);
    assert!(mock.get("lab/tiny").unwrap_err().contains("changed during the download"));
}

#[test]
fn a_private_model_needs_its_token() {
    let mut mock = Mock::start();
    mock.publish("main", "abc1", USUAL);
    mock.server.lock().unwrap().token = Some("made-up");
    assert!(mock.get("lab/tiny").unwrap_err().contains("HF_TOKEN"));
    mock.hub.token = Some("made-up".into());
    mock.get("lab/tiny").unwrap();
}

#[test]
fn sharded_weights_and_an_old_vocabulary_arrive_whole() {
    let mock = Mock::start();
    mock.publish("main", "abc1", &[files::CONFIG, files::VOCABULARY, files::TOKENIZER_CONFIG, "one.safetensors"]);
    assert!(mock.get("lab/tiny").unwrap_err().contains("whole or in shards"));
    mock.put("main", "abc1", files::WEIGHTS_INDEX, r#"{"weight_map": {"a": "../one.safetensors"}}"#);
    assert!(mock.get("lab/tiny").unwrap_err().contains("is not the name of a file in this folder"));
    mock.put("main", "abc1", files::WEIGHTS_INDEX, INDEX);
    assert!(mock.get("lab/tiny").unwrap_err().contains("two.safetensors: the hub has no such file"));
    mock.publish("main", "abc1", &["two.safetensors"]);
    let folder = mock.get("lab/tiny").unwrap();
    assert_eq!(Vec::from_iter(files::weights(&folder).unwrap()), ["one.safetensors", "two.safetensors"]);
    assert_eq!(mock.read("lab/tiny", "two.safetensors"), "two.safetensors of abc1");
    assert!(folder.join(files::TOKENIZER_CONFIG).is_file());
}

#[test]
fn a_broken_download_fails_and_is_then_completed() {
    let mock = Mock::start();
    mock.publish("main", "abc1", USUAL);
    mock.server.lock().unwrap().broken = Some(files::WEIGHTS);
    assert!(mock.get("lab/tiny").unwrap_err().starts_with("cannot download"));
    mock.server.lock().unwrap().broken = None;
    assert_eq!(mock.read("lab/tiny", files::WEIGHTS), "model.safetensors of abc1");
}

#[test]
fn a_silent_server_is_given_up() {
    let mut mock = Mock::start();
    mock.hub.timeout = Duration::from_millis(20);
    let _silence = mock.server.lock().unwrap();
    assert!(mock.get("lab/tiny").unwrap_err().contains("the server sent nothing"));
}

#[test]
fn downloads_have_the_permissions_of_any_new_file() {
    let mock = Mock::start();
    mock.publish("main", "abc1", USUAL);
    let weights = mock.get("lab/tiny").unwrap().join(files::WEIGHTS);
    let other = mock.hub.cache.join("other");
    std::fs::write(&other, "").unwrap();
    assert_eq!(weights.metadata().unwrap().permissions(), other.metadata().unwrap().permissions());
}

#[test]
fn paths_are_not_hub_names() {
    let mock = Mock::start();
    for name in ["", "./encoder", "../a", "/a", "a/b/c", "a/", "a b", "a?b", "a/b@", "a/b@../c"] {
        assert!(mock.get(name).unwrap_err().contains("neither an encoder's folder nor a name"), "{name}");
    }
}
