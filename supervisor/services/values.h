/* Structs that an internal service gives a node. They travel as they lie in memory, but for their pointers.
 */
#pragma once

#include "library/packing.h"
#include "supervisor/file_table.h"

#define PACK_VALUE(packed, value)     pack_bytes(packed, (Bytes){(const char *)&(value), sizeof(value)})
#define UNPACK_VALUE(unpacker, value) unpack_exactly(unpacker, &(value), sizeof(value))

/* Zeroes the value if the unpacker is damaged. */
void unpack_exactly(Unpacker *unpacker, void *value, size_t size);

/* The page may be NULL. */
void pack_page(Buffer *packed, const CodePage *page);
const CodePage *unpack_page(Unpacker *unpacker);

void pack_dd_description(Buffer *packed, DdDescription description);
void unpack_dd_description(Unpacker *unpacker, DdDescription *description);

void pack_member(Buffer *packed, Member member);
/* Call member_free. */
void unpack_member(Unpacker *unpacker, Member *member);
