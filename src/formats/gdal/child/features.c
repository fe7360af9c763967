/* Sends a layer that has geometry, a feature at a time. */
#include <endian.h>

#include "formats/gdal/child/channel.h"
#include "formats/gdal/child/columns.h"
#include "formats/maps/layer.h"

enum { SENT_AT_ONCE = 1 << 16 };

typedef struct {
    Reading *reading;
    const char *name;
    const Crs *crs;
    LayerColumns columns;
    const char *id_column;     /* or empty */
    int number;                /* of the present feature, from 1 */
    Buffer list, positions;    /* a feature's values or parts, and one part's positions */
    uint32_t length;           /* of the list */
    bool any_small, any_large; /* coordinates, as against degrees */
} Sender;

static bool is_degrees(Position position) {
    return fabs(position.x) <= 180 && fabs(position.y) <= 90;
}

static bool add_part(Sender *sender, PartKind kind, OGRGeometryH geometry) {
    size_t count = (size_t)gdal.OGR_G_GetPointCount(geometry);
    if (count == 0 || !buffer_reserve(&sender->positions, count * sizeof(Position)))
        return true;
    Position *positions = (Position *)sender->positions.bytes;
    gdal.OGR_G_GetPoints(geometry, &positions->x, sizeof(Position), &positions->y, sizeof(Position),
                         NULL, 0);
    *(is_degrees(*positions) ? &sender->any_small : &sender->any_large) = true;
    const Position *wrong = crs_transform(sender->crs, positions, count);
    if (wrong)
        return fail(sender->reading->faults, STATUS_INVALID,
                    "layer \"%.80s\", feature %d: %.12g,%.12g is no position in %s; the option crs "
                    "names the right coordinate system",
                    sender->name, sender->number, wrong->x, wrong->y,
                    *sender->crs->name ? sender->crs->name : "any system");
    pack_number(&sender->list, kind);
    pack_bytes(&sender->list, positions, count * sizeof(Position));
    sender->length++;
    return true;
}

static bool add_parts(Sender *sender, OGRGeometryH geometry) {
    OGRwkbGeometryType type = gdal.OGR_GT_Flatten(gdal.OGR_G_GetGeometryType(geometry));
    if (gdal.OGR_G_IsEmpty(geometry))
        return true;
    if (type == wkbPoint || type == wkbLineString)
        return add_part(sender, type == wkbPoint ? PART_POINT : PART_LINE, geometry);
    bool is_polygon = type == wkbPolygon || type == wkbTriangle;
    bool added = true;
    for (int i = 0; added && i < gdal.OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH member = gdal.OGR_G_GetGeometryRef(geometry, i);
        added = is_polygon ? add_part(sender, i == 0 ? PART_OUTER_RING : PART_HOLE, member)
                           : add_parts(sender, member);
    }
    return added;
}

static bool add_geometry(Sender *sender, OGRGeometryH geometry) {
    if (!geometry || !gdal.OGR_G_HasCurveGeometry(geometry, false))
        return !geometry || add_parts(sender, geometry);
    OGRGeometryH straight = gdal.OGR_G_GetLinearGeometry(geometry, 0, NULL);
    bool added = is_undamaged(sender->reading, sender->name) && add_parts(sender, straight);
    gdal.OGR_G_DestroyGeometry(straight);
    return added;
}

static void end_list(Sender *sender) {
    Buffer *reply = sender->reading->reply;
    pack_number(reply, sender->length);
    buffer_add(reply, sender->list.bytes, sender->list.size);
    reply->failed |=
        sender->list.failed || sender->positions.failed || sender->columns.value.failed;
    sender->list.size = sender->length = 0;
}

