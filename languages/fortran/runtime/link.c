#include "languages/fortran/runtime/link.h"

#include <dlfcn.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "languages/fortran/runtime/program.h"

enum { NAME_LENGTH = 8, PACKAGE_HANDLE = 0x1BC0 };

/* The caller does not say how many arguments it gives. Handing on more addresses than that does no harm. */
#define EIGHT(prefix) prefix##0, prefix##1, prefix##2, prefix##3, prefix##4, prefix##5, prefix##6, prefix##7
#define ARGUMENTS(type)                                                                                      \
    EIGHT(type a), EIGHT(type b), EIGHT(type c), EIGHT(type d), EIGHT(type e), EIGHT(type f)

typedef void *Address;
typedef int Subprogram(ARGUMENTS(Address));
typedef int MainProgram(int count, char **arguments);

typedef enum { ENTRY_MAIN_PROGRAM, ENTRY_WITH_CODE, ENTRY_WITHOUT_CODE } CalleeKind;

void link_(const char *name, ARGUMENTS(Address));
void ibcent_(int32_t *handle), ibco_(const int32_t *handle);

/* Of the innermost LINK. */
static jmp_buf *way_back;

void link_leave_module(void)
{
    if (way_back)
        longjmp(*way_back, 1);
}

/* A FORTRAN subroutine leaves a code only if it has alternate returns, which the translator marks. */
static CalleeKind entry_kind(JobdeckEntry *entry)
{
    Dl_info place;
    if (!dladdr((void *)entry, &place) || !place.dli_sname)
        return ENTRY_WITHOUT_CODE;
    if (!strcmp(place.dli_sname, "main"))
        return ENTRY_MAIN_PROGRAM;
    if (place.dli_sname[strlen(place.dli_sname) - 1] != '_')
        return ENTRY_WITH_CODE;

    char mark[sizeof MARK_RETURNS_CODE + 64];
    void *module = dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    snprintf(mark, sizeof mark, MARK_RETURNS_CODE "%s", place.dli_sname);

    bool marked = module && dlsym(module, mark);
    if (module)
        dlclose(module);
    return marked ? ENTRY_WITH_CODE : ENTRY_WITHOUT_CODE;
}

static int call(JobdeckEntry *entry, ARGUMENTS(Address))
{
    CalleeKind kind = entry_kind(entry);
    void (*untyped)(void) = (void (*)(void))entry;
    int code =
        kind == ENTRY_MAIN_PROGRAM ? ((MainProgram *)untyped)(0, NULL) : ((Subprogram *)untyped)(ARGUMENTS());

    return kind == ENTRY_WITHOUT_CODE ? 0 : code;
}

void link_(const char *name, ARGUMENTS(Address))
{
    char module[NAME_LENGTH + 1] = "";
    for (size_t i = 0; i < NAME_LENGTH && name[i] > ' '; i++)
        module[i] = name[i];

    JobdeckPhase *phase = jobdeck_load(module);
    if (!phase)
        jobdeck_abend("S806", "LINK cannot load %s: %s", module, jobdeck_failure());

    jmp_buf here, *outer = way_back;
    way_back = &here;
    if (!setjmp(here)) {
        int code = call(jobdeck_entry(phase), ARGUMENTS());
        if (code)
            jobdeck_abend("U0013", "module %s returned to LINK with code %d", module, code);
    }
    way_back = outer;
    jobdeck_unload(phase);
}

/* All modules of a step share one input and output package, so the handle only has to come back unharmed. */
void ibcent_(int32_t *handle)
{
    *handle = PACKAGE_HANDLE;
}

void ibco_(const int32_t *handle)
{
    if (*handle != PACKAGE_HANDLE)
        jobdeck_abend("S0C1", "IBCO was given %d, which is not what IBCENT gave", *handle);
}
