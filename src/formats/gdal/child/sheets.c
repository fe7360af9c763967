/* Sends a workbook's sheet, or a table without geometry, as CSV. */
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "formats/gdal/child/columns.h"

/* The most rows that a spreadsheet has. */
enum { MAX_ROWS = 1 << 20 };

/* A row stays on one line, so that messages give its number. */
static void add_cell(Buffer *csv, int place, const char *text) {
    const char *quote = strpbrk(text, ",\"") ? "\"" : "";
    buffer_format(csv, "%s%s", place ? "," : "", quote);
    for (; *text; text++) {
        buffer_add(csv, *text == '\n' || *text == '\r' ? " " : text, 1);
        buffer_add(csv, text, *text == '"');
    }
    buffer_add_text(csv, quote);
}

/* OpenDocument writes a time as PT07H30M00S, which GDAL leaves as it is in a column with a heading.
 */
static void add_ods_cell(Buffer *csv, int place, const char *text) {
    struct tm time = {0};
    const char *rest = strptime(text, "PT%HH%MM%SS", &time);
    char clock[16];
    bool is_time = rest && !*rest && strftime(clock, sizeof clock, "%T", &time) > 0;
    add_cell(csv, place, is_time ? clock : text);
}

static void send_sheet(Reading *reading, const char *name, const char *encoding, Buffer *csv,
                       int64_t rows) {
    pack_number(reading->reply, RECORD_SHEET);
    pack_text(reading->reply, name);
    pack_text(reading->reply, NULL);
    pack_text(reading->reply, encoding);
    pack_text(reading->reply, csv->bytes);
    pack_number(reading->reply, (uint32_t)rows);
    reading->reply->failed |= csv->failed;
    buffer_free(csv);
}

bool send_table(Reading *reading, OGRLayerH layer, const char *name) {
    bool is_workbook = reading->format == GIS_XLSX || reading->format == GIS_ODS;
    void (*add)(Buffer *, int, const char *) = reading->format == GIS_ODS ? add_ods_cell : add_cell;
    LayerColumns columns = columns_of(reading, layer);
    Buffer csv = {0};
    int64_t rows = 0;
    for (int i = 0; !is_workbook && i < columns.count; i++)
        add_cell(&csv, i, columns.items[i].name);
    buffer_add_text(&csv, is_workbook ? "" : "\n");
    for (OGRFeatureH feature = NULL; !csv.failed && (feature = gdal.OGR_L_GetNextFeature(layer));) {
        /* In a workbook, a feature's id is the number of its row. */
        for (rows++; is_workbook && rows < gdal.OGR_F_GetFID(feature) && rows < MAX_ROWS; rows++)
            buffer_add_text(&csv, "\n");
        for (int i = 0; i < columns.count; i++)
            add(&csv, i, column_value(&columns, feature, i));
        buffer_add_text(&csv, "\n");
        gdal.OGR_F_Destroy(feature);
    }
    csv.failed |= columns.value.failed;
    columns_free(&columns);
    send_sheet(reading, name, encoding_of(layer), &csv, rows);
    return is_undamaged(reading, name);
}

/* FreeXL reads only what it can open by name, which GDAL's files in memory are not. */
static int xls_descriptor = -1;

void xls_prepare(void) {
    xls_descriptor = memfd_create("xls", 0);
}

static void add_xls_cell(Buffer *csv, const void *book, unsigned row, unsigned short place) {
    FreeXL_CellValue cell = {FREEXL_CELL_NULL};
    char number[32] = "";
    gdal.freexl_get_cell_value(book, row, place, &cell);
    if (cell.type == FREEXL_CELL_INT || cell.type == FREEXL_CELL_DOUBLE)
        snprintf(number, sizeof number, "%.15g",
                 cell.type == FREEXL_CELL_INT ? cell.value.int_value : cell.value.double_value);
    bool is_text = !*number && cell.type != FREEXL_CELL_NULL && cell.value.text_value;
    add_cell(csv, place, is_text ? cell.value.text_value : number);
}

static bool send_xls_sheet(Reading *reading, const void *book, unsigned short index) {
    const char *name = NULL;
    unsigned rows = 0;
    unsigned short width = 0;
    if (gdal.freexl_get_worksheet_name(book, index, &name) != FREEXL_OK || !name ||
        gdal.freexl_select_active_worksheet(book, index) != FREEXL_OK ||
        gdal.freexl_worksheet_dimensions(book, &rows, &width) != FREEXL_OK)
        return false;
    if (!is_wanted(reading, name)) {
        send_skipped(reading, name, NULL, rows);
        return true;
    }
    Buffer csv = {0};
    for (unsigned row = 0; row < rows; row++) {
        for (unsigned short place = 0; place < width; place++)
            add_xls_cell(&csv, book, row, place);
        buffer_add_text(&csv, "\n");
    }
    send_sheet(reading, name, NULL, &csv, rows);
    return true;
}

static bool write_xls(Bytes file) {
    return ftruncate(xls_descriptor, 0) == 0 && lseek(xls_descriptor, 0, SEEK_SET) == 0 &&
           write(xls_descriptor, file.bytes, file.size) == (ssize_t)file.size;
}

bool send_xls(Reading *reading, Bytes file) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", xls_descriptor);
    const void *book = NULL;
    int result =
        gdal.freexl_open && write_xls(file) ? gdal.freexl_open(path, &book) : FREEXL_FILE_NOT_FOUND;
    if (result == FREEXL_FILE_NOT_FOUND)
        return fail(reading->faults, STATUS_UNREADABLE,
                    "an .xls workbook needs FreeXL and a kernel with Landlock, and this system "
                    "lacks one; save it as .xlsx or CSV");
    unsigned count = 0;
    bool sent = result == FREEXL_OK &&
                gdal.freexl_get_info(book, FREEXL_BIFF_SHEET_COUNT, &count) == FREEXL_OK;
    for (unsigned i = 0; sent && i < count; i++)
        sent = send_xls_sheet(reading, book, (unsigned short)i);
    if (book)
        gdal.freexl_close(book);
    send_warning(reading, "In an .xls workbook, cells with formulas or TRUE and FALSE are read as "
                          "empty. If it has any, save it as .xlsx or CSV.");
    return (sent && count > 0) ||
           fail(reading->faults, STATUS_UNREADABLE,
                "the file is a workbook that is damaged or has a password, or another of Office's "
                "files; save the sheet as .xlsx or CSV");
}
