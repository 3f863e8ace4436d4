//! What our figures are set beside.

use std::path::Path;
use std::process::Command;

use cocotte_core::Profile;
use cocotte_core::store::search;
use rusqlite::Connection;

use crate::seconds;

fn rekey(db: &Connection) {
    db.execute_batch(&format!("PRAGMA rekey = \"x'{}'\"; PRAGMA wal_checkpoint(TRUNCATE)", "ab".repeat(32))).unwrap();
}

/// SQLCipher changing the store's key in place: the floor for any commit that keeps most of the data.
pub fn pass(profile: &Profile) -> f64 {
    let db = profile.store().unwrap();
    let took = seconds(|| rekey(&db));
    drop(db);
    assert!(profile.store().is_err(), "a rekey can answer ok and do nothing");
    took
}

/// Row-by-row DELETE, index rebuild, VACUUM and rekey. It touches only the messages and the journal,
/// and verifies nothing.
pub fn plain(profile: &Profile, messages: &str, journal: bool) -> f64 {
    let mut db = profile.store().unwrap();
    seconds(|| {
        let tx = db.transaction().unwrap();
        for (table, filter) in [("engagement_events", messages), ("journal_entries", if journal { "1" } else { "0" })] {
            let mut found = tx.prepare(&format!("SELECT id FROM {table} WHERE {filter}")).unwrap();
            let ids: Vec<i64> = found.query_map([], |row| row.get(0)).unwrap().map(|id| id.unwrap()).collect();
            let mut delete = tx.prepare(&format!("DELETE FROM {table} WHERE id = ?1")).unwrap();
            ids.iter().for_each(|id| assert_eq!(delete.execute([id]).unwrap(), 1));
        }
        search::rebuild(&tx).unwrap();
        tx.commit().unwrap();
        db.execute_batch("VACUUM").unwrap();
        rekey(&db);
    })
}

/// Python's standard library parsing and decoding an mbox, and keeping nothing.
pub fn python(mbox: &Path) -> f64 {
    let script = "
import email.header, mailbox, sys
for mail in mailbox.mbox(sys.argv[1]):
    for name in ('From', 'To', 'Subject'):
        email.header.decode_header(mail[name])
    for part in mail.walk():
        content = part.get_payload(decode=True)
        if part.get_content_maintype() == 'text':
            content.decode(part.get_content_charset())
";
    seconds(|| assert!(Command::new("python3").args(["-c", script]).arg(mbox).status().unwrap().success()))
}
