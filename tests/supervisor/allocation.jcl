//ALLOC    JOB
//LUA      EXEC LUACLG
//COMPILE.SYSIN DD *
for _, day in ipairs {'MONDAY', 'TUESDAY'} do
  local name = jobdeck.allocate('',
    'DSN=T.' .. day .. ',DISP=(NEW,CATLG),RECFM=FB,LRECL=20')
  local file = jobdeck.open(name, 'write')
  file:write(day)
  print(pcall(jobdeck.free, name))
  file:close()
  jobdeck.free(name)
end
jobdeck.allocate('SYSUT1', 'DSN=T.MONDAY,DISP=SHR', 'DSN=T.TUESDAY,DISP=SHR')
jobdeck.allocate('SYSUT2', 'DSN=T.WEEK,DISP=(NEW,CATLG)')
jobdeck.allocate('SYSIN', 'DUMMY')
print(pcall(jobdeck.allocate, 'SYSIN', 'DUMMY'))
print(pcall(jobdeck.allocate, '1ST', 'DUMMY'))
print(pcall(jobdeck.free, 'SYSIN', 'SHRED'))
print(pcall(jobdeck.free, 'OTHER'))
print('COPIED', jobdeck.call('IEBGENER'))
jobdeck.free('SYSUT1', 'DELETE')
jobdeck.free('SYSIN')
jobdeck.allocate('SYSIN', 'RECFM=FB,LRECL=80')
local commands = jobdeck.open('SYSIN', 'write')
commands:write(' LISTCAT ENTRIES(T.MONDAY)')
commands:close()
print('LISTED', jobdeck.call('IDCAMS'))
/*
//C        EXEC CCLG
//COMPILE.SYSIN DD *
#include <jobdeck.h>
#include <stdio.h>
int main(void)
{
    const char *record;
    if (!jobdeck_allocate("IN", "DSN=T.MONDAY,DISP=OLD"))
        printf("%.18s\n", jobdeck_failure());
    jobdeck_allocate("IN", "DSN=T.WEEK,DISP=OLD");
    JobdeckFile *in = jobdeck_open(&(JobdeckOpen){"IN"});
    while ((record = jobdeck_read(in, NULL)))
        printf("%.20s|\n", record);
    jobdeck_close(in);
    printf("FREED %d\n", jobdeck_free("IN", "DELETE"));
    printf("HAS %d\n", jobdeck_has_file("IN"));
    printf("AGAIN %d\n", jobdeck_allocate("IN", "DSN=T.WEEK,DISP=OLD"));
    return 0;
}
/*
