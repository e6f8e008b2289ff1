version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    errcheck:
      exclude-functions:
        # Text is built in a buffer, or in a bufio.Writer whose Flush reports the first error.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    staticcheck:
      # ST1005: messages for users may end in "did you mean x?".
      checks: [all, -ST1005, -QF1001]
    revive:
      enable-default-rules: true
      rules:
        - {name: error-strings, disabled: true}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
