# The tag leaves out the command library's manual-page writer, whose start-up every run would pay for.
TAGS = urfave_cli_no_docs

# What "make bench" runs, as in: make bench SET=miplib3/quick.txt BENCHFLAGS="--peer highs,cbc"
SET ?= examples
BENCHFLAGS ?=

.PHONY: build test lint bench clean

build:
	CGO_ENABLED=0 go build -trimpath -tags $(TAGS) -o bin/whittle ./cmd/whittle

test:
	go test ./...

lint:
	go vet ./...
	golangci-lint run ./...

bench: build
	bin/whittle bench $(BENCHFLAGS) $(SET)

clean:
	rm -rf bin
