# shellcheck shell=bash
# Random records with random layouts go through random chains of programs. The reference in links.py works on IBM's bytes
# alone. CHAIN_SEED is the first seed, and CHAINS is how many are tried.

test_every_chain_keeps_the_image() {
    python3 -B "$HERE/chains.py" "${CHAIN_SEED:-1}" "${CHAINS:-16}" >out
    same "${CHAINS:-16}" "$(wc -l <out)"
    for link in cobol cobol_passing pli sort repro cluster tape; do
        grep -qw "$link" out || fail "no chain had the link $link"
    done
}

# In this chain PL/I changes the sign of a floating-point zero.
test_a_zero_is_written_with_no_sign() {
    python3 -B "$HERE/chains.py" 102 1 >out
    expect --exact '102: sort pli cobol sort pli'
}
