//! What goes wrong before the claim drops nothing. What goes wrong after it shows as partial, keeps
//! the working key, gives no receipt, and finishes once the cause is gone.

use std::cell::RefCell;

use cocotte_core::erasure::revert::revert;
use cocotte_core::erasure::verify;
use cocotte_core::store::declaration::PLACES;

use crate::support::fakes::Fault;
use crate::support::*;

fn assert_partial(world: &World, cause: &str) {
    let shown = countdown::glance(&world.profile).unwrap();
    assert_eq!((shown.state, shown.banner.as_deref()), (State::Partial, Some("Erasure incomplete · retrying")));
    assert!(shown.failure.as_ref().unwrap().contains(cause), "{shown:?}");
    assert_fails(revert(&world.profile), "can no longer be reverted");
}

#[test]
fn a_failure_in_each_table_rolls_back_that_table_alone_and_finishes_on_the_next_tick() {
    let mut failed_in = std::collections::BTreeSet::new();
    for account in [true, false] {
        let mut world = World::filled();
        world.add(&[json!({ "kind": "contact", "name": "Alias", "emails": ["alias@example.com"] })]);
        cocotte_core::library::people::merge(&world.profile, world.person(data::VERA), world.person("Alias")).unwrap();
        let scope = if account { Scope::Account } else { world.prospect(data::VERA) };
        if account {
            world.erase(&world.prospect("Sam Stays"));
            crate::answers::fill_tables(&world);
            world.add(&[
                json!({ "kind": "message", "surface": "x", "group": true, "to": [{ "handle": "a" }], "text": "group" }),
            ]);
        }
        data::keep_in_sync(&world);
        world.schedule(&scope);
        world.fall_due();
        let due = world.moment();
        let steps = RefCell::new(Vec::new());
        let before: Dump = PLACES.iter().map(|place| (place.table.into(), world.rows(place.table))).collect();
        cocotte_core::tick::tick(&world.profile, &world.inbox, &|step| steps.borrow_mut().push(step.to_owned()))
            .unwrap();
        let undisturbed = world.data();
        let receipts = world.receipts().len();
        let tables: Vec<String> = steps.take().into_iter().filter(|step| before.contains_key(step)).collect();

        for (done, table) in tables.iter().enumerate() {
            world.rewind(&due);
            world.restart();
            let db = || if table == "documents" { world.profile.vault() } else { world.profile.store() }.unwrap();
            // It fails after a row has gone, and keeps that change, so only the transaction can undo it.
            let change = match table.as_str() {
                "users" => "UPDATE OF deleted_at",
                "agent_actions" | "coop_reports" => "UPDATE",
                _ => "DELETE",
            };
            db().execute_batch(&format!(
                "CREATE TRIGGER fault AFTER {change} ON {table} BEGIN SELECT RAISE(FAIL, 'forced'); END"
            ))
            .unwrap();
            assert!([world.tick(), world.tick()].iter().all(|tick| tick.receipt.is_none()));
            assert_partial(&world, "forced");
            assert_eq!(world.state(), State::Partial);
            let said = format!("Erasure incomplete — {done} of {} tables done. Retrying.", tables.len());
            assert_eq!(world.column("SELECT body FROM chat_messages WHERE body LIKE 'Erasure incomplete%'"), [said]);
            assert_eq!(world.column("SELECT count(*) FROM agent_actions WHERE action_type = 'erasure_partial'"), ["1"]);
            for (index, other) in tables
                .iter()
                .enumerate()
                .filter(|(_, other)| !["users", "erasures", "agent_actions"].contains(&other.as_str()))
            {
                assert_eq!(
                    before[other].is_subset(&world.rows(other)),
                    index >= done,
                    "{other}, with a failure in {table}"
                );
            }

            db().execute_batch("DROP TRIGGER fault").unwrap();
            world.commit();
            assert_eq!((world.data(), world.receipts().len()), (undisturbed.clone(), receipts));
            failed_in.insert(table.clone());
        }
    }
    let never_a_step =
        ["settings", "outbox", "search_index", "erasure_targets", "profile", "left_files", "left_chores"];
    let missed: Vec<_> = PLACES
        .iter()
        .map(|place| place.table)
        .filter(|table| !failed_in.contains(*table) && !never_a_step.contains(table))
        .collect();
    assert_eq!(missed, Vec::<&str>::new());
}

