#include "formats/xml.h"

#define BLANKS " \t\n"

enum { LONGEST_DECLARATION = 200, SLICE = 1 << 20 };

static const char *after(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

const char *xml_body(const char *text) {
    text += strspn(text, BLANKS);
    text = strncmp(text, "<?xml ", 6) == 0 ? after(text, "?>") : text;
    return text + strspn(text, BLANKS);
}

static XmlName name_of(const char *text, size_t length) {
    XmlName name = {""};
    memcpy(name.text, text, length < sizeof name.text ? length : 0);
    return name;
}

XmlName xml_root(const char *text) {
    for (text += strspn(text, BLANKS); *text == '<' && (text[1] == '?' || text[1] == '!');) {
        text = after(text, strncmp(text, "<!--", 4) == 0 ? "-->" : ">");
        /* A DOCTYPE's definitions end in "]>". */
        text += strspn(text, BLANKS "]>");
    }
    if (*text++ != '<')
        return name_of("", 0);
    const char *colon = text + strcspn(text, BLANKS "/>:");
    text = *colon == ':' ? colon + 1 : text;
    return name_of(text, strcspn(text, BLANKS "/>"));
}

XmlName xml_encoding(Bytes file) {
    char start[LONGEST_DECLARATION] = "";
    if (file.size > 0)
        memcpy(start, file.bytes, file.size < sizeof start ? file.size : sizeof start - 1);
    const char *name = after(start, "encoding");
    name += strspn(name, BLANKS "=\"'");
    bool is_declared =
        strncmp(start + strspn(start, BLANKS "\r"), "<?xml ", 6) == 0 && name < after(start, "?>");
    return name_of(name, is_declared ? strcspn(name, "\"'") : 0);
}

enum XML_Error xml_parse(XML_Parser parser, const char *text) {
    text += strspn(text, BLANKS);
    for (size_t length = SLICE; length > 0; text += length) {
        length = strnlen(text, SLICE);
        if (XML_Parse(parser, text, (int)length, length == 0) != XML_STATUS_OK)
            return XML_GetErrorCode(parser);
    }
    return XML_ERROR_NONE;
}
