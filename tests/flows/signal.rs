//! Signal Desktop's plaintext export. There is no public sample, so these are made up from its schema.

#[cfg(target_os = "linux")]
use std::collections::BTreeSet;

use base64::prelude::{BASE64_STANDARD, Engine};
use cocotte_core::import::{Options, Summary};
use sha2::{Digest, Sha256};

use crate::support::*;
#[cfg(target_os = "linux")]
use crate::telegram::traces;
use crate::telegram::{people, refusal, saved_again, with, zipped};

const IDRIS_NUMBER: &str = "+44 7700 900123";
const SENT: i64 = 1_711_953_007_000;
const LIST: &str = "Name,Phone\nQzgoneinside,+44 7700 900999\n";
/// It could pass for a WhatsApp chat.
const LONG: &str = "14/03/2024, 18:30 - Zoe: qzgonestart\n14/03/2024, 18:31 - Mia: qzgoneend";

/// The numbers of the recipients and their chats, which differ from one export to the next.
#[derive(Clone, Copy)]
struct Numbers(i64);

const HER: i64 = 1;
const IDRIS: i64 = 2;
const SAM: i64 = 3;
const GROUP: i64 = 4;
const RELEASES: i64 = 5;

impl Numbers {
    fn of(self, who: i64) -> String {
        (self.0 + who).to_string()
    }

    fn item(self, chat: i64, author: i64, after: i64, content: Value) -> Value {
        let direction = if author == HER { "outgoing" } else { "incoming" };
        let sent = (SENT + after).to_string();
        let item = json!({ "chatId": self.of(chat), "authorId": self.of(author), "dateSent": sent, direction: {} });
        json!({ "chatItem": with(item, content) })
    }

    /// Everything that stands before the messages.
    fn opening(self) -> Vec<Value> {
        let recipient = |who: i64, kind: &str, it: Value| json!({ "recipient": { "id": self.of(who), kind: it } });
        let idris = json!({
            "aci": account(IDRIS), "e164": "447700900123", "profileKey": "qzsecretprofile",
            "profileGivenName": "Idris", "profileFamilyName": "Qzvane", "nickname": { "given": "Qzgonelabel" },
        });
        let members = [HER, IDRIS, SAM].map(|who| json!({ "userId": account(who) }));
        let snapshot =
            json!({ "title": { "title": "Supper club" }, "members": members, "inviteLinkPassword": "qzsecretinvite" });
        let mut frames = vec![
            json!({ "version": "1", "backupTimeMs": "1714000000000", "mediaRootBackupKey": "qzsecretroot" }),
            json!({ "account": { "givenName": "Mira", "username": "mira.01", "svrPin": "qzsecretpin", "usernameLink": { "entropy": "qzsecretlink" } } }),
            recipient(HER, "self", json!({})),
            recipient(GROUP, "group", json!({ "masterKey": "qzsecretmaster", "snapshot": snapshot })),
            recipient(IDRIS, "contact", idris),
            recipient(
                SAM,
                "contact",
                json!({ "aci": account(SAM), "systemGivenName": "Sam", "systemFamilyName": "Stays" }),
            ),
            recipient(RELEASES, "releaseNotes", json!({})),
            recipient(6, "callLink", json!({ "rootKey": "qzsecretcall", "adminKey": "qzsecretadmin" })),
            recipient(7, "contact", json!({ "aci": account(7), "profileGivenName": "Never Wrote" })),
            json!({ "stickerPack": { "packId": "AA==", "packKey": "qzsecretpack" } }),
        ];
        frames
            .extend((HER..=RELEASES).map(|who| json!({ "chat": { "id": self.of(who), "recipientId": self.of(who) } })));
        frames
    }

