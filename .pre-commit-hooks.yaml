# Each hook gets every changed file, because only motly knows which ones its configuration takes.
- id: motly-fmt
  name: motly fmt
  description: Format MOTLY files in place.
  entry: motly fmt --ignore-unknown
  language: rust
  require_serial: true

- id: motly-fmt-check
  name: motly fmt --check
  description: Fail if a MOTLY file is not formatted.
  entry: motly fmt --check --ignore-unknown
  language: rust
  require_serial: true

- id: motly-lint
  name: motly lint
  description: Report mistakes in MOTLY files and Malloy annotations.
  entry: motly lint --ignore-unknown
  language: rust
  require_serial: true
  # A commit that only deletes a schema or a layer names no file.
  always_run: true
  # Otherwise a hook that passes shows no warnings.
  verbose: true
