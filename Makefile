LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)/golangci-lint
# The packages that start goroutines, apart from the window.
CONCURRENT := ./optimize/... ./power/... ./app/internal/session/...
BENCH ?= .
PACKAGES ?= ./...
MAREY_DATA ?= ../shared/data
LIMIT ?= 10s

.PHONY: run build nogui test race lint vet bench compare setup setup-test highs

run: build
	./marey $(or $(STUDY),--demo)

build: setup
	go build .

nogui: highs
	CGO_ENABLED=0 go build -tags nogui .

test: setup-test
	go test -timeout 30m ./...

race: setup
	go test -race -timeout 30m $(CONCURRENT)

vet: setup
	go vet ./...
	CGO_ENABLED=0 GOARCH=arm64 go vet -tags nogui . ./optimize/...

lint: setup $(LINT)
	$(LINT) run ./...

# One package at a time, so that each has the machine to itself.
bench: setup-test
	go test -p 1 -timeout 3h -run '^$$' -bench '$(BENCH)' $(PACKAGES)

# Rewrites the page of the search against the published methods. Give it a quiet machine.
compare: highs
	CGO_ENABLED=0 go run -tags nogui . compare --time-limit $(LIMIT) --out docs/comparison.md \
		$(addprefix $(MAREY_DATA)/studies/nuremberg-,100s 15min day)

setup: highs
	@scripts/setup.sh build

setup-test: highs
	@scripts/setup.sh test

highs:
	@scripts/highs.sh

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
