# make            build $(BUILD)/arcroute
# make run        install what is missing, build, and start the service (flags in ARGS)
# make test       install what is missing, build, and run the unit, end-to-end and quality tests
# make browser    test the page in headless Chromium, and the client in Node
# make sanitize   the tests under AddressSanitizer and UndefinedBehaviorSanitizer
# make fuzz       fuzz each parser for FUZZ_SECONDS (600)
# make lint       check format, style and types; make format rewrites the C files
# make races      the service under ThreadSanitizer
# make bench      measure the solver; bench-http and bench-cluster measure the service
# make install    into $(DESTDIR)$(PREFIX); make deb builds a Debian package
# make clean      remove $(BUILD)

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g -flto=auto -fstack-protector-strong -D_FORTIFY_SOURCE=2
LDFLAGS ?= -Wl,-z,relro,-z,now
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
LEAFLET ?= /usr/share/javascript/leaflet
QRCODE ?= /usr/share/javascript/qrcode-generator

LIBRARIES := libmicrohttpd jansson sqlite3 zlib expat libprotobuf-c yaml-0.1 libsodium libpq clp \
    libzip libseccomp libcurl gnutls

# GDAL is not linked: a child process loads it by this name. It is empty where GDAL is missing.
GDAL_LIBRARY := $(shell pkg-config --exists gdal && \
    objdump -p "$$($(CC) -print-file-name=libgdal.so)" | awk '/SONAME/ {print $$2}')

INCLUDES = $(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags-only-I \
    $(LIBRARIES) $(if $(GDAL_LIBRARY),gdal)))
LANGUAGE = -std=c17 -D_GNU_SOURCE -pthread -Isrc -I. -isystem $(BUILD)/generated $(INCLUDES) \
    -DLEAFLET='"$(LEAFLET)"' -DQRCODE='"$(QRCODE)"' -DGDAL_LIBRARY='"$(GDAL_LIBRARY)"'
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Wno-missing-field-initializers
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# Without fused multiply-add, a seed gives the same routes on every processor.
ALL_CFLAGS = $(LANGUAGE) -ffp-contract=off $(WARNINGS) $(if $(WERROR),-Werror) $(CFLAGS)
# CLP's own list adds its command line's libraries, which we do not call.
LDLIBS = $(shell pkg-config --libs $(filter-out clp,$(LIBRARIES))) -lClp -lbz2 -lm

find = $(sort $(if $(wildcard $1),$(shell find $(wildcard $1) -name '$2')))
SOURCES := $(filter-out src/formats/gdal/$(if $(GDAL_LIBRARY),absent.c,child/%),$(call find,src api,*.c))
TEST_SOURCES := $(filter-out tests/fuzz/%,$(call find,tests,*.c))
C_FILES := $(call find,src api tests,*.[ch])
TYPED_PYTHON := $(call find,bench docker examples scripts,*.py)
MAIN := $(BUILD)/src/cli/main.o
PBF := $(BUILD)/generated/pbf.pb-c
OBJECTS := $(filter-out $(MAIN),$(SOURCES:%.c=$(BUILD)/%.o)) $(PBF).o
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
TIDY_TARGETS := $(addprefix tidy/,$(call find,src api tests,*.c))
E2E_TARGETS := $(patsubst tests/%.py,%,$(wildcard tests/e2e/test_*.py))
FUZZ_TARGETS := $(addprefix fuzz/,json carplib nearp cordeau vrplib osm pbf overpass geojson csv \
    kml esri geojsonl bzip2 zip reply vroom solomon multipart solution options)
FUZZ_SECONDS ?= 600

# How many states clang's analyser explores in each function. This is its default.
ANALYZER_STATES ?= 225000

# Every build gives the same costs, so the slow sanitized one leaves out the quality tests.
QUALITY ?= quality

# A second make sees the packages just installed, and uses every core unless -j was given.
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: run test unit e2e quality browser sanitize bench lint format clean
.PHONY: races bench-http bench-cluster install deb fuzz $(E2E_TARGETS) $(FUZZ_TARGETS) $(TIDY_TARGETS)
.DELETE_ON_ERROR:

$(BUILD)/arcroute: $(MAIN) $(OBJECTS)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/unit-tests: $(TEST_OBJECTS) $(OBJECTS)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lcriterion \
	    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/tests/support/gdal_child.o $(OBJECTS)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LDLIBS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(PBF).c $(PBF).h &: src/formats/maps/pbf.proto
	@mkdir -p $(@D)
	protoc-c --proto_path=$(<D) --c_out=$(@D) $<

$(PBF).o: $(PBF).c
	$(CC) $(CFLAGS) -c -o $@ $<

$(BUILD)/src/formats/maps/osm_pbf.o tidy/src/formats/maps/osm_pbf.c: $(PBF).h

# The compiler's dependency lists miss the files that the assembler embeds. The folder itself is
# listed so that a removed migration counts as a change.
EMBEDDING := $(shell grep -l 'base/embed\.h' $(SOURCES))
$(EMBEDDING:%.c=$(BUILD)/%.o): openapi.yaml $(call find,migrations web examples,*)

run:
	@scripts/install-packages build
	@$(MAKE) $(PARALLEL) $(BUILD)/arcroute
	$(BUILD)/arcroute serve $(ARGS)

test:
	@scripts/install-packages build test
	@$(MAKE) $(PARALLEL) $(BUILD)/arcroute $(BUILD)/unit-tests
	@$(MAKE) --no-print-directory unit
	@$(MAKE) --no-print-directory e2e $(QUALITY)

unit: $(BUILD)/unit-tests
	$(PYTHON) -B tests/e2e/postgres.py $<

