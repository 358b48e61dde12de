version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nilerr
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      # Nothing can be done when a message cannot be shown; data goes through checked writers.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
