//! A name from her address book is her label, on every surface that shows it. Everyone here is made up.

use base64::prelude::{BASE64_STANDARD, Engine};
use cocotte_core::library::people;

use crate::answers::moved_to_a_new_laptop;
use crate::sms::{HER, IDRIS as NUMBER, ODA, RECEIVED, SENT, backup, mms, sms, words};
use crate::support::*;

/// A file's name and content. Its one message says its surface and then the name that is shown.
type Source = (&'static str, String);

fn card(label: &str) -> Source {
    ("card.vcf", format!("BEGIN:VCARD\nVERSION:3.0\nFN:{label}\nTEL:{NUMBER}\nEND:VCARD\n"))
}

fn texts(label: &str) -> Source {
    ("sms.xml", backup(&[sms(RECEIVED, NUMBER, label, &format!("sms {label}"))]))
}

fn voice(label: &str) -> Source {
    let page = format!(
        r#"<html><head><title>{label}</title></head><body><div class="hChatLog hfeed"><div class="message">
<abbr class="dt" title="2024-03-14T23:30:00.120-07:00">Mar 14</abbr>:
<cite class="sender vcard"><a class="tel" href="tel:{NUMBER}"><span class="fn">{label}</span></a></cite>:
<q>voice {label}</q></div></div></body></html>"#
    );
    ("voice.html", page)
}

fn telegram_message(id: usize, user: i64, name: &str) -> Value {
    json!({
        "id": id, "type": "message", "date": "2024-04-01T09:30:07", "date_unixtime": "1711953007",
        "from": name, "from_id": format!("user{user}"), "text": format!("telegram {name}"),
    })
}

fn telegram_account(label: &str, chats: &[Value]) -> Source {
    let account = json!({
        "personal_information": { "user_id": 1, "first_name": "Mira", "phone_number": HER },
        "contacts": { "about": "", "list": [{ "user_id": 55, "first_name": label, "phone_number": NUMBER }] },
        "chats": { "about": "", "list": chats },
    });
    ("result.json", account.to_string())
}

fn telegram(label: &str) -> Source {
    let messages = [telegram_message(label.len(), 55, label)];
    telegram_account(label, &[json!({ "name": label, "type": "personal_chat", "id": 55, "messages": messages })])
}

fn signal(own_name: &str, label: Option<&str>) -> Source {
    signal_account(2, own_name, label, &format!("signal {}", label.unwrap_or(own_name)))
}

fn signal_account(account: u8, own_name: &str, label: Option<&str>, text: &str) -> Source {
    let contact = json!({
        "aci": BASE64_STANDARD.encode([account; 16]), "e164": NUMBER.trim_start_matches('+'),
        "profileGivenName": own_name, "systemGivenName": label,
    });
    let item = json!({
        "chatId": "2", "authorId": "2", "dateSent": (1_711_953_007_000 + text.len() as i64).to_string(),
        "incoming": {}, "standardMessage": { "text": { "body": text } },
    });
    let frames = [
        json!({ "version": "1", "backupTimeMs": "1714000000000" }),
        json!({ "account": { "givenName": "Mira" } }),
        json!({ "recipient": { "id": "2", "contact": contact } }),
        json!({ "chat": { "id": "2", "recipientId": "2" } }),
        json!({ "chatItem": item }),
    ];
    ("main.jsonl", lines(&frames))
}

/// A source that does not say where the name is from.
fn record(own_name: &str) -> Source {
    let from = json!({ "name": own_name, "phone": NUMBER });
    let text = format!("record {own_name}");
    ("records.jsonl", lines(&[json!({ "kind": "message", "surface": "sms", "from": from, "text": text })]))
}

fn imported<'s>(sources: impl IntoIterator<Item = &'s Source>) -> World {
    let world = World::new();
    for (name, content) in sources {
        world.import(name, content);
    }
    world
}

/// Forwards, backwards, and with the last coming after an export of the others.
fn in_each_way(sources: &[Source]) -> [World; 3] {
    let ((name, content), earlier) = sources.split_last().unwrap();
    let laptop = moved_to_a_new_laptop(&imported(earlier));
    laptop.import(name, content);
    [imported(sources), imported(sources.iter().rev()), laptop]
}

