//! HTML and subtitles.

use crate::read;

#[test]
fn a_page_gives_what_its_reader_sees() {
    let cases = [
        (
            "<head><title>No</title><style>p{}</style><script>if(a<b)'</p>'</script><p>Y<b>e</b>s &amp; n&ouml;.",
            "Yes & nö.",
        ),
        (
            "<h1>A title</h1>and more<ul><li>one<li>two</ul><table><tr><td>a<td>b</table>",
            "A title¦and more¦one¦two¦a¦b",
        ),
        ("<p>It\n   went <!-- no --> on&nbsp;and <a href='a>b'>on</a>.</p>", "It went on and on."),
        ("<nav><ul><li>Home<li>Help</nav><div class='x main-menu'><div>No</div>No</div>Yes", "Yes"),
        ("<p hidden>No<p>Yes<ul><li style='display: none'>No<li>Too</ul><span role=search>No</span>", "Yes¦Too"),
        ("<body class=menu hidden><div class=has-menu><svg/>Yes<svg><text>No</text></svg>", "Yes"),
        ("<p>Ann Lee<br>Leeds<br><br>so 1 < 2", "Ann Lee¦Leeds¦so 1 < 2"),
    ];
    for (page, wanted) in cases {
        assert_eq!(read("a.html", page).clean(), wanted);
    }
    assert_eq!(read("a.html", "<div>".repeat(5000) + "<script>No</script>Deep.").clean(), "Deep.");
}

#[test]
fn a_sentence_of_subtitles_may_span_cues() {
    let srt = "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>We went to see</i>\n\n\
               2\n00:00:02,100 --> 00:00:03,000\nAnn in\n1984\n\n\
               3\n00:00:09,000 --> 00:00:10,000\n- Did you\n- Yes, 1 < 2.\n\
               4\n00:00:10,000 --> 00:00:11,000\n[door slams]\nwho is it?\n";
    assert_eq!(read("a.srt", srt).clean(), "We went to see Ann in 1984¦Did you¦Yes, 1 < 2.¦[door slams]¦who is it?");
    let vtt = "WEBVTT - A film\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:02.000 align:start\n\
               <v Ann>Fish &amp; chips\n\nNOTE check\nthis one\n\nnext cue\n00:02.000 --> 00:03.000\nare good.\n";
    assert_eq!(read("a.vtt", vtt).clean(), "Fish & chips are good.");
    let rolling =
        "WEBVTT\n\n00:01.000 --> 00:02.000\n \nso<00:01.500><c> we</c>\n\n00:02.000 --> 00:03.000\nso we\nleft\n";
    assert_eq!(read("a.vtt", rolling).clean(), "so we left");
}
