//CALLS    JOB
//LUA      EXEC LUACL
//COMPILE.SYSIN DD *
local word, rest = jobdeck.parameter:match('(%a*) ?(.*)')
if word == 'TOP' then
  print('LUA CALLS C')
  print('C GAVE', jobdeck.call('INC', 'MIDDLE'), jobdeck.upsi())
  print('PL/I GAVE', jobdeck.call('INPLI'))
  print('SORT GAVE', jobdeck.call('SORT'))
  print('IEBGENER GAVE', jobdeck.call('IEBGENER'))
  for record in jobdeck.open('SYSUT2'):records() do print(record) end
  print(pcall(jobdeck.call, 'NOSUCH'))
  print(jobdeck.service('has_file', 'SYSUT2'))
  print(jobdeck.service('has_file', 'OTHER'))
  print(jobdeck.service('describe', 'SYSUT2'))
  print(jobdeck.service('ask', 'HOW MANY', 12))
  return 1
elseif word == 'BOTTOM' then
  print('LUA IS CALLED WITH', #rest, jobdeck.upsi())
  jobdeck.set_upsi('X1')
  return 300
elseif word == 'ENDLESS' then
  jobdeck.call('INLUA', word)
elseif word == 'ABEND' then
  print('BEFORE THE ABEND')
  print('CAUGHT', pcall(jobdeck.call, 'INC', 'CRASH'))
elseif word == 'INTERNAL' then
  jobdeck.service('find_member', 0, 'INLUA')
elseif word == 'FEW' then
  jobdeck.service('allocate', 'IN')
end
/*
//LKED.SYSLMOD DD DSN=T.LOAD(INLUA),DISP=(NEW,CATLG),
//            SPACE=(CYL,(1,1,1))
//C        EXEC CCL
//COMPILE.SYSIN DD *
#include <jobdeck.h>
#include <stdio.h>
#include <string.h>
static char parameter[200008] = "BOTTOM ";
int main(int count, char **words)
{
    if (!strcmp(words[1], "CRASH"))
        jobdeck_abend("U0042", "the called program gave up");
    if (!strcmp(words[1], "LEAF"))
        return 7;
    jobdeck_set_upsi(0x80);
    memset(parameter + 7, 'X', 200000);
    printf("C CALLS LUA\n");
    printf("LUA GAVE %d\n", jobdeck_call("INLUA", parameter));
    printf("UPSI %02X\n", jobdeck_upsi());
    printf("C GAVE %d\n", jobdeck_call("INC", "LEAF"));
    printf("NOSUCH GAVE %d\n", jobdeck_call("NOSUCH", NULL));
    size_t values;
    const JobdeckValue *answer = jobdeck_service("describe",
        &(JobdeckValue){"STEPLIB", 7}, 1, &values);
    printf("%zu VALUES: %s %s\n", values, answer[0].data, answer[1].data);
    return 5;
}
/*
//LKED.SYSLMOD DD DSN=T.LOAD(INC),DISP=OLD
//PLI      EXEC PL1LFCL
//PL1L.SYSIN DD *
 P: PROCEDURE OPTIONS (MAIN);
    DISPLAY ('PL/I IS CALLED');
 END P;
/*
//LKED.SYSLMOD DD DSN=T.LOAD(INPLI),DISP=OLD
//TOP      EXEC PGM=INLUA,PARM=TOP
//STEPLIB  DD DSN=T.LOAD,DISP=SHR
//SYSPRINT DD SYSOUT=*
//SYSOUT   DD DUMMY
//SYSIN    DD DUMMY
//DFSPARM  DD *
 SORT FIELDS=(1,5,CH,A)
//SORTIN   DD *
PEAR
APPLE
//SORTOUT  DD DSN=T.SORTED,DISP=(NEW,CATLG)
//SYSUT1   DD DSN=T.SORTED,DISP=OLD
//SYSUT2   DD DSN=T.COPY,DISP=(NEW,CATLG),RECFM=FB,LRECL=80,BLKSIZE=800
//RUN      PROC
//GO       EXEC PGM=INLUA,PARM=&W,COND=EVEN
//STEPLIB  DD DSN=T.LOAD,DISP=SHR
//SYSPRINT DD SYSOUT=*
//         PEND
//ABEND    EXEC RUN,W=ABEND
//ENDLESS  EXEC RUN,W=ENDLESS
//INTERNAL EXEC RUN,W=INTERNAL
//FEW      EXEC RUN,W=FEW
