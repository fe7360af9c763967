/* This relies on the indentation that solution_to_text writes, and that stored solutions have. No
 * text from a user can imitate it, since a JSON string holds no line break. */
#include <string.h>

#include "formats/solution_json.h"

#define ROUTES "\n  \"routes\": ["
#define ROUTE_BEGIN "\n    {"
#define ROUTE_END "\n    }"
#define STEPS "\n      \"steps\": ["

/* Copies a member and its comma, if it is between `from` and `to`. `next` is how the line after the
 * member begins. */
static void copy_member(Buffer *out, const char *from, const char *to, const char *key,
                        const char *next) {
    const char *member = memmem(from, (size_t)(to - from), key, strlen(key));
    const char *end = member ? strstr(member + 1, next) : NULL;
    if (end)
        buffer_add(out, member, (size_t)(end - member));
}

/* Returns the route's end, or NULL. */
static const char *add_route(Buffer *out, const char *text, const char *route, int position) {
    const char *steps = strstr(route, STEPS);
    const char *end = steps ? strstr(steps, ROUTE_END) : NULL;
    if (!end)
        return NULL;
    end += strlen(ROUTE_END);
    buffer_add_text(out, position ? ",{" : "{");
    copy_member(out, route, steps, "\n      \"name\": ", "\n");
    copy_member(out, route, steps, "\n      \"day\": ", "\n");
    buffer_format(out, "\"position\":%d,\"begin\":%td,\"end\":%td}", position, route - text,
                  end - text);
    return end;
}

char *solution_outline(const char *text) {
    const char *begin = strstr(text, ROUTES);
    if (!begin)
        return NULL;
    Buffer out = {0};
    buffer_add_text(&out, "{");
    copy_member(&out, text, begin, "\n  \"attribution\": ", "\n");
    copy_member(&out, text, begin, "\n  \"days\": ", "\n  \"");
    buffer_add_text(&out, "\"routes\":[");
    begin += strlen(ROUTES);
    const char *end = begin;
    for (int position = 0;
         end && strncmp(end + (position > 0), ROUTE_BEGIN, strlen(ROUTE_BEGIN)) == 0; position++)
        end = add_route(&out, text, end + (position > 0), position);
    out.failed |= !end || end[strspn(end, " \n")] != ']';
    if (end)
        buffer_format(&out, "],\"begin\":%td,\"end\":%td}", begin - text, end - text);
    return buffer_take(&out, NULL);
}