#[test]
fn the_store_keeps_its_indexes_and_its_log_through_a_large_drop_that_fails_and_then_finishes() {
    let world = World::filled();
    let shape = || {
        let indexes = world.column("SELECT sql FROM sqlite_schema WHERE sql LIKE 'CREATE %INDEX%' ORDER BY name");
        (indexes, world.column("SELECT journal_mode FROM pragma_journal_mode"))
    };
    let before = shape();
    world.sql("CREATE TRIGGER fault AFTER DELETE ON engagement_events BEGIN SELECT RAISE(FAIL, 'forced'); END");
    world.schedule(&range("1990-01-01", "2090-01-01"));
    world.fall_due();
    assert!(world.tick().receipt.is_none());
    assert_partial(&world, "forced");
    assert_eq!(shape(), before);

    world.sql("DROP TRIGGER fault");
    world.commit();
    assert_eq!(shape(), before);
    assert_eq!(world.column("SELECT integrity_check FROM pragma_integrity_check"), ["ok"]);
}

#[test]
fn rows_that_silently_stay_give_no_receipt() {
    let world = World::filled();
    world.sql("CREATE TRIGGER fault BEFORE DELETE ON journal_entries BEGIN SELECT RAISE(IGNORE); END");
    world.schedule(&Scope::Journal);
    world.fall_due();
    assert!(world.tick().receipt.is_none());
    assert_partial(&world, "would not go");
    assert!(!verify::report(&world.profile).unwrap().passed);
}

/// Tries one cause before the claim and after it. `start` brings it about and `stop` removes it.
fn assert_survives(mut world: World, cause: &str, start: impl Fn(&World), stop: impl Fn(&World)) {
    let before = world.data();
    world.schedule(&Scope::Journal);
    world.fall_due();
    start(&world);
    for _ in 0..2 {
        let failure = world.try_tick().map_or_else(|error| error.to_string(), |tick| tick.failure.unwrap());
        let shown = countdown::glance(&world.profile).unwrap();
        assert!(failure.contains(cause) && shown.failure.as_ref().unwrap().contains(cause), "{failure} {shown:?}");
        assert_eq!(shown.state, State::CoolingOff);
        world.restart();
    }
    revert(&world.profile).unwrap();
    assert_eq!(countdown::glance(&world.profile).unwrap().banner, None);
    stop(&world);
    assert!(world.tick().receipt.is_none());
    assert_eq!((world.data(), world.state()), (before.clone(), State::Idle));

    for step in ["claimed", "attachment files removed"] {
        world.add(&[json!({ "kind": "journal_entry", "at": "2030-01-01", "text": step })]);
        world.schedule(&Scope::Journal);
        world.fall_due();
        let receipts = world.receipts().len();
        assert!(world.tick_and(step, || start(&world)).receipt.is_none());
        assert_partial(&world, cause);
        world.restart();
        assert!(world.try_tick().map_or(true, |tick| tick.receipt.is_none()));
        assert_partial(&world, cause);
        stop(&world);
        world.restart();
        assert_eq!((world.state(), world.receipts().len()), (State::Partial, receipts));
        world.commit();
        assert_eq!(
            (world.rows("journal_entries").len(), &world.rows("engagement_events")),
            (0, &before["engagement_events"])
        );
        assert_eq!((world.database_keys().len(), world.state()), (2, State::Idle));
    }
}

#[test]
fn a_locked_keychain_costs_nothing() {
    assert_survives(
        World::filled(),
        "locked",
        |world| world.keys.fail(Some(Fault::Locked)),
        |world| world.keys.fail(None),
    );
}

