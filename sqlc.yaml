version: "2"
sql:
  - engine: postgresql
    schema: db/migrations
    queries: queries
    gen:
      go:
        package: store
        out: db/store
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
        emit_json_tags: true
        emit_all_enum_values: true
        omit_unused_structs: true
        initialisms: [id, sku]
        overrides:
          - column: meters.maximum
            go_type: { type: int64, pointer: true }
          - column: entitlements.expires_at
            go_type: { import: time, type: Time, pointer: true }
          - column: entitlements.grace_ends_at
            go_type: { import: time, type: Time, pointer: true }
          - column: entitlements.upgrades
            go_type: encoding/json.RawMessage
          - db_type: uuid
            go_type: github.com/google/uuid.UUID
          - db_type: uuid
            nullable: true
            go_type: { import: github.com/google/uuid, type: UUID, pointer: true }
          - db_type: date
            go_type: time.Time
          - db_type: timestamptz
            go_type: time.Time
          - db_type: timestamptz
            nullable: true
            go_type: { import: time, type: Time, pointer: true }
