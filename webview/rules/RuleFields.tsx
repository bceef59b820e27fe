import type { VNode } from 'preact';
import type { Rules } from '../../src/protocol/experiment';
import { EXPERIMENT_RANGES } from '../../src/protocol/experimentDefaults';
import { FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { Conditions } from '../controls/Conditions';
import { Disclosure } from '../controls/Disclosure';
import { FileField } from '../controls/FileField';
import { Slider } from '../controls/Slider';
import { NumberField } from '../controls/TextField';
import { CategoryField } from './CategoryField';
import { rulesText } from './wording';

interface Props {
  rules: Rules | undefined;
  /** Undefined once no rule is left. */
  onChange: (rules: Rules | undefined) => void;
  /** What a trained model knows. Its lists follow each change, so text counts once it is entered. */
  model?: { fields: string[]; categories: string[]; saved?: Rules };
}

const LISTS = [
  ['onlyFiles', 'List only the items in this file, one id a line.'],
  ['excludeFiles', 'Never list the items in this file.'],
] as const;

/** The same fields for an experiment and for a model at work. */
export function RuleFields({ rules = {}, onChange, model }: Props): VNode {
  function set<Name extends keyof Rules>(name: Name, value: Rules[Name] | null): void {
    const kept = Object.entries({ ...rules, [name]: value }).filter(([, rule]) => rule !== null);
    onChange(kept.length > 0 ? Object.fromEntries(kept) : undefined);
  }
  function setFile(name: (typeof LISTS)[number][0], at: number, file: string | null): void {
    const files = (rules[name] ?? []).toSpliced(at, 1, ...(file === null ? [] : [file]));
    set(name, files.length > 0 ? files : null);
  }
  const { onlyFiles, excludeFiles, catalogue } = rules;
  const waits = model !== undefined;
  const hasCategories = model?.categories.length !== 0;
  const usualVariety = model?.saved?.variety ?? 0;
  return (
    <>
      <Conditions
        label={FIELD_LABELS['rules.where']}
        examples={['in_stock = true', 'price < 20']}
        columns={model?.fields ?? []}
        waits={waits}
        value={rules.where}
        onChange={(where) => set('where', where)}
      />
      {hasCategories && (
        <>
          <CategoryField
            offered={model?.categories}
            value={rules.categories}
            onChange={(categories) => set('categories', categories)}
          />
          <NumberField
            label={FIELD_LABELS['rules.maxPerCategory']}
            range={EXPERIMENT_RANGES.maxPerCategory}
            placeholder={String(model?.saved?.maxPerCategory ?? 'no limit')}
            value={rules.maxPerCategory}
            onChange={(most) => set('maxPerCategory', most)}
          />
        </>
      )}
      <Slider
        label={FIELD_LABELS['rules.variety']}
        ends={['Most relevant', 'Most varied']}
        value={rules.variety ?? usualVariety}
        onChange={(variety) => set('variety', variety === usualVariety ? null : variety)}
      />
      <Disclosure title="Files of items" hint={rulesText({ onlyFiles, excludeFiles, catalogue })}>
        {LISTS.flatMap(([name, help]) =>
          (rules[name]?.length ? rules[name] : [undefined]).map((file, at) => (
            <FileField
              key={`${name} ${at}`}
              label={FIELD_LABELS[`rules.${name}`]}
              {...{ help, waits }}
              placeholder="none"
              value={file}
              onChange={(path) => setFile(name, at, path)}
            />
          )),
        )}
        {model && (
          <FileField
            label="Newer catalogue"
            help="Today's stock or prices. Items that it lacks are not listed."
            placeholder="as in training"
            waits
            value={rules.catalogue}
            onChange={(file) => set('catalogue', file)}
          />
        )}
      </Disclosure>
    </>
  );
}
