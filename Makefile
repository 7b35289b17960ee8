VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
TESTFLAGS ?=
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64
FOLDER = $(abspath $(or $(DIR),$(error say which folder: make $@ DIR=path)))

LINT_VERSION := v2.15.0
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/stratos/bin
LINT := $(TOOLS)/golangci-lint-$(LINT_VERSION)

.PHONY: build install dist run test test-slow test-postgres catalogs orders bench generate zones lint

build:
	CGO_ENABLED=0 go build -ldflags '-X main.version=$(VERSION)' -o bin/stratos ./cmd/stratos

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/stratos '$(DESTDIR)$(PREFIX)/bin/stratos'

# An archive for each platform, with the binary, the manual and the licences.
dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
	  name=stratos-$(VERSION)-$$platform; \
	  CGO_ENABLED=0 GOOS=$${platform%-*} GOARCH=$${platform#*-} \
	    go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o dist/$$name/stratos ./cmd/stratos; \
	  mkdir -p dist/$$name/static/fonts; \
	  cp static/fonts/LICENSE dist/$$name/static/fonts; \
	  cp -R README.md LICENSE docs dist/$$name; \
	  tar -czf dist/$$name.tar.gz -C dist $$name; \
	  rm -r dist/$$name; \
	done
	cd dist && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) *.tar.gz > SHA256SUMS

# The demo, on a private PostgreSQL unless DATABASE_URL is set.
run: build
	bin/stratos serve --demo

# The slowest tests: every page, hostile text in every field, and faults at every step. A new one is named TestSlow...
SLOW_TESTS = ^Test(Slow|HostileText|EveryPage|ActionThatFailsAtAnyWrite|KillsDuring|PostgreSQLRestarted)
SLOW_PACKAGES = $(sort $(dir $(shell grep -rlE --include='*_test.go' '^func $(subst ^,,$(SLOW_TESTS))' .)))

test:
	@.ci/install
	go test -timeout 40m -skip '$(SLOW_TESTS)' $(TESTFLAGS) ./...

test-slow:
	@.ci/install
	go test -timeout 40m -tags slow -run '$(SLOW_TESTS)' $(TESTFLAGS) $(SLOW_PACKAGES)

# The tests that use the database, on the recent PostgreSQL that .ci/install pins, and the move to it from this machine's.
DATABASE_PACKAGES = $(addprefix ./,$(sort $(dir $(shell grep -rl --include='*_test.go' 'dbtest\.Main' internal))))
test-postgres:
	set -e; bin=$$(.ci/install postgres); export PATH="$$bin:$$PATH"; unset DATABASE_URL; \
	  postgres --version; \
	  go test -count=1 -timeout 20m $(TESTFLAGS) ./db/... $(DATABASE_PACKAGES); \
	  go test -count=1 -run '^TestUpgrade' $(TESTFLAGS) ./cmd/stratos

# Reads a folder of real catalog files, and compares the results with its expected.tsv.
catalogs:
	go test ./internal/bulk/pipeline -count=1 -run Catalogs -catalogs $(FOLDER)

# Sends a folder of real invoices through the operator API, and compares the analytics with its expected.json.
orders:
	go test ./handlers -count=1 -run Invoices -invoices $(FOLDER)

# Measures speed and memory against their targets. BENCH picks some by name.
bench: build
	go run ./cmd/bench bin/stratos $(BENCH)

# After a change to a query, a migration or a .templ file.
generate:
	CGO_ENABLED=0 go tool sqlc generate
	go tool templ fmt views
	go tool templ generate -path views

# Lists the old names of time zones again, from a folder with the source of the tz database.
zones:
	echo "# Derived by make zones from release $$(cat $(FOLDER)/version) of the tz database." > db/zone/renamed.tsv
	awk -f db/zone/renamed.awk $(FOLDER)/zone.tab $(FOLDER)/backward | LC_ALL=C sort >> db/zone/renamed.tsv

lint: $(LINT)
	go vet -tags slow ./...
	$(LINT) run

$(LINT):
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv $(TOOLS)/golangci-lint $@