#[track_caller]
fn assert_one_person(sources: &[Source]) {
    for (way, world) in in_each_way(sources).iter().enumerate() {
        assert_eq!(world.status().counts.prospects, 1, "{way}");
    }
}

/// Bob Stone is one of two, and she is asked about the other.
#[track_caller]
fn assert_two_people(sources: &[Source]) {
    for (way, world) in in_each_way(sources).iter().enumerate() {
        assert_eq!(world.status().counts.prospects, 2, "{way}");
        let asked = people::suggestions(&world.profile, &[world.person("Bob Stone")]).unwrap();
        let asked: Vec<_> = asked.iter().map(|it| (it.reason.as_str(), it.must_answer)).collect();
        assert_eq!(asked, [("Same number, another name", true)], "{way}");
    }
}

#[test]
fn two_different_labels_on_a_number_are_two_people() {
    assert_two_people(&[texts("Ann Lee"), telegram("Bob Stone")]);
    assert_two_people(&[voice("Ann Lee"), signal("Bobby", Some("Bob Stone"))]);
    assert_two_people(&[telegram_account("Ann Lee", &[]), card("Bob Stone")]);
}

#[test]
fn erasing_one_of_two_labels_leaves_the_other_and_keeps_only_him_out() {
    let sources = [texts("Ann Lee"), telegram("Bob Stone"), voice("Ann Lee")];
    let world = imported(&sources[..2]);
    world.erase(&world.prospect("Bob Stone"));
    for (name, content) in &sources {
        world.import(name, content);
    }
    assert_eq!(world.texts("engagement_events"), ["sms Ann Lee", "voice Ann Lee"]);
    assert_eq!(world.column("SELECT name FROM prospects"), ["Ann Lee"]);
}

#[test]
fn her_label_does_not_conflict_with_his_own_name() {
    assert_one_person(&[texts("Idris Okafor"), telegram("Idris Okafor"), signal("Iddy", None)]);
    assert_one_person(&[voice("Tall Tuesday"), signal("Idris", Some("Tall Tuesday")), record("Idris Okafor")]);
}

#[test]
fn erasing_him_by_his_own_name_takes_what_is_under_her_label() {
    for world in in_each_way(&[card("Tall Tuesday"), texts("Tall Tuesday"), signal("Idris Okafor", None)]) {
        world.erase(&world.prospect("Idris Okafor"));
        assert_eq!(world.texts("engagement_events"), [""; 0]);
        assert_eq!(world.column("SELECT name FROM contact_cards"), [""; 0]);
        assert_eq!(world.column("SELECT written FROM handles WHERE value LIKE '%5550177'"), [""; 0]);
        assert_eq!(world.column("SELECT id FROM ties"), [""; 0]);
    }
}

#[test]
fn his_own_name_still_conflicts_with_anothers_whatever_her_label_is() {
    assert_two_people(&[signal("Bob Stone", Some("Tall Tuesday")), record("Ann Lee")]);
    assert_two_people(&[signal("Bob Stone", Some("Bob Stone")), record("Ann Lee")]);
    assert_two_people(&[signal("Bob Stone", Some("Bob Stone")), texts("Ann Lee")]);
}

#[test]
fn where_two_senders_share_a_number_a_label_joins_only_the_one_whose_name_agrees() {
    assert_two_people(&[texts("Ann"), record("Ann Lee"), signal("Bob Stone", None)]);
}

#[test]
fn a_contact_whom_she_renamed_stays_one_person_and_bridges_no_two() {
    assert_one_person(&[telegram("Bob"), telegram("Tall Tuesday"), texts("Tall Tuesday")]);
    for world in in_each_way(&[telegram("Ann Lee"), telegram("Bob Stone"), texts("Ann Lee"), voice("Bob Stone")]) {
        assert_eq!(world.status().counts.prospects, 2);
    }
}

