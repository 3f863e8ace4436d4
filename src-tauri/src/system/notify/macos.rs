//! macOS: a time-sensitive notification. The delegate is ours, because it is the only way to hear of
//! a click on a notification from an earlier run.

use std::ptr::NonNull;
use std::sync::mpsc;
use std::time::Duration;

use block2::{DynBlock, RcBlock};
use cocotte_core::Profile;
use cocotte_core::erasure::reminder::Reminder;
use objc2::rc::Retained;
use objc2::runtime::{Bool, ProtocolObject};
use objc2::{AllocAnyThread, define_class, msg_send};
use objc2_foundation::{
    NSActivityOptions, NSArray, NSBundle, NSError, NSObject, NSObjectProtocol, NSProcessInfo, NSString,
};
use objc2_user_notifications::{
    UNAuthorizationOptions, UNAuthorizationStatus, UNMutableNotificationContent, UNNotification,
    UNNotificationInterruptionLevel, UNNotificationPresentationOptions, UNNotificationRequest, UNNotificationResponse,
    UNNotificationSettings, UNNotificationSound, UNUserNotificationCenter, UNUserNotificationCenterDelegate,
};

use crate::location::tag;

const PATIENCE: Duration = Duration::from_secs(5);
const INSTEAD: &str = "Until then this window opens at 09:00 instead.";

define_class!(
    // SAFETY: NSObject has no requirements of its subclasses, and this has no `Drop`.
    #[unsafe(super(NSObject))]
    #[name = "CocotteNotificationDelegate"]
    struct Delegate;

    unsafe impl NSObjectProtocol for Delegate {}

    unsafe impl UNUserNotificationCenterDelegate for Delegate {
        /// Without this, nothing is shown while the app is in front.
        #[unsafe(method(userNotificationCenter:willPresentNotification:withCompletionHandler:))]
        fn will_present(
            &self,
            _: &UNUserNotificationCenter,
            _: &UNNotification,
            done: &DynBlock<dyn Fn(UNNotificationPresentationOptions)>,
        ) {
            use UNNotificationPresentationOptions as Show;
            done.call((Show::Banner | Show::List | Show::Sound,));
        }

        #[unsafe(method(userNotificationCenter:didReceiveNotificationResponse:withCompletionHandler:))]
        fn did_receive(
            &self,
            _: &UNUserNotificationCenter,
            response: &UNNotificationResponse,
            done: &DynBlock<dyn Fn()>,
        ) {
            if response.notification().request().identifier().to_string().starts_with("reminder-") {
                super::clicked();
            }
            done.call(());
        }
    }
);

/// `None` outside an app bundle, where asking for it raises an exception.
fn centre() -> Option<Retained<UNUserNotificationCenter>> {
    let bundled = NSBundle::mainBundle().bundlePath().to_string().ends_with(".app");
    bundled.then(UNUserNotificationCenter::currentNotificationCenter)
}

fn identifier(profile: &Profile) -> Retained<NSString> {
    NSString::from_str(&format!("reminder-{}", tag(profile.folder())))
}

pub fn show(profile: &Profile, reminder: &Reminder) -> Result<(), Box<dyn std::error::Error>> {
    // The centre accepts a request that it has no permission to show.
    let centre = centre().filter(|_| problem().is_none()).ok_or("notifications are not allowed")?;
    let content = UNMutableNotificationContent::new();
    content.setTitle(&NSString::from_str(super::title(profile)));
    content.setBody(&NSString::from_str(&reminder.text));
    content.setInterruptionLevel(UNNotificationInterruptionLevel::TimeSensitive);
    content.setSound(reminder.last_chance.then(UNNotificationSound::defaultSound).as_deref());
    let request = UNNotificationRequest::requestWithIdentifier_content_trigger(&identifier(profile), &content, None);
    let (answer, answered) = mpsc::channel();
    let done = RcBlock::new(move |error: *mut NSError| _ = answer.send(error.is_null()));
    centre.addNotificationRequest_withCompletionHandler(&request, Some(&done));
    if answered.recv_timeout(PATIENCE)? { Ok(()) } else { Err("the system refused it".into()) }
}

pub fn withdraw(profile: &Profile) {
    if let Some(centre) = centre() {
        centre.removeDeliveredNotificationsWithIdentifiers(&NSArray::from_retained_slice(&[identifier(profile)]));
    }
}

pub fn problem() -> Option<String> {
    let Some(centre) = centre() else {
        return Some(format!(
            "macOS shows notifications only for an installed app. Install Cocotte from its disk image. {INSTEAD}"
        ));
    };
    let (answer, answered) = mpsc::channel();
    // SAFETY: the settings are valid for the length of the call.
    let read = move |settings: NonNull<UNNotificationSettings>| {
        _ = answer.send(unsafe { settings.as_ref() }.authorizationStatus());
    };
    centre.getNotificationSettingsWithCompletionHandler(&RcBlock::new(read));
    let allowed = answered.recv_timeout(PATIENCE) == Ok(UNAuthorizationStatus::Authorized);
    (!allowed)
        .then(|| format!("Notifications are off. Allow them in System Settings → Notifications → Cocotte. {INSTEAD}"))
}

pub fn resume(_: Option<&Profile>) {
    // App Nap would hold the minute's tick back. The token and the delegate must outlive this call.
    let (awake, reason) =
        (NSActivityOptions::UserInitiatedAllowingIdleSystemSleep, NSString::from_str("Erasure reminders"));
    std::mem::forget(NSProcessInfo::processInfo().beginActivityWithOptions_reason(awake, &reason));
    let Some(centre) = centre() else { return };
    // SAFETY: `init` is NSObject's own.
    let delegate: Retained<Delegate> = unsafe { msg_send![Delegate::alloc(), init] };
    centre.setDelegate(Some(ProtocolObject::from_ref(&*delegate)));
    std::mem::forget(delegate);
    let wanted = UNAuthorizationOptions::Alert | UNAuthorizationOptions::Sound;
    centre.requestAuthorizationWithOptions_completionHandler(wanted, &RcBlock::new(|_: Bool, _: *mut NSError| {}));
}
