#include "formats/gdal/child/columns.h"

#include "base/words.h"

/* GDAL takes a logical column for text, and F might then pass for "forward". */
static bool is_logical(Bytes dbf, int place) {
    enum { DESCRIPTOR_SIZE = 32, TYPE_OFFSET = 11 };
    size_t at = DESCRIPTOR_SIZE * ((size_t)place + 1) + TYPE_OFFSET;
    return at < dbf.size && dbf.bytes[at] == 'L';
}

/* A numeric code says nothing without its description. A code in letters, such as FT, is more
 * likely to be understood than its description, and stays. */
static json_t *descriptions_of(const Reading *reading, OGRFieldDefnH field, bool *failed) {
    const char *name = gdal.OGR_Fld_GetDomainName(field);
    OGRFieldType type = gdal.OGR_Fld_GetType(field);
    OGRFieldDomainH domain = name && *name && (type == OFTInteger || type == OFTInteger64)
                                 ? gdal.GDALDatasetGetFieldDomain(reading->data_set, name)
                                 : NULL;
    if (!domain || gdal.OGR_FldDomain_GetDomainType(domain) != OFDT_CODED)
        return NULL;
    json_t *descriptions = json_object();
    for (const OGRCodedValue *item = gdal.OGR_CodedFldDomain_GetEnumeration(domain);
         item && item->pszCode; item++)
        if (item->pszValue && *item->pszValue)
            *failed |= json_object_set_new_nocheck(descriptions, item->pszCode,
                                                   json_string_nocheck(item->pszValue)) != 0;
    return descriptions;
}

LayerColumns columns_of(const Reading *reading, OGRLayerH layer) {
    OGRFeatureDefnH definition = gdal.OGR_L_GetLayerDefn(layer);
    int count = gdal.OGR_FD_GetFieldCount(definition);
    LayerColumns columns = {calloc((size_t)count + 1, sizeof *columns.items)};
    columns.value.failed = !columns.items;
    for (int i = 0; columns.items && i < count; i++) {
        OGRFieldDefnH field = gdal.OGR_FD_GetFieldDefn(definition, i);
        columns.items[columns.count++] =
            (LayerColumn){gdal.OGR_Fld_GetNameRef(field), gdal.OGR_Fld_GetType(field),
                          gdal.OGR_Fld_GetSubType(field), is_logical(reading->dbf, i),
                          descriptions_of(reading, field, &columns.value.failed)};
    }
    return columns;
}

void columns_free(LayerColumns *columns) {
    for (int i = 0; i < columns->count; i++)
        json_decref(columns->items[i].descriptions);
    free(columns->items);
    buffer_free(&columns->value);
}

static const char *written_value(Buffer *value, OGRFeatureH feature, int place, OGRFieldType type) {
    value->size = 0;
    if (type == OFTReal) {
        double number = gdal.OGR_F_GetFieldAsDouble(feature, place);
        if (!isnan(number))
            buffer_format(value, "%.15g", number);
    } else {
        /* OpenStreetMap divides several values by semicolons too. */
        for (char **item = gdal.OGR_F_GetFieldAsStringList(feature, place); item && *item; item++)
            buffer_format(value, "%s%s", value->size ? ";" : "", *item);
    }
    return value->size ? value->bytes : "";
}

const char *column_value(LayerColumns *columns, OGRFeatureH feature, int place) {
    const LayerColumn *column = &columns->items[place];
    if (!gdal.OGR_F_IsFieldSetAndNotNull(feature, place) || column->type == OFTBinary)
        return "";
    if (column->type == OFTStringList ||
        (column->type == OFTReal && column->subtype != OFSTFloat32))
        return written_value(&columns->value, feature, place, column->type);
    const char *text = gdal.OGR_F_GetFieldAsString(feature, place);
    if (column->is_logical || (column->type == OFTInteger && column->subtype == OFSTBoolean))
        return word_in(text, "T Y 1") ? "yes" : "no";
    const char *description = json_string_value(json_object_get(column->descriptions, text));
    return description ? description : text;
}

/* The language driver 87 means whatever code page the writer's Windows had. */
const char *encoding_of(OGRLayerH layer) {
    const char *named = gdal.GDALGetMetadataItem(layer, "ENCODING_FROM_CPG", "SHAPEFILE");
    if (!named) {
        const char *driver = gdal.GDALGetMetadataItem(layer, "LDID_VALUE", "SHAPEFILE");
        if (!word_in(driver, "87"))
            named = gdal.GDALGetMetadataItem(layer, "ENCODING_FROM_LDID", "SHAPEFILE");
    }
    return named;
}
