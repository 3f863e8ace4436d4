//! Engineering is paged once per incident, and the banner says so only when that is true.

use std::sync::atomic::Ordering;

use cocotte_core::config;

use crate::support::servers::Pager;
use crate::support::*;

#[test]
fn the_banner_says_engineering_paged_only_after_the_receiver_accepted_the_page() {
    for routing_key in ["", "made-up-routing-key"] {
        let mut world = World::filled();
        let pager = Pager::of(&world);
        config::set(&world.profile, config::PAGER_ROUTING_KEY, routing_key).unwrap();
        world.schedule(&if routing_key.is_empty() { world.prospect(data::VERA) } else { Scope::Account });
        world.fall_due();
        world.sql("CREATE TRIGGER fault BEFORE DELETE ON prospects BEGIN SELECT RAISE(FAIL, 'qzcause'); END");
        let banner = |world: &World| (world.tick().failure.is_some(), world.status().countdown.banner.unwrap());
        for status in [500, 302] {
            pager.status.store(status, Ordering::SeqCst);
            assert_eq!(banner(&world), (true, "Erasure incomplete · retrying".into()));
        }
        pager.status.store(202, Ordering::SeqCst);
        for _ in 0..3 {
            assert_eq!(banner(&world), (true, "Erasure incomplete · engineering paged".into()));
            world.restart();
            std::fs::remove_file(world.folder().join("state.json")).unwrap();
        }
        let said = world.column("SELECT substr(body, instr(body, 'done.')) FROM chat_messages WHERE body LIKE 'Erasure incomplete — % of % tables%'");
        assert_eq!(said, ["done. Retrying.", "done. Engineering paged."]);

        world.sql("DROP TRIGGER fault");
        world.commit();
        world.tick();
        let [trigger, resolve] = &pager.accepted()[..] else { panic!("{:?}", pager.accepted()) };
        assert_eq!([&trigger["event_action"], &resolve["event_action"]], ["trigger", "resolve"]);
        assert_eq!(
            (&trigger["dedup_key"], &trigger["payload"]["custom_details"]["table"]),
            (&resolve["dedup_key"], &json!("prospects"))
        );
        assert_eq!(trigger["routing_key"].as_str().unwrap_or_default(), routing_key);
        assert!(["summary", "source", "severity"].iter().all(|field| trigger["payload"][field].is_string()));
        assert!(
            !["qz", "555 0177", "555-0177", "4155550177", "@", "/"]
                .iter()
                .any(|text| trigger.to_string().contains(text)),
            "{trigger}"
        );
    }
}

#[test]
fn an_undisturbed_commit_pages_nobody() {
    let world = World::filled();
    let pager = Pager::of(&world);
    world.erase(&Scope::Account);
    assert_eq!(pager.accepted(), Vec::<Value>::new());
}

#[test]
fn a_pager_off_this_machine_needs_tls() {
    assert_fails(config::set(&World::new().profile, config::PAGER_URL, "http://pager.example/page"), "https://");
}
