//MADE     JOB
//* site.tar.gz is a site in which jobdeck of format 1 ran this deck,
//* with the empty tape OLD001 mounted on 280, and then made.deck.
//DEFINE   EXEC PGM=IDCAMS
//SYSPRINT DD SYSOUT=*
//SYSIN    DD *
 DEF CL(NAME(T.K) KEYS(3 0) RECSZ(8 8))
//LOAD     EXEC LUACLG
//COMPILE.SYSIN DD *
local cluster = jobdeck.open("K", "write")
cluster:binary_key(2, 3)
for number = 1, 500 do
  cluster:write(("A%sITEM%d"):format(
    (">I2"):pack(number * 7), number % 3))
end
for _, name in ipairs {"SL", "NL", "MOUNTED"} do
  local tape = jobdeck.open(name, "write")
  tape:write("A\x01\x23\x4C")
  tape:write("B\x00\x56\x7D")
  tape:close()
end
//GO.K     DD DSN=T.K,DISP=OLD
//GO.SL    DD DSN=T.SL,DISP=(,CATLG),UNIT=TAPE,DCB=(RECFM=F,LRECL=4)
//GO.NL    DD DSN=T.NL,DISP=(,KEEP),UNIT=TAPE,DCB=(RECFM=F,LRECL=4),
//            LABEL=(,NL),VOL=SER=NOLABL
//GO.MOUNTED DD DSN=T.MOUNTED,DISP=(,KEEP),UNIT=280,VOL=SER=OLD001,
//            DCB=(RECFM=F,LRECL=4)
//INDEX    EXEC PGM=IDCAMS
//SYSPRINT DD SYSOUT=*
//SYSIN    DD *
 DEF AIX(NAME(T.X) REL(T.K) KEYS(1 7))
 DEF PATH(NAME(T.P) PENT(T.X))
 BIX IDS(T.K) ODS(T.X)
