use super::sample::*;
use crate::capabilities::Ability;
use crate::policy::Policy;

fn read(text: &str) -> Result<Policy, String> {
    Policy::default().with_toml(text).map_err(|error| error.0)
}

#[test]
fn a_policy_written_out_reads_back_the_same() {
    let changed = policy(&[
        "gate.min_account_age_days=0.25",
        "approval.notice=full_text",
        r#"reports.phrases=["say \"free coins\""]"#,
        "reports.rules=[]",
    ]);
    assert_eq!(read(&changed.to_toml()), Ok(changed.clone()));
    assert_eq!(changed.with_toml(&Policy::default().to_toml()), Ok(Policy::default()));
}

#[test]
fn a_file_changes_only_the_keys_it_names() {
    let before = policy(&["gate.min_reputation=3"]);
    let after = before.with_toml("[gate]\nenabled = false\n[appeals]").unwrap();
    assert_eq!(before.differences(&after), [("gate.enabled".into(), "true".into(), "false".into())]);
}

#[test]
fn a_policy_typed_another_way_reads_the_same() {
    let clean = read("[gate]\nmin_account_age_days = 0.5\nenabled = false\n[approval]\nnotice = \"off\"");
    for typed in [
        "\u{feff}[GATE]\r\nMin_Account_Age_Days = 0.5\r\nenabled = false\r\n[ Approval ]\r\nnotice = 'Off'",
        "[gate]\nmin_account_age_days = 0,5 # half a day\nenabled = FALSE\n[approval]\nnotice = off",
        "gate.min_account_age_days = \"0,5\"\ngate.enabled\u{a0}= \"no\"\napproval.notice = “off”",
        "Garden policy, May\n\n[gate]\nmin_account_age_days = .5\nenabled = False\n[approval]\nnotice = \"off\"",
    ] {
        assert_eq!(read(typed), clean, "{typed}");
    }
}

#[test]
fn a_template_is_never_mended_as_if_it_were_settings() {
    let template = "Hello\nenabled = FALSE\nx = 0,5";
    let policy =
        read(&format!("[gate]\nenabled = FALSE\n[messages]\nhold = \"\"\"{template}\"\"\"")).unwrap();
    assert_eq!(policy.messages.hold, template);
}

#[test]
fn a_mistake_is_refused_by_name() {
    for (text, words) in [
        ("[gate]\nmin_karma = 1", "unknown policy key \"gate.min_karma\". That section has gate."),
        ("[gates]", "unknown policy key \"gates\""),
        ("enabled = true", "unknown policy key \"enabled\""),
        ("min reputation 5", "line 1"),
        ("gate.enabled: false\n[gate]", "line 1"),
        ("[gate]\n\nenabled", "line 3 of the policy (enabled)"),
        ("[gate]\nenabled = true\nenabled = false", "line 3"),
        ("[gate]\nenabled = true\nEnabled = false", "gate.enabled is set twice"),
        ("gate.enabled = 3", "gate.enabled is 3, and must be true or false"),
        ("gate.min_reputation = 1,000", "gate.min_reputation is \"1,000\", and must be a number"),
        ("gate.min_reputation = nan", "gate.min_reputation is NaN"),
        ("gate.min_account_age_days = -1", "gate.min_account_age_days is -1"),
        ("approval.notice = \"loud\"", "approval.notice: unknown variant `loud`"),
        ("reports.min_reporters = 0", "reports.min_reporters is 0"),
        ("reports.min_reporters = 1.5", "reports.min_reporters is 1.5, and must be a whole number"),
        ("reports.min_reporters = -1", "reports.min_reporters is -1, and must be a whole number"),
        ("reports.rules = [{reporters = 1}]", "reports.rules: missing field `local_reporters`"),
        ("reports.rules = [{reporters = 0, local_reporters = 0, same_posts = 1}]", "rule 1"),
        ("reports.phrases = [\"<b>free</b> @somebody_with_a_long_name\"]", "too broad"),
        ("messages.notice = \"See {name}\"", "messages.notice has no field {name}"),
        ("messages.hold = \" \"", "messages.hold must have"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(words), "{text}: {error}");
    }
    assert!(Policy::default().with_setting("gate.enabled").unwrap_err().0.contains("KEY=VALUE"));
}

#[test]
fn a_phrase_needs_twelve_letters_or_four_cjk_characters() {
    let accepted =
        ["eleven byte", "twelve bytes", "無料登録"].map(|phrase| Policy::validate_phrase(phrase).is_ok());
    assert_eq!(accepted, [false, true, true]);
}

#[test]
fn a_phrases_length_is_told_in_letters() {
    for (phrase, told) in [
        ("скидка", "needs 12 letters, counting spaces, and this has 6"),
        ("無料", "needs 4 characters, and this has 2"),
    ] {
        let error = Policy::validate_phrase(phrase).unwrap_err().0;
        assert!(error.ends_with(told), "{error}");
    }
    assert_eq!(Policy::validate_phrase(&"ж".repeat(2_000)), Ok(()));
    assert!(Policy::validate_phrase(&"ж".repeat(2_001)).unwrap_err().0.ends_with("2000 letters"));
}

#[test]
fn a_phrase_that_the_first_release_accepted_stays_valid() {
    for phrase in [
        "💰💰💰",
        "$$$$$$$$$$$$",
        "ꜰʀᴇᴇ ᴅᴇᴀʟ",
        "f̲r̲e̲e̲",
        "деньги здесь",
        "пожизненно",
        "*hot deals!*",
        "🅵🆁🅴🅴",
        "ฟรีๆ",
    ] {
        assert_eq!(Policy::validate_phrase(phrase), Ok(()), "{phrase}");
    }
}

#[test]
fn members_cannot_be_unprotected_where_having_an_account_is_membership() {
    let unprotected = policy(&["reports.protect_local=false"]);
    assert!(
        unprotected.validate_for(&microblog(Ability::reversible)).unwrap_err().0.contains("protect_local")
    );
    assert_eq!(unprotected.validate_for(&forum()), Ok(()));
}
