#include "formats/clock_time.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_HOUR_DIGITS = 6 };

static const char DIGITS[] = "0123456789";

/* Reads a colon and two digits below 60, and moves past them. */
static bool read_sixtieths(const char **text, int *value) {
    const char *at = *text;
    if (at[0] != ':' || strspn(at + 1, DIGITS) != 2 || at[1] > '5')
        return false;
    *value = 10 * (at[1] - '0') + (at[2] - '0');
    *text += 3;
    return true;
}

bool clock_time_parse(const char *text, double *seconds) {
    size_t hour_digits = strspn(text, DIGITS);
    const char *rest = text + hour_digits;
    int minute = 0;
    int second = 0;
    if (hour_digits == 0 || hour_digits > MAX_HOUR_DIGITS || !read_sixtieths(&rest, &minute))
        return false;
    if (*rest && (!read_sixtieths(&rest, &second) || *rest))
        return false;
    *seconds = 3600.0 * (double)strtol(text, NULL, 10) + 60 * minute + second;
    return true;
}
