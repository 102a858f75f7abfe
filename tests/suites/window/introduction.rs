//! The page that opens after connecting.

use anteroom_tests::stand_in::lemmy::{self, Lemmy};
use anteroom_tests::stand_in::{StandIn, TestClock};
use anteroom_tests::window::Window;

#[tokio::test(flavor = "multi_thread")]
async fn connecting_says_that_holds_are_suggestions_and_leads_to_the_autopilot() {
    let server = Lemmy::start(&TestClock::default());
    server.lift_rate_limits();
    let window = Window::open().await;
    window.click("Connect a server").await;
    window.fill("Server address", &server.address()).await;
    window.click("Continue").await;
    window.fill("Name or e-mail address", "mira").await;
    window.fill("Password", lemmy::PASSWORD).await;
    window.click("Sign in").await;
    window.see_in("dialog", "Signed in as").await;
    window.click("Connect").await;

    window.see_in("[aria-label='Anteroom will']", "Suggest holding").await;
    window.see("The autopilot is off").await;
    window.see("Nobody is waiting for you").await;
    window.screenshots("introduction").await;
    window.assert_accessible("introduction").await;
    window.click("See the autopilot").await;
    window.see("Hold posts without asking").await;
    window.click("Overview").await;
    window.see_in("[aria-label='Anteroom will not']", "Change anything there until you decide").await;
    window.assert_accessible("settings-overview").await;
}
