#pragma once

#define ARCROUTE_VERSION "0.1.0"
