#include "api/multipart.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define MEDIA_TYPE "multipart/form-data"
#define LINE_END "\r\n"

/* Some bytes that need not end in a NUL. */
typedef struct {
    const char *at, *end;
} Span;

static bool starts_with(Span span, const char *text) {
    return (size_t)(span.end - span.at) >= strlen(text) &&
           strncasecmp(span.at, text, strlen(text)) == 0;
}

static const char *find(Span span, const char *text) {
    return memmem(span.at, (size_t)(span.end - span.at), text, strlen(text));
}

static Span skip_blanks(Span span) {
    while (starts_with(span, " ") || starts_with(span, "\t"))
        span.at++;
    return span;
}

/* Moves past the next semicolon that is outside quotes. */
static Span next_parameter(Span header) {
    bool quoted = false;
    while (header.at < header.end && (quoted || *header.at != ';'))
        quoted ^= *header.at++ == '"';
    header.at += header.at < header.end;
    return skip_blanks(header);
}

/* Copies the value of a header's parameter, such as "name=". False if it is absent, empty or longer
 * than `longest`. */
static bool read_parameter(Span header, const char *key, char *value, size_t longest) {
    do
        header = next_parameter(header);
    while (header.at < header.end && !starts_with(header, key));
    if (header.at == header.end)
        return false;
    header.at += strlen(key);
    bool quoted = starts_with(header, "\"");
    size_t length = 0;
    for (const char *at = header.at + quoted;
         at < header.end && !strchr(quoted ? "\"" : "; \t", *at); at++) {
        if (length == longest)
            return false;
        value[length++] = *at;
    }
    value[length] = '\0';
    return length > 0;
}

bool is_multipart(const char *content_type) {
    return content_type && strncasecmp(content_type, MEDIA_TYPE, strlen(MEDIA_TYPE)) == 0;
}

bool multipart_open(Multipart *form, const char *content_type, const char *body, size_t size,
                    Faults *faults) {
    char boundary[LONGEST_BOUNDARY + 1];
    if (!read_parameter((Span){content_type, content_type + strlen(content_type)},
                        "boundary=", boundary, LONGEST_BOUNDARY))
        return fail(faults, STATUS_UNREADABLE,
                    "the Content-Type " MEDIA_TYPE " needs a boundary of 1 to %d characters; let "
                    "your HTTP client set that header",
                    LONGEST_BOUNDARY);
    snprintf(form->delimiter, sizeof form->delimiter, LINE_END "--%s", boundary);
    const char *opening = form->delimiter + strlen(LINE_END);
    const char *first = size ? find((Span){body, body + size}, opening) : NULL;
    if (!first)
        return fail(faults, STATUS_UNREADABLE,
                    "the body lacks the boundary that its Content-Type names");
    form->rest = first + strlen(opening);
    form->end = body + size;
    return true;
}

/* Each of the headers ends in a line end. */
static bool read_name(Span headers, FormPart *part) {
    for (const char *end = NULL; (end = find(headers, LINE_END));
         headers.at = end + strlen(LINE_END))
        if (starts_with(headers, "Content-Disposition:"))
            return read_parameter((Span){headers.at, end}, "name=", part->name, LONGEST_PART_NAME);
    return false;
}

bool multipart_next(Multipart *form, FormPart *part, Faults *faults) {
    Span rest = {form->rest, form->end};
    if (starts_with(rest, "--"))
        return false;
    const char *blank_line = find(rest, LINE_END LINE_END);
    const char *content = blank_line ? blank_line + 2 * strlen(LINE_END) : NULL;
    /* Some clients let the blank line of an empty part also begin the next delimiter. */
    const char *end =
        content ? find((Span){content - strlen(LINE_END), form->end}, form->delimiter) : NULL;
    if (!end)
        return fail(faults, STATUS_UNREADABLE,
                    "the multipart body is cut off, or its lines do not end in CR LF");
    if (!read_name((Span){rest.at, content}, part))
        return fail(faults, STATUS_UNREADABLE,
                    "each part needs a Content-Disposition with a name of 1 to %d characters",
                    LONGEST_PART_NAME);
    part->bytes = content;
    part->size = end > content ? (size_t)(end - content) : 0;
    form->rest = end + strlen(form->delimiter);
    return true;
}
