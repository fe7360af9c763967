/* Writes and reads solutions as JSON. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/instance_ids.h"
#include "model/solution.h"

/* JSON text for the caller to free; NULL when memory runs out. */
char *solution_to_text(const Instance *instance, const Solution *solution);

/* Changes "final" in a text from solution_to_text, without parsing it. */
void solution_text_set_final(Buffer *text, bool final);

/* Where the routes are in a text from solution_to_text, found without parsing it. The outline is
 * JSON for the caller to free: the solution's "days" and "attribution", and "routes", each with
 * only its "name", "day", "position" from 0, and the bytes "begin" and "end". The outline's own
 * "begin" and "end" enclose them all. NULL if the text is laid out otherwise, or memory runs out.
 */
char *solution_outline(const char *text);

/* Reads the walks and the stated costs (NAN where absent), for verify_claims. NULL with every
 * fault if the JSON is no solution or names what the instance lacks. Pointers start with `root`.
 * Every route gets an id. */
Solution *solution_from_json(const Instance *instance, const json_t *json, const char *root,
                             Faults *faults);

/* The same with the instance's ids at hand, which for a city take longer to index than a route
 * takes to read. */
Solution *solution_from_indexed_json(const Instance *instance, const InstanceIds *ids,
                                     const json_t *json, Faults *faults);

/* The same for a solution of an earlier instance: steps whose link, stop or facility is gone are
 * dropped, and any other id or day that is gone becomes NONE. It still refuses a bad or repeated
 * route id, and a locked route whose vehicle, depot or task is gone. */
Solution *solution_salvage(const Instance *instance, const json_t *json, const char *root,
                           Faults *faults);

/* The answer of `check`: {"valid", "cost", "complete", "unserved", "errors": [{"pointer",
 * "message"}]}. An id that the instance lacks is a broken rule. NULL with faults if the JSON is no
 * solution at all, or memory runs out. */
json_t *solution_check(const Instance *instance, const json_t *json, const char *root,
                       Faults *faults);

/* [{"pointer" or "line", "message"}]; NULL when memory runs out. */
json_t *faults_to_json(const Faults *faults);
