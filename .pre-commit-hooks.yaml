- id: motly-fmt
  name: motly fmt
  description: Format MOTLY files in place.
  entry: motly fmt
  language: rust
  files: \.(motly|lacl|motion|meld|meld\.md)$
  require_serial: true

- id: motly-fmt-check
  name: motly fmt --check
  description: Fail if a MOTLY file is not formatted.
  entry: motly fmt --check
  language: rust
  files: \.(motly|lacl|motion|meld|meld\.md)$
  require_serial: true

- id: motly-lint
  name: motly lint
  description: Report mistakes in MOTLY files and Malloy annotations.
  entry: motly lint
  language: rust
  files: \.(motly|malloy|malloynb|malloysql|lacl|motion|meld|meld\.md)$
  require_serial: true
