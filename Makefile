# A thin front for CMake. BUILD names the build directory; CMAKE_FLAGS goes to the configure step.
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
.PHONY: all setup verify test install package report reference bench mutants fuzz lint format clean

define configure
	@command -v cmake >/dev/null && command -v $(firstword $(CC)) >/dev/null || \
	    { echo 'CMake or the C compiler is missing. Run `make setup` to install it.' >&2; exit 2; }
	@cmake -S . -B $(BUILD) --log-level=WARNING -DCMAKE_TARGET_MESSAGES=OFF $(1) $(CMAKE_FLAGS) >/dev/null
endef

all:
	$(call configure)
	@cmake --build $(BUILD) -j $(JOBS) --target dgcert_installed

setup:
	@ci/setup

verify: all
	@$(BUILD)/dgcert verify

test:
	$(call configure,-DDGCERT_TESTS=ON)
	@cmake --build $(BUILD) -j $(JOBS)
	@cd $(BUILD) && ctest -j $(JOBS) --output-on-failure $(CTEST_FLAGS)

install: all
	@cmake --install $(BUILD) --prefix $(PREFIX)

package: BUILD = build-package
package:
	$(call configure,-DCMAKE_INSTALL_PREFIX=/usr)
	@cmake --build $(BUILD) -j $(JOBS) --target package

report: all
	@$(BUILD)/dgcert verify --report $(BUILD)/report
	@echo "The report is $(BUILD)/report/index.html"

reference: all
	@$(BUILD)/dgcert reference reference

# The peer is built if deal.II is installed.
bench:
	$(call configure,-DDGCERT_TESTS=ON)
	@cmake --build $(BUILD) -j $(JOBS) --target dgcert_program bench
	@if cmake -S tests/bench/peer -B $(BUILD)/peer >/dev/null 2>&1; then cmake --build $(BUILD)/peer; fi
	@cd $(BUILD) && tests/dgcert-bench ./dgcert $$(ls peer/peer 2>/dev/null)

mutants:
	@python3 -B tests/mutants/run.py

fuzz:
	@ci/fuzz $(FUZZ_SECONDS)

lint:
	@ci/lint

format:
	@ci/lint --fix

clean:
	rm -rf $(BUILD)
