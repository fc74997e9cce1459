# shellcheck shell=bash

test_parts_reach_the_listing() {
    run 0 check --strict "$ROOT/examples/utilities/1-parts.jcl"
    run 0 examples utilities
    expect <<'END'
NUMBER  PART          COUNT   IN HEX
A-100   BOLT          01250   01250F
A-220   WASHER        00075   00075F
C-017   CASTING       00003   00003F
PARTS.MASTER ... SD  FB      20   400       3 ...
BLOCK      2 DATA    80 HDR1PARTS.CARDS      PRT001...
END
}
