/* These only compare texts and numbers; nothing is looked up or connected to. */
#include <arpa/inet.h>
#include <criterion/criterion.h>

#include "jobs/allowed_hosts.h"
#include "jobs/webhook_request.h"

static bool allows(const char *list, const char *url) {
    return check_callback(list, url, &(Faults){0});
}

static bool connects(const char *list, const char *address) {
    struct sockaddr_in narrow = {AF_INET, htons(443)};
    struct sockaddr_in6 wide = {AF_INET6, htons(443)};
    if (inet_pton(AF_INET, address, &narrow.sin_addr) == 1)
        return may_connect(list, (const struct sockaddr *)&narrow);
    cr_assert_eq(inet_pton(AF_INET6, address, &wide.sin6_addr), 1);
    return may_connect(list, (const struct sockaddr *)&wide);
}

Test(webhooks, a_url_needs_a_listed_host) {
    const char *list = "app.example.org, *.example.net:8443,192.0.2.0/25,[2001:db8::1]:80";
    const char *allowed[] = {"https://APP.example.org/a?b", "http://app.example.org:81",
                             "https://a.b.example.net:8443/", "http://192.0.2.127/",
                             "http://[2001:db8:0::1]/"};
    const char *refused[] = {"https://app.example.org.example.com/",
                             "https://app.example.org@example.com/",
                             "https://example.com#@app.example.org/",
                             "https://a.example.net/",
                             "https://badexample.net:8443/",
                             "http://192.0.2.128/",
                             "https://[2001:db8::1]/",
                             "ftp://app.example.org/",
                             "app.example.org",
                             "http://app.example.org/\r\nA: b"};
    for (size_t i = 0; i < sizeof allowed / sizeof *allowed; i++)
        cr_expect(allows(list, allowed[i]), "%s", allowed[i]);
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        cr_expect_not(allows(list, refused[i]), "%s", refused[i]);
}

Test(webhooks, an_address_that_is_not_public_must_be_listed_itself) {
    const char *inner[] = {"127.0.0.1",
                           "0.0.0.0",
                           "10.9.8.7",
                           "172.31.0.1",
                           "192.168.1.1",
                           "169.254.1.1",
                           "100.64.0.1",
                           "255.255.255.255",
                           "::1",
                           "::",
                           "fe80::1",
                           "fd00::1",
                           "::ffff:10.0.0.1",
                           "64:ff9b::a00:1",
                           "2002:a00:1::1"};
    for (size_t i = 0; i < sizeof inner / sizeof *inner; i++) {
        cr_expect_not(connects("*,localhost", inner[i]), "%s", inner[i]);
        cr_expect(connects(inner[i], inner[i]), "%s", inner[i]);
    }
    cr_expect(connects("*", "172.32.0.1") && connects("*", "2a00::1"));
    cr_expect(connects("10.0.0.0/8:443", "10.1.1.1") && !connects("10.0.0.0/8:80", "10.1.1.1"));
}

Test(webhooks, a_list_that_could_match_nothing_is_refused) {
    const char *wrong[] = {
        "https://a.example", "a.example/hooks", "10.0.0.0/33", "a:0", "[::1", "a*.b"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect_not(check_allowed_hosts(wrong[i], &(Faults){0}), "%s", wrong[i]);
    cr_expect(check_allowed_hosts("*, fd00::/8,[::1]:80,a-b.example:1", &(Faults){0}));
}

/* The example that the specification's reference libraries are tested with. */
Test(webhooks, the_signature_is_the_standard_one) {
    Signature signature =
        webhook_signature(&(Secret){"whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"},
                          "msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, "{\"test\": 2432232314}");
    cr_expect_str_eq(signature.text, "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
}
