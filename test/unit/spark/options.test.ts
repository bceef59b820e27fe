import { describe, expect, test } from 'vitest';
import { submitOptions } from '../../../src/spark/options';

const access = { allowed: true };

describe('Spark options', () => {
  test("the experiment's choices override the settings, and the driver stays here", () => {
    const settings = {
      allowed: true,
      master: 'local[1]',
      conf: { 'spark.executor.memory': '1g', 'spark.jars': 'my lib.jar' },
    };
    const experiment = { master: 'local[2]', conf: { 'spark.executor.memory': '4g' } };
    expect(submitOptions(experiment, settings)).toEqual([
      ...['--master', 'local[2]', '--deploy-mode', 'client'],
      ...['--conf', 'spark.executor.memory=4g', '--conf', 'spark.jars=my lib.jar'],
    ]);
  });

  test("with no master named, Spark's own configuration decides", () => {
    expect(submitOptions(undefined, access)).not.toContain('--master');
  });

  test.each(['local', 'local[*]', 'local[4,2]', 'yarn', 'spark://a.test:7077,[::1]:7078'])(
    'an experiment may name the master %s',
    (master) => expect(submitOptions({ master }, access)).toContain(master),
  );

  test.each([
    '--jars',
    'local[0]',
    'local[2] --jars x',
    'local\n',
    'spark://a.test',
    'k8s://a.test',
  ])('an experiment may not name the master %j', (master) =>
    expect(() => submitOptions({ master }, access)).toThrow(/^spark\.master: /),
  );

  test.each([
    'spark.driver.extraJavaOptions',
    'spark.executor.extraClassPath',
    'spark.executorEnv.PATH',
    'spark.jars.packages',
    'spark.master',
    'spark.plugins',
    'spark.pyspark.python',
    'spark.sql.extensions',
    'spark.submit.pyFiles',
    'spark.executor.memory=1g,spark.jars',
  ])('an experiment may not set %s', (name) => {
    expect(() => submitOptions({ conf: { [name]: '1' } }, access)).toThrow(/cannot set/);
  });

  test.each(['1g -verbose', '${env:HOME}', '1g\n', ''])('%j is not a plain value', (value) => {
    const conf = { 'spark.driver.memory': value };
    expect(() => submitOptions({ conf }, access)).toThrow(/takes a plain value/);
  });
});
