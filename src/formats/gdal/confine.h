/* Takes from the calling process, for good, all but computing and the descriptors that it holds. */
#pragma once

#include "base/faults.h"
#include "formats/gdal/message.h"

/* Afterwards the process can start no other, make no socket, signal nobody and write no file. It
 * can read files under the `folders`, a list that ends in NULL, if the kernel has Landlock; without
 * that it can open no file at all. */
bool confine(const Limits *limits, char *const *folders, Faults *faults);
