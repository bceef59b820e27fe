// The way back, from a finding's patch to the flags that apply it.
import type { ExperimentInput } from '../../protocol/experiment';
import type { ExperimentPatch } from '../../protocol/findings';
import { FLAG_GROUPS } from './settings';

type Change = { path: string[]; value: unknown };

/** Such as "add --rank 20, remove --preset". Null when no flag would do it. */
export function flagsToApply(patch: ExperimentPatch, experiment: ExperimentInput): string | null {
  const isSet = new Set(leavesOf(experiment).map(({ path }) => path.join('.')));
  const changes = leavesOf(patch);
  const added = changes.filter(({ value }) => value !== null).flatMap(wordsFor);
  const removed = changes
    .filter(({ value }) => value === null)
    .flatMap(({ path }) => [...isSet].filter((set) => `${set}.`.startsWith(`${path.join('.')}.`)))
    .flatMap((setting) => nameOf(setting.split('.')) ?? []);
  const steps = [
    patch.tuning && !experiment.tuning && 'run reclab tune',
    added.length > 0 && `add ${added.join(' ')}`,
    removed.length > 0 && `remove ${removed.join(' ')}`,
  ];
  return steps.filter(Boolean).join(', ') || null;
}

function leavesOf(value: unknown, path: string[] = []): Change[] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return [{ path, value }];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function nameOf(path: string[]): string | undefined {
  if (path[1] === 'grid') return `--grid ${path[2]}`;
  if (path[1] === 'conf') return `--conf ${path[2]}`;
  const flags = Object.values(FLAG_GROUPS).flat();
  const flag = flags.find((known) => known.path.join('.') === path.join('.'));
  return flag && `--${flag.name}`;
}

function wordsFor({ path, value }: Change): string[] {
  const flag = nameOf(path);
  if (!flag) return [];
  if (path.length === 3) return [`${flag}=${quoted(String(value))}`];
  if (typeof value === 'boolean') return [value ? flag : flag.replace('--', '--no-')];
  return [value].flat().map((entry) => `${flag} ${quoted(String(entry))}`);
}

/** Double quotes work in every shell, but leave some characters live in a POSIX one. */
function quoted(text: string): string {
  if (/^[\w.,:/=+-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}
