// Lays out the npm packages, ready for `npm pack`:
//   node packaging/npm/assemble.js OUT linux-x64=path/to/motly darwin-arm64=...

import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "..", "..");
const [out, ...builds] = process.argv.slice(2);
if (builds.length === 0 || builds.some((build) => !/^\w+-\w+=./.test(build))) {
  console.error("usage: assemble.js OUT OS-CPU=BINARY...");
  process.exit(2);
}
const version = /^version = "(.*)"$/m.exec(readFileSync(join(root, "Cargo.toml"), "utf8"))?.[1];
const launcher = JSON.parse(readFileSync(join(here, "package.json"), "utf8"));

/**
 * @param {{ name: string } & Record<string, unknown>} manifest
 * @returns {string} The package's folder.
 */
function startPackage(manifest) {
  const folder = join(out, manifest.name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), `${JSON.stringify({ ...manifest, version }, null, 2)}\n`);
  cpSync(join(root, "LICENSE"), join(folder, "LICENSE"));
  return folder;
}

const names = builds.map((build) => {
  const platform = build.slice(0, build.indexOf("="));
  const [os, cpu] = platform.split("-");
  const name = `motly-${platform}`;
  const folder = startPackage({ name, description: `The motly binary for ${platform}`, license: "MIT", os: [os], cpu: [cpu] });
  const binary = join(folder, os === "win32" ? "motly.exe" : "motly");
  cpSync(build.slice(platform.length + 1), binary);
  chmodSync(binary, 0o755);
  return name;
});

const folder = startPackage({ ...launcher, optionalDependencies: Object.fromEntries(names.map((name) => [name, version])) });
cpSync(join(here, "bin"), join(folder, "bin"), { recursive: true });
cpSync(join(root, "README.md"), join(folder, "README.md"));
