use crate::guide::*;
use crate::lexicon::*;
use crate::syntax::Sentence;
use crate::parser::{features, *};
use crate::smatch::*;
use starling_induction::Weights;
static VARS: std::sync::LazyLock<std::sync::RwLock<Vec<(String, f32)>>> = std::sync::LazyLock::new(|| std::sync::RwLock::new(parse(&std::env::var("KN").unwrap_or_default())));
fn parse(text: &str) -> Vec<(String, f32)> { text.split(',').filter_map(|it| it.split_once('=')).map(|(a, b)| (a.to_owned(), b.parse().unwrap())).collect() }
pub fn knob(name: &str, default: f32) -> f32 { VARS.read().unwrap().iter().rev().find(|it| it.0 == name).map_or(default, |it| it.1) }
pub fn time(what: &str) {
    if knob("CV", 0.0) == 0.0 { return; }
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap();
    let f: Vec<f32> = stat.split(' ').skip(13).take(2).map(|it| it.parse().unwrap()).collect();
    eprintln!("[{:.1}] {what}", (f[0] + f[1]) / 100.0);
}
pub fn cached(index: usize, shape: Shape, train: impl FnOnce() -> Tables) -> Tables {
    let Ok(path) = std::env::var("CACHE") else { return train() };
    let path = format!("{path}.{index}");
    if let Ok(bytes) = std::fs::read(&path) { assert_eq!(Some(bytes.len()), shape.stored_bytes()); return Tables::read(shape, &bytes).unwrap(); }
    let (t, mut b) = (train(), Vec::new()); t.write(&mut b); std::fs::write(path, b).unwrap(); t
}
fn show(f: &Fragment) -> String { if f.children.is_empty() { f.label.name().to_owned() } else { format!("({}{})", f.label.name(), f.children.iter().map(|(r, c)| format!(" :{r} {}", show(c))).collect::<String>()) } }
fn line(s: &Sentence, a: &Analysis) -> String {
    let mut out = String::new();
    for (i, t) in s.tokens.iter().enumerate() {
        out += &t.word;
        if let Some(e) = a.entries.iter().position(|e| e.span.end == i + 1) {
            let l: String = a.links().filter(|l| l.dependent == e).map(|l| format!(" <{}{} {}", l.role.name, if l.role.inner {"*"} else {""}, s.tokens[a.entries[l.head].span.start].word)).collect();
            out += &format!("[{}{}{l}]", if a.entries[e].span.len() > 1 { format!("{}:", a.entries[e].span.len()) } else { String::new() }, show(&a.entries[e].fragment));
        }
        out += " ";
    }
    out
}
pub fn dump<'a>(sentences: impl Iterator<Item = &'a Sentence<'a>>, analyses: &[Analysis]) {
    if let Ok(path) = std::env::var("DUMP") { std::fs::write(path, sentences.zip(analyses).map(|(s, a)| line(s, a) + "\n").collect::<String>()).unwrap(); }
}
type Part<'a> = (&'a Sentence<'a>, Lattice, &'a Analysis);
pub fn validate<'a>(guide: Guide, lattices: &[Part<'a>], gold: &[&crate::graph::Graph], options: &crate::LearnOptions, learn: &dyn Fn(&[Part<'a>]) -> Weights) {
    let (mut n, mut c) = (0.0f32, [0.0f32; 6]);
    let mut errors = String::new();
    for (s, l, a) in lattices {
        let site: Vec<_> = a.entries.iter().map(|e| l.candidates.iter().find(|c| c.lexeme.span == e.span).map(|c| c.site)).collect();
        for (i, e) in a.entries.iter().enumerate() {
            n += 1.0;
            let best = l.candidates.iter().rev().filter(|c| c.lexeme.span.start == e.span.start).max_by(|a, b| (a.presence + a.share).total_cmp(&(b.presence + b.share)));
            if best.is_some_and(|b| b.lexeme.key == e.fragment.key() && b.presence.exp() > l.empty[e.span.start]) { c[0] += 1.0; } else {
                errors += &format!("{}\t{}\t{}\n", s.text(&e.span, |w| &w.lower), show(&e.fragment), best.map_or("NONE".into(), |b| format!("{} {:.1}/{:.1}", show(&b.lexeme.fragment), b.presence.exp(), l.empty[e.span.start])));
            }
            if l.candidates.iter().any(|b| b.lexeme.span == e.span && b.lexeme.key == e.fragment.key()) { c[1] += 1.0; }
            if let (Some(link), Some(d)) = (a.attachment(i), site[i]) && let Some(h) = site[link.head] {
                c[2] += 1.0;
                if site.iter().flatten().all(|&o| l.pair(o, d).attachment <= l.pair(h, d).attachment) && l.pair(h, d).attachment > l.sites[d].top { c[3] += 1.0; }
                if l.pair(h, d).roles.first().is_some_and(|r| guide.inventory.roles[r.0 as usize] == link.role) { c[4] += 1.0; }
            }
        }
    }
    if let Ok(path) = std::env::var("DUMP") { std::fs::write(path + ".lex", errors).unwrap(); }
    eprintln!("lexeme {:.1} inlattice {:.1} linkable {:.1} head {:.1} role {:.1}", 100.0 * c[0] / n, 100.0 * c[1] / n, 100.0 * c[2] / n, 100.0 * c[3] / c[2], 100.0 * c[4] / c[2]);
    for setting in std::env::var("TRY").unwrap_or_default().split(' ') {
        let before = VARS.read().unwrap().len();
        VARS.write().unwrap().extend(parse(setting));
        let half = lattices.len() / 2;
        let weights = if knob("LEARN", 0.0) > 0.0 { [learn(&lattices[half..]), learn(&lattices[..half])] } else { [features::initial_weights(), features::initial_weights()] };
        if knob("LEARN", 0.0) > 0.0 { eprintln!("{:?}", ["guide: lexeme", "guide: presence", "guide: gain", "guide: edge gain", "guide: any edge", "guide: template", "guide: head", "guide: edge", "guide: slot", "guide: role", "guide: reference", "guide: identity", "entry", "refers", "repeated role", "repeated edge"].map(|it| format!("{} {:.2}", it.trim_start_matches("guide: "), weights[0].get(starling_induction::Feature::named(it))))); }
        let mut total = Counts::default();
        let mut out = String::new();
        for (i, ((sentence, lattice, a), gold)) in lattices.iter().zip(gold).enumerate() {
            let search = Search { guide, weights: &weights[usize::from(i >= half)], has_factor_graph: options.factor_graph && knob("FG", 1.0) > 0.0 };
            let r = search.readings(features::Features { sentence, lattice, inventory: guide.inventory }, &ParseOptions::default());
            let g = r.first().map_or(crate::graph::Graph::new("amr-empty"), |r| r.graph.clone());
            let counts = correspond(&g, gold, &starling_matching::Effort::QUICK).0;
            out += &format!("{:.0} {}\nP {g:#}\n\n", 100.0 * counts.f1(), line(sentence, a));
            total = total + counts;
        }
        if let Ok(path) = std::env::var("DUMP") { std::fs::write(path + ".out", out).unwrap(); }
        time(&format!("{setting}: P {:.1} R {:.1} F {:.2}", 100.0 * total.precision(), 100.0 * total.recall(), 100.0 * total.f1()));
        VARS.write().unwrap().truncate(before);
    }
}
