//! The int8 back end, on every instruction set that this processor has.

use std::sync::Arc;

use starling_grammar::Beam;
use starling_tagger::{CpuBackend, Labels, Model, Precision, Request, Tagged, Tagger};

use crate::fixtures::{self, encoder, model, sentences, window};
use crate::reference::Reference;

fn tagger(model: &Model, instruction_set: &str) -> Tagger {
    Tagger::new(model, Arc::new(CpuBackend::with_instruction_set(model, instruction_set).unwrap()))
}

fn tag(model: &Model, instruction_set: &str, sentences: &[Vec<&str>]) -> Vec<Tagged> {
    let mut request = Request::new(Beam { top_k: usize::MAX, beta: 0.0 });
    request.embeddings = true;
    tagger(model, instruction_set).tag(sentences, &request).unwrap()
}

/// Widths that fill whole vectors and widths that do not, with and without the optional parts.
fn models() -> Vec<Model> {
    let shapes = [encoder(64, 2, 0, 32), encoder(78, 3, 5, 10), encoder(48, 1, 3, 0), window()];
    shapes
        .into_iter()
        .zip([Precision::Int8, Precision::Float32].into_iter().cycle())
        .map(|(a, p)| model(a, p))
        .collect()
}

#[track_caller]
fn assert_close(found: f32, expected: f32) {
    assert!((found - expected).abs() < 0.15, "{found} is not {expected}");
}

#[test]
fn scores_follow_the_documented_computation() {
    let sentences = sentences(&[1, 2, 17, 35, 8]);
    for model in models() {
        let (reference, config) = (Reference(&model), model.config());
        for set in CpuBackend::instruction_sets() {
            for (sentence, tagged) in sentences.iter().zip(tag(&model, set, &sentences)) {
                let words = reference.words(&model.subwords().encode(sentence)[0]);
                let errors = tagged.embeddings.iter().zip(words.concat()).map(|(a, b)| (a - b).abs());
                assert_eq!(tagged.embeddings.len(), sentence.len() * config.architecture.width());
                assert!(errors.sum::<f32>() / (tagged.embeddings.len() as f32) < 0.02);
                for (word, scores) in reference.head("category", &words).iter().enumerate() {
                    assert_eq!(tagged.lattice.tags(word).len(), scores.len());
                    for tag in tagged.lattice.tags(word) {
                        assert_close(tag.score.nats(), scores[tag.category.index()]);
                    }
                }
                let chosen = |head, names: &[String], label: fn(&Labels) -> &String| {
                    for (scores, labels) in reference.head(head, &words).iter().zip(&tagged.labels) {
                        let index = names.iter().position(|name| name == label(labels)).unwrap();
                        assert_close(scores[index], scores.iter().copied().fold(f32::MIN, f32::max));
                    }
                };
                chosen("pos", &config.pos, |labels| &labels.pos);
                chosen("entity", &config.entities, |labels| &labels.entity);
                assert_eq!(tagged.lattice.has_attachments(), config.architecture.attachment() > 0 && words.len() > 1);
                if tagged.lattice.has_attachments() {
                    for (word, scores) in reference.attachments(&words).iter().enumerate() {
                        (0..word)
                            .for_each(|head| assert_close(tagged.lattice.attachment(word, head).nats(), scores[head]));
                    }
                }
            }
        }
    }
}

#[test]
fn a_sentence_gets_the_same_bits_in_any_batch() {
    let sentences = sentences(&[3, 40, 1, 0, 19, 33, 7, 26, 50, 12]);
    for model in models() {
        for set in CpuBackend::instruction_sets() {
            let alone: Vec<Tagged> = sentences.chunks(1).flat_map(|sentence| tag(&model, set, sentence)).collect();
            assert!(alone == tag(&model, set, &sentences), "{set}");
        }
    }
}

#[test]
fn the_vector_instruction_sets_give_the_same_bits() {
    let sentences = sentences(&[5, 37]);
    let mut sets = CpuBackend::instruction_sets();
    assert_eq!(sets.pop(), Some("portable"));
    for model in models() {
        for pair in sets.windows(2) {
            assert!(tag(&model, pair[0], &sentences) == tag(&model, pair[1], &sentences), "{pair:?}");
        }
    }
}

