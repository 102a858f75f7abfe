//! Name and password, then a second factor if the account has one, or else a pasted token. Only the token outlives the sign-in.

use super::api::{Api, Error};
use crate::{Answered, Answers, Credentials, Failure, Field, Prompt, SignIn};
use async_trait::async_trait;
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;
use tokio::sync::Mutex;

pub(super) const PASSWORD: &str = "password";
pub(super) const TOKEN: &str = "token";

pub(super) struct Password {
    api: Api,
    /// Lemmy wants the name and password again beside the code.
    awaiting_code: Mutex<Option<(String, SecretString)>>,
}

fn field(name: &str, label: &str, secret: bool) -> Field {
    Field { name: name.into(), label: label.into(), secret }
}

fn bad(problem: &str) -> Failure {
    Failure::BadInput(problem.into())
}

impl Password {
    pub fn new(api: Api) -> Self {
        Self { api, awaiting_code: Mutex::default() }
    }

    fn refusal(&self, error: Error) -> Failure {
        let (code, message) = match &error {
            Error::Said { code, message } => (code, message),
            // 1.0 does not say for how long.
            Error::Failed(Failure::RateLimited { .. }) if self.api.is_v4() => {
                return Failure::RateLimited {
                    until: self.api.http.now() + self.api.details.rates.login_window(),
                };
            }
            _ => return error.into(),
        };
        let host = self.api.http.host();
        Failure::Refused(match code.as_str() {
            "incorrect_login" => return bad("the name or the password is wrong. Check both and try again"),
            "incorrect_totp_token" => return bad("that code is wrong or too old. Type the current one"),
            "rate_limit_error" => {
                return Failure::RateLimited {
                    until: self.api.http.now() + self.api.details.rates.login_wait(),
                };
            }
            "site_ban" => format!("this account is banned from {host}"),
            "deleted" => "this account has been deleted".into(),
            "email_not_verified" => format!("confirm your e-mail address with {host} first"),
            "registration_application_is_pending" => format!("{host} has not yet approved this account"),
            "registration_denied" if message.is_empty() => {
                format!("{host} denied this account's application")
            }
            "registration_denied" => format!("{host} denied this account's application: {message}"),
            _ => return error.into(),
        })
    }
}

#[async_trait]
impl SignIn for Password {
    fn prompt(&self) -> Prompt {
        Prompt {
            instructions: format!(
                "Sign in to {} with the account that moderates your community. Lemmy has no sign-in for apps, \
                 so the password is exchanged for a token, and only the token is kept.",
                self.api.http.host()
            ),
            fields: vec![
                field("username", "Name or e-mail address", false),
                field("password", "Password", true),
            ],
            ..Prompt::default()
        }
    }

    // Every attempt counts against a limit of ten an hour, so what cannot be right is not sent.
    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure> {
        let typed = |name: &str| answers.get(name).map_or("", |answer| answer.expose_secret());
        let mut awaiting_code = self.awaiting_code.lock().await;
        let earlier = awaiting_code.clone().filter(|_| !answers.contains_key("password"));
        let code: String = typed("code").split_whitespace().collect();
        if (earlier.is_some() || !code.is_empty())
            && !(code.len() == 6 && code.bytes().all(|b| b.is_ascii_digit()))
        {
            return Err(bad("the code is the six digits that your authenticator app shows"));
        }
        let (name, password) = earlier.unwrap_or_else(|| {
            let name = typed("username").trim();
            let name = name.strip_prefix('@').and_then(|handle| handle.split('@').next()).unwrap_or(name);
            (name.to_owned(), typed("password").into())
        });
        if name.is_empty() || password.expose_secret().is_empty() {
            return Err(bad("type both your name and your password"));
        }
        let mut body = json!({ "username_or_email": name, "password": password.expose_secret() });
        if !code.is_empty() {
            body["totp_2fa_token"] = code.into();
        }
        match self.api.post_login(body).await {
            Ok(answer) => {
                *awaiting_code = None;
                Ok(Answered::Done(Credentials::from_token(answer.part::<String>("/jwt")?)))
            }
            Err(error) if error.is("missing_totp_token") => {
                *awaiting_code = Some((name, password));
                Ok(Answered::Again(Prompt {
                    instructions: "This account has a second factor. Open your authenticator app.".into(),
                    fields: vec![field("code", "Six-digit code", false)],
                    ..Prompt::default()
                }))
            }
            Err(error) => Err(self.refusal(error)),
        }
    }
}

/// In 1.0 an account that signs in through another provider has no password, and Lemmy lets no app take that road.
pub(super) struct PastedToken;

#[async_trait]
impl SignIn for PastedToken {
    fn prompt(&self) -> Prompt {
        Prompt {
            instructions:
                "Sign in to Lemmy in your browser, and copy the value of its cookie named jwt. Signing out \
                           there, or disconnecting here, ends it for both."
                    .into(),
            fields: vec![field(TOKEN, "Token", true)],
            ..Prompt::default()
        }
    }

    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure> {
        let token =
            answers.get(TOKEN).map(|token| token.expose_secret().trim()).filter(|token| !token.is_empty());
        token
            .map(|token| Answered::Done(Credentials::from_token(token)))
            .ok_or_else(|| bad("paste the token"))
    }
}
