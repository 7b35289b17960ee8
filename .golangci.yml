version: "2"
run:
  build-tags: [slow]
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - lll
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
          files: ["${config-path}/db/**", "!$test"]
          deny: [{ pkg: stratos/internal }, { pkg: stratos/views }, { pkg: stratos/handlers }]
        internal:
          files: ["${config-path}/internal/**", "!$test"]
          deny: [{ pkg: stratos/views }, { pkg: stratos/handlers }]
        views:
          files: ["${config-path}/views/**"]
          deny: [{ pkg: stratos/handlers }]
        support:
          files: ["${config-path}/internal/support/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/support/]
          deny: [{ pkg: stratos/internal/, desc: support knows no subject }]
        access:
          files: ["${config-path}/internal/access/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/audit, stratos/internal/support/]
          deny: [{ pkg: stratos/internal/, desc: every subject but audit builds on access }]
        tier:
          files: ["${config-path}/internal/tier/**", "!$test"]
          deny: [{ pkg: stratos/internal/billing, desc: billing builds on tier }]
        pages:
          files: ["${config-path}/handlers/{auth,seller,admin,shop,web,guard}/**", "!$test"]
          list-mode: lax
          allow: [stratos/handlers/guard, stratos/handlers/web]
          deny: [{ pkg: stratos/handlers, desc: pages share only web and guard }]
        # A package whose name ends in "test" is there for tests.
        test-support:
          files: ["$all", "!$test", "!${config-path}/**/*test/*.go"]
          deny:
            - { pkg: testing, desc: only tests may import it }
            - { pkg: stratos/db/dbtest, desc: only tests may import it }
            - { pkg: stratos/internal/shoptest, desc: only tests may import it }
            - { pkg: stratos/internal/billing/card/cardtest, desc: only tests may import it }
            - { pkg: stratos/internal/support/stripe/stripetest, desc: only tests may import it }
            - { pkg: github.com/stripe/stripe-mock, desc: only tests may import it }
        no-database:
          files: ["${config-path}/internal/bulk/*/**", "${config-path}/internal/catalog/product/**"]
          deny: [{ pkg: stratos/db }, { pkg: github.com/jackc/pgx }]
        # A stage of the import may use only those before it:
        # sheet and digest, value, record, dialect, ask, scan and match, merge and export, pipeline.
        stage-sheet:
          files: ["${config-path}/internal/bulk/{sheet,digest}/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/bulk/sheet]
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
        stage-value:
          files: ["${config-path}/internal/bulk/value/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/bulk/sheet]
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
        stage-record:
          files: ["${config-path}/internal/bulk/record/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/bulk/sheet, stratos/internal/bulk/digest, stratos/internal/bulk/value]
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
        stage-dialect:
          files: ["${config-path}/internal/bulk/dialect/**", "!$test"]
          list-mode: lax
          allow: [stratos/internal/bulk/value, stratos/internal/bulk/record, stratos/internal/bulk/dialect]
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
        stage-scan:
          files: ["${config-path}/internal/bulk/{ask,scan,match}/**", "!$test"]
          list-mode: lax
          allow:
            - stratos/internal/bulk/sheet
            - stratos/internal/bulk/digest
            - stratos/internal/bulk/value
            - stratos/internal/bulk/record
            - stratos/internal/bulk/dialect
            - stratos/internal/bulk/ask
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
        stage-merge:
          files: ["${config-path}/internal/bulk/{merge,export}/**", "!$test"]
          list-mode: lax
          allow:
            - stratos/internal/bulk/sheet
            - stratos/internal/bulk/digest
            - stratos/internal/bulk/value
            - stratos/internal/bulk/record
            - stratos/internal/bulk/dialect
            - stratos/internal/bulk/scan
            - stratos/internal/bulk/match
          deny: [{ pkg: stratos/internal/bulk, desc: a stage uses only earlier ones }]
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      mode: restricted
  exclusions:
    presets: [std-error-handling]
    rules:
      # A struct tag cannot be split over lines.
      - linters: [lll]
        source: '`\w+:".*"`$'
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [stratos]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
