//! Times the product on 1, 10 and 100 times the sample, and on large imports, and prints Markdown tables.
//!
//! Each commit and import runs in a process of its own, which is how its peak memory is known.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod baseline;
mod chat_text;
mod emlx;
mod formats;
mod google_voice;
mod kept;
mod mbox;
mod notmuch;
mod sealed;
mod signal;
mod sms;
mod telegram;
mod xlsx;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use chrono::TimeDelta;
use cocotte_core::erasure::reminder::{Notifier, Reminder};
use cocotte_core::erasure::scope::Scope;
use cocotte_core::erasure::{preview, revert, schedule};
use cocotte_core::library::threads;
use cocotte_core::practice::{self, Skip};
use cocotte_core::profile::Setup;
use cocotte_core::store::kind::Kind;
use cocotte_core::tick;
use cocotte_core::{Profile, import, library, sample, status};

struct Unseen;

impl Notifier for Unseen {
    fn remind(&self, _: &Reminder) -> cocotte_core::Result<()> {
        Ok(())
    }
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    std::hint::black_box(work());
    began.elapsed().as_secs_f64()
}

fn median(mut measure: impl FnMut() -> f64, runs: usize) -> f64 {
    let mut times: Vec<f64> = (0..runs).map(|_| measure()).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// A sample profile that can be put back as it was made.
struct Bench {
    home: tempfile::TempDir,
}

impl Bench {
    fn new(times: u32) -> Self {
        let bench = Self { home: tempfile::tempdir().unwrap() };
        let setup = Setup { practice: true, key_file: Some(bench.live().join("keys")) };
        let profile = Profile::create(&bench.live().join("profile"), &setup).unwrap();
        if times > 0 {
            sample::fill(&profile, times).unwrap();
        }
        copy(&bench.live(), &bench.home.path().join("made"));
        bench
    }

    fn live(&self) -> PathBuf {
        self.home.path().join("live")
    }

    fn fresh(&self) -> Profile {
        fs::remove_dir_all(self.live()).unwrap();
        copy(&self.home.path().join("made"), &self.live());
        Profile::open(&self.live().join("profile"), None).unwrap()
    }
}

fn copy(from: &Path, to: &Path) {
    for file in walkdir::WalkDir::new(from).into_iter().map(|file| file.unwrap()) {
        let target = to.join(file.path().strip_prefix(from).unwrap());
        if file.file_type().is_dir() {
            fs::create_dir_all(target).unwrap();
        } else {
            fs::copy(file.path(), &target).unwrap();
            cocotte_core::disk::sync_file(&target).unwrap();
        }
    }
}

/// Each scope, with the messages that the plain way would delete for it.
fn scopes(profile: &Profile) -> [(&'static str, Scope, String); 5] {
    let now = profile.now().unwrap();
    let day = |at| profile.zone().day(at);
    let half = now - TimeDelta::days(365);
    // The sample's first person has the most messages.
    let theirs = "(SELECT id FROM handles WHERE prospect_id = 1)";
    [
        ("account", Scope::Account, "1".into()),
        ("a surface", Scope::Surface { surface: "mail".into() }, "surface = 'mail'".into()),
        (
            "half the dates",
            Scope::Range { first: day(half), last: day(now) },
            format!("at >= {}", half.timestamp_millis()),
        ),
        (
            "one prospect",
            Scope::Prospect { ids: vec![1], mentions: false, keep_out: true },
            format!("sender_id IN {theirs} OR recipient_id IN {theirs}"),
        ),
        ("the journal", Scope::Journal, "0".into()),
    ]
}

/// Runs `job` in a new process. Its seconds, and its peak memory in MB where the system tells.
fn run_in_child(job: &str, profile: &Profile, file: &Path) -> (f64, f64) {
    if job == "import" {
        // Or its own syncs would wait for the made-up files too. Not every system has this command.
        let _ = Command::new("sync").status();
    }
    let output =
        Command::new(std::env::current_exe().unwrap()).arg(job).args([profile.folder(), file]).output().unwrap();
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    let (seconds, peak): (f64, Option<f64>) = serde_json::from_slice(&output.stdout).unwrap();
    (seconds, peak.unwrap_or(f64::NAN))
}

fn child(job: &str, folder: &Path, file: &Path) {
    let profile = Profile::open(folder, None).unwrap();
    let began = Instant::now();
    if job == "commit" {
        let trace = |step: &str| {
            if std::env::var_os("COCOTTE_STEPS").is_some() {
                eprintln!("{:8.3} s  {step}", began.elapsed().as_secs_f64());
            }
        };
        practice::skip(&profile, Skip::Asleep(1), &Unseen, &trace).unwrap().receipt.expect("a receipt");
    } else {
        // Only a table takes its surface from here.
        let options = import::Options { surface: Some("tryst".into()), ..Default::default() };
        assert!(!import::import(&profile, &[file.into()], &options, true, &|_| true).unwrap().has_errors());
    }
    // Only Linux has this file. Elsewhere there is no figure for peak memory.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    println!("{}", serde_json::json!([began.elapsed().as_secs_f64(), peak.map(|kb| kb * 1.024 / 1000.0)]));
}

fn measure(times: u32) -> Vec<(String, String)> {
    let bench = Bench::new(times);
    let mut rows = Vec::new();
    let profile = bench.fresh();
    let megabytes = profile.folder().join("platform.db").metadata().unwrap().len() as f64 / 1e6;
    rows.push((
        "Messages; the store".into(),
        format!("{}; {megabytes:.0} MB", status::status(&profile).unwrap().counts.messages),
    ));
    let pass = median(|| baseline::pass(&bench.fresh()), 3);
    rows.push(("One pass".into(), format!("{pass:.2} s")));
    let mut peak: f64 = 0.0;
    for (name, scope, messages) in scopes(&profile) {
        let commit = || {
            let profile = bench.fresh();
            practice::schedule(&profile, &scope, &scope.phrase()).unwrap();
            practice::skip(&profile, Skip::Asleep(29), &Unseen, &|_| {}).unwrap();
            let (seconds, memory) = run_in_child("commit", &profile, Path::new("-"));
            peak = peak.max(memory);
            seconds
        };
        let ours = median(commit, 3);
        let plain = baseline::plain(&bench.fresh(), &messages, matches!(scope, Scope::Account | Scope::Journal));
        rows.push((
            format!("Commit, {name}"),
            format!("{ours:.2} s, {:.1} passes (plain {:.1})", ours / pass, plain / pass),
        ));
    }
    rows.push(("Peak memory of a commit".into(), format!("{peak:.0} MB")));

    let profile = &bench.fresh();
    let mut quick = |name: String, measure: &dyn Fn() -> f64| rows.push((name, in_milliseconds(measure)));
    reading_rows(profile, times, &mut quick);
    quick("An idle tick".into(), &|| seconds(|| tick::tick(profile, &Unseen, &|_| {}).unwrap()));
    let scope = Scope::Surface { surface: "mail".into() };
    let round = || {
        let seen = preview::preview(profile, &scope).unwrap();
        let scheduling = seconds(|| schedule::confirm(profile, &scope, &seen.seal, &seen.phrase).unwrap());
        [
            scheduling,
            seconds(|| tick::tick(profile, &Unseen, &|_| {}).unwrap()),
            seconds(|| revert::revert(profile).unwrap()),
        ]
    };
    for (n, name) in ["Schedule", "A tick in cooling-off", "Revert"].into_iter().enumerate() {
        quick(name.into(), &|| round()[n]);
    }
    rows
}

fn in_milliseconds(measure: &dyn Fn() -> f64) -> String {
    format!("{:.0} ms", median(measure, 5) * 1000.0)
}

/// Gives `quick` the name of each row that only reads, and a way to time it once.
fn reading_rows(profile: &Profile, times: u32, quick: &mut impl FnMut(String, &dyn Fn() -> f64)) {
    for (name, scope, _) in scopes(profile) {
        // A profile just opened, so that nothing is remembered from the run before.
        let opened = || Profile::open(profile.folder(), None).unwrap();
        quick(format!("Preview, {name}"), &|| seconds(|| preview::preview(&opened(), &scope).unwrap()));
    }
    for (name, mentions) in [("its five parts", false), ("its five parts and mentions ticked", true)] {
        let scope = Scope::Prospect { ids: vec![1], mentions, keep_out: true };
        let choices = preview::Choices { on_screen: true, ..Default::default() };
        let opened = || Profile::open(profile.folder(), None).unwrap();
        quick(format!("Preview, one prospect with {name}"), &|| {
            seconds(|| preview::preview_person(&opened(), &scope, &choices).unwrap())
        });
    }
    for (name, text) in [("a common word", "the"), ("a name", "Marcus Webb"), ("no match", "zebra")] {
        quick(format!("Search, {name}"), &|| seconds(|| library::search(profile, text, 200).unwrap()));
    }
    for (name, offset) in [("top", 0), ("middle (the slowest)", 4891 * i64::from(times) / 2)] {
        quick(format!("The list of messages, {name}"), &|| {
            seconds(|| library::list(profile, Kind::Message, offset).unwrap())
        });
    }
    for (_, scope, _) in scopes(profile) {
        let Scope::Prospect { ids, .. } = scope else { continue };
        let conversations = || threads::of_person(profile, ids[0]).unwrap();
        quick("One prospect's list of conversations".into(), &|| seconds(conversations));
        let longest = conversations().into_iter().max_by_key(|row| row.messages).unwrap().thread;
        quick("Their longest conversation".into(), &|| seconds(|| threads::read(profile, &longest, None).unwrap()));
    }
}

/// Each size is in MB, with whether the mails have attachments.
fn measure_import(sizes: &[(usize, bool)]) {
    println!("\n| Importing an mbox | Cocotte | Python | Share | Peak memory |\n|---|---|---|---|---|");
    let bench = Bench::new(0);
    let file = bench.home.path().join("mail.mbox");
    for &(megabytes, attachments) in sizes {
        let mails = mbox::write(&file, megabytes * 1_000_000, attachments);
        let profile = bench.fresh();
        let (ours, peak) = run_in_child("import", &profile, &file);
        let python = baseline::python(&file);
        assert_eq!(status::status(&profile).unwrap().counts.messages, mails);
        let kind = if attachments { "with attachments" } else { "text only" };
        println!(
            "| {megabytes} MB, {mails} mails, {kind} | {ours:.1} s | {python:.1} s | {:.2} | {peak:.0} MB |",
            ours / python
        );
    }
}

fn measure_cards() {
    let bench = Bench::new(0);
    let file = bench.home.path().join("cards.vcf");
    let card = |n: i64| format!("BEGIN:VCARD\nVERSION:3.0\nFN:Guest{n} Madeup{n}\nTEL:+1 415 555 0100\nEND:VCARD\n");
    let [few, many] = [500, 5000].map(|cards| {
        fs::write(&file, (0..cards).map(card).collect::<String>()).unwrap();
        let import = || {
            let profile = bench.fresh();
            let (seconds, _) = run_in_child("import", &profile, &file);
            assert_eq!(status::status(&profile).unwrap().counts.prospects, cards);
            seconds
        };
        median(import, 3)
    });
    println!("\n| Importing cards that share one number | 500 | 5,000 | Times as long |\n|---|---|---|---|");
    println!("| One person each | {few:.2} s | {many:.2} s | {:.1} |", many / few);
}

/// Arguments: any of 1, 10, 100, `mbox`, `notmuch`, `formats`, `cards` and `sealed`. With none, all of them.
/// `mbox-small` and `formats-small` give a quick look.
/// Or `kept SIZE FOLDER`, and perhaps a part of a row's name, for the rows that only read.
fn main() {
    let mut given: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [job, folder, file] = &given[..]
        && matches!(job.as_str(), "commit" | "import")
    {
        return child(job, folder.as_ref(), file.as_ref());
    }
    if let [job, times, home, wanted @ ..] = &given[..]
        && job == "kept"
    {
        return kept::measure(times.parse().unwrap(), home.as_ref(), &wanted.join(" "));
    }
    if given.is_empty() {
        given = ["1", "10", "100", "mbox", "notmuch", "formats", "cards", "sealed"].map(Into::into).into();
    }
    // A word that is not a number, such as `mbox`, names no size.
    let sizes: Vec<u32> = given.iter().filter_map(|word| word.parse().ok()).collect();
    let columns: Vec<_> = sizes.iter().map(|times| measure(*times)).collect();
    if let Some(first) = columns.first() {
        println!(
            "| Sample |{}\n|---|{}",
            sizes.iter().map(|times| format!(" {times} |")).collect::<String>(),
            "---|".repeat(sizes.len())
        );
        for (n, (name, _)) in first.iter().enumerate() {
            println!("| {name} |{}", columns.iter().map(|column| format!(" {} |", column[n].1)).collect::<String>());
        }
    }
    if given.iter().any(|word| word == "mbox") {
        measure_import(&[(50, true), (500, true), (50, false), (500, false)]);
    }
    if given.iter().any(|word| word == "mbox-small") {
        measure_import(&[(50, false)]);
    }
    if given.iter().any(|word| word == "notmuch") {
        notmuch::measure();
    }
    if given.iter().any(|word| word == "formats") {
        formats::measure(1);
    }
    if given.iter().any(|word| word == "formats-small") {
        formats::measure(10);
    }
    if given.iter().any(|word| word == "cards") {
        measure_cards();
    }
    if given.iter().any(|word| word == "sealed") {
        sealed::measure();
    }
}
