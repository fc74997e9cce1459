"""What a user does at the console, mostly by keyboard, on the site that browser_test.sh has prepared."""

import os
import subprocess

from selenium.webdriver.common.keys import Keys

from browser import Browser

MARKUP = '<img src=x onerror="document.title=1"> <b>BOLD</b>'
SUBMIT = Keys.CONTROL + Keys.ENTER
SELECT_ALL = Keys.CONTROL + "a"
NAMES = ".queue td.name"


def jobdeck(*arguments: str, deck: str = "") -> str:
    return subprocess.run(["jobdeck", *arguments], input=deck, capture_output=True, text=True, check=True).stdout


def a_deep_link_survives_the_log_in(browser: Browser) -> None:
    browser.visit("jobs/NIGHTLY")
    browser.log_in("not the password")
    browser.sees(".complaint", "do not match")
    browser.press(os.environ["PASSWORD"] + "\n")
    browser.sees("h1", "NIGHTLY")


def a_job_is_drawn_and_printed(browser: Browser) -> None:
    browser.sees_exactly(".step .program", ["SORT", "SORT", "ICEGENER", "IEFBR14"])
    browser.sees(".step.idle", "NOT RUN")
    browser.sees(".file.tape", "SALES.BACKUP")
    browser.click("a.file.listing")
    browser.sees(".green-bar .print", "1,531.25")  # Riga: 1470.00 + 41.25 + 20.00
    browser.sees_exactly(".perforation", ["page 2"])


def holes_are_those_of_the_029(browser: Browser) -> None:
    holes = browser.script("return import('/console/parts/punched_card.js')"
                           ".then(({ holesOf }) => [...arguments[0]].map(holesOf))", "AR/Z0 9&$,='(")
    assert holes == [[12, 1], [11, 9], [0, 1], [0, 9], [0], [], [9], [12], [11, 3, 8], [0, 3, 8], [6, 8], [5, 8], [12, 5, 8]], holes


def an_error_leads_to_its_card(browser: Browser) -> None:
    browser.visit("jobs/PAYBAD")
    browser.sees(".green-bar .line.error", "IEF630I")
    browser.click(".green-bar a.remark")
    browser.sees(".cards .line.chosen.error", "DSIP=SHR")
    browser.press("j", "j", "\n")
    browser.sees(".cards .line.chosen.error", "KATLG")


def the_editor_checks_and_submits(browser: Browser) -> None:
    browser.press("e")
    browser.sees(".verdict", "2 errors")
    browser.press(Keys.ESCAPE, "j", "\n")
    browser.sees(".position", "Card 4, column 25")

    browser.press(SELECT_ALL, f"//MARKUP JOB\n// EXEC PGM=ICEGENER\n//SYSUT2 DD SYSOUT=*\n//SYSUT1 DD *\n{MARKUP}")
    browser.sees(".verdict", "No faults found")
    browser.sees_exactly(".step .program", ["ICEGENER"])
    browser.press(SUBMIT)
    browser.sees("h1 .stamp", "CC 0000")
    browser.click("a.file.listing")
    browser.sees_exactly(".green-bar .print", [MARKUP])
    assert not browser.texts("main img, main .print b")


def a_long_listing_is_drawn_in_part(browser: Browser) -> None:
    browser.visit("jobs/LONG")
    browser.sees(".paper-tools", "Box 1 of 2")
    browser.press("/", "line 499999")
    browser.sees(".line.chosen mark", "LINE 499999")
    browser.sees(".paper-tools", "Box 2 of 2")
    browser.script("document.querySelector('.paper').scrollTop = 0")
    browser.sees(".line-number[data-line='480001']")
    assert len(browser.texts(".line")) <= 1000


def the_queue_is_live_and_obeys_keys(browser: Browser) -> None:
    browser.press(Keys.ESCAPE, "gq")
    browser.sees_exactly(NAMES, ["MARKUP", "PAYBAD", "NIGHTLY", "PARTS", "LONG"])
    jobdeck("submit", "--hold", "-", deck="// JOB ENDLESS\n// OPTION LINK\n// EXEC LUA\nwhile true do end\n/*\n"
                                          "// EXEC LNKEDT\n// EXEC\n/&\n")
    browser.sees(".queue .stamp", "held")

    browser.press("j", "r")
    browser.sees("tr:focus-within .stamp", "running")
    browser.press("c")
    browser.sees("dialog", "Cancel JOB00006 ENDLESS?")
    browser.press("\n")
    browser.sees("tr:focus-within .stamp", "CANCELED")
    browser.press("p", Keys.ESCAPE)
    browser.sees_exactly("dialog", [])
    assert "ENDLESS" in jobdeck("jobs")
    browser.press("p", "\n")
    browser.sees("tr:focus-within", "MARKUP")
    assert "ENDLESS" not in jobdeck("jobs")

    browser.press("/", "pa")
    browser.sees_exactly(NAMES, ["PAYBAD", "PARTS"])
    browser.driver.refresh()
    browser.sees_exactly(NAMES, ["PAYBAD", "PARTS"])
    browser.press("j", "j", "s", "\n")
    browser.sees("h1", "JOB00007")