    /// Eight messages.
    fn export(self) -> String {
        let file = json!({ "pointer": with(pointer("list"), json!({ "fileName": "qzgonelist.csv" })) });
        let quote = json!({ "authorId": self.of(IDRIS), "text": { "body": "qzgonegroup" } });
        let items = [
            self.item(IDRIS, HER, 0, says("qzgonereply")),
            self.item(IDRIS, IDRIS, 0, says("qzgonehello, café at eight")),
            self.item(IDRIS, IDRIS, 1, json!({ "standardMessage": { "attachments": [file] } })),
            self.item(
                IDRIS,
                IDRIS,
                2,
                json!({ "standardMessage": { "text": { "body": "cut" }, "longText": pointer("long") } }),
            ),
            self.item(IDRIS, IDRIS, 3, json!({ "updateMessage": { "individualCall": { "type": "AUDIO_CALL" } } })),
            self.item(GROUP, IDRIS, 0, says("qzgonegroup")),
            self.item(
                GROUP,
                SAM,
                0,
                json!({ "standardMessage": { "text": { "body": "qzstaysgroup" }, "quote": quote } }),
            ),
            self.item(SAM, HER, 0, says("qzstaysreply")),
            self.item(HER, HER, 0, says("qzstaysnote")),
            self.item(RELEASES, RELEASES, 0, says("What is new")),
        ];
        lines(&self.opening()) + &lines(&items)
    }
}

fn account(who: i64) -> String {
    BASE64_STANDARD.encode([who as u8; 16])
}

fn says(body: &str) -> Value {
    json!({ "standardMessage": { "text": { "body": body } } })
}

fn pointer(file: &str) -> Value {
    let locator =
        json!({ "plaintextHash": BASE64_STANDARD.encode(file), "localKey": "qzsecretfile", "key": "qzsecretsent" });
    json!({ "contentType": "text/plain", "locatorInfo": locator })
}

fn path_of(file: &str) -> String {
    let name = hex::encode(Sha256::digest([file.into(), BASE64_STANDARD.decode("qzsecretfile").unwrap()].concat()));
    format!("files/{}/{name}.txt", &name[..2])
}

