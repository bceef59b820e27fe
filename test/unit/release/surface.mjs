// What a build offers to scripts and settings, as a list of lines that a later build must keep.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** A stage may use the files of those before it. The split is named, since keys depend on it. */
const JSON_STAGES = [
  [
    'stats ratings.csv --items items.csv',
    'train ratings.csv --items items.csv --split random --rank 2 --show-user ann --out a.recmodel',
    'tune ratings.csv --items items.csv --split random --grid rank=1,2',
    'run ../search.reclab.json',
    'compare ratings.csv --items items.csv --split random',
    'similar ratings.csv --items items.csv --item 007',
    'export-script ratings.csv --out als.py',
  ],
  [
    'recommend a.recmodel --user ann',
    'recommend a.recmodel --all-users --out lists.csv',
    'similar a.recmodel --user ann',
    'predict a.recmodel --user ann --item 007',
    'export-spark a.recmodel --out spark-model',
  ],
  ['import-spark spark-model --out b.recmodel'],
];

/** `build` has package.json and dist. `data` is a copy of the fixtures' data, and is written to. */
export async function surfaceOf(build, data) {
  const read = (...parts) => JSON.parse(readFileSync(join(build, ...parts), 'utf8'));
  const reclab = async (line) => {
    const args = [join(build, 'dist', 'cli.js'), ...line.split(' ')];
    return (await promisify(execFile)(process.execPath, args, { cwd: data })).stdout;
  };
  const lines = [
    ...(await terminalLines(reclab)),
    ...editorLines(read('package.json').contributes),
    ...schemaLines(read('dist', 'experiment.schema.json'), 'experiment '),
    ...(await jsonLines(reclab)),
  ];
  return [...new Set(lines)].sort();
}

async function terminalLines(reclab) {
  const help = await reclab('--help');
  const commands = help.split('Commands:')[1].match(/(?<=^ {2})(?!reclab |help )[a-z-]+/gm);
  const linesOf = async (name) => flagLines(`reclab ${name}`, await reclab(`${name} --help`));
  return [...flagLines('reclab', help), ...(await Promise.all(commands.map(linesOf))).flat()];
}

function flagLines(command, help) {
  const entries = help.replace(/\n {3,}/g, ' ').matchAll(/^ {2}(-.*?)(?: {2,}(.*))?$/gm);
  return [...entries].flatMap(([, term, text = '']) => {
    const value = term.includes(' <') ? ' <value>' : term.includes(' [') ? ' [value]' : '';
    const names = term
      .match(/(?<!\S)-[^\s,]+/g)
      .flatMap((name) => [name.replace('[no-]', ''), name.replace('[no-]', 'no-')]);
    const choices = /Choices: (.*?)\.(?: |$)/.exec(text)?.[1].replace(/ \(.*?\)/g, '');
    const usual = /Default: (.*?)\.(?: |$)/.exec(text)?.[1];
    return names.flatMap((name) => [
      `${command} ${name}${value}`,
      ...facts(`${command} ${name}`, { enum: choices?.split(', '), default: usual }),
    ]);
  });
}

function editorLines({ commands, configuration }) {
  return [
    ...commands.map(({ command }) => `command ${command}`),
    ...schemaLines(configuration, 'setting '),
  ];
}

function schemaLines(schema, prefix) {
  return variantsOf(schema)
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .flatMap(([key, child]) => [
      prefix + key,
      ...variantsOf(child).flatMap((variant) => facts(prefix + key, variant)),
      ...schemaLines(child, `${prefix}${key}.`),
    ]);
}

function variantsOf(schema) {
  const { anyOf = [], oneOf = [], allOf = [], items = [] } = schema;
  return [schema, ...[anyOf, oneOf, allOf, items].flat().flatMap(variantsOf)];
}

function facts(subject, { enum: choices = [], default: usual }) {
  // A group's default only repeats those of its members, and grows with them.
  const hasDefault = usual !== undefined && typeof usual !== 'object';
  return [
    ...choices.map((choice) => `${subject} accepts ${choice}`),
    ...(hasDefault ? [`${subject} defaults to ${usual}`] : []),
  ];
}

async function jsonLines(reclab) {
  const linesOf = async (line) =>
    keyPaths(JSON.parse(await reclab(`${line} --json`)), `json ${line.split(' ')[0]} `);
  const lines = [];
  for (const stage of JSON_STAGES) lines.push(...(await Promise.all(stage.map(linesOf))).flat());
  return lines;
}

function keyPaths(value, path) {
  if (Array.isArray(value)) return value.flatMap((entry) => keyPaths(entry, `${path}[]`));
  // What a finding advises may change.
  if (typeof value !== 'object' || value === null || path.endsWith('.patch')) return [];
  return Object.entries(value).flatMap(([key, entry]) => [
    `${path}.${key}`,
    ...keyPaths(entry, `${path}.${key}`),
  ]);
}
