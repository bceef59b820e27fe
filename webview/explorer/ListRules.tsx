import type { VNode } from 'preact';
import { Checkbox } from '../controls/Checkbox';
import { Disclosure } from '../controls/Disclosure';
import { RuleFields } from '../rules/RuleFields';
import { rulesText } from '../rules/wording';
import { useExplorer } from './context';

/** The rules that every list of items in the panel, and every export of those, obeys. */
export function ListRules(): VNode {
  const { summary, options, choose } = useExplorer();
  const { rules, savedRules = true } = options;
  const trainedWith = summary.experiment?.rules;
  const saved = savedRules ? trainedWith : undefined;
  const hint = [rulesText(saved), rulesText(rules)].filter(Boolean).join(', ');
  return (
    <Disclosure title="Rules" hint={hint || 'none'} lazy>
      {rulesText(trainedWith) !== '' && (
        <Checkbox
          label="Apply the rules from training"
          help={rulesText(trainedWith)}
          checked={savedRules}
          onChange={(wanted) => choose({ options: { ...options, savedRules: wanted } })}
        />
      )}
      <RuleFields
        rules={rules}
        model={{ ...summary, saved }}
        onChange={(rules) => choose({ options: { ...options, rules } })}
      />
    </Disclosure>
  );
}
