/* Where webhooks may go. A caller chooses the URL, so without a list it could make the service send
 * requests into the operator's own network.
 *
 * The list is comma-separated. An entry is a name, "*.example.org", "*", an address, or a network
 * such as 10.1.0.0/16, and may end in ":PORT"; an IPv6 address then goes in brackets. */
#pragma once

#include <sys/socket.h>

#include "base/faults.h"

bool check_allowed_hosts(const char *list, Faults *faults);

/* Whether it is an http or https URL whose host is listed. The list may be NULL. The fault does not
 * quote the URL's path, which may hold a secret. */
bool check_callback(const char *list, const char *url, Faults *faults);

/* Whether the address is public, or is itself listed. A listed name is not enough, since whoever
 * controls the name can point it anywhere. */
bool may_connect(const char *list, const struct sockaddr *address);