#[test]
fn a_name_in_a_record_is_the_senders_own_unless_a_line_says_otherwise() {
    let world = imported(&[card("Tall Tuesday"), record("Bob Stone")]);
    assert_eq!(world.status().counts.prospects, 1);
    world.add(&[json!({ "kind": "label", "surface": "sms", "party": { "name": "Bob Stone", "phone": NUMBER } })]);
    assert_eq!(world.status().counts.prospects, 2);
}

/// What is left once `who` is erased, in each way of importing.
fn left_after_erasing(who: &str, sources: &[Source]) -> [Vec<String>; 3] {
    in_each_way(sources).map(|world| {
        world.erase(&world.prospect(who));
        let mut texts = world.texts("engagement_events");
        texts.sort();
        texts
    })
}

#[test]
fn a_name_that_he_gave_bridges_no_two_labels() {
    let his = signal("Bob", Some("Bob Stone"));
    assert_eq!(left_after_erasing("Bob Stone", &[texts("Bob Vane"), his.clone()]), [["sms Bob Vane"]; 3]);
    for world in in_each_way(&[card("Bob Vane"), his]) {
        world.erase(&world.prospect("Bob Stone"));
        assert_eq!(world.column("SELECT name FROM contact_cards"), ["Bob Vane"]);
    }
    let accounts =
        [signal_account(2, "Sam", Some("Ann Lee"), "hers"), signal_account(3, "Sam", Some("Bob Stone"), "his")];
    assert_eq!(left_after_erasing("Bob Stone", &accounts), [["hers"]; 3]);
}

#[test]
fn a_label_bridges_no_two_names_that_senders_gave() {
    let accounts =
        [signal_account(2, "Ann Lee", Some("Tall"), "hers"), signal_account(3, "Bob Stone", Some("Tall"), "his")];
    let sources = [&accounts[..], &[texts("Tall")]].concat();
    assert_eq!(left_after_erasing("Bob Stone", &sources), [["hers", "sms Tall"]; 3]);
}

#[test]
fn on_a_shared_number_he_is_one_person_under_his_name_and_her_label() {
    let sources =
        [signal("Bob Stone", Some("Tall Tuesday")), texts("Tall Tuesday"), record("Bob Stone"), texts("Ann Lee")];
    assert_eq!(left_after_erasing("Bob Stone", &sources), [["sms Ann Lee"]; 3]);
}

#[test]
fn a_name_that_is_both_his_and_her_label_conflicts_with_either_kind() {
    for other in [record("Ann Lee"), voice("Ann Lee")] {
        assert_two_people(&[record("Bob Stone"), texts("Bob Stone"), other]);
    }
}

fn backup_under(label: &str, bodies: &[&str]) -> Source {
    let a_second_apart = |(second, body): (usize, &&str)| {
        sms(RECEIVED, NUMBER, label, body).replace("0123\"", &format!("{second}123\""))
    };
    ("sms.xml", backup(&bodies.iter().enumerate().map(a_second_apart).collect::<Vec<_>>()))
}

#[test]
fn a_text_takes_the_name_that_another_backup_has_for_it() {
    let sources = [backup_under("(Unknown)", &["his"]), backup_under("Bob Stone", &["his"]), card("Ann Lee")];
    assert_eq!(left_after_erasing("Ann Lee", &sources), [["his"]; 3]);
    assert_eq!(left_after_erasing("Bob Stone", &sources), [[""; 0]; 3]);
}

#[test]
fn a_text_that_has_come_under_two_labels_is_under_that_of_the_older_backup() {
    let old = backup_under("Ann Lee", &["hers"]);
    let new = backup_under("Bob Stone", &["hers", "his"]);
    assert_two_people(&[old.clone(), new.clone()]);
    assert_eq!(left_after_erasing("Bob Stone", &[old.clone(), new.clone()]), [["hers"]; 3]);
    assert_eq!(left_after_erasing("Ann Lee", &[new.clone(), old.clone(), new]), [["his"]; 3]);
    assert_one_person(&[old, backup_under("Tall Tuesday", &["hers"])]);
}

/// The backup of each label has one text more than the one before.
fn backups_under(labels: [&str; 3]) -> [Source; 3] {
    [0, 1, 2].map(|n| backup_under(labels[n], &["first", "second", "third"][..=n]))
}