#[test]
fn a_key_that_will_not_delete_costs_nothing() {
    assert_survives(
        World::filled(),
        "could not be deleted",
        |world| world.keys.fail(Some(Fault::NeverDeletes)),
        |world| world.keys.fail(None),
    );
}

#[test]
fn a_reader_holding_the_store_open_costs_nothing() {
    let reader = RefCell::new(None);
    let hold = |world: &World| {
        // Another program, which knows nothing of the profile's locks.
        let db = rusqlite::Connection::open(world.folder().join("platform.db")).unwrap();
        let (_, key) = world.key_entries().into_iter().find(|(name, _)| name.starts_with("platform/")).unwrap();
        db.execute_batch(&format!("PRAGMA key = \"x'{key}'\"; BEGIN; SELECT count(*) FROM prospects")).unwrap();
        reader.replace(Some(db));
    };
    assert_survives(World::filled(), "is using the store", hold, |_| drop(reader.take()));
}

/// Runs itself again in a mount namespace, where it can have a small disk of its own.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_costs_nothing() {
    use std::io::Write;
    let Some(disk) = std::env::var_os("SMALL_DISK") else {
        let disk = tempfile::tempdir().unwrap();
        let script =
            r#"mount -t tmpfs -o size=8m tmpfs "$SMALL_DISK" && exec "$0" --exact faults::a_full_disk_costs_nothing"#;
        let mut inside = std::process::Command::new("unshare");
        inside.args(["--map-root-user", "--mount", "sh", "-c", script]).arg(std::env::current_exe().unwrap());
        let output = inside.env("SMALL_DISK", disk.path()).output().unwrap();
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        return assert!(printed.contains(" 1 passed"), "{printed}");
    };
    let world = World::inside(tempfile::tempdir_in(&disk).unwrap());
    data::fill(&world);
    let filler = std::path::Path::new(&disk).join("filler");
    let fill = |_: &World| {
        let mut file = std::fs::File::create(&filler).unwrap();
        while file.write_all(&[1; 4096]).is_ok() {}
    };
    assert_survives(world, "full", fill, |_| std::fs::remove_file(&filler).unwrap());
}

#[test]
fn reminders_arrive_while_the_keychain_is_locked() {
    let mut world = World::filled();
    world.schedule(&Scope::Account);
    world.keys.fail(Some(Fault::Locked));
    world.restart();
    for day in 1..=3 {
        world.clock.pass(TimeDelta::days(1));
        assert_fails(world.try_tick(), "locked");
        assert_fails(world.try_tick(), "locked");
        assert_eq!(world.inbox.take(), [format!("Erasure in {} days. Tap to revert or review.", 30 - day)]);
    }
}

#[test]
fn an_attachment_file_that_something_else_removed_holds_nothing_up_and_is_reported() {
    let world = World::filled();
    let file = &world.column("SELECT file FROM attachments WHERE name LIKE 'qzstays%'")[0];
    std::fs::remove_file(world.folder().join("attachments").join(file)).unwrap();
    assert!(world.erase(&Scope::Journal).checked.concat().contains("1 has its file missing"));
}

#[test]
fn an_older_receipt_does_not_pass_for_an_erasure_that_has_not_finished() {
    let world = World::filled();
    let awaited = || cocotte_core::erasure::delivery::is_awaited(&world.profile.store().unwrap()).unwrap();
    world.erase(&Scope::Journal);
    assert!(!awaited());
    world.sql("CREATE TRIGGER fault BEFORE DELETE ON content_posts BEGIN SELECT RAISE(FAIL, 'forced'); END");
    world.schedule(&surface("x"));
    world.fall_due();
    assert!(world.tick().failure.is_some() && awaited());
}

#[test]
fn a_new_key_that_a_power_cut_left_empty_does_not_stop_the_commit_for_good() {
    let mut world = World::filled();
    let messages = world.rows("engagement_events");
    world.keys.fail(Some(Fault::EmptySecondKeys));
    world.erase(&Scope::Journal);
    world.restart();
    assert_eq!(world.rows("engagement_events"), messages);
}
