import type { ExperimentInput } from './experiment';

/** Something the user should know about their data or model. Every front end shows the same. */
export interface Finding {
  /** Stable and kebab-case, for scripts. */
  code: string;
  severity: 'info' | 'warning';
  message: string;
  /** Set when it is about how the file was read, and not the model. Stored reports may lack it. */
  about?: 'reading';
  /** The change to the experiment that answers the finding. */
  action?: { label: string; patch: ExperimentPatch };
  /** The first lines of a file that the finding is about. */
  source?: { file: string; lines: { line: number; reason: string }[] };
}

export function aboutReading(findings: Finding[]): Finding[] {
  return findings.map((finding) => ({ ...finding, about: 'reading' }));
}

type Patch<T> = T extends unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Patch<T[Key]> | null }
    : T;

/** A JSON merge patch (RFC 7396): objects merge, and null removes a setting. */
export type ExperimentPatch = Patch<ExperimentInput>;

export function applyPatch(experiment: ExperimentInput, patch: ExperimentPatch): ExperimentInput {
  return merge(experiment, patch) as ExperimentInput;
}

function merge(target: unknown, patch: unknown): unknown {
  if (!isRecord(patch)) return patch;
  const merged = new Map(Object.entries(isRecord(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
