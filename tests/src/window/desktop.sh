# Runs inside xvfb-run and dbus-run-session, with HOME in a temporary folder. $1 is the WebDriver's port.
mkdir -p "$HOME/bin"

# Stands in for the browser, and notes each address it is asked to open.
printf '#!/bin/sh\necho "$1" >>"$HOME/opened"\n' >"$HOME/bin/xdg-open"
chmod +x "$HOME/bin/xdg-open"
export PATH="$HOME/bin:$PATH"

printf test | gnome-keyring-daemon --unlock --components=secrets >/dev/null
WebKitWebDriver --port="$1" &
driver=$!

# Standard input closes when the test ends, however it ends. The rest goes with the display and the bus.
read -r _
kill "$driver"
