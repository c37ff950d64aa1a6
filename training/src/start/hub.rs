//! Encoders from the Hugging Face hub, kept in the cache that its own clients use.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ureq::tls::{RootCerts, TlsConfig};

use super::pretrained::{CONFIG, TOKENIZER, TOKENIZER_CONFIG, VOCABULARY, WEIGHTS};
use crate::Error;
use crate::progress::Progress;

const DEFAULT_ENDPOINT: &str = "https://huggingface.co";
const BRANCH: &str = "main";

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// The folder of `encoder`: itself if it is one, and otherwise its place in the cache, downloaded if need be.
pub fn locate(encoder: &str, progress: &Progress) -> Result<PathBuf, Error> {
    if Path::new(encoder).is_dir() {
        return Ok(encoder.into());
    }
    if !is_hub_name(encoder) {
        return Err(Error::file(Path::new(encoder))("neither an encoder's folder nor a name on the Hugging Face hub"));
    }
    let repository = cache()?.join(format!("models--{}", encoder.replace('/', "--")));
    let reference = repository.join("refs").join(BRANCH);
    let commit = std::fs::read_to_string(&reference).unwrap_or_else(|_| BRANCH.into());
    let cached = repository.join("snapshots").join(commit.trim());
    let holds = |name: &str| cached.join(name).is_file();
    if holds(CONFIG) && holds(WEIGHTS) && (holds(TOKENIZER) || holds(VOCABULARY)) {
        return Ok(cached);
    }
    if variable("HF_HUB_OFFLINE").is_some_and(|value| ["1", "true", "yes", "on"].contains(&&*value.to_lowercase())) {
        return Err(Error::Setup(format!("{encoder} is not in the cache, and HF_HUB_OFFLINE is set")));
    }

    progress.note(&format!("downloading {encoder}"));
    let hub = Hub::new(encoder);
    let config = hub.require(CONFIG)?;
    let commit = config.headers().get("x-repo-commit").and_then(|value| value.to_str().ok());
    let commit = commit.filter(|hash| !hash.is_empty() && hash.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let commit = commit.unwrap_or(BRANCH).to_owned();
    let folder = repository.join("snapshots").join(&commit);
    std::fs::create_dir_all(&folder).map_err(Error::file(&folder))?;
    hub.store(CONFIG, config, &folder)?;
    if let Some(tokenizer) = hub.get(TOKENIZER)? {
        hub.store(TOKENIZER, tokenizer, &folder)?;
    } else {
        hub.store(VOCABULARY, hub.require(VOCABULARY)?, &folder)?;
        if let Some(settings) = hub.get(TOKENIZER_CONFIG)? {
            hub.store(TOKENIZER_CONFIG, settings, &folder)?;
        }
    }
    hub.store(WEIGHTS, hub.require(WEIGHTS)?, &folder)?;
    std::fs::create_dir_all(repository.join("refs")).map_err(Error::file(&reference))?;
    crate::checkpoint::write_atomically(&reference, commit.as_bytes())?;
    Ok(folder)
}

/// Whether this is `name` or `owner/name`.
fn is_hub_name(text: &str) -> bool {
    let is_part = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphanumeric())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    text.split('/').count() <= 2 && text.split('/').all(is_part)
}

fn cache() -> Result<PathBuf, Error> {
    let under = |name, inner| variable(name).map(|folder| Path::new(&folder).join(inner));
    under("HF_HUB_CACHE", "")
        .or_else(|| under("HF_HOME", "hub"))
        .or_else(|| under("XDG_CACHE_HOME", "huggingface/hub"))
        .or_else(|| Some(std::env::home_dir()?.join(".cache/huggingface/hub")))
        .ok_or_else(|| Error::Setup("there is no home folder for downloads; set HF_HOME".into()))
}

type Response = ureq::http::Response<ureq::Body>;

/// One repository on the hub.
struct Hub {
    agent: ureq::Agent,
    address: String,
}

impl Hub {
    fn new(name: &str) -> Self {
        let agent = ureq::Agent::config_builder()
            .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
            .timeout_connect(Some(Duration::from_secs(30)))
            .timeout_recv_body(Some(Duration::from_secs(3600)))
            .timeout_recv_response(Some(Duration::from_secs(600)))
            .build();
        let endpoint = variable("HF_ENDPOINT").unwrap_or_else(|| DEFAULT_ENDPOINT.into());
        Self { agent: agent.into(), address: format!("{}/{name}/resolve/{BRANCH}", endpoint.trim_end_matches('/')) }
    }

    fn failure(&self, file: &str, cause: impl ToString) -> Error {
        Error::Download { url: format!("{}/{file}", self.address), cause: cause.to_string() }
    }

    /// `None` if the repository lacks the file.
    fn get(&self, file: &str) -> Result<Option<Response>, Error> {
        match self.agent.get(format!("{}/{file}", self.address)).call() {
            Ok(response) => Ok(Some(response)),
            Err(ureq::Error::StatusCode(404)) => Ok(None),
            Err(ureq::Error::StatusCode(401 | 403)) => {
                Err(self.failure(file, "no such public model; download a private one yourself, and name its folder"))
            }
            Err(error) => Err(self.failure(file, error)),
        }
    }

    fn require(&self, file: &str) -> Result<Response, Error> {
        self.get(file)?.ok_or_else(|| self.failure(file, "the hub has no such file"))
    }

    /// A file takes its name only once it is whole.
    fn store(&self, file: &str, response: Response, folder: &Path) -> Result<(), Error> {
        let mut partial = tempfile::NamedTempFile::new_in(folder).map_err(Error::file(folder))?;
        std::io::copy(&mut response.into_body().into_reader(), &mut partial)
            .map_err(|error| self.failure(file, error))?;
        partial.persist(folder.join(file)).map(drop).map_err(Error::file(folder))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_not_hub_names() {
        assert!(["bert-base-cased", "intfloat/e5-small-v2", "a/b.c_d"].into_iter().all(is_hub_name));
        assert!(!["", "./encoder", "../a", "/a", "a/b/c", "a/", "a b", "a?b"].into_iter().any(is_hub_name));
    }
}
