//! Windows: a reminder toast whose click opens `cocotte://revert`. Any other click reaches the app
//! only while the toast is showing and the process that posted it lives.

use cocotte_core::Profile;
use cocotte_core::erasure::reminder::Reminder;
use windows::Data::Xml::Dom::XmlDocument;
use windows::UI::Notifications::{NotificationSetting, ToastNotification, ToastNotificationManager, ToastNotifier};
use windows::core::{HSTRING, h};

use crate::location::tag;

/// The installer gives the Start menu shortcut the bundle's identifier.
const APP: &HSTRING = h!("ai.cocotte.desktop");
const GROUP: &HSTRING = h!("reminder");

fn notifier() -> windows::core::Result<ToastNotifier> {
    ToastNotificationManager::CreateToastNotifierWithId(APP)
}

pub fn show(profile: &Profile, reminder: &Reminder) -> Result<(), Box<dyn std::error::Error>> {
    // Both texts are the app's own, and hold no markup. The scenario needs a button to stay on screen.
    let (title, text, silent) = (super::title(profile), &reminder.text, !reminder.last_chance);
    let xml = XmlDocument::new()?;
    xml.LoadXml(&HSTRING::from(format!(
        r#"<toast scenario="reminder" activationType="protocol" launch="cocotte://revert">
             <visual><binding template="ToastGeneric"><text>{title}</text><text>{text}</text></binding></visual>
             <actions><action content="Revert or review" activationType="protocol" arguments="cocotte://revert"/></actions>
             <audio silent="{silent}"/>
           </toast>"#
    )))?;
    let toast = ToastNotification::CreateToastNotification(&xml)?;
    toast.SetTag(&tag(profile.folder()).into())?;
    toast.SetGroup(GROUP)?;
    notifier()?.Show(&toast)?;
    // Asked afterwards, since Windows has no setting for an app until it has posted once.
    if notifier()?.Setting()? == NotificationSetting::Enabled { Ok(()) } else { Err("notifications are off".into()) }
}

pub fn withdraw(profile: &Profile) {
    let _ = ToastNotificationManager::History()
        .and_then(|shown| shown.RemoveGroupedTagWithId(&tag(profile.folder()).into(), GROUP, APP));
}

pub fn problem() -> Option<String> {
    let off =
        notifier().and_then(|notifier| notifier.Setting()).is_ok_and(|setting| setting != NotificationSetting::Enabled);
    let fix = "Turn them on in Settings → System → Notifications. Until then this window opens at 09:00 instead.";
    off.then(|| format!("Notifications are off. {fix}"))
}

pub fn resume(_: Option<&Profile>) {}
