# shellcheck shell=bash

test_ocopy_moves_text_both_ways_and_other_commands_fail() {
    mkdir -p host "$JOBDECK_SITE"
    printf 'FIRST\n  SECOND\n' >host/in.txt
    printf '%090d\n' 0 >host/wide.txt
    echo "<site><directory path='/u' host='$PWD/host' access='write'/></site>" >"$JOBDECK_SITE/site.xml"
    cat >copy.jcl <<'END'
//COPY JOB
//TSO EXEC PGM=IKJEFT01
//IN   DD PATH='/u/in.txt',PATHOPTS=ORDONLY
//WIDE DD PATH='/u/wide.txt',PATHOPTS=ORDONLY
//OUT  DD PATH='/u/out.txt',PATHOPTS=(OWRONLY,OCREAT)
//MVS  DD DSN=T.CARDS,DISP=(,CATLG),SPACE=(TRK,1),RECFM=FB,LRECL=80
//SYSTSPRT DD SYSOUT=*
//SYSTSIN DD *
 OCOPY IND(IN) -
   OUTDD(MVS) TEXT CONVERT(YES) PATHOPTS(USE)
 OCOPY INDD(WIDE) OUTDD(MVS)
 OCOPY INDD(MVS) OUTDD(OUT)
 DSN SYSTEM(DB2)
END
    run 1 run copy.jcl
    expect '...RECORD 1 OF /U/WIDE.TXT IS LONGER...' 'IKJ56500I COMMAND DSN IS NOT SUPPORTED...' '... CC 0012'
    cmp host/in.txt host/out.txt
}

test_commands_have_the_syntax_of_tso() {
    cat >copy.jcl <<'END'
//COPY JOB
//TSO EXEC PGM=IKJEFT01,PARM='OCOPY IND(ONE) OUTDD(OUT)'
//ONE DD *
FIRST
//TWO DD *
SECOND
//OUT DD DSN=T.CARDS,DISP=(MOD,CATLG),RECFM=FB,LRECL=80
//SYSTSPRT DD SYSOUT=*
//SYSTSIN DD *
 /* A COMMENT THAT IS NOT CLOSED ENDS WITH ITS CARD
ocopy indd( two ),/* ANOTHER */ OUT+
   DD(OUT)
 OCOPY INDD(ONE) OUTDD(OUT) CONVERT((BPXFX311))
 OCOPY INDD(ONE) OUTDD(OUT); DELETE X
END
    run 1 run copy.jcl
    expect "IKJ56712I OCOPY'S OPERAND CONVERT, WITH THIS VALUE, IS NOT SUPPORTED" "IKJ56712I OCOPY'S OPERAND ; ..." '... CC 0012'
    run 0 dataset show T.CARDS
    expect --exact FIRST SECOND
}
