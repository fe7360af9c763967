#include "formats/maps/tables/headings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/words.h"
#include "formats/maps/values.h"

/* A Shapefile cuts its headings off at this many bytes. */
enum { SHAPEFILE_HEADING = 10 };
enum { LONGEST_HEADING = 200 };

/* All but the names are written as code_of gives them. The guesses are in order of preference. */
static const struct {
    const char *name, *sheet_synonyms, *guesses;
} FIELDS[FIELD_COUNT] = {
    [FIELD_COST] = {"cost"},
    [FIELD_REVERSE_COST] = {"reverse_cost", NULL, "rcost revcost"},
    [FIELD_LENGTH] = {"length", "len distance dist metres meters",
                      "seglength segmentlength seglen linklength roadlength streetlength lange "
                      "laenge longueur longitud largo lunghezza lengte comprimento dlugosc pituus "
                      "langd lengde laengde shapelength shapeleng shapelen shapestlength stlength "
                      "stlengthshape geomlength"},
    [FIELD_TIME] = {"time", "traveltime duration", "drivetime fahrzeit"},
    [FIELD_SERVICE_COST] = {"service_cost"},
    [FIELD_SERVICE_TIME] = {"service_time"},
    [FIELD_DEMAND] = {"demand", "load quantity qty"},
    [FIELD_REVERSE_DEMAND] = {"reverse_demand"},
    [FIELD_DEMAND_2] = {"demand_2"},
    [FIELD_DEMAND_3] = {"demand_3"},
    [FIELD_DEMAND_4] = {"demand_4"},
    [FIELD_BINS] = {"bins"},
    [FIELD_BIN_WEIGHT] = {"bin_weight"},
    [FIELD_BIN_TIME] = {"bin_time"},
    [FIELD_MAX_HEIGHT] = {"max_height", NULL,
                          "heightlimit heightrestriction htlimit verticalclearance vertclear "
                          "durchfahrtshohe hauteurmax restrictiondehauteur restrh "
                          "alturamaxima galibo"},
    [FIELD_MAX_WIDTH] = {"max_width", NULL,
                         "widthlimit widthrestriction largeurmax restrictiondelargeur restrlar"},
    [FIELD_MAX_LENGTH] = {"max_length", NULL,
                          "lengthlimit lengthrestriction restrictiondelongueur restrlon"},
    [FIELD_MAX_WEIGHT] = {"max_weight", NULL,
                          "weightlimit weightrestriction wtlimit loadlimit gewichtsbeschrankung "
                          "poidsmax restrictiondepoidstotal restrp pesomaximo"},
    [FIELD_MAXSPEED] = {"maxspeed", "speed",
                        "speedlimit postedspeed postedspeedlimit spdlimit spdlim speedlim speed "
                        "freespeed maxspeedforward tempolimit geschwindigkeit vmax vitesse "
                        "vitessemax velocidad velocidade velocita snelheid maxsnelheid"},
    [FIELD_LON] = {"lon", "lng long longitude", "langengrad longitud longitudine lengtegraad"},
    [FIELD_LAT] = {"lat", "latitude", "breitengrad latitud latitudine breedtegraad"},
    [FIELD_FROM_LON] = {"from_lon", "fromlng fromlongitude startlon startlng lonfrom lon1",
                        "startlongitude fromlong startlong"},
    [FIELD_FROM_LAT] = {"from_lat", "fromlatitude startlat latfrom lat1", "startlatitude"},
    [FIELD_TO_LON] = {"to_lon", "tolng tolongitude endlon endlng lonto lon2",
                      "endlongitude tolong endlong"},
    [FIELD_TO_LAT] = {"to_lat", "tolatitude endlat latto lat2", "endlatitude"},
    [FIELD_X] = {"x", "easting", "xcoord xcoordinate coordx pointx eastings rechtswert"},
    [FIELD_Y] = {"y", "northing", "ycoord ycoordinate coordy pointy northings hochwert"},
    [FIELD_FROM_X] = {"from_x", "startx xfrom x1", "xstart starteasting"},
    [FIELD_FROM_Y] = {"from_y", "starty yfrom y1", "ystart startnorthing"},
    [FIELD_TO_X] = {"to_x", "endx xto x2", "xend endeasting"},
    [FIELD_TO_Y] = {"to_y", "endy yto y2", "yend endnorthing"},
    [FIELD_GEOMETRY] = {"geometry", "wkt geom thegeom wktgeom",
                        "wkt geom thegeom wkbgeometry geomway geoshape"},
    [FIELD_FROM] = {"from", "fromnode fromid source start startnode node1 u",
                    "fromnodeid fromnode fnode fnodeid startnodeid startnode sourcenode sourceid "
                    "nodeidfrom nodefrom anode refinid fjnctid source u von vonknoten desde"},
    [FIELD_TO] = {"to", "tonode toid target end endnode node2 v",
                  "tonodeid tonode tnode tnodeid endnodeid endnode targetnode targetid nodeidto "
                  "nodeto bnode nrefinid tjnctid target v nach bis nachknoten hasta"},
    [FIELD_ID] = {"id", "linkid streetid stopid"},
    [FIELD_OSM_ID] = {"osm_id", NULL, "osmwayid"},
    [FIELD_NAME] =
        {"name", "street streetname road roadname address",
         "street fullname fullstreetname fullstname stnamefull linearnamefull lfname "
         "completestreetname streetlabel stnamelabel stlabel streetname roadname stname "
         "strname namestreet rdname name1 osmname namesprimary strasse strassenname strassename "
         "nom nomvoie nomrue rue nombre nombrevia calle nome nomevia logradouro naam "
         "straatnaam sttnaam nazwa ulica nazev namn gatunamn navn vejnavn nimi ref"},
    [FIELD_ONEWAY] = {"oneway"}, /* directions.c has the other headings */
    [FIELD_HIGHWAY] = {"highway", NULL,
                       "fclass roadclass rdclass streetclass stclass roadclassification "
                       "functionalclass funcclass funclass functclass roadfunction mtfcc "
                       "featurecodedesc roadtype rdtype rwtype facilitytype hierarchy "
                       "roadhierarchy routehierarchy strassenklasse strassenkategorie wegtype "
                       "tipovia class classification function type category klasse kategorie "
                       "objektart nature classe clase tipo"},
    [FIELD_REQUIRED] = {"required", "serve"},
    [FIELD_EXCLUDE] = {"exclude"},
    [FIELD_CLOSED] = {"closed"},
    [FIELD_SERVICE] = {"service"},
    [FIELD_PASSES] = {"passes"},
    [FIELD_PRIORITY] = {"priority"},
    [FIELD_ROUTE] = {"route"},
    [FIELD_TIME_WINDOW] = {"time_window"},
    [FIELD_FROM_LEVEL] = {"from_level", NULL,
                          "fzlev fzlevel fromzlev fromzlevel felev fromelev fromelevation "
                          "fromlevelcode frmlvlco flevel nodelevelf zlevelfrom refzlevel "
                          "startgradeseparation"},
    [FIELD_TO_LEVEL] = {"to_level", NULL,
                        "tzlev tzlevel tozlev tozlevel telev toelev toelevation tolevelcode "
                        "tolvlco tlevel nodelevelt zlevelto nrefzlevel endgradeseparation"},
    [FIELD_LEVEL] = {"layer", NULL, "zlevel zlev possol positionparrapportausol"},
    [FIELD_BRIDGE] = {"bridge", NULL, "isbridge brucke bruecke pont puente ponte brug"},
    [FIELD_TUNNEL] = {"tunnel", NULL, "istunnel tunel"},
    [FIELD_FREQUENCY] = {"frequency", NULL,
                         "freq collectionfrequency timesperweek visitsperweek daysperweek "
                         "haufigkeit frequence frecuencia frequencia frequenza frequentie"},
    [FIELD_DAY] = {"day", NULL,
                   "days collectionday collectiondays serviceday pickupday weekday dayofweek "
                   "abfuhrtag wochentag jour dia giorno ophaaldag"},
    [FIELD_STREET] = {"street"},
    [FIELD_HOUSE_NUMBER] = {"house_number"},
    [FIELD_ROLE] = {"role", "type kind"},
    [FIELD_DEPOT] = {"depot", "isdepot"},
    [FIELD_FACILITY] = {"facility"},
};

