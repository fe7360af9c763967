#include "api/upload.h"

#include <stdlib.h>
#include <string.h>

#include "api/multipart.h"

#include "formats/field.h"

/* The parts that hold a file. Any other part is the text of an option. */
typedef enum {
    PART_FILE,
    PART_OPTIONS,
    PART_AREA,
    PART_START_FROM,
    PART_CHECKED,
    PART_ADDRESSES,
    FILE_PARTS
} FilePart;

static const char *const FILE_PART_NAMES[FILE_PARTS] = {"file",       "options",  "area",
                                                        "start_from", "solution", "addresses"};

enum { MOST_PARTS = 1000 };

typedef struct {
    FormPart files[FILE_PARTS];
    json_t *fields; /* the settings from the other parts */
} Form;

typedef struct {
    json_t *settings;
    Faults *faults;
} Query;

static enum MHD_Result add_setting(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    Query *query = context;
    if (*name)
        settings_add(query->settings, name, value, query->faults);
    return MHD_YES;
}

static void add_field(json_t *settings, const FormPart *part, Faults *faults) {
    char *value = strndup(part->bytes, part->size);
    if (!value)
        fail_memory(faults);
    else if (strlen(value) < part->size)
        fail_at(faults, STATUS_INVALID, pointer_to("", part->name).text, 0,
                "the part \"%s\" is no text; a map goes in the part \"file\"", part->name);
    else
        settings_add(settings, part->name, value, faults);
    free(value);
}

/* In place of a file, the part `addresses` may hold the word osm. */
static bool is_word(const FormPart *part) {
    return part->size == strlen("osm") && strncasecmp(part->bytes, "osm", part->size) == 0;
}

/* A browser sends an empty part for each field that is not filled in. */
static void sort_part(Form *form, const FormPart *part, Faults *faults) {
    FilePart kind = 0;
    while (kind < FILE_PARTS && strcmp(part->name, FILE_PART_NAMES[kind]) != 0)
        kind++;
    if (part->size == 0)
        return;
    if (kind == FILE_PARTS || (kind == PART_ADDRESSES && is_word(part)))
        add_field(form->fields, part, faults);
    else if (form->files[kind].size == 0)
        form->files[kind] = *part;
    else
        fail_at(faults, STATUS_INVALID, pointer_to("", part->name).text, 0,
                "the part \"%s\" is given twice; put the files of a Shapefile in one zip",
                part->name);
}

static bool split_form(Form *form, const char *content_type, const Buffer *body, Faults *faults) {
    Multipart multipart;
    FormPart part;
    Faults malformed = {0};
    bool is_open = multipart_open(&multipart, content_type, body->bytes, body->size, &malformed);
    for (int count = 0; is_open && multipart_next(&multipart, &part, &malformed); count++) {
        sort_part(form, &part, faults);
        if (count == MOST_PARTS)
            is_open =
                fail(&malformed, STATUS_TOO_LARGE, "the form has more than %d parts", MOST_PARTS);
    }
    if (malformed.count == 0 && form->files[PART_FILE].size == 0)
        fail_at(&malformed, STATUS_UNREADABLE, "/file", 0,
                "the form needs a part named \"file\", with the map or the instance");
    if (malformed.count > 0)
        *faults = malformed;
    return malformed.count == 0;
}

/* Lines and pointers are otherwise those of the main file, so a part's faults name the part. */
static bool read_part(Document *document, const FormPart *part, const Intake *intake,
                      Faults *faults) {
    Faults own = {0};
    *document = (Document){0};
    if (part->size > 0 && !document_take(document, part->bytes, part->size, intake, &own))
        fail_at(faults, own.status, pointer_to("", part->name).text, 0, "the part \"%s\": %s",
                part->name, own.items[0].message);
    return part->size > 0 && own.count == 0;
}

