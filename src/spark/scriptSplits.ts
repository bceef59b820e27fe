// The parts of the exported script that merge and divide events.
import type { DataRules } from './dataRules';
import { define, python } from './python';
import type { ScriptPlan } from './scriptPlan';
import { cutoffSql, testCuts, validationCuts } from './splitRules';

const SPLIT = define('split(events, held_out)', [
  'events.createOrReplaceTempView("events")',
  'marked = events.withColumn("out", F.expr(held_out).eqNullSafe(True)).localCheckpoint()',
  'return marked.where("NOT out"), marked.where("out")',
]);

/** They leave `events`, for the final model, and `tests`: pairs of training and held-out events. */
export function splitSections(plan: ScriptPlan): string[] {
  const { merge, mayPass, enough } = plan.rules;
  const merging = define('merge(events)', [
    `rating = F.expr(${python(merge)}).alias("rating")`,
    'return events.groupBy(PAIR).agg(rating).dropna()',
  ]);
  const functions = [merging, ...(mayPass || enough ? [pruning(plan.rules)] : []), SPLIT];
  return [`\n${functions.join('\n\n\n')}\n`, testSplits(plan)];
}

function pruning({ enough }: DataRules): string {
  const rounds = [
    'while True:  # Leaving out an item can take a user below the minimum.',
    `    marked = ratings.withColumn("enough", F.expr(${python(enough)})).localCheckpoint()`,
    '    ratings = marked.where("enough")',
    '    if marked.where("NOT enough").count() == 0:',
    '        break',
  ];
  return define('prune(events)', [
    'ratings = merge(events)',
    ...(enough ? rounds : []),
    'return events.join(ratings, "userIndex", "semi").join(ratings, "itemIndex", "semi")',
  ]);
}

function testSplits({ experiment, rules, split: { method } }: ScriptPlan): string {
  const cuts = testCuts(experiment, method, cutoffSql(experiment.split));
  const lines = [`# Recommender Lab's own split (${method}). Each side is merged by itself.`];
  if (method === 'file') lines.push('events, held_out = split(events, "inTestFile")');
  if (rules.mayPass || rules.enough) lines.push('events = prune(events)');
  const splits = cuts.map(({ heldOut }) => `split(events, ${python(heldOut)})`);
  if (cuts.at(0)?.prunes) {
    lines.push(
      `past, future = ${splits[0]}`,
      'too_few = merge(past).join(merge(prune(past)), PAIR, "anti")',
      'tests = [(past.join(too_few, PAIR, "anti").localCheckpoint(), future)]',
    );
  } else {
    lines.push(`tests = ${list(method === 'file' ? ['(events, held_out)'] : splits)}`);
  }
  return lines.join('\n');
}

/** It leaves `folds`, which are cut from the training events. */
export function validationFolds({ experiment, split, validationShare }: ScriptPlan): string[] {
  const training = split.method === 'none' ? 'events' : 'tests[0][0]';
  const cuts = validationCuts(experiment, split.validation, '{1 - share}');
  const [{ heldOut, byTime }] = cuts;
  if (!byTime)
    return [`folds = ${list(cuts.map((cut) => `split(${training}, ${python(cut.heldOut)})`))}`];
  const { small, large, largeFrom } = validationShare;
  const usesShare = heldOut.includes('{');
  return [
    `earlier, folds = ${training}, []`,
    ...(usesShare
      ? [`share = ${small} if merge(earlier).count() < ${largeFrom} else ${large}`]
      : []),
    `for _ in range(${cuts.length}):  # Each fold is cut from the training side of the last.`,
    `    earlier, later = split(earlier, ${usesShare ? 'f' : ''}${python(heldOut)})`,
    '    folds.append((earlier, later))',
  ];
}

function list(entries: string[]): string {
  if (entries.length <= 1) return `[${entries.join('')}]`;
  return `[\n${entries.map((entry) => `    ${entry},\n`).join('')}]`;
}
