//! SMTP. Off this machine it always uses TLS.

use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::transport::smtp;
use lettre::{Message, SmtpTransport, Transport};
use rusqlite::Connection;
use url::Url;

use super::{PATIENCE, is_loopback};
use crate::config;
use crate::error::{Error, Result};

/// Why a mail did not go. It never quotes the server, whose words may hold the address.
pub struct Unsent {
    pub cause: String,
    pub permanent: bool,
}

impl From<smtp::Error> for Unsent {
    fn from(error: smtp::Error) -> Self {
        let cause = match error.status() {
            Some(code) if error.is_permanent() => format!("the mail server refused it with code {code}"),
            Some(code) => format!("the mail server put it off with code {code}"),
            None if error.is_tls() || error.is_client() || error.to_string().contains("certificate") => {
                "no secure connection to the mail server could be agreed".into()
            }
            None => "the mail server could not be reached".into(),
        };
        Self { cause, permanent: error.is_permanent() }
    }
}

impl From<Unsent> for Error {
    fn from(unsent: Unsent) -> Self {
        Self::Service(format!("Mail cannot be sent: {}.", unsent.cause))
    }
}

/// Connects to nothing yet.
pub fn transport(url: &str) -> Result<SmtpTransport> {
    let builder = secured(url).and_then(|url| SmtpTransport::from_url(url.as_str()).ok());
    let shape = "An SMTP address looks like smtps://user:password@host, or smtp://user:password@host:587 for STARTTLS.";
    Ok(builder.ok_or_else(|| Error::refused(shape))?.timeout(Some(PATIENCE * 3)).build())
}

fn secured(url: &str) -> Option<Url> {
    let mut url = Url::parse(url).ok()?;
    if !is_loopback(&url) {
        url.set_query(Some("tls=required"));
    }
    Some(url)
}

pub fn mailbox(address: &str) -> Result<Mailbox> {
    let address = address.trim().parse().map_err(|_| Error::refused("That is not an email address."))?;
    Ok(Mailbox::new(None, address))
}

pub fn test(url: &str) -> Result<()> {
    match transport(url)?.test_connection().map_err(Unsent::from)? {
        true => Ok(()),
        false => Err(Error::Service("The mail server closed the connection.".into())),
    }
}

/// `id` makes the Message-ID, so a repeat after a crash is the same mail. The outer error is the store's.
pub fn send(db: &Connection, to: &str, id: &str, subject: &str, text: &str) -> Result<Result<(), Unsent>> {
    let Some(url) = config::get(db, config::SMTP_URL)? else {
        return Ok(Err(Unsent { cause: "no mail server is set up".into(), permanent: true }));
    };
    let from = mailbox(config::get(db, config::SMTP_FROM)?.as_deref().unwrap_or(to))?;
    let message = Message::builder().message_id(Some(format!("<{id}@{}>", from.email.domain())));
    let message = message.from(from).to(mailbox(to)?).subject(subject).header(ContentType::TEXT_PLAIN);
    let message = message
        .body(text.to_owned())
        .map_err(|error| Error::Service(format!("The mail could not be written: {error}.")))?;
    Ok(transport(&url)?.send(&message).map(drop).map_err(Unsent::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tls_is_required_off_loopback_whatever_the_address_says() {
        let query = |url: &str| secured(url).unwrap().query().map(String::from);
        for url in ["smtp://mail.example", "smtp://mail.example:25?tls=opportunistic", "smtp://192.0.2.1?tls=none"] {
            assert_eq!(query(url).as_deref(), Some("tls=required"));
        }
        assert_eq!(query("smtp://127.0.0.1:2525"), None);
    }
}
