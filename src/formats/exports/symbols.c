#include "formats/exports/symbols.h"

#include "formats/escape.h"

void put_symbol(Buffer *out, const char *shape, Bearing where, const char *colour) {
    buffer_format(out,
                  "<path d=\"%s\" transform=\"translate(%.1f %.1f) rotate(%.0f)\" fill=\"%s\" "
                  "stroke=\"#fff\" stroke-width=\"0.8\"/>\n",
                  shape, where.at.x, where.at.y, where.degrees, colour);
}

void put_text(Buffer *out, Position at, const char *style, const char *text) {
    buffer_format(out, "<text x=\"%.0f\" y=\"%.0f\" %s>", at.x, at.y, style);
    escape_xml(out, text ? text : "");
    buffer_add_text(out, "</text>\n");
}

void put_on_node(const Canvas *canvas, const char *shape, int node, const char *colour) {
    put_symbol(&canvas->export->out, shape,
               (Bearing){canvas_place(canvas, node_position(canvas->export, node))}, colour);
}
