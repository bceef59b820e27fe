// An experiment file may come from anyone, so it can only size and tune a job. Whatever names code
// to load or a program to run (jars, JVM options, plug-ins, Python) must come from the user's settings.
import type { SparkAccess } from '../protocol/engineApi';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';

const ALLOWED_OPTIONS = new Set([
  'spark.cores.max',
  'spark.default.parallelism',
  'spark.driver.cores',
  'spark.driver.maxResultSize',
  'spark.driver.memory',
  'spark.driver.memoryOverhead',
  'spark.dynamicAllocation.enabled',
  'spark.dynamicAllocation.initialExecutors',
  'spark.dynamicAllocation.maxExecutors',
  'spark.dynamicAllocation.minExecutors',
  'spark.executor.cores',
  'spark.executor.heartbeatInterval',
  'spark.executor.instances',
  'spark.executor.memory',
  'spark.executor.memoryOverhead',
  'spark.memory.fraction',
  'spark.memory.storageFraction',
  'spark.network.timeout',
  'spark.speculation',
  'spark.sql.adaptive.enabled',
  'spark.sql.autoBroadcastJoinThreshold',
  'spark.sql.files.maxPartitionBytes',
  'spark.sql.shuffle.partitions',
  'spark.task.cpus',
  'spark.task.maxFailures',
]);

/** A number, a size, a duration or a switch. */
const PLAIN_VALUE = /^(-?\d+(\.\d+)?[a-z]{0,3}|true|false)$/i;

const HOST_AND_PORT = String.raw`(\w[\w.-]*|\[[\da-fA-F:]+\]):\d{1,5}`;
const PLAIN_MASTER = new RegExp(
  String.raw`^(local(\[(\*|[1-9]\d*)(,\d+)?\])?|yarn|spark://${HOST_AND_PORT}(,${HOST_AND_PORT})*)$`,
);

const IN_SETTINGS = 'in your own settings or spark-defaults.conf';

/** The arguments of spark-submit that come before the script. The experiment's choices win. */
export function submitOptions(fromFile: Experiment['spark'] = {}, access: SparkAccess): string[] {
  checkExperimentOptions(fromFile);
  const master = fromFile.master ?? access.master;
  const conf = Object.entries({ ...access.conf, ...fromFile.conf });
  return [
    ...(master ? ['--master', master] : []),
    // The driver must run here, to report progress and hand the model back.
    ...['--deploy-mode', 'client'],
    ...conf.flatMap(([name, value]) => ['--conf', `${name}=${value}`]),
  ];
}

export function checkExperimentOptions({ master, conf = {} }: Experiment['spark'] = {}): void {
  if (master !== undefined && !PLAIN_MASTER.test(master)) {
    throw new UserError(
      `spark.master: ${JSON.stringify(master)} is not local[N], spark://HOST:PORT or yarn. ` +
        `Set any other kind of master, such as Kubernetes, ${IN_SETTINGS}.`,
    );
  }
  for (const [name, value] of Object.entries(conf)) {
    if (!ALLOWED_OPTIONS.has(name)) {
      throw new UserError(
        `spark.conf: an experiment may only size and tune the job, and cannot set ` +
          `${JSON.stringify(name)}. Set it ${IN_SETTINGS}.`,
      );
    }
    if (!PLAIN_VALUE.test(value)) {
      throw new UserError(
        `spark.conf: ${name} takes a plain value such as 8, 4g or true, not ${JSON.stringify(value)}.`,
      );
    }
  }
}
