/* The API's description: as it is written, and as JSON for /docs. */
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "base/embed.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"

EMBED_TEXT(OPENAPI, "openapi.yaml");

static json_t *scalar_to_json(const yaml_node_t *node) {
    const char *text = (const char *)node->data.scalar.value;
    json_t *typed = node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE
                        ? json_parse(text, JSON_DECODE_ANY, NULL)
                        : NULL;
    return typed ? typed : json_string(text);
}

static json_t *to_json(yaml_document_t *document, int index) {
    const yaml_node_t *node = yaml_document_get_node(document, index);
    if (node->type == YAML_SCALAR_NODE)
        return scalar_to_json(node);
    if (node->type == YAML_SEQUENCE_NODE) {
        json_t *list = json_array();
        for (const int *item = node->data.sequence.items.start;
             item < node->data.sequence.items.top; item++)
            json_push(&list, to_json(document, *item));
        return list;
    }
    json_t *object = json_object();
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++)
        json_put(&object,
                 (const char *)yaml_document_get_node(document, pair->key)->data.scalar.value,
                 to_json(document, pair->value));
    return object;
}

void get_openapi(Exchange *exchange) {
    reply_constant(exchange, MHD_HTTP_OK, "application/yaml", OPENAPI);
}

void get_openapi_json(Exchange *exchange) {
    yaml_parser_t parser;
    yaml_document_t document;
    json_t *json = NULL;
    if (yaml_parser_initialize(&parser)) {
        yaml_parser_set_input_string(&parser, (const unsigned char *)OPENAPI, strlen(OPENAPI));
        if (yaml_parser_load(&parser, &document)) {
            json = to_json(&document, 1);
            yaml_document_delete(&document);
        }
        yaml_parser_delete(&parser);
    }
    reply_json(exchange, MHD_HTTP_OK, json);
}
