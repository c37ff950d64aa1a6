//! Fetching one file into the cache, with a limit on how long the server may stay silent.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use hf_hub::Repo;
use hf_hub::api::Progress;
use hf_hub::api::sync::{Api, ApiError};

use super::HubError;

/// One revision of a repository on the hub.
pub(super) struct Remote {
    pub api: Api,
    pub repo: Repo,
    pub timeout: Duration,
}

enum Event {
    Received,
    Finished(Result<PathBuf, ApiError>),
}

struct Reporter(Sender<Event>);

impl Progress for Reporter {
    fn init(&mut self, _size: usize, _file: &str) {
        self.update(0);
    }

    fn update(&mut self, _bytes: usize) {
        self.0.send(Event::Received).ok();
    }

    fn finish(&mut self) {}
}

impl Remote {
    /// The file's place in the cache; `None` if the repository lacks it.
    pub fn fetch(&self, file: &str) -> Result<Option<PathBuf>, HubError> {
        let error = match self.download(file)? {
            Ok(path) => return Ok(Some(path)),
            Err(ApiError::RequestError(error)) => *error,
            Err(error) => return Err(self.failure(file, error)),
        };
        match error {
            ureq::Error::Status(404, _) => Ok(None),
            ureq::Error::Status(401 | 403, _) => {
                Err(self.failure(file, "no such public model; a private or gated one needs its token in HF_TOKEN"))
            }
            error => Err(self.failure(file, error)),
        }
    }

    pub fn require(&self, file: &str) -> Result<PathBuf, HubError> {
        self.fetch(file)?.ok_or_else(|| self.failure(file, "the hub has no such file"))
    }

    pub fn failure(&self, file: &str, cause: impl ToString) -> HubError {
        HubError::Download { url: self.api.repo(self.repo.clone()).url(file), cause: cause.to_string() }
    }

    /// `hf-hub` has no read timeout, so it runs on a thread that can be left behind.
    fn download(&self, file: &str) -> Result<Result<PathBuf, ApiError>, HubError> {
        let (sender, events) = mpsc::channel();
        let (repo, name) = (self.api.repo(self.repo.clone()), file.to_owned());
        let download = move || {
            let result = repo.download_with_progress(&name, Reporter(sender.clone()));
            sender.send(Event::Finished(result)).ok();
        };
        std::thread::Builder::new().spawn(download).map_err(|error| self.failure(file, error))?;
        loop {
            match events.recv_timeout(self.timeout) {
                Ok(Event::Received) => {}
                Ok(Event::Finished(result)) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {
                    return Err(self.failure(file, format!("the server sent nothing for {:?}", self.timeout)));
                }
                Err(RecvTimeoutError::Disconnected) => return Err(self.failure(file, "the answer is malformed")),
            }
        }
    }
}
