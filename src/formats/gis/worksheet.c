#include "formats/gis/worksheet.h"

#include <string.h>

/* A script that writes a formula leaves its result for Excel to work out. A result that is an empty
 * text looks the same, but for the type of its cell. */
bool worksheet_lacks_results(const char *sheet) {
    static const char *const empty[] = {"</c>", "<v/>", "<v />", "<v></v>"};
    bool is_text = false;
    for (const char *at = strchr(sheet, '<'); at; at = strchr(at + 1, '<')) {
        if (strncmp(at, "<c ", 3) == 0)
            is_text = memmem(at, strcspn(at + 1, "<"), "\"str\"", 5);
        if (is_text || strncmp(at, "</f>", 4) != 0)
            continue;
        for (size_t i = 0; i < sizeof empty / sizeof *empty; i++)
            if (strncmp(at + 4, empty[i], strlen(empty[i])) == 0)
                return true;
    }
    return false;
}

/* The length of the element at `at` if it is empty, and else 0. One that does not state its place
 * holds the place of the next, and must stay. */
static size_t empty_length(const char *at, const char *opening, const char *closing) {
    if (strncmp(at, opening, strlen(opening)) != 0)
        return 0;
    size_t length = 1 + strcspn(at + 1, "<>");
    if (at[length++] != '>' || !memmem(at, length, " r=", 3))
        return 0;
    if (at[length - 2] == '/')
        return length;
    return strncmp(at + length, closing, strlen(closing)) == 0 ? length + strlen(closing) : 0;
}

static void drop_empty(Buffer *sheet, const char *opening, const char *closing) {
    char *kept = sheet->bytes;
    for (const char *at = sheet->bytes; at < sheet->bytes + sheet->size;) {
        size_t length = *at == '<' ? empty_length(at, opening, closing) : 0;
        if (length == 0)
            *kept++ = *at++;
        at += length;
    }
    *kept = '\0';
    sheet->size = (size_t)(kept - sheet->bytes);
}

void worksheet_drop_empty_cells(Buffer *sheet) {
    drop_empty(sheet, "<c ", "</c>");
    drop_empty(sheet, "<row ", "</row>");
}