/* In a list of addresses these come first. The best of a field's guesses comes first, too. */
static const struct {
    FieldKind field;
    const char *guesses;
} ADDRESS_FIELDS[] = {
    {FIELD_STREET, "streetname addrstreet thoroughfare road roadname stname strasse strassenname "
                   "str rue nomvoie voie calle rua logradouro via straat straatnaam ulica"},
    {FIELD_HOUSE_NUMBER, "addrhousenumber houseno housenum buildingnumber streetnumber hausnummer "
                         "hausnr hnr huisnummer numero number"},
    {FIELD_NAME, "address fulladdress addr address1 addressline1 siteaddress adresse direccion "
                 "endereco morada indirizzo adres"},
    {FIELD_ID, "addressid addrid uprn propertyid binid customerid"},
    {FIELD_BINS, "bincount numberofbins noofbins numbins nbins containers carts tonnen behalter "
                 "bacs contenedores contentores"},
    {FIELD_BIN_WEIGHT, "weightperbin kgperbin binkg"},
    {FIELD_BIN_TIME, "timeperbin secondsperbin binseconds"},
    {FIELD_DEMAND, "weight kg waste gewicht poids peso"},
    {FIELD_SERVICE_TIME, "duration seconds"},
};

static const Unit UNITS[] = {
    {"metres", "m metre metres meter meters", 1, QUANTITY_LENGTH},
    {"kilometres", "km kilometres kilometers", 1000, QUANTITY_LENGTH},
    {"centimetres", "cm", 0.01, QUANTITY_LENGTH},
    {"feet", "ft feet foot", 0.3048, QUANTITY_LENGTH},
    {"inches", "inch inches", 0.0254, QUANTITY_LENGTH},
    {"yards", "yd yds yards", 0.9144, QUANTITY_LENGTH},
    {"miles", "mi mile miles", 1609.344, QUANTITY_LENGTH},
    {"seconds", "s sec secs seconds", 1, QUANTITY_TIME},
    {"minutes", "min mins minutes", 60, QUANTITY_TIME},
    {"hours", "h hr hrs hours", 3600, QUANTITY_TIME},
    {"tonnes", "t tonne tonnes", 1, QUANTITY_WEIGHT},
    {"kilograms", "kg", 0.001, QUANTITY_WEIGHT},
    {"short tons", "st ton tons", 0.90718474, QUANTITY_WEIGHT},
    {"pounds", "lb lbs pounds", 0.00045359237, QUANTITY_WEIGHT},
    {"km/h", "kmh kph kmph", 1, QUANTITY_SPEED},
    {"mph", "mph", 1.609344, QUANTITY_SPEED},
};

