use serde_json::json;

use super::*;
use crate::import::item::{Content, Message, Post};
use crate::import::testing::read_files;

fn data(name: &str, records: Value) -> (String, String) {
    (format!("{name}.js"), format!("window.YTD.{}.part0 = {records:#}", name.replace('-', "_")))
}

fn owner() -> (String, String) {
    data("account", json!([{"account": {"accountId": "11", "username": "her_name"}}]))
}

/// The items of the first file.
fn items(files: &[(String, String)]) -> Vec<Item> {
    let files: Vec<(&str, &[u8])> = files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let read = read_files(&files, &Options::default()).unwrap();
    assert_eq!(read.format, "X archive");
    read.items
}

fn posts(files: &[(String, String)]) -> Vec<Post> {
    items(files).into_iter().filter_map(|item| if let Item::Post(post) = item { Some(post) } else { None }).collect()
}

fn messages(files: &[(String, String)]) -> Vec<Message> {
    let message = |item| if let Item::Message(message) = item { Some(message) } else { None };
    items(files).into_iter().filter_map(message).collect()
}

fn handle(handle: &str) -> Party {
    Party { handle: Some(handle.to_owned()), ..Party::default() }
}

#[test]
fn a_post_has_its_instant_plain_text_and_media() {
    let tweet = json!([{"tweet": {
        "id_str": "9007199254740993",
        "created_at": "Tue Jan 02 23:30:00 -0100 2024",
        "full_text": "Tea &amp; cake &amp;lt;3 https://t.co/a",
        "entities": {"urls": [{"url": "https://t.co/a", "expanded_url": "https://example.test/menu"}]},
        "extended_entities": {"media": [{"media_url": "//x.test/b.jpg"}, {"media_url": "//x.test/c.jpg"}]},
    }}]);
    let read = posts(&[data("tweets", tweet), ("tweets_media/9007199254740993-c.jpg".into(), "jpeg".into())]);
    assert_eq!(read[0].id.as_deref(), Some("x:9007199254740993"));
    assert_eq!(read[0].at.unwrap().to_string(), "2024-01-03T00:30:00Z");
    assert_eq!(read[0].text, "Tea & cake &lt;3 https://example.test/menu");
    let found: Vec<_> =
        read[0].attachments.iter().map(|file| (file.name.as_str(), file.content != Content::Missing)).collect();
    assert_eq!(found, [("c.jpg", true), ("b.jpg", false)]);
}

#[test]
fn a_long_post_is_read_once_and_whole() {
    let at = "Tue Jan 02 10:00:01 +0000 2024";
    let short = data(
        "tweets",
        json!([
            {"tweet": {"id_str": "1", "created_at": at, "full_text": "@piet Rates &amp; dat… https://t.co/a"}},
            {"tweet": {"id_str": "2", "created_at": at, "full_text": "Rates"}},
        ]),
    );
    let note = |id: &str, text: &str| json!({"noteTweet": {"noteTweetId": id, "createdAt": "2024-01-02T10:00:00.000Z", "core": {"text": text}}});
    let long = data("note-tweet", json!([note("7", "On its own"), note("8", "Rates & dates for spring")]));
    let texts = |files: &[(String, String)]| posts(files).into_iter().map(|post| post.text).collect::<Vec<_>>();
    assert_eq!(texts(&[short.clone(), long.clone()]), ["@piet Rates & dates for spring", "Rates"]);
    assert_eq!(texts(&[long, short]), ["On its own"]);
}

#[test]
fn messages_know_the_owner_and_name_whom_her_posts_mention() {
    let message = |from: &str, to: &str| json!({"messageCreate": {"senderId": from, "recipientId": to, "text": "hi"}});
    let chat = json!([{"dmConversation": {"messages": [message("11", "22"), message("33", "11")]}}]);
    let mention = json!([{"tweet": {"entities": {"user_mentions": [{"id_str": "22", "screen_name": "piet"}]}}}]);
    let files = [data("direct-messages", chat), owner(), data("tweets", mention)];
    assert_eq!(items(&files)[..2], [Item::Me(handle("11")), Item::Me(handle("her_name"))]);
    let read = messages(&files);
    assert_eq!((read[0].outgoing, read[1].outgoing), (true, false));
    assert_eq!(read[0].to, [Party { name: Some("piet".into()), username: Some("piet".into()), ..handle("22") }]);
    assert_eq!(read[1].from, Some(handle("33")));
}

#[test]
fn a_user_name_that_changed_hands_does_not_join_its_holders() {
    let chat = ["22", "33"].map(|from| json!({"messageCreate": {"senderId": from, "recipientId": "11", "text": "hi"}}));
    let posts = [("22", "piet"), ("33", "Piet")]
        .map(|(id, name)| json!({"tweet": {"entities": {"user_mentions": [{"id_str": id, "screen_name": name}]}}}));
    let chat = data("direct-messages", json!([{"dmConversation": {"messages": chat}}]));
    let senders: Vec<_> =
        messages(&[chat, owner(), data("tweets", json!(posts))]).into_iter().map(|it| it.from).collect();
    let named = |id: &str, name: &str| Some(Party { name: Some(name.into()), ..handle(id) });
    assert_eq!(senders, [named("22", "piet"), named("33", "Piet")]);
}

#[test]
fn group_events_are_not_messages() {
    let events = json!([{"participantsLeave": {"userIds": ["22"]}}, {"messageCreate": {"senderId": "33", "id": "5"}}]);
    let read = messages(&[data("direct-messages-group", json!([{"dmConversation": {"messages": events}}])), owner()]);
    assert_eq!(read.iter().map(|message| message.group).collect::<Vec<_>>(), [true]);
}

#[test]
fn the_old_layout_is_read() {
    let script = r#"Grailbird.data.tweets_2014_02 = [{"id": 5, "created_at": "2014-02-03 04:05:06 +0000"}]"#;
    let read = posts(&[("2014_02.js".into(), script.into())]);
    assert_eq!(read[0].at.unwrap().to_string(), "2014-02-03T04:05:06Z");
}

#[test]
fn other_files_of_an_archive_give_no_records() {
    assert!(items(&[data("like", json!([{"like": {"fullText": "Not hers"}}]))]).is_empty());
    let table = ("tweets.csv".to_owned(), "tweet_id,timestamp,text\n5,2014-02-03 04:05:06 +0000,Hi\n".to_owned());
    assert!(items(&[table, ("data/js/tweet_index.js".into(), "var tweet_index = []".into())]).is_empty());
}
