//! Importing a file again gives its messages what an earlier import missed, and costs them nothing.

use std::io::Read;

use cocotte_core::import::{self, Options};
use cocotte_core::store::attachments::Folder;
use cocotte_core::store::search;

use crate::support::*;

const OTTO: &str = "otto@example.test";

/// One mail, whatever its text and files.
fn mail(text: &str, files: &[(&str, &str)]) -> String {
    let part = |(name, content): &(&str, &str)| {
        format!("--cut\nContent-Type: text/plain\nContent-Disposition: attachment; filename={name}\n\n{content}\n")
    };
    format!(
        "From: {OTTO}\nTo: me@example.test\nDate: Mon, 4 Mar 2024 10:00:00 +0000\nMessage-ID: <1@example.test>\n\
         Content-Type: multipart/mixed; boundary=cut\n\n--cut\nContent-Type: text/plain\n\n{text}\n{}--cut--\n",
        files.iter().map(part).collect::<String>()
    )
}

fn line(text: &str, attachments: Value) -> Value {
    json!({ "kind": "message", "id": "one", "surface": "telegram", "at": "2024-03-04T10:00:00.123456Z",
            "from": { "email": OTTO }, "text": text, "attachments": attachments })
}

fn texts(world: &World) -> Vec<String> {
    world.texts("engagement_events")
}

/// Each as `name=content`, or as its name alone if it has no file.
fn files(world: &World) -> Vec<String> {
    let db = world.profile.store().unwrap();
    let ids = world.column("SELECT id FROM attachments ORDER BY id");
    let mut files = world.column("SELECT name FROM attachments ORDER BY id");
    for (id, file) in ids.iter().zip(&mut files) {
        if let Ok(mut content) = Folder::of(&world.folder()).open(&db, id.parse().unwrap()) {
            file.push('=');
            content.read_to_string(file).unwrap();
        }
    }
    files
}

#[test]
fn what_an_earlier_reader_missed_comes_in_once_and_is_found() {
    let whole = "From: otto@example.test\nMessage-ID: <1@example.test>\nDate: Mon, 4 Mar 2024 10:00:00 +0000\n\
        Content-Type: multipart/alternative; boundary=b\n\n--b\n\nNeeds HTML.\n\
        --b\nContent-Type: text/html\n\n<p>Plovermint <a href=\"https://example.test/quillfern\">here</a></p>\n--b--\n";
    for stub in ["", "Needs HTML.", "Needs HTML.\n\nhttps://example.test/quillfern"] {
        let world = World::new();
        world.import("a.eml", whole);
        let expected = texts(&world);
        world.sql(&format!("UPDATE engagement_events SET body = '{stub}'"));
        search::rebuild(&world.profile.store().unwrap()).unwrap();
        assert!(world.search("plovermint").is_empty());

        let summary = world.import("a.eml", whole);
        assert!(summary.new.is_empty() && summary.files[0].notes[0].contains("gain text"), "{summary:?}");
        assert_eq!(texts(&world), expected);
        let db = world.profile.store().unwrap();
        assert_eq!(search::matching(&db, "plovermint quillfern", -1).unwrap().len(), 1);
        assert!(world.import("a.eml", whole).files.is_empty());
    }
}

#[test]
fn a_poorer_copy_takes_nothing_and_a_changed_one_keeps_both_wordings() {
    let world = World::new();
    let copies = [mail("Hello\nAt eight", &[("map.txt", "north")]), mail("Hello", &[]), mail("Hello\nAt nine", &[])];
    for copy in copies.iter().chain(&copies) {
        world.import("a.eml", copy);
    }
    assert_eq!(texts(&world), ["Hello\nAt eight\n\nAt nine"]);
    assert_eq!(files(&world), ["map.txt=north"]);
}

#[test]
fn files_that_were_wrapped_join_their_wrapper_and_their_words_are_found() {
    let world = World::new();
    world.import("a.eml", mail("Hello", &[("winmail.dat", "wrapped"), ("map.txt", "north")]));
    let opened = mail("Hello", &[("map.txt", "north"), ("map.txt", "south"), ("way.txt", "juniperlatch")]);
    assert_eq!(world.import("a.eml", &opened).new, [("attachments".to_owned(), 2)].into());
    assert!(world.import("a.eml", &opened).new.is_empty());
    assert_eq!(files(&world), ["winmail.dat=wrapped", "map.txt=north", "map.txt=south", "way.txt=juniperlatch"]);
    assert_eq!(world.search("juniperlatch").len(), 1);
}

