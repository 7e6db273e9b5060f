# The tag leaves out the command library's manual-page writer, whose start-up every run would pay for.
TAGS = urfave_cli_no_docs
BUILD = CGO_ENABLED=0 go build -trimpath -tags $(TAGS)

PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
SHA256 = $$(command -v sha256sum || echo shasum -a 256)

# What "make bench" runs, as in: make bench SET=miplib3/quick.txt BENCHFLAGS="--peer highs,cbc"
SET ?= examples
BENCHFLAGS ?=

.PHONY: build test lint bench dist clean

build:
	$(BUILD) -o bin/whittle ./cmd/whittle

test:
	go test ./...

lint:
	go vet ./...
	golangci-lint run ./...

bench: build
	bin/whittle bench $(BENCHFLAGS) $(SET)

dist:
	rm -rf dist
	for platform in $(PLATFORMS); do \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-}; \
		$(BUILD) -ldflags '-s -w' -o dist/whittle-$$platform$$(go env GOEXE) ./cmd/whittle || exit; \
	done
	cp LICENSE dist
	cd dist && $(SHA256) whittle-* > SHA256SUMS

clean:
	rm -rf bin dist