# Taken out of Debian's package, since installing that would start a server.
$(BUILD)/tools/promtool:
	mkdir -p $(@D)
	if command -v promtool; then ln -sf "$$(command -v promtool)" $@; else cd $(@D) && \
	    { apt-get download prometheus || { apt-get update && apt-get download prometheus; }; } && \
	    dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x --strip-components=3 ./usr/bin/promtool; fi

e2e: $(BUILD)/arcroute $(BUILD)/tools/promtool
	@$(MAKE) $(PARALLEL) --keep-going --output-sync $(E2E_TARGETS)

$(E2E_TARGETS): e2e/%: $(BUILD)/arcroute $(BUILD)/tools/promtool
	@echo $*
	@PATH="$(abspath $(BUILD)/tools):$$PATH" ARCROUTE=$< \
	    $(PYTHON) -B -m unittest discover -s tests/e2e -p $*.py

quality: $(BUILD)/arcroute
	ARCROUTE=$< $(PYTHON) -B bench/quality.py

node_modules: package-lock.json
	@command -v npm >/dev/null || scripts/install-packages node
	npm ci --no-audit --no-fund
	@touch $@

browser: node_modules
	@scripts/install-packages build browser
	@$(MAKE) $(PARALLEL) $(BUILD)/arcroute
	ARCROUTE=$(BUILD)/arcroute node --test --test-concurrency=$(JOBS) tests/browser/*.test.js

# The client's declarations are made from its JSDoc, and committed so that `npm pack` needs no tool.
$(BUILD)/types/arcroute.d.ts: web/client/arcroute.js node_modules
	npx tsc $< --allowJs --strict --declaration --emitDeclarationOnly --target es2022 \
	    --moduleResolution bundler --types leaflet --outDir $(@D)

# The comparisons with the brute force take ten times as long here, so they get their first seeds only.
sanitize: export OPTIMUM_INSTANCES ?= 10
sanitize: export BOUND_INSTANCES ?= 250

# Without these options, Criterion passes a test that leaks or has undefined behaviour. Its own
# runner leaks; with stacks of two frames, the suppression hides only what it allocates itself.
sanitize:
	ASAN_OPTIONS=abort_on_error=1:malloc_context_size=2 \
	    LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
	    UBSAN_OPTIONS=halt_on_error=1:abort_on_error=1:print_stacktrace=1 \
	    $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize QUALITY= \
	    CFLAGS='-O1 -g -DCHECK_DRAFTS $(SANITIZERS)'

# Criterion's runner cannot run under it, so this drives the real program.
races:
	@scripts/install-packages build test
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/races CFLAGS='-O1 -g -fsanitize=thread'
	TSAN_OPTIONS=halt_on_error=1 ARCROUTE=$(BUILD)/races/arcroute \
	    $(PYTHON) -m unittest discover -s tests/e2e -k Races -k Replicas -k held_polls

fuzz:
	@scripts/install-packages build fuzz
	@$(MAKE) $(PARALLEL) --keep-going $(FUZZ_TARGETS) BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'

$(FUZZ_TARGETS): fuzz/%: $(BUILD)/fuzzer
	@scripts/fuzz $< $* $(FUZZ_SECONDS)

bench:
	@scripts/install-packages build test
	@$(MAKE) $(PARALLEL) $(BUILD)/arcroute
	ARCROUTE=$(BUILD)/arcroute $(PYTHON) -B bench/speed.py

bench-http bench-cluster:
	@scripts/install-packages build test bench
	@$(MAKE) $(PARALLEL) $(BUILD)/arcroute
	ARCROUTE=$(BUILD)/arcroute $(PYTHON) -B bench/$(if $(filter %http,$@),load,cluster).py

ROOT = $(DESTDIR)$(PREFIX)
install: $(BUILD)/arcroute
	install -D $< $(ROOT)/bin/arcroute
	install -D -m 644 packaging/arcroute.1 $(ROOT)/share/man/man1/arcroute.1
	install -D -m 644 packaging/arcroute.bash $(ROOT)/share/bash-completion/completions/arcroute
	sed 's|@BINDIR@|$(PREFIX)/bin|' packaging/arcroute.service | \
	    install -D -m 644 /dev/stdin $(ROOT)/lib/systemd/system/arcroute.service
	install -D -m 644 packaging/arcroute.sysusers $(ROOT)/lib/sysusers.d/arcroute.conf
	install -D -m 644 -t $(ROOT)/share/doc/arcroute README.md LICENSE openapi.yaml packaging/alerts.yml
	install -D -m 644 -t $(ROOT)/share/doc/arcroute/docs docs/*
	install -D -m 644 -t $(ROOT)/share/doc/arcroute/examples examples/*

deb:
	@scripts/install-packages build deb
	rm -rf $(BUILD)/deb
	@$(MAKE) $(PARALLEL) install DESTDIR=$(BUILD)/deb/root PREFIX=/usr
	packaging/deb/build $(BUILD)/deb

lint: $(BUILD)/types/arcroute.d.ts
	@scripts/install-packages build test lint
	scripts/check-includes
	npx eslint
	npx tsc
	diff $< web/client/index.d.ts
	clang-format --dry-run --Werror $(C_FILES)
	$(PYTHON) -m flake8 $(TYPED_PYTHON) tests
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict $(TYPED_PYTHON))
	@$(MAKE) $(PARALLEL) --keep-going --output-sync $(TIDY_TARGETS)

$(TIDY_TARGETS): tidy/%:
	@clang-tidy --quiet $* -- $(LANGUAGE) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_STATES)

format: $(BUILD)/types/arcroute.d.ts
	clang-format -i $(C_FILES)
	cp $< web/client/index.d.ts

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(MAIN) $(OBJECTS) $(TEST_OBJECTS))
