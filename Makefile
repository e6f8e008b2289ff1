STUDY     ?= quickstart
VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64
TESTFLAGS ?=
BENCH     ?= .

.PHONY: run build test lint bench reference dist

run: build
	@bin/airsweep run $(STUDY)

build:
	@go build -o bin/airsweep ./cmd/airsweep

test:
	go test $(TESTFLAGS) ./...

# Needs golangci-lint and Node.js; .ci/run shows how to install them.
lint:
	go vet ./...
	golangci-lint run
	.ci/web/lint

# One package at a time, so that benchmarks do not compete for cores.
bench:
	go test -p 1 -run '^$$' -bench '$(BENCH)' -timeout 30m ./...

reference: build
	mkdir -p docs/reference
	for model in mesh mote wifi command; do bin/airsweep describe $$model --format markdown > docs/reference/$$model.md || exit; done

dist:
	go run ./cmd/internal/dist -version '$(VERSION)' $(PLATFORMS)