fn import_folder(world: &World, numbers: Numbers) -> Summary {
    world.file(&format!("export/{}", path_of("list")), LIST);
    world.file(&format!("export/{}", path_of("long")), LONG);
    world.file("export/metadata.json", r#"{"version":1}"#);
    world.file("export/main.jsonl", numbers.export());
    world.import_with(&world.files.path().join("export"), &Options::default())
}

fn import_items(world: &World, items: &[Value]) -> Summary {
    world.import("main.jsonl", lines(&Numbers(0).opening()) + &lines(items))
}

#[test]
fn an_export_brings_its_messages_people_and_files_once_however_it_is_numbered() {
    let world = World::new();
    let summary = import_folder(&world, Numbers(0));
    assert_eq!((summary.new["messages"], summary.new["attachments"], summary.missing_attachments), (8, 1, 0));
    assert_eq!(people(&world), ["Idris Qzvane", "Sam Stays"]);
    assert_eq!(world.person(IDRIS_NUMBER), world.person("Qzgonelabel"));
    let hers = world.column("SELECT body FROM engagement_events WHERE outgoing ORDER BY id");
    assert_eq!(hers, ["qzgonereply", "qzstaysreply", "qzstaysnote"]);
    assert_eq!(world.column("SELECT min(at) FROM engagement_events"), [SENT.to_string()]);
    assert!(world.texts("engagement_events").contains(&LONG.into()));

    let once = world.data();
    assert!(import_folder(&world, Numbers(0)).new.is_empty());
    assert_eq!(world.data(), once);
    assert!(import_folder(&world, Numbers(40)).new.is_empty());
}

#[test]
fn a_zip_in_either_layout_fills_in_what_the_file_alone_lacked() {
    let export = Numbers(0).export();
    for main in ["export/main.jsonl", "export/signal-backup-1/main.jsonl"] {
        let world = World::new();
        let alone = world.import("main.jsonl", &export);
        assert!(alone.missing_attachments == 1 && alone.files[0].notes[0].contains("long message"));
        let list = format!("export/{}", path_of("list"));
        world.import("export.zip", zipped(&[(main, export.as_bytes()), (list.as_str(), LIST.as_bytes())]));
        assert_eq!(world.column("SELECT bytes FROM attachments"), [LIST.len().to_string()]);
        assert_eq!(people(&world).len(), 2);
    }
}

#[test]
fn every_kind_of_message_gives_its_words() {
    let mention =
        json!({ "body": "🌙 \u{fffc}!", "bodyRanges": [{ "start": 3, "length": 1, "mentionAci": account(IDRIS) }] });
    let card = json!({ "name": { "givenName": "Ned" }, "number": [{ "value": "+1 415 555 0134" }] });
    let kinds = [
        (json!({ "standardMessage": { "text": mention } }), "🌙 @Idris Qzvane!"),
        (json!({ "contactMessage": { "contact": card } }), "Ned\n+1 415 555 0134"),
        (json!({ "stickerMessage": { "sticker": { "emoji": "🍋", "packKey": "qzsecretpack" } } }), "🍋"),
        (json!({ "poll": { "question": "When?", "options": [{ "option": "Now" }] } }), "When?\nNow"),
        (json!({ "directStoryReplyMessage": { "textReply": { "text": { "body": "nice" } } } }), "nice"),
        (json!({ "paymentNotification": { "amountMob": "1.5", "note": "deposit" } }), "Payment of 1.5 MOB\ndeposit"),
        (json!({ "viewOnceMessage": {} }), "View-once media"),
    ];
    let mut items: Vec<_> =
        kinds.iter().zip(0..).map(|(it, after)| Numbers(0).item(SAM, SAM, after, it.0.clone())).collect();
    items.push(Numbers(0).item(SAM, SAM, 20, json!({ "remoteDeletedMessage": {} })));
    items.push(Numbers(0).item(SAM, SAM, 21, json!({ "hologram": "qzsecret" })));
    items.push(Numbers(0).item(99, SAM, 22, says("qzsecret")));
    let world = World::new();
    let summary = import_items(&world, &items);
    assert_eq!(world.column("SELECT body FROM engagement_events ORDER BY id"), kinds.map(|it| it.1));
    let faults = &summary.files[0].unreadable;
    assert!(
        faults[0].starts_with("Line 24: this kind") && faults[1].starts_with("Line 25: no line above"),
        "{faults:?}"
    );
}

#[test]
fn an_edited_message_is_one_message() {
    let first = Numbers(0).item(SAM, SAM, 0, says("at eight"));
    let edited = [Numbers(0).item(SAM, SAM, 500, with(says("at nine"), json!({ "revisions": [first["chatItem"]] })))];
    let world = World::new();
    import_items(&world, &edited);
    assert_eq!(world.texts("engagement_events"), ["at nine"]);
    // An older export has words that the message lacks, and it keeps both.
    assert!(import_items(&world, &[first]).new.is_empty());
    assert_eq!(world.texts("engagement_events"), ["at nine\n\nat eight"]);
}

#[test]
fn an_account_is_one_person_under_a_new_name() {
    let world = World::new();
    import_folder(&world, Numbers(0));
    let later = lines(&[SAM, IDRIS].map(|who| Numbers(0).item(who, who, 900, says("me again"))));
    let renamed = Numbers(0).export().replace("Stays", "Hidden").replace("Sam", "Otto");
    world.import("main.jsonl", renamed.replace("Idris", "Ned").replace("Qzvane", "Lowe") + &later);
    assert_eq!(world.person("Otto Hidden"), world.person("Sam Stays"));
    assert_eq!([world.person("Ned Lowe"), world.person(IDRIS_NUMBER)], [world.person("Idris Qzvane"); 2]);
    assert_eq!(people(&world).len(), 2);
}

#[test]
fn a_number_that_passed_to_another_account_is_two_people() {
    let world = World::new();
    import_folder(&world, Numbers(0));
    let next = Numbers(0).export().replace(&account(IDRIS), &account(9));
    world.import("main.jsonl", next.replace("Idris", "Ned").replace("Qzvane", "Lowe"));
    assert_eq!(people(&world), ["Idris Qzvane", "Ned Lowe", "Sam Stays"]);
}

#[test]
#[cfg(target_os = "linux")]
fn an_erased_person_leaves_no_trace_and_stays_out_and_the_bystander_stays() {
    let world = World::new();
    import_folder(&world, Numbers(0));
    let keys = world.database_keys();
    let his = "(?i)qzgone(reply|hello|list|inside|group|label|end)|qzvane|900123|02020202-0202";
    assert!(traces(&world, his, &[]).len() >= 10);
    world.erase(&world.prospect(IDRIS_NUMBER));
    let again = import_folder(&world, Numbers(40));
    assert_eq!((again.new.len(), again.kept_out["messages"]), (0, 5));
    assert_eq!(traces(&world, his, &keys), BTreeSet::new());
    assert_eq!(world.texts("engagement_events"), ["qzstaysgroup", "qzstaysnote", "qzstaysreply"]);
}

#[test]
fn someone_erased_by_his_number_elsewhere_is_kept_out() {
    let world = World::new();
    world.add(&[json!({ "kind": "contact", "name": "Tall one", "phones": [IDRIS_NUMBER] })]);
    world.erase(&world.prospect(IDRIS_NUMBER));
    assert_eq!(import_folder(&world, Numbers(0)).kept_out["messages"], 5);
    assert_eq!(people(&world), ["Sam Stays"]);
}

#[test]
#[cfg(target_os = "linux")]
fn erasing_the_surface_leaves_no_trace_and_keeps_it_out() {
    let world = World::new();
    import_folder(&world, Numbers(0));
    let keys = world.database_keys();
    world.erase(&surface("signal"));
    assert!(import_folder(&world, Numbers(0)).new.is_empty());
    assert_eq!(traces(&world, "(?i)qz(gone|stays|vane)|Supper club|7700.?900|mira.01", &keys), BTreeSet::new());
}

#[test]
#[cfg(target_os = "linux")]
fn no_secret_is_stored_or_said_whatever_the_file_is_called_or_begins_with() {
    let world = World::new();
    let mut said = format!("{:?}", import_folder(&world, Numbers(0)));
    let export = Numbers(0).export();
    for (skipped, name) in ["main.md", "main.csv", "main.txt"].into_iter().enumerate() {
        let summary = world.import(name, export.lines().skip(skipped).collect::<Vec<_>>().join("\n"));
        assert!(summary.new.is_empty());
        said += &format!("{summary:?}");
    }
    assert!(!said.contains("qzsecret"));
    assert_eq!(traces(&world, "qzsecret|qzstaysnote", &[]), BTreeSet::from(["qzstaysnote".into()]));
}

#[test]
fn saved_again_in_another_way_it_gives_the_same() {
    let read = |content: &[u8]| {
        let world = World::new();
        world.import("main.txt", content);
        (world.texts("engagement_events"), people(&world))
    };
    let text = Numbers(0).export();
    let clean = read(text.as_bytes());
    assert_eq!(clean.0.len(), 8);
    let indented: String = text.lines().map(|line| format!("{:#}\n", line.parse::<Value>().unwrap())).collect();
    for (way, content) in saved_again(&text).iter().chain([&indented.into_bytes()]).enumerate() {
        assert_eq!(read(content), clean, "{way}");
    }
}

#[test]
fn a_broken_or_oversized_export_is_refused_by_its_cause_and_never_quoted() {
    let world = World::new();
    let whole = Numbers(0).export();
    let ending = |bad: Value| format!("{whole}{}", Numbers(0).item(SAM, SAM, 9, json!({ "standardMessage": bad })));
    let members = json!({ "recipient": { "id": "9", "group": { "snapshot": { "members": vec![0; 20_001] } } } });
    for (content, cause) in [
        (whole[..whole.find("secretpin").unwrap() + 8].to_owned(), "Line 2: the file ends"),
        (whole.replace("\"qzsecretpin\"", "qzsecretpin"), "Line 2: a JSON value"),
        (whole.replace("Qzvane", &"a".repeat((1 << 20) + 1)), "1 MiB"),
        (whole.replace("qzstaysnote", &"a".repeat((16 << 20) + 1)), "16 MiB"),
        (ending(json!({ "attachments": vec![json!({ "pointer": {} }); 20_001] })), "20,000 attachments"),
        (format!("{whole}{members}"), "20,000 members"),
    ] {
        let said = refusal(&world, &world.file("main.jsonl", content));
        assert!(said.contains(cause), "{cause}: {said}");
    }
    let main = world.file("long/main.jsonl", &whole);
    world.file(&format!("long/{}", path_of("long")), "a".repeat((16 << 20) + 1));
    assert!(refusal(&world, &main).contains("16 MiB"));
}
