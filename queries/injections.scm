; The rest of the `#!` line is MOTLY too.
((directive_body) @injection.content
  (#set! injection.language "motly"))
