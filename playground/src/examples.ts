// Texts that parse, and that each mean something other than they seem to.

import { CONFIGURATION_NAME, type File, type Project, areSameFiles, projectOf } from "./project.ts";

export interface Example {
  title: string;
  lesson: string;
  project: Project;
}

export const EXAMPLES: Example[] = [
  {
    title: "A hyphen deletes a key",
    lesson: "This parses, but look at the value: the host is cut short, and `gate` is gone.",
    project: projectOf([
      {
        name: "shop.motly",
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
      },
    ]),
  },
  {
    title: "A false that is true",
    lesson: "Without its `@`, `false` is a string, and a program takes any string for true.",
    project: projectOf([
      {
        name: "checkout.motly",
        text: `checkout {
  currency = EUR
  test_payments = false
}
`,
      },
    ]),
  },
  {
    title: "A colon drops settings",
    lesson: "`:` replaces a block, where no sign would merge into it. Put the cursor on `user`.",
    project: projectOf([
      {
        name: "database.motly",
        text: `database { user = shop  pool = 10 }

# Later, for the busy season:
database: { pool = 50 }
`,
      },
    ], "why"),
  },
  {
    title: "A version loses its zero",
    lesson: "A version without quotes is a number, and 3.10 is the number 3.1.",
    project: projectOf([
      {
        name: "runtime.motly",
        text: `runtime {
  name = python
  version = 3.10
}
`,
      },
    ]),
  },
  {
    title: "A misspelt key",
    lesson: "Any key is valid MOTLY. Only a schema knows that nothing reads this one.",
    project: projectOf([
      {
        name: "app.motly",
        text: `#! url="app.schema.motly"
host = "shop.example"
timout = 30
`,
      },
      {
        name: "app.schema.motly",
        text: `#! schema=motly-schema
REQUIRED { host = string }
OPTIONAL { timeout = integer }
`,
      },
    ]),
  },
  {
    title: "A layer wipes its base",
    lesson: "`production.motly` goes on top of `base.motly`. Its `:` drops the base's other keys.",
    project: projectOf([
      {
        name: "production.motly",
        text: `# What differs in production.
server {
  host = "shop.example"
  port = 443
}

database: { pool = 50 }
`,
      },
      {
        name: "base.motly",
        text: `server { host = localhost  port = 8080 }
database { user = shop  pool = 10 }
`,
      },
      {
        name: "schema.motly",
        text: `#! schema=motly-schema
REQUIRED {
  server.REQUIRED { host = string  port = integer }
  database.OPTIONAL { user = string  pool = integer }
}
`,
      },
      {
        name: CONFIGURATION_NAME,
        text: `#! schema=motly-config
stacks.production {
  layers = ["base.motly", "production.motly"]
  schema = "schema.motly"
}
`,
      },
    ]),
  },
  {
    title: "The loader reads it differently",
    lesson: "This is right by the specification. Set the configuration's `target` to `spec`, and the finding goes.",
    project: projectOf([
      {
        name: "workers.motly",
        text: `defaults { retries = 3  region = eu }
worker := $defaults { retries = 10 }
`,
      },
      {
        name: CONFIGURATION_NAME,
        text: `#! schema=motly-config
target = "0.9"
`,
      },
    ]),
  },
  {
    title: "Malloy: a chart that stays a table",
    lesson: "Malloy compiles this, and its renderer passes over the tag that it does not know. Fix it, and put the cursor on it.",
    project: projectOf([
      {
        name: "orders.malloy",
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
      },
    ], "why"),
  },
  {
    title: "Malloy: a tag on an imported view",
    lesson: "The chart names a field that the view in `orders.malloy` does not have.",
    project: projectOf([
      {
        name: "report.malloy",
        text: `import "orders.malloy"

# bar_chart { x=brand y=sale }
run: orders -> by_brand
`,
      },
      {
        name: "orders.malloy",
        text: `source: orders is duckdb.table('orders.csv') extend {
  measure: sales is price.sum()

  view: by_brand is {
    group_by: brand
    aggregate: sales
  }
}
`,
      },
    ], "why"),
  },
];

export function isUntouchedExample(files: File[]): boolean {
  return EXAMPLES.some(({ project }) => areSameFiles(project.files, files));
}