#[test]
fn a_file_is_stored_once_whatever_each_export_calls_it() {
    let world = World::new();
    world.file("photo", "pixels");
    let absent = json!([{ "name": "photo.jpg" }]);
    let named = |name: &str| json!([{ "name": name, "path": "photo" }]);
    for attachments in [json!([]), absent.clone(), named("photo_7.jpg"), named("photo_2.jpg"), absent] {
        world.add(&[line("Look", attachments)]);
    }
    world.add(&[line("Look", json!([{ "name": "photo_9.jpg" }]))]);
    assert_eq!(files(&world), ["photo.jpg=pixels"]);
}

#[test]
fn two_files_of_one_name_each_keep_their_own_content() {
    let world = World::new();
    world.file("first", "one");
    world.file("second", "two");
    let first = json!({ "name": "a.jpg", "path": "first" });
    world.add(&[line("Look", json!([first, { "name": "a.jpg" }]))]);
    world.add(&[line("Look", json!([first, { "name": "a.jpg", "path": "second" }]))]);
    assert_eq!(files(&world), ["a.jpg=one", "a.jpg=two"]);
}

#[test]
fn an_id_used_for_another_message_mixes_nothing() {
    let world = World::new();
    world.add(&[line("Yes", json!([]))]);
    let mut later = line("Yes and no", json!([]));
    later["at"] = "2025-01-01T10:00:00Z".into();
    world.add(&[later, line("Someone else's words", json!([{ "name": "theirs.jpg" }]))]);
    assert_eq!((texts(&world), files(&world)), (vec!["Yes".to_owned()], vec![]));
}

#[test]
fn nothing_erased_comes_back() {
    let world = World::new();
    let from_una = |text: &str| {
        json!({ "kind": "message", "id": "two", "surface": "telegram", "group": true,
                "from": { "email": "una@example.test" }, "text": text })
    };
    world.import("a.eml", mail("Hello", &[]));
    world.add(&[from_una("Loved")]);
    world.erase(&world.prospect(OTTO));

    world.import("a.eml", mail("Hello\nWickerlantern", &[("map.txt", "north")]));
    let mut reaction = from_una("Loved “Hello”");
    reaction["reacts_to"] = "gone".into();
    let mut of_format_1 = from_una("Loved “Hello”");
    of_format_1["unsorted"] = true.into();
    let mut really_his = from_una("Loved every minute");
    really_his["from"] = json!({ "email": OTTO });
    world.add(&[reaction, of_format_1, really_his]);
    assert_eq!((texts(&world), files(&world)), (vec!["Loved".to_owned()], vec![]));
}

fn without_idris() -> World {
    let world = World::new();
    let emails = ["idris@example.test"];
    world.add(&[json!({ "kind": "contact", "name": "Idris Vane", "phones": ["+14155550177"], "emails": emails })]);
    world.erase(&world.prospect("+14155550177"));
    world
}

fn notes(summary: &import::Summary) -> String {
    summary.files.iter().flat_map(|file| file.notes.clone()).collect()
}

#[test]
fn a_message_that_stayed_gains_no_text_or_file_with_an_erased_number_or_address() {
    let world = without_idris();
    world.add(&[line("Beware", json!([{ "name": "awaited.txt" }]))]);
    for his in ["+14155550177", "room 12 (415) 555-0177 8", "IDRIS@example.test.", "mailto:idris%40example.test"] {
        world.file("his", his);
        let offered = ["awaited.txt", "further.txt"].map(|name| json!({ "name": name, "path": "his" }));
        let summary = world.add(&[line(&format!("Beware of {his}"), json!(offered))]);
        assert!(summary.new.is_empty() && notes(&summary).contains("were kept out"), "{his}: {summary:?}");
        assert_eq!(texts(&world), ["Beware"]);
        assert_eq!(files(&world), ["awaited.txt"]);
    }

    world.file("other", "+12125550177 and not.idris@example.test");
    let summary = world.add(&[line("Beware of Idris", json!([{ "name": "awaited.txt", "path": "other" }]))]);
    assert!(notes(&summary).contains("may name someone whom you erased"), "{summary:?}");
    assert_eq!(texts(&world), ["Beware of Idris"]);
    assert_eq!(files(&world), ["awaited.txt=+12125550177 and not.idris@example.test"]);
}

#[test]
fn a_mention_that_she_left_does_not_stop_its_message_from_gaining_other_words() {
    let world = without_idris();
    world.import("a.eml", mail("Ring 415 555 0177", &[]));
    world.import("a.eml", mail("Ring 415 555 0177\nAt eight", &[]));
    assert_eq!(texts(&world), ["Ring 415 555 0177\nAt eight"]);
}

