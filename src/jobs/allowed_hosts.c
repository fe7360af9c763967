#include "jobs/allowed_hosts.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "store/webhooks.h"

enum { LONGEST_ENTRY = 270, ADDRESS_BITS = 128, IPV4_OFFSET = 96, LAST_PORT = 65535 };

/* The special-purpose ranges in IANA's registries, and multicast. Of IPv6 only 2000::/3 is given
 * out, and 2001::/23 and 2002::/16 in it carry IPv4 addresses of any kind. */
static const char GLOBAL[] = "0.0.0.0/0,2000::/3";
static const char SPECIAL[] =
    "0.0.0.0/8,10.0.0.0/8,100.64.0.0/10,127.0.0.0/8,169.254.0.0/16,172.16.0.0/12,192.0.0.0/24,"
    "192.0.2.0/24,192.88.99.0/24,192.168.0.0/16,198.18.0.0/15,198.51.100.0/24,203.0.113.0/24,"
    "224.0.0.0/3,2001::/23,2001:db8::/32,2002::/16,3fff::/20";

/* An entry of the list, or where a request goes. IPv4 addresses are kept as IPv6 maps them. */
typedef struct {
    char name[LONGEST_ENTRY]; /* empty for an address */
    struct in6_addr address;
    int bits; /* of the address that count */
    int port; /* 0 for any */
} Host;

static struct in6_addr mapped(struct in_addr address) {
    struct in6_addr wide = {.s6_addr = {[10] = 0xff, 0xff}};
    memcpy(&wide.s6_addr[IPV4_OFFSET / 8], &address, sizeof address);
    return wide;
}

/* Cuts a number off the end of the text, at `mark`. Returns -1 if it is none up to `most`. */
static int cut_number(char *mark, int most) {
    char *end = NULL;
    long number = strtol(mark + 1, &end, 10);
    *mark = '\0';
    return end > mark + 1 && !*end && number >= 0 && number <= most ? (int)number : -1;
}

static bool is_name(const char *text) {
    const char *rest = strncmp(text, "*.", 2) == 0 ? text + 2 : text;
    return strcmp(text, "*") == 0 ||
           (*rest &&
            !rest[strspn(rest,
                         "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.")]);
}

static bool read_address(const char *text, char *slash, Host *host) {
    struct in_addr narrow;
    int bits = slash ? cut_number(slash, ADDRESS_BITS) : 0;
    bool is_narrow = inet_pton(AF_INET, text, &narrow) == 1;
    if (is_narrow)
        host->address = mapped(narrow);
    host->bits = slash ? bits + (is_narrow ? IPV4_OFFSET : 0) : ADDRESS_BITS;
    return (is_narrow || inet_pton(AF_INET6, text, &host->address) == 1) && bits >= 0 &&
           host->bits <= ADDRESS_BITS;
}

static bool read_host(const char *entry, size_t length, Host *host) {
    char room[LONGEST_ENTRY];
    *host = (Host){0};
    if (length >= sizeof room)
        return false;
    snprintf(room, sizeof room, "%.*s", (int)length, entry);
    char *text = room + (room[0] == '[');
    char *bracket = room[0] == '[' ? strchr(room, ']') : NULL;
    char *colon = strrchr(room, ':');
    if (colon && (bracket ? colon == bracket + 1 : colon == strchr(room, ':')) &&
        (host->port = cut_number(colon, LAST_PORT)) <= 0)
        return false;
    if (room[0] == '[' && (!bracket || bracket[1]))
        return false;
    if (bracket)
        *bracket = '\0';
    char *slash = strchr(text, '/');
    if (read_address(text, slash, host))
        return true;
    snprintf(host->name, sizeof host->name, "%s", text);
    return !slash && !bracket && is_name(text);
}

static bool in_network(const Host *network, const struct in6_addr *address) {
    for (int bit = 0; bit < network->bits; bit++)
        if ((network->address.s6_addr[bit / 8] ^ address->s6_addr[bit / 8]) & (0x80 >> bit % 8))
            return false;
    return true;
}

