import { Option, type Command } from 'commander';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../protocol/algorithms';
import { RepeatableOption } from './repeats';
import { FLAG_GROUPS, schemaAt, type FlagGroup, type SettingFlag } from './settings';
import {
  choicesOf,
  parseConf,
  parseGrid,
  parseList,
  parseRecord,
  parseValue,
  wholeNumber,
} from './values';

const LIST_LENGTH = 10;

/** Gives a command the flags of these groups, each under its heading, but for some settings. */
export function addSettingFlags(
  command: Command,
  groups: FlagGroup[],
  except: string[] = [],
): Command {
  // In a search, --folds is the search's.
  const omitted = groups.includes('Search') ? [...except, 'split.folds'] : except;
  for (const group of groups) {
    const flags = FLAG_GROUPS[group].filter(({ path }) => !omitted.includes(path.join('.')));
    const options = [...(group === 'Search' ? [gridOption()] : []), ...flags.flatMap(optionsFor)];
    for (const option of options) command.addOption(option.helpGroup(`${group}:`));
  }
  return command;
}

/** How this machine reaches Spark, which is no part of an experiment. */
export function addSparkAccessFlags(command: Command): Command {
  const options = [
    new Option('--spark-submit <PATH>', 'By default the one in SPARK_HOME, or on the PATH.'),
    new RepeatableOption('--conf <NAME=VALUE>', 'A Spark option. Repeat for more.').argParser(
      parseConf,
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup('Spark:'));
  return command;
}

export function countOption(): Option {
  return new Option('-n, --count <N>', `The length of a list. Default: ${LIST_LENGTH}.`)
    .argParser(wholeNumber(1, 1e6))
    .default(LIST_LENGTH);
}

function gridOption(): Option {
  const help = 'Values to try for one parameter. Repeat for more; without it, a quick search.';
  return new RepeatableOption('--grid <NAME=A,B>', help).argParser(parseGrid);
}

export function optionsFor({ name, path, placeholder }: SettingFlag): Option[] {
  const { type, help: meaning, defaultValue } = schemaAt(path);
  const help = path[0] === 'params' ? `${meaning} ${usedBy(path[1])}`.trimEnd() : meaning;
  if (type.def.type === 'boolean') {
    return [new Option(`--${name}`).hideHelp(), new Option(`--no-${name}`, help)];
  }
  const choices = choicesOf(type);
  const isList = type.def.type === 'array';
  const description = [
    help,
    choices && `Choices: ${choices.join(', ')}.`,
    isList && 'Repeat for more.',
    defaultValue !== undefined && `Default: ${defaultValue as string | number}.`,
  ];
  const value = placeholder ?? (type.def.type === 'number' ? 'N' : choices ? 'NAME' : 'TEXT');
  const Kind = isList || type.def.type === 'record' ? RepeatableOption : Option;
  const option = new Kind(`--${name} <${value}>`, description.filter(Boolean).join(' '));
  const parse = (text: string, earlier?: unknown): unknown => {
    if (isList)
      return parseList(type, text, earlier as unknown[] | undefined, !value.includes(','));
    if (type.def.type === 'record') return parseRecord(type, text, earlier as object | undefined);
    return parseValue(type, text);
  };
  return [option.argParser(parse)];
}

function usedBy(param: string): string {
  const names = ALGORITHM_NAMES.filter((name) => param in ALGORITHMS[name].parameters);
  return names.length === 0 ? '' : `For ${names.join(', ')}.`;
}
