// The way back, from a finding's patch or a message's setting to what the user should type.
import { isDeepStrictEqual } from 'node:util';
import type { ExperimentInput } from '../../protocol/experiment';
import { applyPatch, type ExperimentPatch } from '../../protocol/findings';
import { asPath, type Naming } from '../../protocol/mentions';
import { schemaAt, SETTING_FLAGS } from './settings';

/** Settings are named by dotted path, such as "params.rank". */
interface Change {
  added: [string, unknown][];
  removed: [string, unknown][];
  /** Set when the change starts or ends a search. */
  command: 'train' | 'tune' | null;
}

/** Such as "add --rank 20, remove --preset". Null when there is nothing to do. */
export function stepsToApply(patch: ExperimentPatch, experiment: ExperimentInput): string | null {
  const patched = applyPatch(experiment, patch);
  const [before, after] = [new Map(leavesOf(experiment)), new Map(leavesOf(patched))];
  const added = [...after].filter(
    ([setting, value]) => !isDeepStrictEqual(value, before.get(setting) ?? defaultOf(setting)),
  );
  const removed = [...before].filter(([setting]) => !after.has(setting));
  const switches = !patched.tuning !== !experiment.tuning;
  const command = switches ? (patched.tuning ? 'tune' : 'train') : null;
  // Only an experiment that was read from a file has a version.
  const describe = experiment.version === undefined ? asFlags : asEdits;
  return describe({ added, removed, command }).join(', ') || null;
}

/** How the terminal words a setting that a message names. */
export const asFlag: Naming = (path, value) => {
  const flag = flagOf(path);
  if (!flag) return asPath(path, value);
  if (value === undefined) return flag;
  // With "=", a list that starts with a minus sign is not taken for a flag.
  return Array.isArray(value) ? `${flag}=${value.join(',')}` : wordsFor(path, value).join(' ');
};

function asFlags({ added, removed, command }: Change): string[] {
  const words = added.flatMap(([setting, value]) => wordsFor(setting, value));
  const flags = removed.flatMap(([setting]) => flagOf(setting) ?? []);
  return [
    command ? `run reclab ${command}` : [],
    words.length > 0 ? `add ${words.join(' ')}` : [],
    flags.length > 0 ? `remove ${flags.join(' ')}` : [],
  ].flat();
}

function asEdits({ added, removed, command }: Change): string[] {
  const gone = removed
    .filter(([setting, value]) => value !== defaultOf(setting))
    .filter(([setting]) => command !== 'train' || !setting.startsWith('tuning.'));
  return [
    command ? `${command === 'tune' ? 'add' : 'remove'} "tuning"` : [],
    added.map(([setting, value]) => `set "${setting}" to ${JSON.stringify(value)}`),
    gone.map(([setting]) => `remove "${setting}"`),
  ].flat();
}

function leavesOf(value: unknown, path: string[] = []): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object' || Array.isArray(value)) return [[path.join('.'), value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function flagOf(setting: string): string | undefined {
  const [, group, name] = /^\w+\.(grid|conf)\.(.+)$/.exec(setting) ?? [];
  if (group) return `--${group} ${name}`;
  const flag = SETTING_FLAGS.find(({ path }) => path.join('.') === setting);
  return flag && `--${flag.name}`;
}

function defaultOf(setting: string): unknown {
  return setting.startsWith('spark.') ? undefined : schemaAt(setting.split('.')).defaultValue;
}

function wordsFor(setting: string, value: unknown): string[] {
  const flag = flagOf(setting);
  if (!flag) return [];
  if (flag.includes(' ')) return [`${flag}=${quoted(String(value))}`];
  if (typeof value === 'boolean') return [value ? flag : flag.replace('--', '--no-')];
  return [value].flat().map((entry) => `${flag} ${quoted(String(entry))}`);
}

/** Double quotes work in every shell, but leave some characters live in a POSIX one. */
function quoted(text: string): string {
  if (/^[\w.,:/=+-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}
