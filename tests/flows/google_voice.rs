//! Google Voice in a Takeout. Everyone in it is made up.

use cocotte_core::import::{Options, Summary};

// The generator finds its sibling under this name.
use crate::sms::generated as sms;
use crate::sms::{HER, IDRIS, ODA, refusal, saved_again, zipped};
use crate::support::*;

#[path = "../bench/google_voice.rs"]
mod generated;

const STAMP: &str = "2024-03-14T18_30_00Z";
const HIM: &str = "Idris Qzgonename";

fn contact(number: &str, name: &str) -> String {
    let element = if number == HER { "abbr" } else { "span" };
    format!(
        r#"<cite class="sender vcard"><a class="tel" href="tel:{number}"><{element} class="fn">{name}</{element}></a></cite>"#
    )
}

fn text(number: &str, name: &str, words: &str, media: &str) -> String {
    let sender = contact(number, name);
    format!(
        r#"<div class="message"><abbr class="dt" title="2024-03-14T23:30:00.120-07:00">Mar 14</abbr>:
{sender}:
<q>{words}</q>
<div>{media}</div></div>"#
    )
}

fn thread(title: &str, texts: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\" ?>\n<html><head><title>{title}</title></head>\n\
         <body><div class=\"hChatLog hfeed\">\n{}</div></body></html>",
        texts.concat()
    )
}

fn call(label: &str, number: &str, name: &str, rest: &str) -> String {
    let caller = contact(number, name);
    format!(
        r#"<html><body><div class="haudio"><span class="fn">Call from</span><div class="contributor vcard">{caller}</div>
<abbr class="published" title="2024-03-14T11:30:00.000-07:00">Mar 14</abbr>{rest}
<div class="tags"><a rel="tag" href="http://www.google.com/voice#{label}">Label</a></div></div></body></html>"#
    )
}

