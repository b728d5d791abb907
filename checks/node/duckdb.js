import { DuckDBConnection } from "@malloydata/db-duckdb";

/**
 * A database in memory, which can reach no file and no host.
 * @returns {DuckDBConnection}
 */
export function sealedDuckDb() {
  return new DuckDBConnection({
    name: "duckdb",
    databasePath: ":memory:",
    enableExternalAccess: false,
    autoloadKnownExtensions: false,
    autoinstallKnownExtensions: false,
  });
}