const char *field_name(FieldKind field) {
    return FIELDS[field].name;
}

Quantity quantity_of(FieldKind field) {
    if (field == FIELD_TIME || field == FIELD_SERVICE_TIME || field == FIELD_BIN_TIME)
        return QUANTITY_TIME;
    if (field == FIELD_LENGTH || (field >= FIELD_MAX_HEIGHT && field <= FIELD_MAX_LENGTH))
        return QUANTITY_LENGTH;
    if (field == FIELD_MAXSPEED)
        return QUANTITY_SPEED;
    return field == FIELD_MAX_WEIGHT ? QUANTITY_WEIGHT : QUANTITY_OTHER;
}

bool is_only_for_addresses(FieldKind field) {
    return (field >= FIELD_DEMAND_2 && field <= FIELD_BIN_TIME) || field == FIELD_STREET ||
           field == FIELD_HOUSE_NUMBER;
}

bool takes_values(FieldKind field) {
    return field == FIELD_ONEWAY || (field >= FIELD_REQUIRED && field <= FIELD_CLOSED) ||
           field == FIELD_BRIDGE || field == FIELD_TUNNEL || field >= FIELD_DEPOT;
}

const Unit *unit_named(const char *text, Quantity quantity) {
    Code code = code_of(text);
    for (const Unit *unit = UNITS; unit < UNITS + sizeof UNITS / sizeof *UNITS; unit++)
        if (unit->quantity == quantity && word_in(code.text, unit->spellings))
            return unit;
    return NULL;
}

const char *usual_units(Quantity quantity) {
    static const char *const lists[] = {"", "m, km, ft, yd, mi", "s, min, h", "t, kg, tons, lb",
                                        "km/h, mph"};
    return lists[quantity];
}

/* The position in the list of the word that is the code, or that begins with it; else NONE. */
static int position_in(const char *list, const char *code, bool is_cut) {
    size_t wanted = strlen(code);
    for (int position = 0; list && *list; position++) {
        size_t length = strcspn(list, " ");
        if ((length == wanted || (is_cut && length > wanted)) && memcmp(list, code, wanted) == 0)
            return position;
        list += length + (list[length] == ' ');
    }
    return NONE;
}

/* A Source may also say where the data came from, so any other word for a first node is better. */
static Meaning look_up(const char *code, bool in_sheet, bool is_cut) {
    for (FieldKind field = 0; field < FIELD_COUNT; field++) {
        if (*code == *FIELDS[field].name && !is_only_for_addresses(field) &&
            position_in(code_of(FIELDS[field].name).text, code, is_cut) != NONE)
            return (Meaning){field, is_cut ? MATCH_GUESS : MATCH_NAME};
        if (in_sheet && position_in(FIELDS[field].sheet_synonyms, code, is_cut) != NONE)
            return (Meaning){field, is_cut ? MATCH_GUESS : MATCH_SYNONYM,
                             field == FIELD_FROM && word_in(code, "source")};
    }
    for (FieldKind field = 0; field < FIELD_COUNT; field++) {
        int rank = position_in(FIELDS[field].guesses, code, is_cut);
        if (rank != NONE)
            return (Meaning){field, MATCH_GUESS, rank};
    }
    return (Meaning){NO_FIELD};
}

