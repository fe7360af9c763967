#include "formats/escape.h"

#include <string.h>

void escape_csv(Buffer *out, const char *text) {
    char first = text[strspn(text, " ")];
    bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    buffer_add(out, "\"", quoted);
    buffer_add(out, "'", first && strchr("=+-@\t\r\n", first));
    for (; *text; text++)
        buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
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
