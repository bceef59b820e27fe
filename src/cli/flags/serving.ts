// The flags of commands that put a model to work: its rules, and files of later rows.
import { Option, type Command } from 'commander';
import { UserError } from '../../protocol/errors';
import type { Rules } from '../../protocol/experiment';
import { ROWS_FILE_SETTINGS, type RowsFile } from '../../protocol/inspection';
import { absolute } from '../paths';
import { addSettingFlags, optionsFor } from './options';
import { listOption } from './repeats';
import { FLAG_GROUPS, kebabCase } from './settings';

export interface RuleFlags extends Pick<Rules, 'where' | 'maxPerCategory' | 'variety'> {
  category?: string[];
  only?: string[];
  exclude?: string[];
  items?: string;
  savedRules?: boolean;
}

const RULE_FLAGS = [
  'where',
  'category',
  'only',
  'exclude',
  'maxPerCategory',
  'variety',
  'items',
] as const;

export type ReadingFlags = Omit<RowsFile, 'file'>;

/** Here no rows are filtered, so the rule that training calls --list-where is plain --where. */
export function addRuleFlags(command: Command): Command {
  const options = [
    listOption(
      '--where <EXPRESSION>',
      'List only items whose catalogue fields pass, such as "in_stock = true".',
    ),
    new Option('--items <FILE>', 'A newer item catalogue. Items that it lacks are not listed.'),
    new Option('--saved-rules').hideHelp(),
    new Option('--no-saved-rules', 'Apply the rules that the model was trained with. Default: on.'),
  ];
  // A command that reads data too has --where and --items already.
  const isNew = ({ long }: Option): boolean => command.options.every((own) => own.long !== long);
  for (const option of options.filter(isNew)) command.addOption(option.helpGroup('Rules:'));
  return addSettingFlags(command, ['Rules'], ['rules.where']);
}

/** For a list of users. `remedy` are the flags that ask for one of items. */
export function refuseRules(flags: RuleFlags, remedy: string): void {
  const rule = RULE_FLAGS.find((name) => flags[name] !== undefined);
  if (rule) throw new UserError(`--${kebabCase(rule)} chooses among items, so it needs ${remedy}.`);
}

export function rulesOf(flags: RuleFlags): { rules: Rules; savedRules?: boolean } {
  const { where, category, only, exclude, maxPerCategory, variety, items, savedRules } = flags;
  const rules = {
    where,
    categories: category,
    onlyFiles: only?.map(absolute),
    excludeFiles: exclude?.map(absolute),
    maxPerCategory,
    variety,
    catalogue: items === undefined ? undefined : absolute(items),
  };
  return { rules, savedRules };
}

/** `files` are the flags whose files these settings are about. */
export function addReadingFlags(command: Command, files: string[]): Command {
  const names = files.map((name) => `--${name}`).join(' or ');
  const settings: readonly string[] = ROWS_FILE_SETTINGS;
  const flags = FLAG_GROUPS.Data.filter(({ path }) => settings.includes(path[1]));
  for (const option of flags.flatMap(optionsFor))
    command.addOption(option.helpGroup(`Reading ${names} (by default as in training):`));
  return command.hook('preAction', () => {
    const given = command.opts();
    const stray = settings.find((name) => given[name] !== undefined);
    if (stray && files.every((name) => given[name] === undefined))
      throw new UserError(`--${kebabCase(stray)} needs ${names}.`);
  });
}

export function rowsFile(file: string, flags: ReadingFlags): RowsFile {
  const settings = ROWS_FILE_SETTINGS.map((name) => [name, flags[name]]);
  return { ...(Object.fromEntries(settings) as ReadingFlags), file: absolute(file) };
}
