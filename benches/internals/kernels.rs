//! The int8 tagger on each instruction set, against the processor's peak and against Burn.

use std::sync::Arc;

use anyhow::Result;
use starling_ccg::grammar::Beam;
use starling_ccg::tagger::{Architecture, CpuBackend, Encoded, Model, Request, Tagger, layout};
use starling_kernels::inference::{Finish, Kernels, Linear, Matrix, Quantised};

use crate::{Bench, once, sample, seconds};

pub fn run(bench: &Bench<'_>) -> Result<()> {
    let (model, request) = (bench.pipeline.model(), Request::new(Beam::default()));
    for (rank, kernels) in Kernels::available().into_iter().enumerate() {
        let name = kernels.name();
        let words = sample(&bench.words, if rank == 0 { 200 } else { 20 });
        let tagger = Tagger::new(model, Arc::new(CpuBackend::with_instruction_set(model, name)?));
        let time = seconds(|| tagger.tag(&words, &request));
        bench.report(&format!("{name}, words/s"), words.iter().map(Vec::len).sum::<usize>() as f64 / time);

        // The best of many short runs, since anything else that the machine does can only lower it.
        let mut count = 0;
        let shortest = (0..50).map(|_| once(|| count = kernels.multiply_in_registers(20_000))).fold(f64::MAX, f64::min);
        let peak = count as f64 / shortest;
        let encoded: Vec<Encoded> = words.iter().flat_map(|words| model.subwords().encode(words)).collect();
        bench.report(&format!("{name}, peak, G multiply-adds/s"), peak / 1e9);
        bench.report(&format!("{name}, whole tagger, % of peak"), 100.0 * products(model, &encoded) / time / peak);
        if let Architecture::Encoder(encoder) = &model.config().architecture {
            let rate = product_rate(kernels, encoder.hidden, encoder.intermediate);
            bench.report(&format!("{name}, products alone, % of peak"), 100.0 * rate / peak);
        }
    }
    #[cfg(any(feature = "gpu", feature = "train"))]
    against_burn(bench, &request)?;
    Ok(())
}

/// The multiply-adds of the network's linear layers.
fn products(model: &Model, sentences: &[Encoded]) -> f64 {
    let words: usize = sentences.iter().map(|sentence| sentence.words.len()).sum();
    let subwords: usize = sentences.iter().map(|sentence| sentence.subwords.len()).sum();
    let of_tensor = |tensor: &layout::TensorSpec| {
        let rows = match tensor.name.split('.').next() {
            Some("encoder") if tensor.quantised => subwords,
            Some("heads") if tensor.quantised => words,
            _ => 0,
        };
        (rows * tensor.shape.iter().product::<usize>()) as f64
    };
    layout::tensors(model.config()).iter().map(of_tensor).sum()
}

/// Multiply-adds a second in a feed-forward block's two products, with their bias, GELU and residual.
fn product_rate(kernels: Kernels, hidden: usize, intermediate: usize) -> f64 {
    const ROWS: usize = 144;
    let weights: Vec<i8> = (0..hidden * intermediate).map(|index| (index * 37) as i8 / 2).collect();
    let prepare = |inputs: usize, outputs: usize| {
        let values: Vec<f32> = (0..ROWS * inputs).map(|index| (index as f32).sin()).collect();
        let mut input = Quantised::default();
        kernels.quantise(&Matrix::new(&values, inputs), &mut input);
        let output = Matrix::new(&vec![0.0; ROWS * outputs], outputs);
        (Linear::new(&weights, &vec![0.001; outputs], &vec![0.0; outputs], inputs), input, output)
    };
    let mut layers = [(prepare(hidden, intermediate), Finish::Gelu), (prepare(intermediate, hidden), Finish::Add)];
    let mut pass = || {
        for ((layer, input, output), finish) in &mut layers {
            kernels.linear(layer, input, *finish, output);
        }
    };
    (2 * ROWS * weights.len()) as f64 / crate::median((0..21).map(|_| once(&mut pass)).collect())
}

/// Burn spreads one batch over the cores by itself, so the int8 path gets as many threads.
#[cfg(any(feature = "gpu", feature = "train"))]
fn against_burn(bench: &Bench<'_>, request: &Request) -> Result<()> {
    let (model, words) = (bench.pipeline.model(), sample(&bench.words, 200));
    let (int8, burn) =
        (bench.pipeline.tagger(), Tagger::new(model, Arc::new(starling_network::ReferenceBackend::new(model)?)));
    let threads = std::thread::available_parallelism()?.get();
    let int8_time = seconds(|| {
        std::thread::scope(|scope| {
            for share in words.chunks(words.len().div_ceil(threads)) {
                scope.spawn(|| int8.tag(share, request));
            }
        });
    });
    let burn_time = seconds(|| burn.tag(&words, request));
    let count = words.iter().map(Vec::len).sum::<usize>() as f64;
    bench.report("Burn's CPU back end on all cores, words/s", count / burn_time);
    bench.report("int8 against Burn's CPU back end", burn_time / int8_time);

    let same = |(a, b): (starling_ccg::tagger::Tagged, starling_ccg::tagger::Tagged)| {
        (0..a.lattice.len())
            .filter(|&word| a.lattice.tags(word)[0].category == b.lattice.tags(word)[0].category)
            .count()
    };
    let agreed: usize = int8.tag(&words, request)?.into_iter().zip(burn.tag(&words, request)?).map(same).sum();
    bench.report("best tags that int8 and Burn share, %", 100.0 * agreed as f64 / count);
    Ok(())
}
