# shellcheck shell=bash
# Bytes for the tests of import, export and layouts.

bytes() { printf '%b' "$(tr -d ' ' <<<"$*" | sed 's/../\\x&/g')"; }

copybook() { sed 's/^/       /' >record.cpy; }

stored() { jobdeck dataset show "$1" --hex --json | jq -r '.records | join(" ")'; }

image() { jobdeck dataset show "$1" --image --json | jq -r '.records | join(" ")'; }

forms() { jobdeck dataset layout "$1" --json | jq -r '[.forms[] | "\(.form) \(.records)"] | join(", ")'; }
