#include "jcl/os/password.h"

#include <string.h>

void os_hide_password(Card *card)
{
    char *found = strstr(card->text, "PASSWORD=");
    if (!found)
        return;

    char *secret = found + strlen("PASSWORD=");
    const char *ends = *secret == '(' ? ")" : *secret == '\'' ? "'" : ", ";

    secret += ends[0] != ',';
    size_t length = strcspn(secret, ends);
    memset(secret, '?', length);
}