static bool matches_name(const char *pattern, const char *name) {
    size_t length = strlen(name);
    size_t suffix = strlen(pattern) - 1;
    if (pattern[0] != '*')
        return strcasecmp(pattern, name) == 0;
    return suffix == 0 || (length > suffix && strcasecmp(pattern + 1, name + length - suffix) == 0);
}

static bool covers(const Host *entry, const Host *host, bool by_name_too) {
    if (entry->port && entry->port != host->port)
        return false;
    if (entry->name[0])
        return by_name_too && matches_name(entry->name, host->name);
    return !host->name[0] && in_network(entry, &host->address);
}

/* Advances *list past the entry that it finds, and returns that entry's length; 0 at the end. */
static size_t next_entry(const char **list, const char **entry) {
    *entry = *list + strspn(*list, ", ");
    *list = *entry + strcspn(*entry, ", ");
    return (size_t)(*list - *entry);
}

static bool is_listed(const char *list, const Host *host, bool by_name_too) {
    const char *text = NULL;
    Host entry;
    for (size_t length = 0; (length = next_entry(&list, &text));)
        if (read_host(text, length, &entry) && covers(&entry, host, by_name_too))
            return true;
    return false;
}

bool check_allowed_hosts(const char *list, Faults *faults) {
    const char *text = NULL;
    Host entry;
    for (size_t length = 0; list && (length = next_entry(&list, &text));)
        if (!read_host(text, length, &entry))
            return fail(faults, STATUS_INVALID,
                        "--webhook-hosts takes names, addresses and networks, such as "
                        "app.example.org, 10.1.0.0/16 or 10.1.2.3:8443, not \"%.*s\"",
                        (int)length, text);
    return true;
}

/* libcurl reads the URL, so that it is judged as it will be used. */
static bool read_url(const char *url, Host *host, char *authority, size_t size) {
    CURLU *parsed = curl_url();
    char *scheme = NULL;
    char *name = NULL;
    char *port = NULL;
    bool is_sound = parsed && curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK &&
                    curl_url_get(parsed, CURLUPART_SCHEME, &scheme, 0) == CURLUE_OK &&
                    word_in(scheme, "http https") &&
                    curl_url_get(parsed, CURLUPART_HOST, &name, 0) == CURLUE_OK &&
                    curl_url_get(parsed, CURLUPART_PORT, &port, CURLU_DEFAULT_PORT) == CURLUE_OK &&
                    !strpbrk(name, "*/") &&
                    (size_t)snprintf(authority, size, "%s:%s", name, port) < size &&
                    read_host(authority, strlen(authority), host);
    curl_free(scheme);
    curl_free(name);
    curl_free(port);
    curl_url_cleanup(parsed);
    return is_sound;
}

bool check_callback(const char *list, const char *url, Faults *faults) {
    Host host;
    char authority[LONGEST_ENTRY];
    if (!list)
        return fail_at(faults, STATUS_INVALID, "/callback", 0,
                       "webhooks are off; the operator turns them on with --webhook-hosts");
    if (strlen(url) > LONGEST_CALLBACK || !read_url(url, &host, authority, sizeof authority))
        return fail_at(faults, STATUS_INVALID, "/callback", 0,
                       "callback must be an http or https URL of at most %d bytes",
                       LONGEST_CALLBACK);
    return is_listed(list, &host, true) ||
           fail_at(faults, STATUS_INVALID, "/callback", 0,
                   "webhooks may not go to %s; the operator adds hosts with --webhook-hosts",
                   authority);
}

bool may_connect(const char *list, const struct sockaddr *address) {
    Host host = {0};
    if (address->sa_family == AF_INET) {
        const struct sockaddr_in *narrow = (const struct sockaddr_in *)address;
        host = (Host){.address = mapped(narrow->sin_addr), .port = ntohs(narrow->sin_port)};
    } else if (address->sa_family == AF_INET6) {
        const struct sockaddr_in6 *wide = (const struct sockaddr_in6 *)address;
        host = (Host){.address = wide->sin6_addr, .port = ntohs(wide->sin6_port)};
    } else {
        return false;
    }
    return is_listed(list, &host, false) ||
           (is_listed(GLOBAL, &host, false) && !is_listed(SPECIAL, &host, false));
}
