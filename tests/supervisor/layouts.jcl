//LAYOUTS  JOB
//LUA      EXEC LUACL
//COMPILE.SYSIN DD *
local function hex(bytes)
  return (bytes:gsub('.', function(c) return ('%02X'):format(c:byte()) end))
end
local work = {}
function work.WRITE()
  local file = jobdeck.open('FILE', {mode = 'write',
    layout = 'text 2, packed 2, native 4'})
  file:write('AB\x12\x3C' .. ('=i4'):pack(258))
  file:set_layout('float 4, text 4')
  file:write(('=f'):pack(1.5) .. 'WXYZ')
  file:set_layout('whole')
  file:write(jobdeck.from_ebcdic('\xC3\xC4\x04\x1D\x00\x00\x00\x41'))
  print(pcall(file.set_layout, file, 'text 2, pakked 2'))
end
function work.LONG()
  jobdeck.open('FILE', {mode = 'write', layout = 'packed 2' ..
    (', A_FIELD_WITH_A_LONG_NAME text 1'):rep(6000)}):write('\x12\x3CAB')
end
function work.IMAGE()
  for record in jobdeck.open('FILE', {layout = 'bytes 8'}):records() do
    print('IMAGE', hex(record))
  end
end
function work.UPDATE()
  local file = jobdeck.open('FILE', {mode = 'update', layout = 'bytes 8'})
  file:read()
  file:set_layout('native 2')
  file:rewrite(('=i2'):pack(513) .. 'UPDATE')
end
function work.KEYED()
  jobdeck.allocate('KEYED', 'DSN=T.KEYED,DISP=OLD')
  local file = jobdeck.open('KEYED', {mode = 'update', layout = 'whole'})
  file:insert(jobdeck.from_ebcdic('\x00\x41\xC1\xC1'))
  file:set_layout('native 2')
  file:insert(('=i2'):pack(256) .. 'BB')
  file:append(('=i2'):pack(300) .. 'CC')
  file:replace(('=i2'):pack(256) .. 'DD')
  print('FOUND', ('=i2c2'):unpack(file:get(('=i2'):pack(65))))
  file:set_layout('bytes 4')
  file:start('\0')
  for record in file:records() do print('KEYED', hex(record)) end
end
function work.BLIND()
  for _ in jobdeck.open('FILE'):records() do end
end
work[jobdeck.parameter]()
/*
//LKED.SYSLMOD DD DSN=T.LOAD(INLUA),DISP=(NEW,CATLG),
//            SPACE=(CYL,(1,1,1))
//C        EXEC CCL
//COMPILE.SYSIN DD *
#include <jobdeck.h>
#include <stdio.h>
#include <string.h>
struct { char code[2]; unsigned char price[2]; int count; } item;
int main(int count, char **words)
{
    JobdeckFile *in = jobdeck_open(&(JobdeckOpen){"FILE"});
    const char *record, *layout = "text 2, packed 2, native 4";
    size_t length;
    if (!strcmp(words[1], "WRONG"))
        jobdeck_set_layout(in, "pakked 2");
    if (!strcmp(words[1], "BLIND")) {
        while (jobdeck_read(in, NULL))
            continue;
        return 0;
    }
    JobdeckFile *out = jobdeck_open(
        &(JobdeckOpen){"COPY", .mode = JOBDECK_WRITE});
    if (!strcmp(words[1], "PASS")) {
        while ((record = jobdeck_read(in, &length)))
            jobdeck_write(out, record, length);
        return 0;
    }
    jobdeck_set_layout(out, layout);
    for (int i = 0; i < 3; i++) {
        jobdeck_set_layout(in, i == 1 ? "float 4" : layout);
        memcpy(&item, jobdeck_read(in, NULL), sizeof item);
        if (i == 1) {
            printf("FLOAT %g\n", *(float *)&item);
            continue;
        }
        printf("ITEM %.2s %02X%02X %d\n", item.code, item.price[0],
               item.price[1], item.count++);
        jobdeck_write(out, &item, sizeof item);
    }
    return 0;
}
/*
//LKED.SYSLMOD DD DSN=T.LOAD(INC),DISP=OLD
//RUN      PROC P=INLUA,W=IMAGE,F=T.MIXED,D=OLD,C=T.UNUSED
//GO       EXEC PGM=&P,PARM=&W
//STEPLIB  DD DSN=T.LOAD,DISP=SHR
//SYSPRINT DD SYSOUT=*
//FILE     DD DSN=&F,DISP=(&D,CATLG),RECFM=FB,LRECL=8
//COPY     DD DSN=&C,DISP=(MOD,CATLG),RECFM=FB,LRECL=8
//         PEND
//DEFINE   EXEC PGM=IDCAMS
//SYSPRINT DD DUMMY
//SYSIN    DD *
  DEFINE CLUSTER (NAME(T.KEYED) KEYS(2 0) RECORDSIZE(4 4))
//WRITE    EXEC RUN,W=WRITE,D=NEW
//IMAGE    EXEC RUN
//FIELDS   EXEC RUN,P=INC,W=FIELDS,C=T.COUNTED
//COUNTED  EXEC RUN,F=T.COUNTED
//UPDATE   EXEC RUN,W=UPDATE,F=T.COUNTED
//UPDATED  EXEC RUN,F=T.COUNTED
//KEYED    EXEC RUN,W=KEYED
//LONG     EXEC RUN,W=LONG,F=T.LONG,D=NEW
//PASS     EXEC RUN,P=INC,W=PASS,F=T.LONG,C=T.PASSED
//PASSED   EXEC RUN,F=T.PASSED
//BLINDLUA EXEC RUN,W=BLIND
//BLINDC   EXEC RUN,P=INC,W=BLIND
//WRONG    EXEC RUN,P=INC,W=WRONG
