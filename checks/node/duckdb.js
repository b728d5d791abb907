import { DuckDBConnection } from "@malloydata/db-duckdb";

/**
 * A database in memory, which can reach no file and no host.
 * @param {string} name
 * @returns {DuckDBConnection}
 */
export function sealedDuckDb(name) {
  return new DuckDBConnection({
    name,
    databasePath: ":memory:",
    enableExternalAccess: false,
    autoloadKnownExtensions: false,
    autoinstallKnownExtensions: false,
  });
}
