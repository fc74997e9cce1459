#include "cli/dataset/options.h"

bool open_transfer(Invocation *invocation, SiteUse use, Transfer *transfer, Error *error)
{
    TransferOptions options = {.recfm = option_value(invocation, "recfm"),
                               .lrecl = option_value(invocation, "lrecl"),
                               .blksize = option_value(invocation, "blksize"),
                               .encoding = option_value(invocation, "encoding"),
                               .code_page = option_value(invocation, "code-page"),
                               .tabs = option_value(invocation, "tabs"),
                               .binary = option_given(invocation, "binary"),
                               .ebcdic = option_given(invocation, "ebcdic"),
                               .bdw = option_given(invocation, "bdw"),
                               .no_bdw = option_given(invocation, "no-bdw"),
                               .copybook = option_value(invocation, "copybook"),
                               .layout_text = option_value(invocation, "layout-text")};
    const char *rule;

    for (size_t position = 0; (rule = option_next(invocation, "layout", &position));)
        list_add(&options.rules, rule);

    *transfer = (Transfer){0};
    bool opened = invocation_site(invocation, use, error) &&
                  transfer_open(transfer, invocation->site, &options, &invocation->diagnostics, error);
    list_free(&options.rules);
    return opened;
}
