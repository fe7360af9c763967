#include "base/spelling.h"

#include <ctype.h>
#include <string.h>

#include "base/minmax.h"

enum { LONGEST = 48 };

static int same(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of letters, whatever their case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            int least = i + j;
            if (i && j)
                least = min_int(min_int(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                least = min_int(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    }
    return edits[a_length][b_length];
}

const char *nearest_name(const char *word, const char *const *names) {
    int length = (int)strnlen(word, LONGEST);
    const char *nearest = NULL;
    int least = 2 + length / 3;
    for (; *names; names++) {
        int edits = edit_distance(word, length, *names, (int)strnlen(*names, LONGEST));
        /* If either string contains the other, they count as just close enough to match. */
        if (length > 3 && strlen(*names) > 3 &&
            (strcasestr(*names, word) || strcasestr(word, *names)))
            edits = min_int(edits, 1 + length / 3);
        if (edits < least) {
            least = edits;
            nearest = *names;
        }
    }
    return nearest;
}
