// Texts that parse, and that each mean something other than they seem to.

import { BLANK, type State } from "./state.ts";

export interface Example {
  title: string;
  lesson: string;
  state: State;
}

const example = (title: string, lesson: string, state: Partial<State>): Example => ({
  title,
  lesson,
  state: { ...BLANK, ...state },
});

export const EXAMPLES = [
  example("A hyphen deletes a key", "This parses, but look at the value: the host is cut short, and `gate` is gone.", {
    text: `# The shop's front door.
server {
  gate = 7
  host = north-gate
  port = 8080
  tls = @true
}

database = postgres { pool = 10 }
replica := $database { pool = 2 }
`,
  }),
  example("A false that is true", "Without its `@`, `false` is a string, and a program takes any string for true.", {
    text: `checkout {
  currency = EUR
  test_payments = false
}
`,
  }),
  example("A colon drops settings", "`:` replaces a block, where no sign would merge into it. Put the cursor on `user`.", {
    tab: "why",
    text: `database { user = shop  pool = 10 }

# Later, for the busy season:
database: { pool = 50 }
`,
  }),
  example("A version loses its zero", "A version without quotes is a number, and 3.10 is the number 3.1.", {
    text: `runtime {
  name = python
  version = 3.10
}
`,
  }),
  example("A misspelt key", "Any key is valid MOTLY. Only a schema knows that nothing reads this one.", {
    text: `host = "shop.example"
timout = 30
`,
    schema: `REQUIRED { host = string }
OPTIONAL { timeout = integer }
`,
  }),
  example("The loader reads it differently", "This is right by the specification. Turn the target off, and the finding goes.", {
    target: "0.9",
    text: `defaults { retries = 3  region = eu }
worker := $defaults { retries = 10 }
`,
  }),
  example("Malloy: a chart that stays a table", "Malloy compiles this, and its renderer passes over the tag that it does not know. Fix it, and put the cursor on it.", {
    language: "malloy",
    tab: "why",
    text: `source: orders is duckdb.table('orders.csv') extend {
  # currency=usd0 label="Sales"
  measure: sales is price.sum()

  # bar_chrat
  view: by_brand is {
    group_by: brand
    aggregate: sales
  }
}
`,
  }),
];
