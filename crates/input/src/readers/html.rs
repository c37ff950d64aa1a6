//! The text of a web page: what a reader sees, without its menus.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

/// Elements that have no end tag.
const VOID: &str = "area base br col embed frame hr img input link meta param source track wbr";
/// Elements whose contents are not prose.
const UNREAD: &str = "audio button canvas datalist dialog iframe menu nav noembed noframes noscript object rp rt script \
                      select style svg template textarea title video annotation";
/// Elements that no sentence crosses.
const BLOCKS: &str = "address article aside blockquote body caption center dd details div dl dt fieldset figcaption \
                      figure footer form h1 h2 h3 h4 h5 h6 header hr html legend li main menu nav ol p pre section \
                      summary table tbody td tfoot th thead tr ul";
/// Elements that the next of their kind ends.
const SELF_ENDING: &str = "dd dt li option rp rt td th tr";
const MENU_ROLES: &str = "menu menubar navigation search";
const MENU_NAMES: &str = "breadcrumb breadcrumbs mainmenu mainnav menu menubar nav navbar navbox navigation navmenu \
                          primarymenu sitenav topmenu topnav";
/// Elements nested deeper than this are not tracked, so that time stays linear.
const MAX_DEPTH: usize = 512;

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// Whether `opening` is the start of a page or of a block in one. `None` while it holds only comments.
pub(crate) fn opens_page(opening: &str) -> Option<bool> {
    let mut rest = opening.trim_start();
    while let Some(end) =
        [("<!--", "-->"), ("<?xml", "?>")].iter().find_map(|(start, end)| rest.starts_with(start).then_some(end))
    {
        rest = rest.split_once(end)?.1.trim_start();
    }
    let tag = rest[..rest.floor_char_boundary(20)].to_ascii_lowercase();
    let name = tag.strip_prefix('<').and_then(|tag| tag.split(['>', ' ', '\n', '\t']).next()).unwrap_or_default();
    let is_page =
        tag.starts_with("<!doctype html") || is_in("html head body meta div p h1 h2 article section main", name);
    (!rest.is_empty()).then_some(is_page)
}

/// The page as running text, with an empty line between blocks.
pub(crate) fn text(html: &str) -> String {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = Page::default();
    for token in Tokenizer::new_with_emitter(html, emitter).flatten() {
        match token {
            Token::StartTag(tag) => page.open(&tag),
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => page.write(&String::from_utf8_lossy(&text.value)),
            _ => {}
        }
    }
    page.text
}

/// What stands between the text so far and the next word.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
    Block,
}

struct Element {
    name: String,
    /// Whether it, or one around it, is not read.
    is_unread: bool,
    keeps_lines: bool,
}

#[derive(Default)]
struct Page {
    text: String,
    gap: Gap,
    open: Vec<Element>,
}

impl Page {
    fn open(&mut self, tag: &StartTag<()>) {
        let name = String::from_utf8_lossy(&tag.name).into_owned();
        let is_block = is_in(BLOCKS, &name);
        if is_block {
            self.end_implied("p");
            self.gap = Gap::Block;
        }
        if is_in(SELF_ENDING, &name) {
            self.end_implied(&name);
        }
        if name == "br" {
            self.break_line();
        }
        let parent = self.open.last();
        let is_unread = parent.is_some_and(|parent| parent.is_unread) || is_in(UNREAD, &name) || is_hidden(tag, &name);
        let keeps_lines = parent.is_some_and(|parent| parent.keeps_lines) || name == "pre";
        let has_room = self.open.len() < MAX_DEPTH || is_unread && parent.is_some_and(|parent| !parent.is_unread);
        if !tag.self_closing && !is_in(VOID, &name) && has_room {
            self.open.push(Element { name, is_unread, keeps_lines });
        }
    }

    /// Ends the innermost element called `name`, unless another block has opened inside it.
    fn end_implied(&mut self, name: &str) {
        let stops = |element: &Element| element.name == name || element.name != "p" && is_in(BLOCKS, &element.name);
        if let Some(place) = self.open.iter().rposition(stops).filter(|&place| self.open[place].name == name) {
            self.open.truncate(place);
        }
    }

    fn close(&mut self, name: &str) {
        if let Some(place) = self.open.iter().rposition(|element| element.name == name) {
            self.open.truncate(place);
        }
        if is_in(BLOCKS, name) {
            self.gap = Gap::Block;
        }
    }

    fn break_line(&mut self) {
        self.gap = if self.gap >= Gap::Line { Gap::Block } else { Gap::Line };
    }

    fn write(&mut self, text: &str) {
        let (is_unread, keeps_lines) =
            self.open.last().map_or((false, false), |last| (last.is_unread, last.keeps_lines));
        for c in text.chars().filter(|_| !is_unread) {
            if c == '\n' && keeps_lines {
                self.break_line();
            } else if c.is_whitespace() {
                self.gap = self.gap.max(Gap::Space);
            } else {
                let gap = ["", " ", "\n", "\n\n"][std::mem::take(&mut self.gap) as usize];
                self.text.push_str(if self.text.is_empty() { "" } else { gap });
                self.text.push(c);
            }
        }
    }
}

/// Whether its attributes hide the element, or call it a menu.
fn is_hidden(tag: &StartTag<()>, name: &str) -> bool {
    // Pages hide all of themselves until their scripts have run.
    if matches!(name, "html" | "body" | "main" | "article") {
        return false;
    }
    tag.attributes.iter().any(|(attribute, value)| {
        let value = || String::from_utf8_lossy(&value.value).to_lowercase();
        match &attribute[..] {
            b"hidden" => value() != "until-found",
            b"style" => value().replace(' ', "").contains("display:none"),
            b"role" => is_in(MENU_ROLES, &value()),
            b"class" | b"id" if matches!(name, "div" | "ul" | "ol") => {
                value().replace(['-', '_'], "").split_whitespace().any(|class| is_in(MENU_NAMES, class))
            }
            _ => false,
        }
    })
}
