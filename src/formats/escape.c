#include "formats/escape.h"

#include <string.h>

/* A spreadsheet may take spaces and quotes off the start of a cell before it looks for a formula.
 */
static bool begins_formula(const char *text) {
    char first = text[strspn(text, " \"")];
    return first && strchr("=+-@\t\r\n", first);
}

/* A spreadsheet that splits on semicolons or tabs does not honour our quotes, so for it a cell
 * begins after each of those, and after each line end. */
void escape_csv(Buffer *out, const char *text) {
    bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    buffer_add(out, "\"", quoted);
    for (const char *at = text; *at; at++) {
        bool may_begin_cell = at == text || strchr(";\t\r\n", at[-1]);
        buffer_add(out, "'", may_begin_cell && begins_formula(at));
        buffer_add(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    }
    buffer_add(out, "\"", quoted);
}

void escape_xml(Buffer *out, const char *text) {
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            buffer_format(out, "&#%d;", *text);
        else if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0)
            text += 2; /* XML has no U+FFFE and U+FFFF */
        else
            buffer_add(out, (unsigned char)*text < ' ' ? " " : text, 1);
    }
}
