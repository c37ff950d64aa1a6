//! Depthwise convolution along sentences that are packed end to end.

/// Calls `visit(row, tap, source)` for every tap of every row that stays inside the row's sentence.
#[inline(always)]
fn each_tap(lengths: &[usize], taps: usize, mut visit: impl FnMut(usize, usize, usize)) {
    let mut start = 0;
    for &length in lengths {
        for row in 0..length {
            for tap in 0..taps {
                if let Some(source) = (row + tap).checked_sub(taps / 2).filter(|&source| source < length) {
                    visit(start + row, tap, start + source);
                }
            }
        }
        start += length;
    }
}

#[inline(always)]
fn add_products(target: &mut [f32], left: &[f32], right: &[f32]) {
    for ((target, left), right) in target.iter_mut().zip(left).zip(right) {
        *target += left * right;
    }
}

vectorised! {
    /// Convolves each column with its own centred filter. `filter` has a row for each tap.
    pub fn convolution(input: &[f32], filter: &[f32], width: usize, lengths: &[usize]) -> Vec<f32> {
        let mut output = vec![0.0; input.len()];
        each_tap(lengths, filter.len() / width, #[inline(always)] |row, tap, source| {
            add_products(&mut output[row * width..][..width], &filter[tap * width..], &input[source * width..]);
        });
        output
    }
}

vectorised! {
    /// The gradients of [`convolution`]'s input and filter.
    pub fn convolution_backward(
        input: &[f32],
        filter: &[f32],
        width: usize,
        lengths: &[usize],
        gradient: &[f32],
    ) -> [Vec<f32>; 2] {
        let (mut of_input, mut of_filter) = (vec![0.0; input.len()], vec![0.0; filter.len()]);
        each_tap(lengths, filter.len() / width, #[inline(always)] |row, tap, source| {
            let gradient = &gradient[row * width..][..width];
            add_products(&mut of_input[source * width..], &filter[tap * width..], gradient);
            add_products(&mut of_filter[tap * width..], &input[source * width..], gradient);
        });
        [of_input, of_filter]
    }
}
