use starling_amr::draw::{dot, svg};
use starling_amr::graph::{Graph, Value};

use crate::{DENIAL, graph};

#[test]
fn dot_has_an_arrow_for_each_edge_and_dashes_the_reentrancy() {
    let text = dot("Officials denied it.", &graph(DENIAL));
    assert_eq!(text.matches(" -> ").count(), 8);
    assert!(text.contains(r#"n6 -> n1 [label=":ARG1", style=dashed];"#), "{text}");
}

#[test]
fn no_two_boxes_of_a_picture_overlap() {
    let denial = graph(DENIAL);
    let text = svg([("One", &denial), ("Two", &denial)]);
    let numbers = |line: &str| line.split('"').filter_map(|value| value.parse().ok()).collect::<Vec<usize>>();
    let boxes: Vec<_> = text.lines().filter(|line| line.starts_with("<rect x")).map(numbers).collect();
    assert_eq!(boxes.len(), 2 * 9);
    let size = numbers(text.lines().next().unwrap());
    for (index, one) in boxes.iter().enumerate() {
        assert!((0..2).all(|axis| one[axis] + one[axis + 2] <= size[axis]));
        for other in &boxes[..index] {
            assert!(
                (0..2).any(|axis| one[axis] + one[axis + 2] < other[axis] || other[axis] + other[axis + 2] < one[axis])
            );
        }
    }
}

#[test]
fn text_stays_text() {
    let mut odd = Graph::new("<b>");
    odd.add_attribute(Graph::ROOT, "op1", Value::Text("A&B\\\u{1}".into()));
    let picture = svg([("</svg>", &odd)]);
    assert!(
        picture.contains("x / &lt;b&gt;") && picture.contains("\"A&amp;B\\ \"") && picture.contains("&lt;/svg&gt;")
    );
    assert!(dot("", &odd).contains(r#"[label="\"A&amp;B\\ \"", shape"#));
}
