// An experiment as a PySpark script that stands alone. It reads and splits by the same SQL as the
// driver, so it scores the same test rows.
import { asPath, wordMessage } from '../protocol/mentions';
import type { DataRules, Query, RatingsQuery } from './dataRules';
import { call, chain, indent, keywords, python } from './python';
import { modelSections } from './scriptModel';
import type { ScriptPlan } from './scriptPlan';
import { validationFoldSql } from './splitRules';
import { SQL_SETTINGS } from './sql';

export function pySparkScript(plan: ScriptPlan): string {
  const { imports, sections } = modelSections(plan);
  const comments = plan.notes.flatMap(
    (note) => wordMessage(note, asPath).match(/\S.{0,95}(?=\s|$)/g) ?? [],
  );
  const head = [
    '"""ALS with Spark MLlib, exported from Recommender Lab. Run it with spark-submit."""',
    comments.map((line) => `# ${line}`).join('\n'),
    [
      ...imports,
      'from pyspark.sql import SparkSession, Window',
      'from pyspark.sql import functions as F',
    ].join('\n'),
  ];
  const all = [...head, session(plan), reading(plan.rules), splitting(plan), ...sections];
  return `${all.filter(Boolean).join('\n\n')}\n`;
}

function session({ experiment, settings }: ScriptPlan): string {
  const { master, conf } = experiment.spark ?? {};
  const options = Object.entries({ ...SQL_SETTINGS, ...conf });
  const builder = chain('SparkSession.builder.appName("ALS")', [
    ...(master ? [`.master(${python(master)})`] : []),
    ...options.map(([name, value]) => `.config(${python(name)}, ${python(value)})`),
    '.getOrCreate()',
  ]);
  const lines = [`spark = ${builder}`, 'spark.sparkContext.setLogLevel("ERROR")'];
  if (settings.checkpointDir !== null || settings.maxIter > settings.checkpointInterval) {
    const folder = python(settings.checkpointDir ?? 'checkpoints');
    lines.push(`spark.sparkContext.setCheckpointDir(${folder})  # Every executor must reach it.`);
  }
  return lines.join('\n');
}

function reading(rules: DataRules): string {
  const { allowedItems, ratings, test, minUserRatings, minItemRatings } = rules;
  const lines = ['# Ids are read as text. Bad rows are skipped, and repeated pairs are merged.'];
  if (allowedItems) lines.push(`items = ${query(allowedItems, [], [])}`);
  lines.push(`ratings = ${ratingsQuery(ratings, rules)}`);
  if (minUserRatings > 1 || minItemRatings > 1) {
    const enough =
      `count(*) OVER (PARTITION BY user) >= ${minUserRatings} AND ` +
      `count(*) OVER (PARTITION BY item) >= ${minItemRatings}`;
    const round = [
      `marked = ratings.withColumn("enough", F.expr(${python(enough)})).localCheckpoint()`,
      'ratings = marked.where("enough").drop("enough")',
      'if marked.where("NOT enough").count() == 0:',
      '    break',
    ];
    lines.push('while True:  # Leaving out an item can take a user below the minimum.');
    lines.push(indent(round.join('\n')));
  }
  if (test) {
    lines.push(
      `unseen = ${ratingsQuery(test, rules)}.join(ratings, ["user", "item"], "anti")`,
      'ratings = ratings.withColumn("inTestFile", F.lit(False))',
      'ratings = ratings.unionByName(unseen.withColumn("inTestFile", F.lit(True)))',
    );
  }
  return lines.join('\n');
}

function ratingsQuery(source: RatingsQuery, rules: DataRules): string {
  const { allowedItems, merge, binarizeFrom } = rules;
  const aggregates = named(merge).map((sql) => `F.expr(${sql})`);
  const steps = [
    ...source.keep.map(where),
    ...(allowedItems ? ['.join(items, "item", "semi")'] : []),
    '.groupBy("user", "item")',
    call('.agg', aggregates),
  ];
  if (binarizeFrom !== null) {
    steps.push(where(`rating >= ${binarizeFrom}`), '.withColumn("rating", F.lit(1.0))');
  }
  return query(source, source.sound, [...steps, '.cache()']);
}

function query(source: Query, conditions: string[], steps: string[]): string {
  const { path, format, schema, options } = source.load;
  const args = [python(path), ...keywords({ format, ...(schema && { schema }), ...options })];
  return chain(call('spark.read.load', args), [
    ...[...conditions, ...source.where].map(where),
    call('.selectExpr', named(source.select)),
    ...steps,
  ]);
}

function splitting({ experiment, testFold, search }: ScriptPlan): string {
  const marks = { testFold, ...(search && { validationFold: validationFoldSql(experiment) }) };
  return [
    '# ALS takes only integer ids.',
    'for side in ("user", "item"):',
    '    index = F.row_number().over(Window.orderBy(side)) - 1',
    '    ids = ratings.select(side).distinct().withColumn(side + "Index", index)',
    '    ratings = ratings.join(ids, side)',
    '',
    "# Recommender Lab's own split: each row's fold, or -1 if it is never held out.",
    ...(experiment.split.method === 'time' ? ['ratings.createOrReplaceTempView("ratings")'] : []),
    `${call('ratings = ratings.selectExpr', ['"*"', ...named(marks)])}.localCheckpoint()`,
  ].join('\n');
}

function where(condition: string): string {
  return `.where(${python(condition)})`;
}

function named(expressions: Record<string, string>): string[] {
  return Object.entries(expressions).map(([name, sql]) => python(`${sql} AS ${name}`));
}
