import { pythonEnvironment } from '../../scripts/pythonEnvironment.mjs';

const PACKAGES = ['pyspark==4.3.0', 'numpy', 'ruff==0.17.5', 'mypy==2.4.1'];

/** The Python that has Spark and the driver's linters. */
export const python = pythonEnvironment('spark', PACKAGES);
