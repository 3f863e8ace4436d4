//! What other services write about the records: memory, coop reports and queued sends. And an
//! export's import blocks.

use super::Saver;
use crate::error::{Error, Result};
use crate::import::item::{CoopReport, Link, Memory, QueuedSend};
use crate::store::blocks::Block;
use crate::store::coops::{self, ReportState};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::{Kind, surface_id};
use crate::store::{self, links};
use crate::when::When;

impl Saver<'_> {
    /// `None` if the record is not stored and may have been erased.
    fn follow(&self, kind: Kind, id: &str) -> Result<Option<i64>> {
        match links::follow(self.db, kind, id)? {
            None if self.blocks.0.is_empty() => Err(Error::unreadable(format!(
                "It points at a {} that is not stored: {id}. Import that first.",
                kind.name()
            ))),
            found => Ok(found),
        }
    }

    /// Whether it is new, and not kept out. Counts it if not.
    fn admits(&mut self, table: &str, fingerprint: Fingerprint) -> Result<bool> {
        if fingerprint.find(self.db, table)?.is_some() {
            self.count_known(table);
        } else if self.blocks.has_fingerprint(fingerprint) {
            self.count_kept_out(table);
        } else {
            return Ok(true);
        }
        Ok(false)
    }

    fn ms(&self, at: Option<When>) -> Option<i64> {
        When::columns(at, self.zone).0
    }

    pub(super) fn memory(&mut self, memory: &Memory) -> Result<()> {
        let fingerprint = self.fingerprint("memory", memory.id.as_deref(), &[&memory.text])?;
        if !self.admits("memory_items", fingerprint)? {
            return Ok(());
        }
        let sources = memory.sources.iter().map(|Link { kind, id }| Ok(self.follow(*kind, id)?.map(|id| (*kind, id))));
        let Some(sources) = sources.collect::<Result<Option<Vec<_>>>>()? else {
            self.count_kept_out("memory_items");
            return Ok(());
        };
        let embedding = memory.embedding.as_ref().map(serde_json::to_string).transpose()?;
        let at = self.ms(memory.at).unwrap_or(self.now.timestamp_millis());
        let sql = "INSERT INTO memory_items (fingerprint, at, body, embedding) VALUES (?1, ?2, ?3, ?4)";
        let item = store::insert(self.db, sql, (fingerprint, at, &memory.text, embedding))?;
        for (kind, id) in sources {
            store::run(
                self.db,
                "INSERT INTO memory_sources (memory_id, source_kind, source_id) VALUES (?1, ?2, ?3)",
                (item, kind.name(), id),
            )?;
        }
        self.count_new("memory_items");
        Ok(())
    }

    pub(super) fn coop_report(&mut self, report: &CoopReport) -> Result<()> {
        let opaque = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        if report.coop.trim().is_empty() || report.reference.is_empty() || !report.reference.chars().all(opaque) {
            return Err(Error::unreadable(
                "A coop report needs a coop, and a reference made of letters, digits, - and _.",
            ));
        }
        let id = report.id.clone().unwrap_or_else(|| format!("{}\n{}", report.coop, report.reference));
        let fingerprint = self.fingerprint("coop_report", Some(&id), &[report.text.as_deref().unwrap_or_default()])?;
        if !self.admits("coop_reports", fingerprint)? {
            return Ok(());
        }
        let prospect = report.prospect.as_ref().map(|id| self.follow(Kind::Prospect, id)).transpose()?;
        // About someone who was erased, it comes in without its text, so that it can be withdrawn.
        let text = report.text.as_ref().filter(|_| prospect != Some(None));
        let sql = "INSERT INTO coop_reports (fingerprint, coop, reference, at, prospect_id, state, body) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)";
        let row = (
            fingerprint,
            &report.coop,
            &report.reference,
            self.ms(report.at),
            prospect.flatten(),
            report.state.name(),
            text,
        );
        store::run(self.db, sql, row)?;
        self.count_new("coop_reports");
        if report.state == ReportState::Requested { coops::queue_withdrawals(self.db, self.now) } else { Ok(()) }
    }

    pub(super) fn queued_send(&mut self, send: &QueuedSend) -> Result<()> {
        let (surface, at) = (surface_id(&send.surface)?, send.at.map(String::from).unwrap_or_default());
        let content = [&surface, &at, send.prospect.as_deref().unwrap_or_default(), &send.text];
        let fingerprint = self.fingerprint("queued_send", send.id.as_deref(), &content)?;
        if !self.admits("queued_sends", fingerprint)? {
            return Ok(());
        }
        let prospect = send.prospect.as_ref().map(|id| self.follow(Kind::Prospect, id)).transpose()?;
        let about = send.about.as_ref().map(|link| self.follow(link.kind, &link.id)).transpose()?;
        let erased = send.at.is_some_and(|at| self.blocks.has_surface(&surface, Some(at.instant(self.zone))));
        if erased || prospect == Some(None) || about == Some(None) {
            self.count_kept_out("queued_sends");
            return Ok(());
        }
        let sql = "INSERT INTO queued_sends (fingerprint, surface, at, prospect_id, about_kind, about_id, body) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)";
        let kind = send.about.as_ref().map(|link| link.kind.name());
        store::run(
            self.db,
            sql,
            (fingerprint, surface, self.ms(send.at), prospect.flatten(), kind, about.flatten(), &send.text),
        )?;
        self.count_new("queued_sends");
        Ok(())
    }

    /// It applies from the next file: the export's own records had already passed it.
    pub(super) fn import_block(&mut self, block: &Block) -> Result<()> {
        if block.save(self.db, None)? {
            self.count_new("import_blocks")
        } else {
            self.count_known("import_blocks")
        }
        Ok(())
    }
}
