//! Whole runs of the command.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::workshop::{Workshop, trees};

const TRAIN: &str = "train trees.auto --device cpu --encoder encoder --batch-tokens 64";
const TAGGED: &str = "fish|NNS|N bears|VBP|(S[dcl]\\NP)/NP fish|NNS|N\n";

fn tag(workshop: &Workshop, model: &str) -> String {
    workshop.write("sentence.txt", "fish bears fish\n");
    workshop.succeed(&format!("tag sentence.txt --input tokens --format stagged --device cpu --model {model}"))
}

#[test]
fn a_trained_model_tags_by_context_and_can_be_distilled() {
    let workshop = Workshop::new();
    let report = workshop.succeed(&format!("{TRAIN} --output big --test trees.auto"));
    assert!(report.contains("trees.auto: category 100.00, attachment 100.00, POS 100.00"), "{report}");
    assert_eq!(tag(&workshop, "big"), TAGGED);
    assert!(String::from_utf8(workshop.read("big/learning-curve.svg")).unwrap().contains("<polyline"));
    assert!(!workshop.path("big/checkpoint.safetensors").exists());

    workshop.write("plain.txt", "Owls see fish\n\nBears like bees\n");
    workshop.succeed(
        "train trees.auto --device cpu --teacher big --unlabelled plain.txt \
         --width 32 --layers 1 --batch-tokens 64 -o small",
    );
    assert_eq!(tag(&workshop, "small"), TAGGED);
    assert_eq!(
        workshop.json("small/training.json")["sentences"],
        workshop.json("big/training.json")["sentences"].as_u64().unwrap() + 2
    );
}

#[test]
fn the_window_tagger_learns_the_treebank() {
    let workshop = Workshop::new();
    workshop.succeed(&format!("{TRAIN} --window --output window"));
    assert_eq!(tag(&workshop, "window"), TAGGED);
}

#[test]
fn fine_tuning_a_shipped_model_adds_new_categories_after_the_old() {
    let workshop = Workshop::new();
    workshop.write("new.stagged", "Yikes|UH|INTJ\n".repeat(4));
    workshop
        .succeed("train new.stagged --dev new.stagged --device cpu --model fast --epochs 40 --evaluations 1 -o tuned");
    let categories = workshop.json("tuned/config.json")["categories"].as_array().unwrap().clone();
    assert!(categories.len() > 100 && categories.last().unwrap() == "INTJ");
    assert_eq!(workshop.history("tuned", "/dev/category"), [100.0]);

    let in_place = workshop.fail("train new.stagged --device cpu --model ./tuned --output tuned --overwrite");
    assert!(in_place.contains("the model that this run reads"), "{in_place}");
}

#[test]
fn a_killed_run_resumes_to_the_same_weights_and_the_seed_changes_them() {
    let workshop = Workshop::new();
    let train = format!("{TRAIN} --epochs 30 --evaluations 30 --patience 0");
    workshop.succeed(&format!("{train} --output whole"));
    workshop.succeed(&format!("{train} --output reseeded --seed 2"));

    let mut child = workshop.command(&format!("{train} --output killed")).stderr(Stdio::piped()).spawn().unwrap();
    let log = BufReader::new(child.stderr.take().unwrap()).lines();
    // The first evaluation's checkpoint is on the disk by the second.
    log.map(Result::unwrap).filter(|line| line.starts_with("epoch")).nth(1).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(workshop.fail(&format!("{train} --output killed")).contains("pass --resume or --overwrite"));
    assert!(workshop.fail(&format!("{train} --output killed --resume --seed 2")).contains("other data or options"));
    let checkpoint = workshop.read("killed/checkpoint.safetensors");
    workshop.write("cut/checkpoint.safetensors", &checkpoint[..checkpoint.len() / 2]);
    assert!(workshop.fail(&format!("{train} --output cut --resume")).contains("the checkpoint is damaged"));

    workshop.succeed(&format!("{train} --output killed --resume"));
    let weights = |model: &str| workshop.read(&format!("{model}/weights.safetensors"));
    assert!(weights("killed") == weights("whole") && weights("reseeded") != weights("whole"));
    assert_eq!(workshop.history("killed", "/loss"), workshop.history("whole", "/loss"));
}

#[test]
fn a_run_stops_early_when_the_dev_score_falls() {
    let workshop = Workshop::new();
    // The dev set contradicts the treebank, so learning lowers its score.
    let wrong = |tree: &String| {
        let words = tree.split("<L ").skip(1).map(|leaf| leaf.split(' ').nth(3).unwrap());
        words
            .zip(["(S[dcl]\\NP)/NP", "N", "(S[dcl]\\NP)/NP"])
            .map(|(word, tag)| format!("{word}|X|{tag} "))
            .collect::<String>()
            + "\n"
    };
    workshop.write("dev.stagged", trees().iter().map(wrong).collect::<String>());
    workshop.succeed(&format!("{TRAIN} --dev dev.stagged --evaluations 50 --patience 3 --output model"));
    let scores = workshop.history("model", "/dev/category");
    assert!(scores.len() < 50);
    assert_eq!(workshop.json("model/training.json")["kept"], scores.len() - 4);
}

