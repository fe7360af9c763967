/* The benchmark formats, however they are saved. */
#include <criterion/criterion.h>
#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/random.h"
#include "tests/support/fixtures.h"

enum { LARGEST_SAMPLE = 2000 };

static const struct {
    const char *file, *meaning;
} SAMPLES[] = {
    {"carplib.dat",
     "{'links':[{'from':1,'to':2,'cost':11,'demand':5},{'from':2,'to':3,'cost':12,'demand':6},"
     "{'from':3,'to':4,'cost':13,'demand':7},{'from':4,'to':1,'cost':14}],"
     "'depots':[{'node':1}],'vehicles':[{'id':'vehicle','capacity':12}]}"},
    {"windy.dat", "{'links':[{'from':1,'to':2,'cost':2,'reverse_cost':9,'required':true},"
                  "{'from':2,'to':3,'cost':3,'reverse_cost':8,'required':true},{'from':3,'to':1,'"
                  "cost':7,'reverse_cost':1}],"
                  "'depots':[{'node':1}],'vehicles':[{'id':'vehicle'}]}"},
    {"facilities.txt", "{'links':[{'from':-1,'to':2,'cost':5,'service_cost':20,'demand':8},"
                       "{'from':2,'to':3,'cost':6,'service_cost':30,'demand':9,'oneway':true},{'"
                       "from':3,'to':-1,'cost':7,'oneway':true}],"
                       "'depots':[{'id':-1,'node':-1}],'facilities':[{'id':3,'node':3,'cost':4}],"
                       "'vehicles':[{'id':'vehicle','capacity':10,'max_duration':200}]}"},
    {"nearp.dat", "{'nodes':[{'id':3},{'id':1},{'id':2}],'links':[{'from':1,'to':2,'cost':5,'"
                  "demand':3},{'from':1,'to':3,'cost':8},"
                  "{'from':2,'to':3,'cost':6,'demand':2,'oneway':true},{'from':3,'to':1,'cost':7,'"
                  "oneway':true}],"
                  "'stops':[{'id':3,'node':3,'demand':4}],'depots':[{'node':1}],'vehicles':[{'id':'"
                  "vehicle','capacity':9,'count':2}]}"},
    {"turns.dat",
     "{'nodes':[{'x':0,'y':0},{'x':4,'y':0},{'x':4,'y':3}],'links':[{'from':1,'to':2,'cost':4,'"
     "demand':3},"
     "{'from':2,'to':3,'cost':3,'oneway':true},{'from':3,'to':1,'cost':5,'oneway':true}],"
     "'turns':[{'from_link':1,'via':2,'to_link':1,'forbidden':true},{'from_link':1,'via':2,'to_"
     "link':2,'cost':2},"
     "{'from_link':2,'via':3,'to_link':3,'cost':3}],"
     "'stops':[{'id':3,'node':3,'demand':2}],'depots':[{'node':1}],'vehicles':[{'id':'vehicle','"
     "capacity':9,'count':1}]}"},
    {"cordeau.txt",
     "{'nodes':[{'x':0,'y':3},{'x':10,'y':4},{'x':0,'y':0},{'x':10,'y':0}],'travel':{'metric':'"
     "euclidean'},"
     "'stops':[{'node':1,'demand':6,'service_time':2},{'node':2,'demand':7,'service_time':2}],"
     "'depots':[{'id':3,'node':3},{'id':4,'node':4}],'vehicles':[{'id':3,'depot':3,'count':1,'"
     "capacity':10,'max_duration':50},"
     "{'id':4,'depot':4,'count':1,'capacity':10,'max_duration':50}]}"},
    {"cvrp.vrp", "{'nodes':[{'x':0,'y':0},{'x':1,'y':3},{'x':-4,'y':1}],'travel':{'metric':'"
                 "euclidean_rounded'},"
                 "'stops':[{'id':2,'node':2,'demand':6},{'id':3,'node':3,'demand':5}],"
                 "'depots':[{'node':1}],'vehicles':[{'depot':1,'capacity':10}]}"},
    {"windows.vrp",
     "{'nodes':[{'x':0,'y':0},{'x':9,'y':0},{'x':3,'y':4}],'travel':{'metric':'euclidean'},"
     "'stops':[{'id':3,'node':3,'demand':5,'service_time':2,'time_window':[60,70]}],'depots':[{'"
     "node':1},{'node':2}],"
     "'vehicles':[{'depot':1,'count':2,'capacity':10,'max_duration':40,'shift':[0,100]},"
     "{'depot':2,'count':1,'capacity':10,'max_duration':40,'shift':[0,90]}]}"},
};

enum { SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES };

static char *sample(int index) {
    char path[80];
    snprintf(path, sizeof path, "tests/formats/samples/%s", SAMPLES[index].file);
    FILE *file = fopen(path, "rb");
    char *text = calloc(LARGEST_SAMPLE, 1);
    cr_assert(file && text && fread(text, 1, LARGEST_SAMPLE - 1, file) > 0, "%s", path);
    fclose(file);
    return text;
}

static Instance *read_bytes(const void *bytes, size_t size, const char *depots, Faults *faults) {
    Document document;
    Instance *instance =
        document_read(&document, bytes, size, 1 << 20, faults)
            ? instance_read(&document, &(ReadOptions){depots, NO_MAP_OPTIONS}, faults)
            : NULL;
    document_free(&document);
    return instance;
}