#[test]
fn an_erased_number_does_not_come_back_in_a_caption_or_a_files_name() {
    let world = without_idris();
    world.add(&[line("Beware", json!([]))]);
    world.import("a/WhatsApp Chat with Ned.txt", "25/03/2024, 10:00 - Ned: <Media omitted>\n");
    world.file("b/IMG-1.jpg", "picture");
    let captioned = "25/03/2024, 10:00 - Ned: IMG-1.jpg (file attached)\nthis is him +14155550177\n";
    let named = line("Beware", json!([{ "name": "him +14155550177.jpg", "path": "b/IMG-1.jpg" }]));
    for summary in [world.import("b/WhatsApp Chat with Ned.txt", captioned), world.add(&[named])] {
        assert!(summary.new.is_empty() && notes(&summary).contains("were kept out"), "{summary:?}");
    }
    assert_eq!(world.search("+14155550177"), [""; 0]);
}

#[test]
fn a_whatsapp_placeholder_does_not_become_an_erased_persons_card() {
    let world = without_idris();
    world.import("a/WhatsApp Chat with Ned.txt", "25/03/2024, 10:00 - Ned: <Media omitted>\n");
    world.file("b/him.vcf", "BEGIN:VCARD\nVERSION:3.0\nFN:Him\nTEL:+14155550177\nEND:VCARD\n");
    let summary = world.import("b/WhatsApp Chat with Ned.txt", "25/03/2024, 10:00 - Ned: him.vcf (file attached)\n");
    assert!(summary.new.is_empty() && notes(&summary).contains("were kept out"), "{summary:?}");
    assert_eq!(files(&world), [""; 0]);
}

#[test]
fn a_scheduled_erasure_takes_what_its_preview_showed() {
    let world = World::new();
    world.add(&[json!({ "kind": "contact", "name": "Idris Vane", "emails": ["idris@example.test"] })]);
    world.import("a.eml", mail("Hello", &[]));
    let fuller = [world.file("b.eml", mail("Hello\nAsk Idris Vane", &[("map.txt", "north")]))];
    let options = Options::default();

    world.schedule(&world.prospect(OTTO));
    assert!(world.import_with(&fuller[0], &options).files[0].notes[0].contains("left as its preview showed"));
    cocotte_core::erasure::revert::revert(&world.profile).unwrap();

    world.schedule(&Scope::Prospect { ids: vec![world.person("idris@example.test")], mentions: true, keep_out: true });
    assert_fails(world.try_import(&fuller, &options), "would change");
    let rest = import::import_rest(&world.profile, &fuller, &options, true, &|_| true).unwrap();
    assert_eq!(rest.left_out["messages"], 1);
    assert_eq!((texts(&world), files(&world)), (vec!["Hello".to_owned()], vec![]));
}

#[test]
fn a_large_mailbox_that_is_cancelled_leaves_nothing_and_then_comes_in_whole() {
    let world = World::new();
    let numbered = |n: usize| {
        let mail = mail(&format!("Number{n} {}", "padding ".repeat(500)), &[]).replace("<1@", &format!("<{n}@"));
        format!("From {OTTO} Mon Mar  4 10:00:00 2024\n{mail}\n")
    };
    let file = [world.file("large.mbox", (0..300).map(numbered).collect::<String>())];
    let cancelled = import::import(&world.profile, &file, &Options::default(), true, &|so_far| so_far.records < 100);
    assert_fails(cancelled, "Cancelled");
    assert!(texts(&world).is_empty());
    assert_eq!(world.import_with(&file[0], &Options::default()).new["messages"], 300);
    assert_eq!(world.search("number299").len(), 1);
}

#[test]
fn a_file_that_fails_after_a_round_of_indexing_costs_the_others_no_entry() {
    let world = World::new();
    let message = |id: &str, text: &str| json!({ "kind": "message", "id": id, "surface": "sms", "text": text });
    let long = format!("Thistlebarge {}", ".".repeat(4 << 20));
    let files = [
        world.file("a.jsonl", lines(&[message("a", "Plovermint")])),
        world.file("b.jsonl", lines(&[message("b", &long)]) + "{ cut short\n"),
        world.file("c.jsonl", lines(&[message("c", "Juniperlatch"), message("d", &long)])),
        world.file("d.jsonl", lines(&[message("c", "Juniperlatch and quillfern"), message("e", "Copperwhin")])),
    ];
    assert_eq!(world.try_import(&files, &Options::default()).unwrap().files_read, 3);
    let db = world.profile.store().unwrap();
    for word in ["plovermint", "thistlebarge", "juniperlatch", "quillfern", "copperwhin"] {
        assert_eq!(search::matching(&db, word, -1).unwrap().len(), 1, "{word}");
    }
    assert!(search::strays(&db).unwrap().is_empty());
}
