/* Reads input files and prints their faults. A path of "-" is standard input. */
#pragma once

#include "formats/formats.h"

bool input_read(const char *path, Document *document, Faults *faults);

/* The same, in the encoding that the settings may name. */
bool input_read_with(const char *path, const json_t *settings, Document *document, Faults *faults);

/* The file's instance, or NULL with faults. */
Instance *input_instance(const char *path, const json_t *settings, Faults *faults);

/* The file that the option `addresses` names, which input_read_with reads too; or NULL. */
const char *input_addresses_path(const json_t *settings);

/* Prints `file:line: message`, `file: /pointer: message` or `file: message`. */
void report_fault(const char *path, const char *pointer, int line, const char *message);

/* Prints every fault and returns the exit code. */
int report_faults(const char *path, const Faults *faults);

int exit_code_for(Status status);

void report_warnings(const char *const *warnings, int count);
