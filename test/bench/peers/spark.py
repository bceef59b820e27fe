"""MLlib's ALS in a warm JVM, with the ratings already cached."""

import tempfile

import numpy as np
from common import read, serve, timed
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.recommendation import ALS
from pyspark.sql import SparkSession

SCHEMA = "user int, item int, rating float, time long"
# Naming libraries that do not exist leaves Spark with its Java implementations.
JAVA_BLAS = " ".join(f"-Ddev.ludovic.netlib.{name}.nativeLib=none" for name in ("blas", "lapack"))


def start(request, checkpoints):
    spark = (
        SparkSession.builder.master(f"local[{request.threads}]")
        .config("spark.driver.memory", "8g")
        .config("spark.driver.extraJavaOptions", "" if request.nativeBlas else JAVA_BLAS)
        .config("spark.sql.shuffle.partitions", request.threads)
        .config("spark.ui.enabled", False)
        .getOrCreate()
    )
    spark.sparkContext.setCheckpointDir(checkpoints)
    return spark


def fit(request):
    """Fits every setting. With several, scoring each is part of the work, as in a search."""
    with tempfile.TemporaryDirectory() as checkpoints:
        spark = start(request, checkpoints)
        paths = (request.train, request.test)
        train, test = (spark.read.csv(path, SCHEMA, header=True).cache() for path in paths)
        blocks = {"numUserBlocks": request.threads, "numItemBlocks": request.threads}
        fixed = {"coldStartStrategy": "drop", "seed": request.seed, **blocks}
        evaluator = RegressionEvaluator(labelCol="rating")

        sample = train.sample(min(1.0, 200_000 / train.count()), 1)
        warm_up = ALS(**{**request.settings[0], "maxIter": 5}, **fixed).fit(sample)
        evaluator.evaluate(warm_up.transform(test))

        def search():
            models = [ALS(**settings, **fixed).fit(train) for settings in request.settings]
            if len(models) == 1:
                return models[0]
            return min(models, key=lambda model: evaluator.evaluate(model.transform(test)))

        seconds, best = timed(search)
        write_predictions(best, request)
        blas = spark._jvm.dev.ludovic.netlib.blas.BLAS.getInstance().getClass().getSimpleName()
        spark.stop()
    return {"seconds": seconds, "note": blas}


def write_predictions(model, request):
    rows = read(request.test)
    sides = []
    for factors, ids in ((model.userFactors, rows.userId), (model.itemFactors, rows.movieId)):
        known = factors.collect()
        table = np.full((max(ids.max(), *(row.id for row in known)) + 1, model.rank), np.nan, "f4")
        for row in known:
            table[row.id] = row.features
        sides.append(table[ids])
    np.einsum("ij,ij->i", *sides).tofile(request.output)


serve(globals())
