//! Encoders from the Hugging Face hub, kept in the cache that its own clients use.

mod download;
mod error;
pub mod files;

use std::path::{Path, PathBuf};
use std::time::Duration;

use hf_hub::api::sync::ApiBuilder;
use hf_hub::{Cache, Repo, RepoType};

pub use error::HubError;

use download::Remote;
use files::{CONFIG, TOKENIZER, TOKENIZER_CONFIG, VOCABULARY, WEIGHTS, WEIGHTS_INDEX, is_plain_name};

const DEFAULT_ENDPOINT: &str = "https://huggingface.co";
const DEFAULT_REVISION: &str = "main";
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(600);

/// A hub, and the folder in which its files are kept.
#[derive(Clone)]
#[non_exhaustive]
pub struct Hub {
    /// The server's address.
    pub endpoint: String,
    /// The cache's folder.
    pub cache: PathBuf,
    /// The key to private and gated models. Without one, the file `token` beside the cache is read.
    pub token: Option<String>,
    /// Whether to use the cache alone.
    pub offline: bool,
    /// How long the server may stay silent.
    pub timeout: Duration,
}

impl Hub {
    /// The hub at `endpoint`, whatever the environment says.
    pub fn new(endpoint: impl Into<String>, cache: impl Into<PathBuf>) -> Self {
        Self { endpoint: endpoint.into(), cache: cache.into(), token: None, offline: false, timeout: DEFAULT_TIMEOUT }
    }

    /// The hub that the variables of Hugging Face's own clients describe.
    pub fn from_env() -> Result<Self, HubError> {
        let under = |name, inner| variable(name).map(|folder| Path::new(&folder).join(inner));
        let cache = under("HF_HUB_CACHE", "")
            .or_else(|| under("HF_HOME", "hub"))
            .or_else(|| under("XDG_CACHE_HOME", "huggingface/hub"))
            .or_else(|| Some(std::env::home_dir()?.join(".cache/huggingface/hub")))
            .ok_or(HubError::NoCache)?;
        let mut hub = Self::new(variable("HF_ENDPOINT").unwrap_or_else(|| DEFAULT_ENDPOINT.into()), cache);
        hub.token = variable("HF_TOKEN").map(|token| token.trim().to_owned());
        let offline = variable("HF_HUB_OFFLINE").unwrap_or_default().to_lowercase();
        hub.offline = ["1", "true", "yes", "on"].contains(&offline.as_str());
        if let Some(seconds) = variable("HF_HUB_DOWNLOAD_TIMEOUT").and_then(|seconds| seconds.parse().ok()) {
            hub.timeout = Duration::from_secs(seconds);
        }
        Ok(hub)
    }

    /// The cached folder of `NAME` or `NAME@REVISION`, where a revision is a branch, a tag or a commit.
    /// If the cache lacks it, `announce` is called and it is downloaded.
    pub fn encoder(&self, encoder: &str, announce: impl FnOnce()) -> Result<PathBuf, HubError> {
        let repo = repository(encoder).ok_or_else(|| HubError::File {
            path: encoder.into(),
            cause: "neither an encoder's folder nor a name on the Hugging Face hub".into(),
        })?;
        let cached = self.snapshot(&repo);
        if files::is_complete(&cached) {
            return Ok(cached);
        }
        if self.offline {
            return Err(HubError::Offline(encoder.into()));
        }
        announce();
        let remote = self.connect(repo)?;
        let folder = download(&remote)?;
        if !files::is_complete(&folder) {
            return Err(remote.failure(CONFIG, "the repository changed during the download; try again"));
        }
        Ok(folder)
    }

    /// Where the cache has, or would have, the revision's files.
    fn snapshot(&self, repo: &Repo) -> PathBuf {
        let folder = self.cache.join(repo.folder_name());
        // A commit needs no reference, and Python's client writes none.
        let reference = std::fs::read_to_string(folder.join("refs").join(repo.revision()));
        let commit = reference.as_deref().map_or(repo.revision(), str::trim);
        folder.join("snapshots").join(commit)
    }

    fn connect(&self, repo: Repo) -> Result<Remote, HubError> {
        let endpoint = self.endpoint.trim_end_matches('/').to_owned();
        let mut builder = ApiBuilder::from_cache(Cache::new(self.cache.clone())).with_endpoint(endpoint.clone());
        if self.token.is_some() {
            builder = builder.with_token(self.token.clone());
        }
        let api = builder.build().map_err(|error| HubError::Download { url: endpoint, cause: error.to_string() })?;
        Ok(Remote { api, repo, timeout: self.timeout })
    }
}

/// The weights come last, so that a folder never looks complete while it lacks the tokenizer's settings.
fn download(remote: &Remote) -> Result<PathBuf, HubError> {
    let mut folder = remote.require(CONFIG)?;
    folder.pop();
    if remote.fetch(TOKENIZER)?.is_none() {
        remote.fetch(TOKENIZER_CONFIG)?;
        remote.require(VOCABULARY)?;
    }
    if remote.fetch(WEIGHTS)?.is_some() {
        return Ok(folder);
    }
    if remote.fetch(WEIGHTS_INDEX)?.is_none() {
        return Err(remote.failure(WEIGHTS, "the hub has no such file, whole or in shards"));
    }
    for shard in files::weights(&folder)? {
        if !folder.join(&shard).is_file() {
            remote.require(&shard)?;
        }
    }
    Ok(folder)
}

/// Reads `name` or `owner/name`, with or without `@revision`.
fn repository(text: &str) -> Option<Repo> {
    let (name, revision) = text.split_once('@').unwrap_or((text, DEFAULT_REVISION));
    let is_valid = name.split('/').count() <= 2 && name.split('/').chain(revision.split('/')).all(is_plain_name);
    is_valid.then(|| Repo::with_revision(name.into(), RepoType::Model, revision.into()))
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
