//! The UI's types are generated from the Rust ones.

use std::collections::BTreeMap;

use cocotte_core::*;
use ts_rs::{Config, TS, TypeVisitor};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/ui/src/lib/types.ts");

struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let declaration = || format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.0));
        if T::output_path().is_none() || self.1.insert(T::ident(&self.0), declaration()).is_none() {
            T::visit_dependencies(self);
            T::visit_generics(self);
        }
    }
}

#[test]
fn the_ui_has_the_current_types() {
    let mut all = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    all.visit::<(super::session::Overview, crate::app::Route, store::chat::ChatMessage, store::audit::AuditRow)>();
    all.visit::<(erasure::scope::Surface, erasure::schedule::Confirmed, erasure::revert::RevertOffer)>();
    all.visit::<(erasure::receipt::Receipt, erasure::verify::Report, store::blocks::BlockView, store::coops::Coop)>();
    all.visit::<(store::records::Page<library::Hit>, library::people::Prospect, library::writing::EntryForm)>();
    all.visit::<(library::files::StoredFile, import::Options, import::Summary, import::Progress)>();
    all.visit::<(dispatch::Action, dispatch::Specialist, dispatch::sync::Source)>();
    all.visit::<(config::Settings, outbox::Service, erasure::months::Month)>();
    let header =
        "// Generated from the Rust types. To update: COCOTTE_UPDATE=1 cargo test --workspace --bins\n".to_owned();
    let types = [header].into_iter().chain(all.1.into_values()).collect::<Vec<_>>().join("\n");
    if std::env::var_os("COCOTTE_UPDATE").is_some() {
        std::fs::write(FILE, &types).unwrap();
    }
    assert!(std::fs::read_to_string(FILE).unwrap().replace('\r', "") == types, "{FILE} is stale: see its first line");
}
