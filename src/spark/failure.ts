export const NO_JAVA =
  'Spark needs Java, which was not found. Install Java 17 and set JAVA_HOME, or put java on the PATH.';

/** Signs in Spark's output, with what they mean. The first that matches is the cause. */
const KNOWN_CAUSES: [RegExp, string][] = [
  [/JAVA_HOME is not set|java: (No such file|(command )?not found)|locate a Java Runtime/, NO_JAVA],
  [
    /UnsupportedClassVersionError/,
    'This Java is too old for this Spark. Install Java 17 and set JAVA_HOME.',
  ],
  [
    /Cannot run program "[^"]*python|python[\d.]*: (No such file|(command )?not found)/,
    'Spark could not start Python. Install Python 3, or name it in PYSPARK_PYTHON.',
  ],
  [
    /No module named '?numpy/,
    'MLlib needs NumPy, which the Python that Spark uses lacks. Run "pip install numpy" for it.',
  ],
  [
    /OutOfMemoryError/,
    'Spark ran out of memory. Raise spark.driver.memory or spark.executor.memory, or spark.numBlocks.',
  ],
  [
    /All masters are unresponsive/,
    'The Spark master did not answer. Check its URL, and that it is running.',
  ],
];

const ERROR_LINE =
  /^(?:Exception in thread "\w+" |Caused by: )?(?:[\w.$]*(?:Exception|Error)): (.+)/gm;

/** Why a job failed, in a sentence or two, from the driver's own word and the end of the log. */
export function causeOfFailure(logEnd: string, fromDriver: string | undefined): string {
  const known = KNOWN_CAUSES.find(([sign]) => sign.test(logEnd));
  if (known) return known[1];
  const lastLine = logEnd.trim().split('\n').at(-1);
  const cause = fromDriver ?? [...logEnd.matchAll(ERROR_LINE)].at(-1)?.[1] ?? lastLine;
  if (!cause) return 'Spark ended without a result.';
  return `Spark failed: ${cause.trim().slice(0, 400).replace(/\.$/, '')}.`;
}
