# shellcheck shell=bash
# The console in headless Chromium. A browser is slow to start, so one sitting makes all the journeys.
# shellcheck source=site.sh
source "$HERE/site.sh"

test_the_console_in_a_browser() {
    run_long_report 500000
    write_dos_file
    hand_in_program
    run 0 run --quiet "$HERE/nightly.jcl"
    run 2 run --quiet "$HERE/faulty.jcl"
    echo '<img src=x onerror="document.title=1"> <b>BOLD</b>' >markup.txt
    run 0 library add source markup.txt --as A.MARKUP

    start_service --initiators 1
    URL=$URL PASSWORD=$PASSWORD no_proxy='*' /usr/bin/python3 -B "$HERE/journeys.py"
}
