"""MLlib's ALS, with the scaling and the logarithm of counts that the local engine offers."""

from __future__ import annotations

import math
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce

from pyspark import SparkContext
from pyspark.ml.recommendation import ALS, ALSModel
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from caller import say
from request import Settings

INDICES = ["userIndex", "itemIndex"]
RATINGS_PER_BLOCK = 2_000_000
# Besides one stage for each half of an iteration, a fit has about this many.
OTHER_STAGES = 9


@dataclass
class Moments:
    count: int
    mean: float
    stddev: float
    low: float
    high: float

    def clip(self, score: Column) -> Column:
        return F.least(F.greatest(score, F.lit(self.low)), F.lit(self.high))


@dataclass
class Fitted:
    """rating = offset + unit * the model's score"""

    model: ALSModel
    offset: float
    unit: float

    def predict(self, rows: DataFrame) -> DataFrame:
        """Adds the column `als`, and drops rows whose user or item is unknown."""
        return self.model.transform(rows).withColumn("als", self._unscaled(F.col("als")))

    def best_items(self, users: DataFrame) -> DataFrame:
        """The `depth` best items for each user, seen or not, as userIndex, itemIndex and score."""
        # One depth serves a whole call, so a few heavy users must not set it for everyone.
        tiered = users.withColumn("tier", F.ceil(F.log(16.0, "depth")))
        lists = [
            self.model.recommendForUserSubset(tiered.where(F.col("tier") == tier), depth)
            for tier, depth in tiered.groupBy("tier").max("depth").collect()
        ]
        best = reduce(DataFrame.union, lists).join(users, "userIndex")
        entries = best.selectExpr("userIndex", "inline(slice(recommendations, 1, depth))")
        return entries.select(*INDICES, self._unscaled(F.col("rating")).alias("score"))

    def _unscaled(self, score: Column) -> Column:
        return self.offset + self.unit * score.cast("double")


def moments_of(rows: DataFrame) -> Moments:
    summary = ["count(*)", "avg(rating)", "stddev(rating)", "min(rating)", "max(rating)"]
    return Moments(*rows.selectExpr(*summary).fillna(0).collect()[0])


def depths_of(train: DataFrame, k: int, include_seen: bool) -> DataFrame:
    """For each user, the `depth` of best items that is sure to hold a list of k."""
    depth = F.lit(k) if include_seen else F.count("*") + k
    return train.groupBy("userIndex").agg(depth.cast("int").alias("depth"))


def top_lists(scored: DataFrame, excluded: DataFrame | None, k: int, *lists_by: str) -> DataFrame:
    """The k best of each user's scored items that are not excluded, numbered in `rank`."""
    order = Window.partitionBy("userIndex", *lists_by).orderBy(F.desc("score"), "itemIndex")
    allowed = scored if excluded is None else scored.join(excluded, INDICES, "anti")
    return allowed.withColumn("rank", F.row_number().over(order)).where(F.col("rank") <= k)


def fit(train: DataFrame, moments: Moments, settings: Settings) -> Fitted:
    context = SparkContext.getOrCreate()
    if settings["checkpointDir"] and not context.getCheckpointDir():
        context.setCheckpointDir(settings["checkpointDir"])
    offset, unit = {
        "none": (0.0, 1.0),
        "z-score": (moments.mean, moments.stddev or 1.0),
        "min-max": (moments.low, moments.high - moments.low or 1.0),
    }[settings["scaling"]]
    value = (F.col("rating") - offset) / unit
    if settings["logCounts"]:
        value = F.signum(value) * F.log1p(F.abs(value))
    blocks = settings["numBlocks"] or max(
        context.defaultParallelism, math.ceil(moments.count / RATINGS_PER_BLOCK)
    )
    als = ALS(
        rank=settings["rank"],
        regParam=settings["regParam"],
        maxIter=settings["maxIter"],
        implicitPrefs=settings["implicitPrefs"],
        alpha=settings["alpha"],
        nonnegative=settings["nonnegative"],
        seed=settings["seed"],
        numUserBlocks=blocks,
        numItemBlocks=blocks,
        checkpointInterval=settings["checkpointInterval"],
        userCol="userIndex",
        itemCol="itemIndex",
        coldStartStrategy="drop",
    ).setPredictionCol("als")
    stages = (4 if settings["implicitPrefs"] else 2) * settings["maxIter"] + OTHER_STAGES
    with _reporting_progress(context, stages):
        model = als.fit(train.select(*INDICES, value.alias("rating")))
    overflow = "exists(features, x -> NOT abs(x) < float('inf'))"
    if model.userFactors.union(model.itemFactors).where(overflow).count() > 0:
        raise ArithmeticError("The fit gave numbers that are not finite. Raise regParam.")
    return Fitted(model, offset, unit)


@contextmanager
def _reporting_progress(context: SparkContext, expected_stages: int) -> Iterator[None]:
    """ALS does not tell its iterations, so its finished stages are counted."""
    group, tracker, finished = uuid.uuid4().hex, context.statusTracker(), threading.Event()

    def watch() -> None:
        done: set[int] = set()
        while not finished.wait(1):
            jobs = filter(None, map(tracker.getJobInfo, tracker.getJobIdsForGroup(group)))
            waiting = {stage for job in jobs for stage in job.stageIds} - done
            stages = filter(None, map(tracker.getStageInfo, waiting))
            done.update(each.stageId for each in stages if each.numCompletedTasks >= each.numTasks)
            say(fraction=min(len(done) / expected_stages, 1))

    context.setJobGroup(group, "Fitting ALS")
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
        context.setJobGroup("scoring", "Scoring")
