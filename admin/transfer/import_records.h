/* The half of an import that reads records, and not lines. */
#pragma once

#include "admin/transfer/transfer.h"

/* Writes each record of the input in its form, and counts it. `format` and `page` are the input's. */
bool import_records(Transfer *transfer, FrameReader *input, RecordFormat format, const CodePage *page,
                    RecordFile *output, Error *error);
