//! A model folder: loading, checking and saving it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::subwords::TOKENIZER;
use starling_folder::{Transaction, locate};

use crate::weights::{Tensor, Weights};
use crate::{Architecture, Config, Error, Precision, Subwords, layout};

const CONFIG: &str = "config.json";
const WEIGHTS: &str = "weights.safetensors";

type Bytes = Cow<'static, [u8]>;

/// A supertagger's configuration, weights and vocabulary, checked against each other. Clones share them.
#[derive(Clone)]
pub struct Model(Arc<Parts>);

struct Parts {
    config: Config,
    weights: Weights,
    tokenizer: Bytes,
    subwords: Subwords,
}

impl Model {
    /// Reads a model folder.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        if !std::fs::metadata(folder).map_err(Error::io(folder))?.is_dir() {
            return Err(Error::invalid(folder)(format!("a model is a folder that holds {CONFIG} and {WEIGHTS}")));
        }
        let read = |name| std::fs::read(locate(folder, name)).map_err(Error::io(folder.join(name)));
        let config = Config::from_json(&read(CONFIG)?).map_err(Error::invalid(folder.join(CONFIG)))?;
        let tokenizer = match config.architecture {
            Architecture::Encoder(_) => read(TOKENIZER)?,
            Architecture::Window(_) => Vec::new(),
        };
        let model = Self::assemble(folder, config, read(WEIGHTS)?.into(), tokenizer.into())?;
        model.0.weights.verify().map_err(Error::invalid(folder.join(WEIGHTS)))?;
        Ok(model)
    }

    /// A model from the contents of its three files, such as `include_bytes!` gives. The weights are not copied.
    pub fn from_static(config: &[u8], weights: &'static [u8], tokenizer: &'static [u8]) -> Result<Self, Error> {
        let config = Config::from_json(config).map_err(Error::invalid(CONFIG))?;
        Self::assemble(Path::new(""), config, weights.into(), tokenizer.into())
    }

    /// A model from trained values: one entry for each of [`layout::tensors`]. `tokenizer` is the text of
    /// `tokenizer.json`, and empty for a window tagger.
    pub fn from_tensors(
        config: Config,
        tensors: &BTreeMap<String, Vec<f32>>,
        tokenizer: &[u8],
        precision: Precision,
    ) -> Result<Self, Error> {
        config.validate().map_err(Error::invalid(CONFIG))?;
        let weights =
            Weights::serialise(&layout::tensors(&config), tensors, precision).map_err(Error::invalid(WEIGHTS))?;
        Self::assemble(Path::new(""), config, weights.into(), tokenizer.to_vec().into())
    }

    fn assemble(folder: &Path, config: Config, weights: Bytes, tokenizer: Bytes) -> Result<Self, Error> {
        let invalid = |name| Error::invalid(folder.join(name));
        config.validate().map_err(invalid(CONFIG))?;
        let weights = Weights::new(weights, &layout::tensors(&config)).map_err(invalid(WEIGHTS))?;
        let subwords = Subwords::parse(&config.architecture, &tokenizer).map_err(invalid(TOKENIZER))?;
        Ok(Self(Arc::new(Parts { config, weights, tokenizer, subwords })))
    }

    /// Writes the model into `folder`, which is made if need be; other files there are left alone.
    /// A kill leaves the old model or the new one.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let mut transaction = Transaction::begin(folder).map_err(Error::io(folder))?;
        let mut config = serde_json::to_vec_pretty(self.config()).map_err(|error| Error::io(folder)(error.into()))?;
        config.push(b'\n');
        let files = [(WEIGHTS, self.0.weights.bytes()), (TOKENIZER, self.tokenizer_json()), (CONFIG, &config)];
        for (name, bytes) in files.iter().filter(|(_, bytes)| !bytes.is_empty()) {
            transaction.write(name, |file| file.write_all(bytes)).map_err(Error::io(folder.join(name)))?;
        }
        transaction.commit().map_err(Error::io(folder))
    }

    /// The network's shape, the labels and the grammar.
    pub fn config(&self) -> &Config {
        &self.0.config
    }

    /// The encoder of sentences.
    pub fn subwords(&self) -> &Subwords {
        &self.0.subwords
    }

    /// The text of `tokenizer.json`; empty for a window tagger.
    pub fn tokenizer_json(&self) -> &[u8] {
        &self.0.tokenizer
    }

    /// The values of one of [`layout::tensors`] in row-major order, however it is stored.
    pub fn tensor(&self, name: &str) -> Option<Vec<f32>> {
        self.0.weights.get(name).map(Tensor::values)
    }

    /// A tensor of the layout, which loading has shown to be there.
    pub(crate) fn view(&self, name: &str) -> Tensor<'_> {
        self.0.weights.get(name).unwrap_or_else(|| panic!("{name} is not in the model's layout"))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("name", &self.config().name).finish_non_exhaustive()
    }
}
