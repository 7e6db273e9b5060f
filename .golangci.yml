version: "2"

run:
  timeout: 8m
  allow-parallel-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/whittle/whittle]

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - copyloopvar
    - durationcheck
    - errorlint
    - exptostd
    - forbidigo
    - funlen
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - nolintlint
    - reassign
    - revive
    - unconvert
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Results go through a writer that keeps its first error; progress may be lost.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print(f|ln)?|print(ln)?|os\.Exit|log\.(Fatal|Print).*)$
          msg: the library neither prints nor exits
    funlen:
      lines: 80
      statements: 60
    gocognit:
      min-complexity: 35
    gocritic:
      disabled-checks:
        - ifElseChain
        - appendAssign
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # The defaults, without QF1008: c.Context.Err() is clearer than c.Err().
      checks: [all, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022, -QF1008]
    revive:
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB" }]
        - name: error-naming
        - name: error-return
        - name: error-strings
        - name: exported
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: (_test\.go|^cmd/whittle/main\.go|^examples/.*)$
        linters: [forbidigo]
      - path: _test\.go$
        linters: [funlen, gocognit]
