/* The test runner and the fuzzer have a main that is not ours, so they become GDAL's child here. */
#include <unistd.h>

#include "formats/gdal/gdal.h"

/* glibc passes the program's arguments to constructors. */
__attribute__((constructor)) static void run_if_child(int argc, char **argv) {
    if (gdal_is_child(argc, argv))
        _exit(gdal_child_main());
}
