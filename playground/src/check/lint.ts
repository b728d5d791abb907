// Lints each unit of a plan, and joins what they find.

import { type Finding, type Layer, lint } from "motly-wasm";
import { isExcluded } from "./configuration.ts";
import { type Plan, type Unit, optionsOf } from "./plan.ts";
import type { Skip } from "./skips.ts";

/** These report that something is not needed, which is untrue if one stack needs it. */
const RULES_FOR_ALL_STACKS = ["delete-of-missing-key", "repeated-override", "unused-suppression"];

/** These report that a check did not run. Turning one off hides the finding, but not that. */
const RULES_OF_SKIPS = ["invalid-schema", "lacl-invalid-schema", "invalid-schema-directive", "misplaced-schema-directive", "unchecked-tags"];

export interface ProjectFinding extends Finding {
  /** The stacks in which it holds, if its file is in others too. */
  stacks: string[];
}

export interface Report {
  findings: ProjectFinding[];
  skips: Skip[];
}

export function layersOf({ layers }: Unit): Layer[] {
  return layers.map(({ name, text }) => ({ path: name, text }));
}

function lintUnit(plan: Plan, unit: Unit, skips: Skip[]): Finding[] {
  const on_warning = (message: string): void => void skips.push({ message });
  const names = unit.layers.map(({ name }) => name);
  const findings: Finding[] = [];
  // The rules that count are those of the file that a finding is in, so each set of options gets a run.
  for (const group of Map.groupBy(names, (name) => JSON.stringify(optionsOf(plan, unit, name).rules)).values()) {
    const options = { ...optionsOf(plan, unit, group[0]), on_warning };
    const silenced = RULES_OF_SKIPS.filter((rule) => options.rules?.[rule] === "off");
    options.rules = { ...options.rules, ...Object.fromEntries(silenced.map((rule) => [rule, "warning"])) };
    const all = names.length > 1 ? lint(layersOf(unit), options) : lint(unit.layers[0].text, { ...options, path: names[0] });
    for (const finding of all) {
      if (silenced.includes(finding.rule)) {
        skips.push({ message: `\`${names.at(-1)}\` was not fully checked, which the rule \`${finding.rule}\` would explain.` });
        continue;
      }
      if (!names.includes(finding.path)) {
        findings.push({ ...finding, path: unit.schemas.names.get(finding.path) ?? finding.path });
        continue;
      }
      const isShown = finding.severity === "error" || !isExcluded(plan.configuration, finding.path);
      if (isShown && group.includes(finding.path)) {
        findings.push(finding);
      }
    }
  }
  return findings;
}

function identityOf({ path, start, end, rule, message }: Finding): string {
  return JSON.stringify([path, start.offset, end.offset, rule, message]);
}

export function lintProject(plan: Plan): Report {
  const skips = [...plan.skips];
  const sightings = plan.units.flatMap((unit) => lintUnit(plan, unit, skips).map((finding) => ({ finding, unit })));
  const findings: ProjectFinding[] = plan.configurationFindings.map((finding) => ({ ...finding, stacks: [] }));
  for (const same of Map.groupBy(sightings, ({ finding }) => identityOf(finding)).values()) {
    const [{ finding }] = same;
    const holders = plan.units.filter((unit) => unit.name !== "" && unit.layers.some(({ name }) => name === finding.path));
    const finders = holders.filter((holder) => same.some(({ unit }) => unit === holder));
    if (finders.length === holders.length) {
      findings.push({ ...finding, stacks: [] });
    } else if (!RULES_FOR_ALL_STACKS.includes(finding.rule)) {
      // The fix also changes the stacks that do not need it.
      const fix = finding.fix && { ...finding.fix, applicability: "unsafe" as const };
      findings.push({ ...finding, fix, stacks: finders.map(({ name }) => name) });
    }
  }
  const indexOf = ({ path }: Finding): number => plan.files.findIndex(({ name }) => name === path);
  findings.sort((one, other) => indexOf(one) - indexOf(other) || one.start.offset - other.start.offset);
  return { findings, skips: [...new Map(skips.map((skip) => [skip.message, skip])).values()] };
}