#[test]
fn the_beam_keeps_a_prefix_of_the_tags() {
    let (model, sentences) = (model(window(), Precision::Int8), sentences(&[20]));
    let all = tag(&model, "portable", &sentences).remove(0).lattice;
    for beam in [Beam { top_k: 5, beta: 0.0 }, Beam { top_k: 50, beta: 0.5 }, Beam { top_k: 0, beta: 2.0 }] {
        let pruned = tagger(&model, "portable").tag(&sentences, &Request::new(beam)).unwrap().remove(0).lattice;
        assert_eq!(pruned, all.map_tags(|word, tags| tags.truncate(beam.prune(all.tags(word)).len())));
    }
}

#[test]
fn a_sentence_past_the_position_limit_is_tagged_whole() {
    let tagged = tag(&model(encoder(32, 2, 3, 16), Precision::Int8), "portable", &sentences(&[400])).remove(0);
    assert_eq!((tagged.lattice.len(), tagged.labels.len(), tagged.embeddings.len()), (400, 400, 400 * 32));
    assert!(!tagged.lattice.has_attachments());
}

#[test]
fn a_lemma_rule_that_does_not_apply_gives_way_to_the_next() {
    let config = fixtures::config(window());
    let mut tensors = fixtures::tensors(&config);
    tensors.insert("heads.lemma.bias".into(), vec![200.0, 100.0, 0.0]);
    let model = Model::from_tensors(config, &tensors, &[], Precision::Int8).unwrap();
    let labels = tag(&model, "portable", &[vec!["Cats", "jumped", "High"]]).remove(0).labels;
    assert_eq!(labels.iter().map(|labels| &labels.lemma).collect::<Vec<_>>(), ["cat", "jump", "high"]);
}

#[test]
fn a_model_without_the_other_heads_leaves_their_labels_empty() {
    let mut config = fixtures::config(window());
    (config.pos, config.lemma_rules, config.entities) = Default::default();
    let model = Model::from_tensors(config.clone(), &fixtures::tensors(&config), &[], Precision::Int8).unwrap();
    assert_eq!(tag(&model, "portable", &[vec!["dogs"]])[0].labels, [Labels::default()]);
}

#[test]
fn weights_that_overflow_still_give_each_word_a_tag() {
    let config = fixtures::config(encoder(32, 2, 0, 16));
    let mut tensors = fixtures::tensors(&config);
    tensors.values_mut().flatten().for_each(|value| *value *= 1e37);
    let model = Model::from_tensors(config, &tensors, &fixtures::tokenizer(), Precision::Int8).unwrap();
    for set in CpuBackend::instruction_sets() {
        assert_eq!(tag(&model, set, &sentences(&[9]))[0].lattice.len(), 9);
    }
}

#[test]
fn int8_weights_from_elsewhere_may_use_the_whole_range() {
    let folder = tempfile::tempdir().unwrap();
    model(window(), Precision::Int8).save(&folder).unwrap();
    let path = folder.path().join("weights.safetensors");
    let mut bytes = std::fs::read(&path).unwrap();
    let (header, metadata) = safetensors::SafeTensors::read_metadata(&bytes).unwrap();
    let start = 8 + header + metadata.info("heads.category.weight").unwrap().data_offsets.0;
    bytes[start..][..200].fill(i8::MIN.cast_unsigned());
    let tensors = safetensors::SafeTensors::deserialize(&bytes).unwrap().tensors();
    std::fs::write(&path, safetensors::serialize(tensors, None).unwrap()).unwrap();

    let (model, sentences) = (Model::load(&folder).unwrap(), sentences(&[5]));
    let words = Reference(&model).words(&model.subwords().encode(&sentences[0])[0]);
    let expected = &Reference(&model).head("category", &words)[2];
    for set in CpuBackend::instruction_sets() {
        for tag in tag(&model, set, &sentences)[0].lattice.tags(2) {
            assert_close(tag.score.nats(), expected[tag.category.index()]);
        }
    }
}

#[test]
fn an_unknown_instruction_set_is_refused_with_the_known_ones() {
    let error = CpuBackend::with_instruction_set(&model(window(), Precision::Int8), "mmx").err().unwrap();
    assert!(error.to_string().contains("\"mmx\"") && error.to_string().ends_with("portable"));
}