def a_search_leads_to_a_member(browser: Browser) -> None:
    browser.press("gl")
    browser.sees(".cabinet", "source")
    browser.press("/", "onerr.r")
    browser.sees_exactly("td.verbatim", [MARKUP])
    browser.press(Keys.ESCAPE, "j", "\n")
    browser.sees_exactly(".line.chosen .print", [MARKUP])
    browser.press("u")
    browser.sees("td", "A.MARKUP")


def storage_is_mapped(browser: Browser) -> None:
    browser.visit("datasets/SALES.TODAY")
    browser.sees(".print", "PLOVDIV   DISK PACK")
    browser.press("x")
    browser.sees(".print", "D7D3D6E5 C4C9E540")
    browser.sees(".heading", "Form: whole")

    browser.press("gt")
    browser.click(".rack a")
    browser.sees(".tape-data", "SALES.BACKUP")

    # Tracks 107 to 131 are 3 of cylinder 10, all of 11 and 12, and 2 of 13. A cell is 6 by 15.
    browser.visit("packs/WORK01")
    browser.sees("td", "107+25")
    drawn = browser.script("return [...document.querySelectorAll('.extent rect')].map((r) => r.getBBox())"
                           ".map((box) => [box.x / 6, box.y / 15, box.width / 6, box.height / 15])")
    assert drawn == [[10, 7, 1, 3], [11, 0, 2, 10], [13, 0, 1, 2]], drawn
    browser.press("j", "\n")
    browser.sees_exactly(".print", ["BOLT", "NUT"])


def the_board_follows_a_batch(browser: Browser) -> None:
    browser.press("gb")
    browser.sees(".card-box section:nth-child(3) a", "to be compiled")
    jobdeck("pens", "batch", "--until-idle")
    browser.sees(".card-box section:nth-child(1) a", "PAY")
    browser.press("j", "\n")
    browser.sees(".mark-grid thead", "1977-03-14")
    browser.sees(".mark-grid .stroke.done")
    browser.until("the scheme", lambda: browser.script("return document.querySelector('.scheme').naturalWidth"))


def a_narrow_window_needs_no_sideways_scrolling(browser: Browser) -> None:
    browser.resize(380, 700)
    for address, landmark in [("jobs", ".queue td"), ("jobs/NIGHTLY", ".print"), ("editor", ".verdict"),
                              ("packs/WORK01", ".track-map"), ("pens/PAY", ".mark-grid")]:
        browser.visit(address)
        browser.sees(landmark)
        assert browser.script("return document.documentElement.scrollWidth") <= 380, address


def mistakes_are_explained(browser: Browser) -> None:
    browser.visit("libraries/sorce/A.MARKUP")
    browser.sees("[role=alert]", "Did you mean source?")
    browser.visit("jobs?state=interrupted")
    browser.sees(".empty", "No job matches")
    browser.press("?")
    browser.sees("dialog dd", "purge the job")
    browser.press(Keys.ESCAPE)


def logging_out_ends_the_sitting(browser: Browser) -> None:
    browser.click("#leave")
    browser.sees("h1", "Log in")
    assert browser.script("return fetch('/api/jobs').then((response) => response.status)") == 401
    assert browser.script("return sessionStorage.length") == 0


def main() -> None:
    browser = Browser()
    try:
        for journey in [a_deep_link_survives_the_log_in, a_job_is_drawn_and_printed, holes_are_those_of_the_029,
                        an_error_leads_to_its_card, the_editor_checks_and_submits, a_long_listing_is_drawn_in_part,
                        the_queue_is_live_and_obeys_keys, a_search_leads_to_a_member, storage_is_mapped,
                        the_board_follows_a_batch, a_narrow_window_needs_no_sideways_scrolling,
                        mistakes_are_explained, logging_out_ends_the_sitting]:
            print(journey.__name__, flush=True)
            journey(browser)
            complaints = browser.complaints()
            assert not complaints, complaints
    finally:
        browser.driver.quit()


if __name__ == "__main__":
    main()
