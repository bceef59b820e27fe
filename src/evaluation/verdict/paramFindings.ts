import {
  ALGORITHMS,
  defaultsFor,
  usesImplicit,
  withDefaults,
  type ModelChoice,
  type ParamName,
} from '../../protocol/algorithms';
import type { Feedback } from '../../protocol/datasetReport';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';

/** Parameters that were given and change nothing, and values that are not what the model expects. */
export function paramFindings(experiment: Experiment, feedback: Feedback): Finding[] {
  const implicit = usesImplicit(experiment, feedback);
  const used = withDefaults(experiment, implicit).params;
  const findings = (Object.keys(experiment.params) as ParamName[])
    .filter((name) => experiment.params[name] !== undefined && !(name in used))
    .map((name): Finding => {
      const { code, reason } = noEffect(name, experiment, implicit);
      const action = { label: `Remove ${name}`, patch: { params: { [name]: null } } };
      return { code, severity: 'info', message: `${reason}.`, action };
    });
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

export function noEffect(
  name: ParamName,
  choice: ModelChoice,
  implicit: boolean,
): { code: string; reason: string } {
  const feedback = implicit ? 'implicit feedback' : 'explicit ratings';
  const what =
    name in defaultsFor(choice, !implicit) ? feedback : ALGORITHMS[choice.algorithm].label;
  // Scripts know the first of these codes.
  const code = name === 'alpha' ? 'alpha-ignored' : 'parameter-ignored';
  return { code, reason: `${name} has no effect on ${what}` };
}