static json_t *read_json_part(const FormPart *part, const Intake *intake, Faults *faults) {
    Document document;
    if (read_part(&document, part, intake, faults) && !json_is_object(document.json))
        fail_at(faults, STATUS_INVALID, pointer_to("", part->name).text, 0,
                "the part \"%s\" must be a JSON object", part->name);
    json_t *json = json_incref(document.json);
    document_free(&document);
    return json;
}

static void read_other_files(Upload *upload, const Form *form, const Intake *intake,
                             Faults *faults) {
    json_t *options = read_json_part(&form->files[PART_OPTIONS], intake, faults);
    settings_add_all(upload->settings, "/options", options, faults);
    json_decref(options);
    for (FilePart kind = PART_AREA; kind <= PART_START_FROM; kind++) {
        Document document;
        if (read_part(&document, &form->files[kind], intake, faults))
            settings_add_document(upload->settings, FILE_PART_NAMES[kind], &document, faults);
        document_free(&document);
    }
    upload->solution = read_json_part(&form->files[PART_CHECKED], intake, faults);
}

/* Sets `file` and `addresses` to the parts that hold them. False if there is no file. */
static bool read_form(Upload *upload, const Exchange *exchange, FormPart *file, FormPart *addresses,
                      Faults *faults) {
    Form form = {.fields = json_object()};
    bool has_file = form.fields
                        ? split_form(&form, exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE),
                                     &exchange->body, faults)
                        : fail_memory(faults);
    if (has_file) {
        *file = form.files[PART_FILE];
        *addresses = form.files[PART_ADDRESSES];
        read_other_files(upload, &form, &exchange->backend->settings.intake, faults);
        settings_overlay(upload->settings, form.fields, faults);
    }
    json_decref(form.fields);
    return has_file;
}

static void read_query(Upload *upload, const Exchange *exchange, Faults *faults) {
    Query query = {json_object(), faults};
    if (!query.settings) {
        fail_memory(faults);
        return;
    }
    MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, add_setting, &query);
    settings_overlay(upload->settings, query.settings, faults);
    json_decref(query.settings);
}

/* An unreadable file is the only fault worth reporting. */
static bool read_file(Upload *upload, const FormPart *file, Intake intake, Faults *faults) {
    Faults unreadable = {0};
    intake.encoding = json_string_value(json_object_get(upload->settings, "encoding"));
    if (document_take(&upload->document, file->bytes, file->size, &intake, &unreadable))
        return true;
    *faults = unreadable;
    return false;
}

static void read_addresses(Upload *upload, const FormPart *part, Faults *faults) {
    Document addresses;
    if (json_object_get(upload->settings, part->name))
        fail_at(faults, STATUS_INVALID, "/addresses", 0,
                "addresses is given both as an option and as a part of the form");
    else if (read_part(&addresses, part, &upload->document.intake, faults) &&
             document_add_addresses(&upload->document, &addresses, faults))
        settings_add(upload->settings, part->name, part->name, faults);
}

/* Some clients send a bare file under the Content-Type of a form. */
static bool is_form(const Exchange *exchange) {
    const Buffer *body = &exchange->body;
    return is_multipart(exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE)) &&
           body->size > 0 && strncmp(body->bytes + strspn(body->bytes, "\r\n"), "--", 2) == 0;
}

bool upload_read(Upload *upload, Exchange *exchange, Faults *faults) {
    *upload = (Upload){.settings = json_object()};
    FormPart file = {.bytes = exchange->body.bytes, .size = exchange->body.size};
    FormPart addresses = {0};
    bool readable = upload->settings ? !is_form(exchange) ||
                                           read_form(upload, exchange, &file, &addresses, faults)
                                     : fail_memory(faults);
    if (readable) {
        read_query(upload, exchange, faults);
        readable = read_file(upload, &file, exchange->backend->settings.intake, faults);
    }
    if (readable && addresses.size > 0)
        read_addresses(upload, &addresses, faults);
    buffer_free(&exchange->body);
    return readable;
}

void upload_free(Upload *upload) {
    document_free(&upload->document);
    json_decref(upload->settings);
    json_decref(upload->solution);
    *upload = (Upload){0};
}
