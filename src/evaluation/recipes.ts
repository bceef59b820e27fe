// From what an experiment asks for to the parameters that a fit reads.
import type { Recipe } from '../models/model';
import { ALGORITHMS, defaultsFor, NEEDS_RATINGS, usesImplicit } from '../protocol/algorithms';
import type { Feedback } from '../protocol/datasetReport';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { ParamName, Params } from '../protocol/parameters';

type Choice = Pick<Experiment, 'algorithm' | 'preset' | 'params'>;

/** A recipe that still lacks the parameters in `open`, which are to be chosen from the data. */
export interface Draft extends Recipe {
  open: ParamName[];
}

export function draftRecipe(choice: Choice, feedback: Feedback): Draft {
  const { algorithm } = choice;
  const implicit = usesImplicit(choice, feedback);
  if (implicit && NEEDS_RATINGS.includes(algorithm)) {
    throw new UserError(
      `${ALGORITHMS[algorithm].label} predicts ratings, and these values are read as implicit feedback. Choose als or ease, or pass --no-implicit-prefs if they are ratings.`,
    );
  }
  const values = Object.entries(defaultsFor(choice, implicit)).map(
    ([name, fallback]) =>
      [name as ParamName, choice.params[name as ParamName] ?? fallback] as const,
  );
  const params: Params = Object.fromEntries(values.filter(([, value]) => value !== 'auto'));
  const open = values.filter(([, value]) => value === 'auto').map(([name]) => name);
  return { algorithm, params: { ...params, implicitPrefs: implicit }, open };
}

export function withParams({ algorithm, params }: Recipe, changes: Params): Recipe {
  return { algorithm, params: { ...params, ...changes } };
}

/** Parameters that were given and change nothing, and values that are not what the model expects. */
export function recipeFindings(choice: Choice, feedback: Feedback): Finding[] {
  const implicit = usesImplicit(choice, feedback);
  const defaults = defaultsFor(choice, implicit);
  const findings = (Object.keys(choice.params) as ParamName[])
    .filter(
      (name) =>
        name !== 'implicitPrefs' && choice.params[name] !== undefined && !(name in defaults),
    )
    .map((name): Finding => ({
      code: noEffectCode(name),
      severity: 'info',
      message: `${whyNoEffect(name, choice, implicit)}.`,
      action: { label: `Remove ${name}`, patch: { params: { [name]: null } } },
    }));
  if (!implicit && feedback !== 'ratings') {
    findings.push({
      code: 'counts-as-ratings',
      severity: 'warning',
      message: `The values look like ${feedback}, and are being fitted as if they were ratings.`,
      action: { label: 'Use implicit feedback', patch: { params: { implicitPrefs: true } } },
    });
  }
  return findings;
}

export function noEffectCode(name: ParamName): string {
  return name === 'alpha' ? 'alpha-ignored' : 'parameter-ignored';
}

export function whyNoEffect(name: ParamName, choice: Choice, implicit: boolean): string {
  if (!(name in defaultsFor(choice, !implicit)))
    return `${name} has no effect on ${ALGORITHMS[choice.algorithm].label}`;
  return `${name} has no effect on ${implicit ? 'implicit feedback' : 'explicit ratings'}`;
}