/* Where the last word begins, as in "Length (km)", "demand_kg" and "SpeedMph". */
static size_t last_word_of(const char *heading) {
    size_t at = strcspn(heading, "([");
    if (heading[at])
        return at;
    at -= at >= 4 && strcasecmp(heading + at - 4, "km/h") == 0 ? 3 : 0;
    while (at > 0 && !strchr(" _/", heading[at - 1]) &&
           !(islower((unsigned char)heading[at - 1]) && isupper((unsigned char)heading[at])))
        at--;
    return at;
}

const Unit *unit_in_heading(const char *heading, Quantity quantity) {
    return unit_named(heading + last_word_of(heading), quantity);
}

static Meaning look_up_with_unit(const char *heading, bool in_sheet) {
    size_t before = last_word_of(heading);
    const char *word = heading + before;
    Meaning meaning = look_up(code_of_part(heading, before).text, in_sheet, false);
    Quantity quantity = quantity_of(meaning.field);
    bool is_bracketed = *word == '(' || *word == '[';
    meaning.unit = unit_named(word, quantity);
    meaning.has_unknown_unit = quantity != QUANTITY_OTHER && !meaning.unit;
    bool is_label =
        quantity == QUANTITY_OTHER && meaning.field < FIELD_LON && word_in(word, UNIT_LABELS);
    /* Beside "cost", pgRouting has the same in seconds as "cost_s". */
    meaning.rank += is_label;
    return is_bracketed || meaning.unit || is_label ? meaning : (Meaning){NO_FIELD};
}

/* A heading that is only a unit, such as MILES or KMH. */
static Meaning look_up_unit(const char *heading) {
    static const FieldKind fields[] = {FIELD_LENGTH, FIELD_TIME, FIELD_MAXSPEED};
    bool is_plain = word_in(heading, "km kilometres kilometers miles feet minutes kmh kph mph");
    for (size_t i = 0; is_plain && i < sizeof fields / sizeof *fields; i++) {
        const Unit *unit = unit_named(heading, quantity_of(fields[i]));
        if (unit)
            return (Meaning){fields[i], MATCH_GUESS, 0, unit};
    }
    return (Meaning){NO_FIELD};
}

Meaning meaning_of(const char *heading, bool in_sheet) {
    char narrow[LONGEST_HEADING];
    copy_narrow(narrow, sizeof narrow, heading, strnlen(heading, 3 * sizeof narrow));
    heading = narrow;
    Code code = code_of(heading);
    if (strcmp(heading, "@id") == 0)
        return (Meaning){FIELD_OSM_ID, MATCH_NAME, -1};
    if (!islower((unsigned char)*code.text))
        return (Meaning){NO_FIELD};
    Meaning meaning = look_up(code.text, in_sheet, false);
    if (meaning.field == NO_FIELD)
        meaning = look_up_with_unit(heading, in_sheet);
    if (meaning.field == NO_FIELD)
        meaning = look_up_unit(heading);
    if (meaning.field == NO_FIELD && strlen(heading) == SHAPEFILE_HEADING &&
        strlen(code.text) >= SHAPEFILE_HEADING - 2)
        meaning = look_up(code.text, in_sheet, true);
    return meaning;
}

static Meaning look_up_for_addresses(const char *code, bool is_cut) {
    for (FieldKind field = 0; field < FIELD_COUNT; field++)
        if (is_only_for_addresses(field) &&
            position_in(code_of(FIELDS[field].name).text, code, is_cut) != NONE)
            return (Meaning){field, MATCH_NAME};
    for (size_t i = 0; i < sizeof ADDRESS_FIELDS / sizeof *ADDRESS_FIELDS; i++) {
        int rank = position_in(ADDRESS_FIELDS[i].guesses, code, is_cut);
        if (rank != NONE)
            return (Meaning){ADDRESS_FIELDS[i].field, MATCH_GUESS, rank};
    }
    return (Meaning){NO_FIELD};
}

Meaning address_meaning_of(const char *heading) {
    Code code = code_of(heading);
    bool is_cut =
        strlen(heading) == SHAPEFILE_HEADING && strlen(code.text) >= SHAPEFILE_HEADING - 2;
    size_t before = last_word_of(heading);
    Meaning meaning = look_up_for_addresses(code.text, false);
    if (meaning.field == NO_FIELD && before > 0 && code_in(heading + before, UNIT_LABELS)) {
        meaning = look_up_for_addresses(code_of_part(heading, before).text, false);
        meaning.unit = unit_named(heading + before, quantity_of(meaning.field));
    }
    if (meaning.field == NO_FIELD)
        meaning = meaning_of(heading, true);
    return meaning.field == NO_FIELD && is_cut ? look_up_for_addresses(code.text, true) : meaning;
}
