version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        # Imports run one way: cmd > handlers > views > internal > db.
        db:
          files: ["**/db/**", "!$test"]
          deny: [{ pkg: stratos/internal }, { pkg: stratos/views }, { pkg: stratos/handlers }]
        internal:
          files: ["**/internal/**", "!$test"]
          deny: [{ pkg: stratos/views }, { pkg: stratos/handlers }]
        views:
          files: ["**/views/**"]
          deny: [{ pkg: stratos/handlers }]
        no-database:
          files: ["**/internal/bulk/sheet/**", "**/internal/bulk/feed/**", "**/internal/catalog/product/**"]
          deny: [{ pkg: stratos/db }, { pkg: github.com/jackc/pgx }]
    misspell:
      mode: restricted
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [stratos]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