fn takeout() -> Vec<(String, String)> {
    let his = format!("{HIM} - Text - {STAMP}");
    let voicemail = format!("{HIM} - Voicemail - {STAMP}");
    let group = format!("Group Conversation - {STAMP}");
    let one_to_one = [
        text(HER, "Me", "qzgonereply", ""),
        text(IDRIS, HIM, "qzgonetext Zoë&#39;s<br>second\n   line", ""),
        text(IDRIS, HIM, "MMS Received", &format!(r#"<img src="{his}-3-1" />"#)),
    ];
    let among_three = [
        format!(r#"<div class="participants">{}, {}</div>"#, contact(IDRIS, HIM), contact(ODA, ODA)),
        text(IDRIS, HIM, "qzgonegroup", ""),
        text(ODA, ODA, "qzstaysgroup", &format!(r#"<a class="vcard" href="{group}-2-1">Contact card attachment</a>"#)),
        text(HER, "Me", "qzstayshers", ""),
    ];
    let recording = format!(
        r#"<span class="description"><span class="full-text">qzgonevoicemail</span><span class="word">twice</span></span>
<audio src="{voicemail}.mp3"><a rel="enclosure" href="{voicemail}.mp3">Audio</a></audio>"#
    );
    let card = |lines: &str| format!("BEGIN:VCARD\nVERSION:3.0\n{lines}\nEND:VCARD\n");
    let files = [
        (format!("Calls/{his}.html"), thread(HIM, &one_to_one)),
        (format!("Calls/{his}-3-1.gif"), "qzgonefile".into()),
        (format!("Calls/{voicemail}.html"), call("voicemail", IDRIS, HIM, &recording)),
        (format!("Calls/{voicemail}.mp3"), "qzgonesound".into()),
        (format!("Calls/{group}.html"), thread("Group Conversation", &among_three)),
        (format!("Calls/{group}-2-1.vcf"), card("FN:qzstaysfile\nTEL:+14155550166")),
        (format!("Calls/{group}-9-1.vcf"), card("FN:Its page is gone\nTEL:+14155550155")),
        (format!("Calls/{ODA} - Text - {STAMP}.html"), thread("Me to\n", &[text(HER, "Me", "qzstaystext", "")])),
        (format!("Calls/+14155550199 - Missed - {STAMP}.html"), call("missed", "+14155550199", "", "")),
        ("Phones.vcf".into(), card(&format!("FN:\nitem1.TEL:{HER}\nitem1.X-ABLabel:Google Voice\nTEL:+14155550101"))),
    ];
    files.into_iter().map(|(name, content)| (format!("Takeout/Voice/{name}"), content)).collect()
}

fn import_folder(world: &World, folder: &str, files: &[(String, String)]) -> Summary {
    for (name, content) in files {
        world.file(&format!("{folder}/{name}"), content);
    }
    world.import_with(&world.files.path().join(folder), &Options::default())
}

#[test]
fn texts_voicemails_and_media_come_in_and_no_call_or_card_is_a_prospect() {
    let world = World::new();
    let summary = world.import("takeout.zip", zipped(&takeout()));
    assert_eq!(json!(summary.new), json!({ "messages": 8, "prospects": 2, "attachments": 3 }));
    assert_eq!([summary.missing_attachments, summary.files_passed_over], [0, 0]);
    assert_eq!(summary.maybe_me, [""; 0]);
    let texts = world.texts("engagement_events");
    assert_eq!(texts[..5], ["", "qzgonegroup", "qzgonereply", "qzgonetext Zoë's\nsecond line", "qzgonevoicemail"]);
    assert!(world.preview(&range("2024-03-14", "2024-03-14")).lines.iter().any(|line| line.text == "8 messages"));
    assert!(import_folder(&world, "unpacked", &takeout()).new.is_empty());

    let from_her_cell =
        json!({ "kind": "message", "surface": "sms", "from": { "phone": "+14155550101" }, "text": "a" });
    assert_eq!(json!(world.add(&[from_her_cell]).new), json!({ "messages": 1 }));
}

#[test]
fn a_client_with_a_google_voice_number_is_a_prospect() {
    let card = format!("BEGIN:VCARD\nVERSION:3.0\nFN:Oda\nitem1.TEL:{ODA}\nitem1.X-ABLabel:Google Voice\nEND:VCARD\n");
    assert_eq!(World::new().import("Oda.vcf", card).new["prospects"], 1);
}

#[cfg(target_os = "linux")]
#[test]
fn an_erased_person_leaves_no_residue_and_stays_out_while_a_bystander_stays() {
    let world = World::new();
    import_folder(&world, "first", &takeout());
    let gone = ["text", "reply", "group", "voicemail"];
    crate::sms::erase_idris_and_search_the_disk(&world, &gone, &["text", "file", "group", "hers"]);
    assert_eq!(import_folder(&world, "second", &takeout()).kept_out["messages"], 5);
    assert_eq!(world.texts("engagement_events"), ["qzstaysgroup", "qzstayshers", "qzstaystext"]);
}

#[test]
fn a_later_takeout_adds_only_what_is_new() {
    let world = World::new();
    let name = format!("{HIM} - Text - {STAMP}.html");
    world.import(&name, thread(&format!("Me to\n{HIM}"), &[text(HER, "Me", "qzgonereply", "")]));
    world.person(HIM);
    let mut pages = takeout();
    pages.retain(|(name, _)| name.ends_with(".html"));
    let without_media = import_folder(&world, "pages", &pages);
    assert_eq!([without_media.new["messages"], without_media.missing_attachments], [7, 3]);
    assert_eq!(json!(import_folder(&world, "whole", &takeout()).new), json!({ "attachments": 3 }));
    assert_eq!(world.column("SELECT mime FROM attachments WHERE name LIKE '%.gif'"), ["image/gif"]);
}

#[test]
fn a_renamed_contact_adds_no_message() {
    let world = World::new();
    import_folder(&world, "first", &takeout());
    let rename = |(name, content): (String, String)| (name.replace(HIM, "Tuesdays"), content.replace(HIM, "Tuesdays"));
    assert!(import_folder(&world, "later", &takeout().into_iter().map(rename).collect::<Vec<_>>()).new.is_empty());
}

#[test]
fn withheld_callers_are_nobody_and_the_same_words_to_two_people_are_two_messages() {
    let world = World::new();
    let hers = thread("Me to", &[text(HER, "Me", "In town", "")]);
    let files = [
        (format!("{IDRIS} - Text - {STAMP}.html"), hers.clone()),
        (format!("{ODA} - Text - {STAMP}.html"), hers),
        ("voicemail".into(), call("voicemail", "", "Unknown", "")),
    ];
    assert_eq!(json!(import_folder(&world, "loose", &files).new), json!({ "messages": 3, "prospects": 2 }));
}

/// The page of one text of hers that `who` has not answered.
fn unanswered(who: &str) -> (String, String) {
    let title = if who.starts_with('+') { "Me to\n".into() } else { format!("Me to\n{who}") };
    (format!("{who} - Text - {STAMP}.html"), thread(&title, &[text(HER, "Me", "Room twelve", "")]))
}

#[test]
fn an_unanswered_text_is_the_same_text_whatever_a_takeout_calls_him_and_stays_erased() {
    for [first, later] in [[HIM, IDRIS], [IDRIS, HIM], [HIM, "Tuesdays"]] {
        let world = World::new();
        import_folder(&world, "first", &[unanswered(first)]);
        assert!(import_folder(&world, "later", &[unanswered(later)]).new.is_empty(), "{first}, {later}");
        world.erase(&world.prospect(first));
        let summary = world.import_with(world.files.path(), &Options::default());
        assert!(summary.new.is_empty(), "{first}, {later}");
        assert_eq!(summary.kept_out["messages"], 2);
    }
}

#[test]
fn one_text_to_several_people_stays_one_for_each_through_renames_and_an_erasure() {
    let world = World::new();
    import_folder(&world, "one", &[unanswered(HIM)]);
    assert_eq!(import_folder(&world, "all", &["Ann", HIM, ODA].map(unanswered)).new["messages"], 2);
    assert!(import_folder(&world, "renamed", &["Ann", "Oda", IDRIS].map(unanswered)).new.is_empty());
    world.erase(&world.prospect(HIM));
    assert!(import_folder(&world, "again", &["Ann", ODA, IDRIS].map(unanswered)).new.is_empty());
    assert_eq!(world.texts("engagement_events").len(), 2);
}

#[test]
fn the_same_text_to_another_number_is_another_text_even_after_an_erasure() {
    let world = World::new();
    import_folder(&world, "his", &[unanswered(IDRIS)]);
    assert_eq!(import_folder(&world, "hers", &[unanswered(ODA)]).new["messages"], 1);
    world.erase(&world.prospect(IDRIS));
    assert_eq!(import_folder(&world, "third", &[unanswered("+14155550166")]).new["messages"], 1);
}

fn from_two_numbers() -> [String; 4] {
    let second = "+14155550166";
    [(IDRIS, HIM, "one"), (HER, "Me", "to one"), (second, HIM, "two"), (HER, "Me", "to two")]
        .map(|(number, name, words)| text(number, name, words, ""))
}

#[test]
fn two_numbers_in_one_persons_thread_are_erased_together() {
    let world = World::new();
    let page = [(format!("{HIM} - Text - {STAMP}.html"), thread(HIM, &from_two_numbers()))];
    assert_eq!(import_folder(&world, "first", &page).new["prospects"], 1);
    world.erase(&world.prospect(IDRIS));
    assert_eq!(import_folder(&world, "again", &page).kept_out["messages"], 4);
    assert_eq!(world.texts("engagement_events"), [""; 0]);
}

#[test]
fn namesakes_in_what_may_be_a_group_stay_two_people() {
    for title in ["Group Conversation", "", "Gruppenunterhaltung"] {
        let summary = World::new().import(&format!("{title} - {STAMP}.html"), thread(title, &from_two_numbers()));
        assert_eq!(summary.new["prospects"], 2, "{title}");
    }
}

#[test]
fn a_link_leads_to_no_file_outside_the_folder_of_its_page() {
    let page = thread("", &[text(ODA, "", "", r#"<img src="../private" /><img src="..%2Fprivate.jpg" />"#)]);
    let files = [("Calls/a.html".into(), page), ("private.jpg".into(), "private".into())];
    assert_eq!(import_folder(&World::new(), "Voice", &files).missing_attachments, 2);
}

#[test]
fn saved_in_another_way_a_page_gives_the_same_messages() {
    let clean = World::new();
    let page = takeout().remove(0).1;
    clean.import("page.html", &page);
    for (at, bytes) in saved_again(&page).iter().enumerate() {
        let world = World::new();
        world.import("page.txt", bytes);
        assert_eq!(world.texts("engagement_events"), clean.texts("engagement_events"), "form {at}");
        assert!(clean.import("again.html", bytes).new.is_empty(), "form {at}");
    }
}

#[test]
fn a_page_that_is_cut_short_gives_its_whole_texts_and_says_so() {
    let page = takeout().remove(0).1;
    let summary = World::new().import("page.html", &page[..page.find("Received").unwrap()]);
    assert!(summary.files[0].unreadable[0].contains("cut short"));
    assert_eq!(summary.new["messages"], 2);
}

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let after_one = |rest: String| thread("", &[text(ODA, "", "fine", ""), rest]);
    let links: String = (0..20_001).map(|n| format!("<img src={n}>")).collect();
    for (content, cause) in [
        (after_one(text(ODA, "", &"a".repeat((16 << 20) + 1), "")), "16 MiB"),
        (after_one(text(ODA, &"a".repeat((1 << 20) + 1), "", "")), "A name is over the limit of 1 MiB"),
        (after_one(text(ODA, "", "", &links)), "20,000 attachments"),
        (after_one(format!("<div class=participants>{}</div>", "<a class=tel></a>".repeat(20_001))), "participants"),
        (after_one("<b>".repeat(65)), "64 levels"),
        (after_one(" ".repeat(64 << 20)), "64 MiB"),
    ] {
        let said = refusal("page.html", &content);
        assert!(said.contains(cause), "{cause}: {said}");
    }
}

#[test]
fn the_benchmark_takeout_comes_in_whole() {
    let world = World::new();
    let (path, messages) = generated::write(world.files.path(), 600_000);
    let summary = world.import_with(&path, &Options::default());
    assert_eq!([summary.new["messages"], summary.missing_attachments], [messages, 0]);
}
