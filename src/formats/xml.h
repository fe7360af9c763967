/* What the readers of XML share. */
#pragma once

#include <expat.h>

#include "formats/bytes.h"

typedef struct {
    char text[40];
} XmlName;

/* The first element's name without its prefix; empty if the text is not XML. */
XmlName xml_root(const char *text);

/* The encoding that the declaration names, or empty. */
XmlName xml_encoding(Bytes file);

/* The text after the declaration and the blanks around it. */
const char *xml_body(const char *text);

/* Gives all of the text to a parser whose handlers are set. */
enum XML_Error xml_parse(XML_Parser parser, const char *text);