const SENDERS: &str = "SELECT h.name FROM engagement_events m JOIN handles h ON h.id = sender_id ORDER BY at";

#[test]
fn three_holders_of_a_number_each_keep_their_text_when_the_backups_come_together_and_newest_first() {
    let labels = ["Zed Ash", "Bob Stone", "Cy Oak"];
    let world = World::new();
    let backups = backups_under(labels);
    let files = [2, 1, 0].map(|n| world.file(&format!("{n}.xml"), &backups[n].1));
    world.try_import(&files, &Default::default()).unwrap();
    assert_eq!(world.column(SENDERS), labels);
}

#[test]
fn a_backup_that_comes_again_moves_no_text() {
    let labels = ["Ann Lee", "Bob Stone", "Ann Lee"];
    let backups = backups_under(labels);
    let world = imported(&backups);
    for (name, content) in &backups {
        world.import(name, content);
        assert_eq!(world.column(SENDERS), labels);
    }
}

/// A text of that day, which is counted from the first in a backup.
fn on_day(day: i64, kind: u8, address: &str, label: &str, body: &str) -> String {
    let date = 1_700_000_000_123 + day * 86_400_000;
    format!(r#"<sms address="{address}" date="{date}" type="{kind}" body="{body}" contact_name="{label}" />"#)
}

fn phone(texts: &[String]) -> Source {
    ("sms.xml", backup(texts))
}

#[test]
fn a_number_that_is_written_in_two_ways_passes_to_its_new_holder_as_one() {
    let national = format!("({}) {}-{}", &NUMBER[2..5], &NUMBER[5..8], &NUMBER[8..]);
    let hers = |label| [on_day(1, SENT, &national, label, "to her"), on_day(2, RECEIVED, NUMBER, label, "from her")];
    let new = [&hers("Bob Stone")[..], &[on_day(300, RECEIVED, NUMBER, "Bob Stone", "his")]].concat();
    let sources = [phone(&hers("Ann Lee")), phone(&new)];
    assert_eq!(left_after_erasing("Bob Stone", &sources), [["from her", "to her"]; 3]);
    assert_eq!(left_after_erasing("Ann Lee", &sources), [["his"]; 3]);
}

#[test]
fn a_backup_is_as_new_as_its_last_text_with_anyone() {
    let old =
        phone(&[on_day(1, RECEIVED, NUMBER, "Ann Lee", "kept"), on_day(2, RECEIVED, NUMBER, "Ann Lee", "deleted")]);
    let new = phone(&[on_day(1, RECEIVED, NUMBER, "Bob Stone", "kept"), on_day(300, RECEIVED, ODA, "Cy Oak", "other")]);
    let world = imported([&old, &new]);
    assert_eq!(world.column(SENDERS), ["Ann Lee", "Ann Lee", "Cy Oak"]);
}

#[test]
fn her_label_on_her_new_number_does_not_make_the_old_backup_newer() {
    let old = backup(&[on_day(1, RECEIVED, NUMBER, "Ann Lee", "hers")]);
    let new = backup(&[
        on_day(1, RECEIVED, NUMBER, "Bob Stone", "hers"),
        on_day(300, RECEIVED, NUMBER, "Bob Stone", "his"),
        on_day(301, RECEIVED, ODA, "Ann Lee", "new number"),
    ]);
    let world = World::new();
    world.try_import(&[world.file("a.xml", new), world.file("b.xml", old)], &Default::default()).unwrap();
    assert_eq!(world.column(SENDERS), ["Ann Lee", "Bob Stone", "Ann Lee"]);
}

#[test]
fn a_late_text_with_someone_else_does_not_make_the_old_backup_newer() {
    let with_mum = |day| on_day(day, RECEIVED, ODA, "Mum", &format!("day {day}"));
    let old = phone(&[on_day(1, RECEIVED, NUMBER, "Ann Lee", "hers"), with_mum(150)]);
    let new = phone(&[
        on_day(1, RECEIVED, NUMBER, "Bob Stone", "hers"),
        on_day(100, RECEIVED, NUMBER, "Bob Stone", "his"),
        with_mum(300),
    ]);
    assert_eq!(left_after_erasing("Bob Stone", &[new, old]), [["day 150", "day 300", "hers"]; 3]);
}

#[test]
fn an_export_of_several_files_that_comes_again_moves_no_text() {
    let labels = ["Ann Lee", "Bob Stone", "Ann Lee"];
    let text = |day, label| on_day(day, RECEIVED, NUMBER, label, &format!("day {day}"));
    let world = World::new();
    for export in [0, 1, 2, 1] {
        let file = |day| world.file(&format!("{day}.xml"), backup(&[text(day as i64, labels[export])]));
        world.try_import(&Vec::from_iter((0..=export).map(file)), &Default::default()).unwrap();
    }
    assert_eq!(world.column(SENDERS), labels);
}

#[test]
fn she_is_told_of_names_that_must_wait_for_a_scheduled_erasure() {
    let (name, old) = backup_under("Ann Lee", &["hers"]);
    let new = backup_under("Bob Stone", &["hers", "his"]);
    let world = imported([&new]);
    world.schedule(&world.prospect("Bob Stone"));
    assert!(world.import(name, &new.1).files.is_empty());
    let said = world.import(name, &old).files[0].notes.join(" ");
    assert!(said.contains("may be someone else's") && said.contains("Import the file again"), "{said}");
    assert_eq!(world.column(SENDERS), ["Bob Stone"; 2]);

    cocotte_core::erasure::revert::revert(&world.profile).unwrap();
    assert!(world.import(name, &old).files.is_empty());
    assert_eq!(world.column(SENDERS), ["Ann Lee", "Bob Stone"]);

    world.schedule(&world.prospect("Bob Stone"));
    assert!(world.import(name, &new.1).files.is_empty(), "the newer label would change nothing");
}

#[test]
fn a_number_that_is_named_later_keeps_its_prospect_though_it_turns_out_to_be_shared() {
    let world = imported(&[backup_under("(Unknown)", &["his"])]);
    let before = world.person(NUMBER);
    let files = [world.file("a.xml", backup_under("Bob Stone", &["his"]).1), world.file("b.html", voice("Ann Lee").1)];
    world.try_import(&files, &Default::default()).unwrap();
    assert_eq!(world.person("Bob Stone"), before);
    assert_eq!(world.status().counts.prospects, 2);
}

#[test]
fn a_label_counts_though_it_comes_only_with_messages_that_are_there() {
    let unsaved = signal_account(2, "Bob Stone", None, "his");
    let saved = signal_account(2, "Bob Stone", Some("Tall"), "his");
    assert_two_people(&[texts("Ann Lee"), unsaved, saved]);
}

#[test]
fn the_preview_counts_every_message_that_stays_in_his_groups() {
    let both = format!("{NUMBER}~{ODA}");
    let elsewhere = format!("{ODA}~+14155550199");
    let phone = backup(&[
        mms(RECEIVED, &both, &[NUMBER, HER, ODA], &words("his")),
        mms(RECEIVED, &both, &[ODA, HER, NUMBER], &words("counted")),
        mms(SENT, &both, &[HER, NUMBER, ODA], &words("counted")),
        mms(RECEIVED, &elsewhere, &[ODA, HER, "+14155550199"], &words("elsewhere")),
    ]);
    let messages =
        [telegram_message(1, 55, "Bob Stone"), telegram_message(2, 66, "Ben"), telegram_message(3, 1, "Mira")];
    let group = json!({ "name": "Supper", "type": "private_group", "id": 9, "messages": messages });
    let world = imported(&[("sms.xml", phone), telegram_account("Bob Stone", &[group])]);
    let scope = world.prospect(NUMBER);
    assert_eq!(world.preview(&scope).stays, ["4 messages that you or others sent to groups with them stay."]);
    world.erase(&scope);
    assert_eq!(world.texts("engagement_events"), ["counted", "counted", "elsewhere", "telegram Ben", "telegram Mira"]);
}