static void expect_meaning(int index, const void *bytes, size_t size, const char *variant) {
    Faults faults = {0};
    Instance *read = read_bytes(bytes, size, NULL, &faults);
    cr_assert(read, "%s %s: line %d: %s", SAMPLES[index].file, variant, faults.items[0].line,
              faults.items[0].message);
    Instance *meant = instance_from_text(SAMPLES[index].meaning);
    read->name = NULL;
    json_t *both[] = {instance_to_json(read), instance_to_json(meant)};
    cr_assert(json_equal(both[0], both[1]), "%s %s", SAMPLES[index].file, variant);
    json_decref(both[0]);
    json_decref(both[1]);
    instance_free(read);
    instance_free(meant);
}

static void expect_replaced(int index, const char *prefix, char from, const char *to,
                            int (*change)(int)) {
    char *text = sample(index);
    Buffer variant = {0};
    buffer_add_text(&variant, prefix);
    for (const char *at = text; *at; at++) {
        char changed = (char)(change ? change((unsigned char)*at) : *at);
        buffer_add(&variant, *at == from ? to : &changed, *at == from ? strlen(to) : 1);
    }
    expect_meaning(index, variant.bytes, variant.size, *prefix ? prefix : to);
    buffer_free(&variant);
    free(text);
}

Test(benchmarks, layout_and_case_change_nothing) {
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        expect_replaced(i, "", 0, "as it is", NULL);
        expect_replaced(i, "", '\n', "\r\n", NULL);
        expect_replaced(i, "", '\n', "\r", NULL);
        expect_replaced(i, "\n\n", '\n', " \t\n\n", NULL);
        expect_replaced(i, "", ' ', "\t", NULL);
        expect_replaced(i, "", 0, "lower case", tolower);
        expect_replaced(i, "", 0, "upper case", toupper);
        expect_replaced(i, "\xEF\xBB\xBF", 0, "", NULL);
        expect_replaced(i, "Survey: north side\n", 0, "", NULL);
        expect_replaced(i, "2026 survey\n", 0, "", NULL);
    }
}

Test(benchmarks, the_encoding_changes_nothing) {
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32",
                                            "WINDOWS-1252"};
    for (int i = 0; i < SAMPLE_COUNT * 5; i++) {
        char *text = sample(i / 5);
        char encoded[4 * LARGEST_SAMPLE];
        char *in = text;
        char *out = encoded;
        size_t left = strlen(text);
        size_t room = sizeof encoded;
        iconv_t converter = iconv_open(encodings[i % 5], "UTF-8");
        cr_assert_eq(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        expect_meaning(i / 5, encoded, sizeof encoded - room, encodings[i % 5]);
        free(text);
    }
}

Test(benchmarks, a_file_cut_anywhere_is_an_error) {
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        char *text = sample(i);
        for (size_t size = 0; size < strlen(text) - 1; size++) {
            Faults faults = {0};
            cr_assert_null(read_bytes(text, size, NULL, &faults), "%s at %zu", SAMPLES[i].file,
                           size);
            cr_assert(faults.status == STATUS_UNREADABLE || faults.status == STATUS_INVALID);
        }
        expect_meaning(i, text, strlen(text) - 1, "without the last newline");
        free(text);
    }
}

Test(benchmarks, a_changed_byte_gives_an_instance_or_a_fault) {
    static const char bytes[] = "0129-.,:( \nEx";
    Random random = {1};
    for (int i = 0; i < SAMPLE_COUNT * 300; i++) {
        char *text = sample(i % SAMPLE_COUNT);
        for (int changes = 0; changes <= i % 3; changes++)
            text[random_below(&random, (int)strlen(text))] =
                bytes[random_below(&random, sizeof bytes - 1)];
        Faults faults = {0};
        Instance *instance = read_bytes(text, strlen(text), NULL, &faults);
        json_t *json = instance ? instance_to_json(instance) : NULL;
        cr_assert_eq(json != NULL, faults.count == 0);
        json_decref(json);
        instance_free(instance);
        free(text);
    }
}

Test(benchmarks, every_fault_has_its_line) {
    char *text = sample(0);
    *strstr(text, "11 demanda") = 'x';
    strstr(text, "demanda 7")[7] = '\n';
    strstr(text, "DEPOSITO")[13] = '9';
    Faults faults = {0};
    cr_assert_null(read_bytes(text, strlen(text), NULL, &faults));
    cr_assert_eq(faults.count, 4);
    cr_assert(faults.items[0].line == 11 && strstr(faults.items[0].message, "x1"));
    cr_assert(faults.items[1].line == 13 && strstr(faults.items[1].message, "demand is missing"));
    cr_assert(faults.items[3].line == 17 && strstr(faults.items[3].message, "node 9"));
    free(text);
}

Test(benchmarks, new_depots_get_the_fleet_of_the_old) {
    char *text = sample(5);
    Faults faults = {0};
    Instance *instance = read_bytes(text, strlen(text), "1, 3,4", &faults);
    cr_assert(instance && instance->depot_count == 3 && instance->vehicle_count == 1);
    cr_assert_eq(instance->vehicles[0].depot, NONE);
    cr_assert_null(read_bytes(text, strlen(text), "1,9", &faults));
    cr_assert(has_fault(&faults, "/depots", "\"9\""));
    instance_free(instance);
    free(text);
}
