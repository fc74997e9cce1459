/* sort_records SHAPE COUNT: writes records of 100 bytes (on average, if they are variable) for bench/sort.sh.
 * A "random" record has nine digits after its key, and a "mixed" one a packed number after those. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LENGTH = 100, KEY = 10, PREFIX = 80, PACKED = 8, DIGITS = 9, AMOUNT = 20 };

static uint64_t next_random(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

static void write_letters(char *key, uint64_t value)
{
    for (int i = KEY; i--; value /= 26)
        key[i] = (char)('A' + value % 26);
}

static void write_digits(char *field, uint64_t value)
{
    for (int i = DIGITS; i--; value /= 10)
        field[i] = (char)('0' + value % 10);
}

static void write_packed(char *key, uint64_t value)
{
    for (int i = 0; i < PACKED; i++, value /= 100)
        key[i] = (char)(value % 10 << 4 | (i < PACKED - 1 ? value / 10 % 10 : 0xC + value / 10 % 2));
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;

    const char *shape = arguments[1];
    uint64_t total = strtoull(arguments[2], NULL, 10), state = 1;

    for (uint64_t i = 0; i < total; i++) {
        char record[2 * LENGTH];
        uint64_t value = next_random(&state);
        size_t length = LENGTH;

        memset(record, 'X', sizeof record);
        write_letters(record + PREFIX + KEY - 1, i);
        if (strcmp(shape, "random") == 0 || strcmp(shape, "mixed") == 0)
            write_digits(record + KEY, value >> 24);
        if (strcmp(shape, "mixed") == 0)
            write_packed(record + AMOUNT, value);

        if (strcmp(shape, "variable") == 0) {
            length = 20 + next_random(&state) % 161;
            memcpy(record, (char[]){0, (char)length, 0, 0}, 4);
            write_letters(record + 4, value);
        } else if (strcmp(shape, "packed") == 0) {
            write_packed(record, value);
        } else if (strcmp(shape, "equal") != 0) {
            value = strcmp(shape, "sorted") == 0 ? i : strcmp(shape, "reversed") == 0 ? total - i : value;
            write_letters(record + (strcmp(shape, "prefix") == 0 ? PREFIX : 0), value);
        }
        record[length - 1] = '\n';
        fwrite(record, 1, length, stdout);
    }
    return fflush(stdout) != 0;
}