#[test]
fn ccgbank_gets_its_standard_sections_and_cut_off() {
    let workshop = Workshop::new();
    let word = |category: &str| format!("ID=1\n(<L {category} X X owls {category}>)\n");
    for section in 0..=24 {
        let extra = match section {
            2 | 21 => word("PP").repeat(5),
            3 => word("conj").repeat(9),
            0 | 1 | 22..=24 => word("S").repeat(20),
            _ => String::new(),
        };
        workshop
            .write(&format!("bank/data/AUTO/{section:02}/wsj_{section:02}01.auto"), trees()[section].clone() + &extra);
    }
    let output =
        workshop.command("train --ccgbank bank --encoder encoder --device cpu --epochs 1 -o model").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("39 training sentences, 21 dev sentences"), "{output:?}");
    assert_eq!(workshop.json("model/config.json")["categories"], serde_json::json!(["N", r"(S[dcl]\NP)/NP", "PP"]));
}

#[test]
fn a_pinned_encoder_is_read_from_the_hub_s_cache_and_its_weights_may_be_sharded() {
    let workshop = Workshop::new();
    let train = "train trees.auto --device cpu --encoder lab/tiny@abc123 --epochs 1 -o model";
    assert!(workshop.fail(train).contains("not in the cache"));

    let snapshot = workshop.path("cache/models--lab--tiny/snapshots/abc123");
    std::fs::create_dir_all(snapshot.parent().unwrap()).unwrap();
    std::fs::rename(workshop.path("encoder"), &snapshot).unwrap();
    let whole = std::fs::read(snapshot.join("model.safetensors")).unwrap();
    std::fs::remove_file(snapshot.join("model.safetensors")).unwrap();
    let mut weight_map = serde_json::Map::new();
    for (name, view) in safetensors::SafeTensors::deserialize(&whole).unwrap().tensors() {
        let shard = format!("model-{}.safetensors", weight_map.len());
        std::fs::write(snapshot.join(&shard), safetensors::serialize([(name.as_str(), view)], None).unwrap()).unwrap();
        weight_map.insert(name, shard.into());
    }
    let index = serde_json::json!({ "weight_map": weight_map });
    std::fs::write(snapshot.join("model.safetensors.index.json"), index.to_string()).unwrap();
    workshop.succeed(train);
}

#[test]
fn bad_input_gets_one_line_that_names_it() {
    let workshop = Workshop::new();
    workshop.write("bad.stagged", "dogs|NNS|N\ndogs|NNS|(N\n");
    workshop.write("one.stagged", "dogs|NNS|N\n");
    workshop.write("taken/config.json", "{}");
    workshop.write("cut/config.json", workshop.read("encoder/config.json"));
    workshop.write("cut/model.safetensors", &workshop.read("encoder/model.safetensors")[..999]);
    for (arguments, expected) in [
        ("bad.stagged -o new", "bad.stagged:2: "),
        ("missing.auto -o new", "missing.auto: "),
        ("one.stagged -o new", "too few sentences"),
        ("--ccgbank encoder -o new", "encoder: not CCGbank"),
        ("trees.auto -o taken", "already holds a model"),
        ("trees.auto -o trees.auto", "must be a folder"),
        ("trees.auto -o new --resume", "no checkpoint"),
        ("trees.auto -o new --encoder ./nowhere", "./nowhere: neither"),
        ("trees.auto -o new --encoder cut", "model.safetensors: not a whole"),
        ("trees.auto -o new --encoder encoder --min-count 9999", "lower --min-count"),
        ("trees.auto -o new --teacher fast --width 50", "multiple of 32"),
    ] {
        let message = workshop.fail(&format!("train --device cpu {arguments}"));
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert!(!workshop.path("new").exists());
}

#[cfg(feature = "gpu")]
#[test]
fn a_short_run_on_the_gpu_lowers_the_loss() {
    if starling_network::gpu::adapters().is_empty() {
        assert!(std::env::var_os("CI").is_none(), "CI needs a GPU adapter");
        return eprintln!("skipped: there is no GPU adapter");
    }
    let workshop = Workshop::new();
    workshop.succeed(
        "train trees.auto --dev trees.auto --encoder encoder --device gpu --batch-tokens 150 --epochs 3 \
         --evaluations 3 --learning-rate 0.01 --output model",
    );
    let losses = workshop.history("model", "/loss");
    assert!(losses[2] < losses[0] / 2.0, "{losses:?}");
}
