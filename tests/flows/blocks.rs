//! No import brings back what was erased, until the user lifts the block.

use cocotte_core::export::export;
use cocotte_core::import::Options;
use cocotte_core::library::people;
use cocotte_core::store::blocks::{self, Blocks};

use crate::support::data::VERA;
use crate::support::*;

#[test]
fn neither_the_same_files_nor_an_old_export_bring_a_scope_back_until_the_block_is_lifted() {
    data::each_scope(|name, world, scope| {
        if name == "account" {
            return;
        }
        let (old, whole) = (world.files.path().join("old.zip"), world.status().counts);
        export(&world.profile, &old, None, &|_| true).unwrap();
        world.erase(&scope);
        let erased = world.data();
        for again in [world.add(&data::items(&world)), world.import_with(&old, &Options::default())] {
            assert!(again.new.is_empty() && !again.kept_out.is_empty(), "{name}: {again:?}");
            assert_eq!(world.data(), erased, "{name}");
        }

        let block = Blocks::load(&world.profile.store().unwrap()).unwrap().0[0].0;
        blocks::lift(&world.profile, block).unwrap();
        world.import_with(&old, &Options::default());
        assert_eq!(
            cocotte_core::status::Counts { audit_rows: whole.audit_rows, ..world.status().counts },
            whole,
            "{name}"
        );
    });
}

#[test]
fn a_newer_export_with_the_number_written_differently_does_not_bring_a_prospect_back() {
    let world = World::filled();
    world.erase(&world.prospect(VERA));
    for number in ["4155550177", "1-415-555-0177", "001 (415) 555 0177", "tel:+14155550177"] {
        let card =
            world.import("new.vcf", format!("BEGIN:VCARD\nVERSION:3.0\nFN:V. Newname\nTEL:{number}\nEND:VCARD\n"));
        assert_eq!((card.new.len(), card.kept_out["prospects"]), (0, 1), "{number}");
    }
    let (vera, sam) = (json!({ "phone": "415.555.0177" }), json!({ "email": "sam@example.com" }));
    let newer = world.add(&[
        json!({ "kind": "message", "surface": "whatsapp", "at": "2030-01-01", "from": vera, "text": "from her" }),
        json!({ "kind": "message", "surface": "whatsapp", "at": "2030-01-01", "outgoing": true, "to": [vera], "text": "to her" }),
        json!({ "kind": "message", "surface": "mail", "at": "2030-01-01", "outgoing": true, "to": [vera, sam], "text": "to both" }),
    ]);
    assert_eq!((newer.kept_out["messages"], newer.new["messages"], world.search("555 0177").len()), (2, 1, 0));
    assert_fails(
        people::save(&world.profile, &people::ContactForm { reach: VERA.into(), ..Default::default() }),
        "Lift the block",
    );
}

#[test]
fn unticking_the_box_leaves_no_block() {
    let world = World::filled();
    world.erase(&Scope::Prospect { ids: vec![world.person(VERA)], mentions: false, keep_out: false });
    assert_eq!(world.rows("import_block_hashes").len(), 0);
    assert_eq!(world.add(&data::items(&world)).new["prospects"], 1);
}

#[test]
fn new_records_on_an_erased_surface_still_import() {
    let world = World::filled();
    world.erase(&surface("tryst"));
    let at =
        |at: &str| json!({ "kind": "message", "surface": "Tryst", "at": at, "from": { "handle": "new" }, "text": at });
    let summary = world.add(&[at("2026-05-01T21:29:00Z"), at("2026-05-01T21:31:00Z"), at("2026-07-01")]);
    assert_eq!((summary.kept_out["messages"], summary.new["messages"], summary.new["prospects"]), (1, 2, 1));
}

#[test]
fn records_that_mention_a_person_are_offered_go_only_if_ticked_and_stay_out() {
    let entry = |text: &str| json!({ "kind": "journal_entry", "text": text });
    let items = [
        json!({ "kind": "contact", "name": "Zoë Quill", "phones": [VERA], "emails": ["zq@example.com"] }),
        json!({ "kind": "contact", "name": "Sam Stays", "phones": ["+1 212 555 0177"], "notes": ["Referred by Zoe Quill", "Likes jazz"] }),
        json!({ "kind": "message", "surface": "mail", "from": { "email": "sam@example.com" }, "text": "Write to ZQ@example.com." }),
        entry("Lunch with ZOE QUILL."),
        entry("Her number is (415) 555-0177."),
        entry("Zoë from the gym has a quill pen."),
        entry("Sam is on 212-555-0177."),
    ];
    for mentions in [false, true] {
        let world = World::new();
        world.add(&items);
        let scope = Scope::Prospect { ids: vec![world.person("Zoë Quill")], mentions, keep_out: true };
        let offered: Vec<String> =
            world.preview(&scope).mentions.unwrap().lines.into_iter().map(|line| line.text).collect();
        assert_eq!(offered, ["1 message", "2 journal entries", "1 note on a contact card"]);
        let receipt = world.erase(&scope);
        assert_eq!(receipt.beyond_reach.iter().any(|limit| limit.contains("mention")), !mentions);
        world.add(&items);
        world.add(&[json!({ "kind": "contact", "name": "Sam Stays", "phones": ["+1 212 555 0177"], "notes": ["Referred by Zoe Quill"] })]);
        assert_eq!(world.texts("journal_entries").len(), if mentions { 2 } else { 4 });
        assert_eq!(world.search("Referred").is_empty(), mentions);
        assert_eq!((world.search("jazz").len(), world.search("gym").len()), (1, 1));
    }
}

#[test]
fn someone_known_by_name_alone_stays_out_by_their_messages() {
    let world = World::new();
    let chat = "13/03/2024, 10:00 - Ned: hello\n13/03/2024, 10:01 - Me: hi\n";
    let file = world.file("WhatsApp Chat with Ned.txt", chat);
    world.import_with(&file, &me("Me"));
    world.erase(&world.prospect("Ned"));
    assert_eq!(world.import_with(&file, &Options::default()).kept_out["messages"], 2);
    assert_eq!(world.status().counts.prospects, 0);
}

#[test]
fn erasing_a_card_that_holds_her_own_address_does_not_keep_her_mail_out() {
    let world = World::new();
    let to_her = |text: &str| json!({ "kind": "message", "surface": "mail", "from": { "email": "ann@example.com" }, "to": [{ "email": "me@example.com" }], "text": text });
    world.add(&[json!({ "kind": "contact", "name": "My Card", "emails": ["me@example.com"] })]);
    world.import_with(&world.file("first.jsonl", lines(&[to_her("first")])), &me("me@example.com"));
    world.erase(&world.prospect("My Card"));
    world.add(&[to_her("second")]);
    assert_eq!(world.texts("engagement_events"), ["first", "second"]);
}

#[test]
fn a_prospect_whose_own_name_holds_theirs_stays_and_is_pointed_out() {
    let world = World::new();
    world.add(&["Ned Quill", "Jo (wife of Ned Quill)"].map(|name| json!({ "kind": "contact", "name": name })));
    let scope = Scope::Prospect { ids: vec![world.person("Ned Quill")], mentions: true, keep_out: true };
    assert_eq!(
        world.preview(&scope).stays,
        ["These prospects stay, with that name in their own: Jo (wife of Ned Quill)."]
    );
    assert!(world.erase(&scope).beyond_reach.concat().contains("other prospects' own names"));
    assert_eq!(world.search("Quill"), ["Jo (wife of Ned Quill)"]);
}