static bool send_feature(Sender *sender, OGRFeatureH feature) {
    Buffer *reply = sender->reading->reply;
    size_t start = reply->size;
    char id[24] = "";
    long long fid = gdal.OGR_F_GetFID(feature);
    /* Where the ids only count the features, the layer reads as one that has none. */
    if (*sender->id_column && (fid != sender->number || strcasecmp(sender->id_column, "id") == 0))
        snprintf(id, sizeof id, "%lld", fid);
    pack_number(reply, RECORD_FEATURE);
    pack_text(reply, id);
    for (int i = 0; i < sender->columns.count; i++) {
        const char *value = column_value(&sender->columns, feature, i);
        if (!*value)
            continue;
        pack_number(&sender->list, (uint32_t)i);
        pack_text(&sender->list, value);
        sender->length++;
    }
    end_list(sender);
    if (!is_undamaged(sender->reading, sender->name) ||
        !add_geometry(sender, gdal.OGR_F_GetGeometryRef(feature))) {
        reply->size = start;
        return false;
    }
    end_list(sender);
    if (reply->size >= SENT_AT_ONCE)
        send_records(reply);
    return !reply->failed;
}

static void send_heading(const Sender *sender, OGRLayerH layer) {
    Buffer *reply = sender->reading->reply;
    pack_number(reply, RECORD_LAYER);
    pack_text(reply, sender->name);
    pack_text(reply, sender->crs->name);
    pack_text(reply, encoding_of(layer));
    pack_number(reply, (uint32_t)sender->columns.count);
    for (int i = 0; i < sender->columns.count; i++)
        pack_text(reply, sender->columns.items[i].name);
}

/* GDAL skips the shapes that have no row, without an error. */
static bool has_a_row_for_each_shape(const Sender *sender, OGRLayerH layer) {
    enum { COUNT_OFFSET = 4 };
    Bytes dbf = sender->reading->dbf;
    uint32_t rows = 0;
    if (dbf.size >= COUNT_OFFSET + sizeof rows)
        memcpy(&rows, dbf.bytes + COUNT_OFFSET, sizeof rows);
    long long shapes = gdal.OGR_L_GetFeatureCount(layer, true);
    return shapes == le32toh(rows) ||
           fail(sender->reading->faults, STATUS_UNREADABLE,
                "the shapefile %.80s has %lld shapes but %u rows in its .dbf; a part is cut off, "
                "or from another version",
                sender->name, shapes, le32toh(rows));
}

/* A FlatGeobuf file that is cut between two features gives no error, but its header has their
 * number. */
static bool has_all_features(const Sender *sender, OGRLayerH layer) {
    if (sender->reading->format == GIS_SHAPEFILE)
        return has_a_row_for_each_shape(sender, layer);
    int64_t count =
        sender->reading->format == GIS_FLATGEOBUF ? gdal.OGR_L_GetFeatureCount(layer, false) : 0;
    return count <= sender->number ||
           fail(sender->reading->faults, STATUS_UNREADABLE,
                "layer \"%.80s\" is cut off after %d of its %lld features", sender->name,
                sender->number, (long long)count);
}

static bool send_each(Sender *sender, OGRLayerH layer) {
    bool sent = true;
    for (OGRFeatureH feature = NULL; sent && (feature = gdal.OGR_L_GetNextFeature(layer));) {
        sender->number++;
        sent = send_feature(sender, feature);
        gdal.OGR_F_Destroy(feature);
    }
    return sent && is_undamaged(sender->reading, sender->name) && has_all_features(sender, layer);
}

bool send_features(Reading *reading, OGRLayerH layer, const char *name) {
    Crs own = {0};
    if (!*reading->given.name &&
        !crs_from_layer(&own, gdal.OGR_L_GetSpatialRef(layer), reading->faults))
        return false;
    Sender sender = {reading, name, *reading->given.name ? &reading->given : &own,
                     columns_of(reading, layer), gdal.OGR_L_GetFIDColumn(layer)};
    send_heading(&sender, layer);
    bool sent = send_each(&sender, layer);
    if (sent && sender.crs->is_projected && sender.any_small && !sender.any_large)
        send_warning(reading,
                     "Layer \"%.80s\" is read in %s, but its coordinates look like degrees. If "
                     "they are, give the option crs as EPSG:4326.",
                     name, sender.crs->name);
    columns_free(&sender.columns);
    buffer_free(&sender.list);
    buffer_free(&sender.positions);
    crs_free(&own);
    return sent;
}
