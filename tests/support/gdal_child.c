/* The test runner and the fuzzer have a main that is not ours, so they become GDAL's child here. */
#include <unistd.h>

#include "formats/gdal/gdal.h"

/* glibc passes the program's arguments to constructors. */
static void run_if_child(int argc, char **argv) {
    if (gdal_is_child(argc, argv))
        _exit(gdal_child_main());
}

/* Link-time optimisation merges constructors into one that takes no arguments, so the function is
 * listed by hand. */
__attribute__((used, section(".init_array"))) static __typeof__(run_if_child) *const AT_START =
    run_if_child;
