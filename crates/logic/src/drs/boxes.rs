//! Drawing a DRS.

use unicode_width::UnicodeWidthStr;

use super::{Condition, DiscourseRelation, Drs, Operand};

/// Boxes wider than this together are stacked instead of standing side by side.
const MAX_ROW_WIDTH: usize = 72;

/// The lines of a drawing.
type Block = Vec<String>;

impl Drs {
    /// A drawing in nested boxes. Each line ends in a newline.
    pub fn boxes(&self) -> String {
        self.draw().iter().flat_map(|line| [line, "\n"]).collect()
    }

    fn draw(&self) -> Block {
        let header = self.referents.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        let body: Block = self.conditions.iter().flat_map(Condition::draw).collect();
        let width = width(&body).max(header.width());
        let rule = |left: char, right: char| format!("{left}{}{right}", "─".repeat(width + 2));
        let row = |line: &String| format!("│ {} │", pad(line, width));
        let top = [rule('┌', '┐'), row(&header), rule('├', '┤')];
        top.into_iter().chain(body.iter().map(row)).chain([rule('└', '┘')]).collect()
    }
}

impl Condition {
    fn draw(&self) -> Block {
        match self {
            Self::Atom(atom) => vec![atom.to_string()],
            Self::Equal(left, right) => vec![format!("{left} = {right}")],
            Self::Not(inner) => beside(&[], "¬ ", &inner.draw()),
            Self::Within(world, inner) => beside(&[], &format!("{world}: "), &inner.draw()),
            Self::Implies(left, right) => joined("⇒", [left, right]),
            Self::Iff(left, right) => joined("⇔", [left, right]),
            Self::Or(options) => joined("∨", options),
            Self::Possibly(inner) => beside(&[], "◇ ", &inner.draw()),
            Self::Necessarily(inner) => beside(&[], "□ ", &inner.draw()),
            Self::Presupposed(inner) => beside(&[], "∂ ", &inner.draw()),
            Self::Segments(segments, relations) => {
                let segment = |(inner, label): (&Drs, usize)| beside(&[], &format!("k{label}: "), &inner.draw());
                let relation = |DiscourseRelation { name, segments: [first, second] }: &DiscourseRelation| {
                    format!("{name}(k{},k{})", first + 1, second + 1)
                };
                segments.iter().zip(1..).flat_map(segment).chain(relations.iter().map(relation)).collect()
            }
            Self::Operator(name, operands) => {
                let mut sign = format!("{name} ");
                for operand in operands {
                    if let Operand::Argument(argument) = operand {
                        sign.push_str(&format!("{argument} "));
                    }
                }
                beside(&[], &sign, &joined(",", operands.iter().filter_map(Operand::drs)))
            }
        }
    }
}

fn joined<'a>(sign: &str, boxes: impl IntoIterator<Item = &'a Drs>) -> Block {
    let join = |left: Block, right: Block| {
        if width(&left) + width(&right) <= MAX_ROW_WIDTH {
            beside(&left, &format!(" {sign} "), &right)
        } else {
            [left, beside(&[], &format!("{sign} "), &right)].concat()
        }
    };
    boxes.into_iter().map(Drs::draw).reduce(join).unwrap_or_else(|| vec!["⊥".to_owned()])
}

/// Two blocks with `sign` between them, level with the rule under the referents.
fn beside(left: &[String], sign: &str, right: &[String]) -> Block {
    let left_width = width(left);
    let row = |row: usize| {
        let [left, right] = [left, right].map(|block| block.get(row).map_or("", String::as_str));
        pad(left, left_width) + &pad(if row == 2 { sign } else { "" }, sign.width()) + right
    };
    (0..left.len().max(right.len())).map(row).collect()
}

fn width(block: &[String]) -> usize {
    block.iter().map(|line| line.width()).max().unwrap_or(0)
}

fn pad(line: &str, width: usize) -> String {
    line.to_owned() + &" ".repeat(width.saturating_sub(line.width()))
}
