"""Scores a model and the baselines on held-out rows, by the definitions of src/evaluation."""

from __future__ import annotations

from functools import cached_property, reduce

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

import baselines
from fitting import INDICES, Fitted, Moments, depths_of, top_lists
from request import Measures, Recency, Settings
from splitting import Split

MOST_RATING_LEVELS = 21
# Past this many user-item scores, a sample of the users is ranked.
MOST_SCORES = 500_000_000
SAMPLED_USERS = (2000, 100_000)


class Trial:
    """One model on one split."""

    def __init__(
        self,
        split: Split,
        moments: Moments,
        fitted: Fitted,
        settings: Settings,
        measures: Measures,
        recency: Recency | None,
    ) -> None:
        self.split, self.train, self.test = split, split.train, split.test
        self.moments, self.fitted = moments, fitted
        self.settings, self.measures, self.recency = settings, measures, recency
        self.biases = None
        if measures["baselines"] and not settings["implicitPrefs"]:
            self.biases = baselines.fit_biases(self.train, moments.mean, measures["biases"])

    def predictions(self) -> DataFrame:
        """The warm test rows, as userIndex, rating and a column for each model."""
        rows = self._predict(self.test)
        if not self.biases:
            return rows.select("userIndex", "rating", "als")
        users, items = self.biases
        mean = F.lit(self.moments.mean)
        bias = self.moments.clip(mean + F.col("userBias") + F.col("itemBias"))
        rows = rows.join(users, "userIndex").join(items, "itemIndex")
        return rows.select("userIndex", "rating", "als", mean.alias("mean"), bias.alias("bias"))

    def training_rmse(self) -> float:
        error = self._predict(self.train).selectExpr("sqrt(avg(pow(als - rating, 2)))")
        return float(error.collect()[0][0])

    @cached_property
    def relevant(self) -> DataFrame:
        least = self.measures["relevantFrom"]
        if least is None:
            least = 2.0**-149 if self.settings["implicitPrefs"] else self.moments.mean
        return self.test.where(F.col("rating") >= F.lit(least).cast("float"))

    @cached_property
    def eligible(self) -> DataFrame:
        """The users with a training row and a relevant test row, as userIndex, count and depth."""
        depths = depths_of(self.train, self.measures["k"], self.split.include_seen)
        counts = self.relevant.groupBy("userIndex").count()
        return counts.join(depths, "userIndex").localCheckpoint()

    def lists(self) -> dict[str, object] | None:
        """Where each model's top-k lists hit. None if no user is eligible."""
        if self.eligible.isEmpty():
            return None
        implicit = self.settings["implicitPrefs"]
        interest = F.expr("count_if(rating > 0)" if implicit else "count(*)")
        items = self.train.groupBy("itemIndex").agg(F.count("*").alias("n"), interest.alias("fans"))
        items = items.localCheckpoint()
        item_count = items.count()
        size = min(max(MOST_SCORES // item_count, SAMPLED_USERS[0]), SAMPLED_USERS[1])
        users = self.eligible.orderBy(F.xxhash64("userIndex")).limit(size).localCheckpoint()

        scored = {"als": self.fitted.best_items(users), **self._baselines(users, items)}
        labelled = [frame.withColumn("model", F.lit(name)) for name, frame in scored.items()]
        excluded = None if self.split.include_seen else self.train
        lists = top_lists(reduce(DataFrame.union, labelled), excluded, self.measures["k"], "model")
        lists = lists.localCheckpoint()
        hits = lists.join(self.relevant, INDICES, "semi").groupBy("model", "userIndex")
        spread = lists.join(items, "itemIndex").groupBy("model")
        return {
            "users": users.select("userIndex", "count").collect(),
            "hits": hits.agg(F.collect_list("rank")).collect(),
            "spread": spread.agg(
                F.countDistinct("itemIndex") / item_count, F.percentile_approx("n", 0.5)
            ).collect(),
        }

    def _baselines(self, users: DataFrame, items: DataFrame) -> dict[str, DataFrame]:
        scored = {}
        if self.biases:
            scored["bias"] = baselines.same_for_all(users, self.biases[1], "itemBias")
        if self.measures["baselines"]:
            scored["popular"] = baselines.same_for_all(users, items, "fans")
        if self.recency:
            scored.update(baselines.by_recency(self.split, users, items, self.recency))
        return scored

    def _predict(self, rows: DataFrame) -> DataFrame:
        rows = self.fitted.predict(rows)
        clips = self.settings["clip"]
        return rows.withColumn("als", self.moments.clip(F.col("als"))) if clips else rows


def errors_of(predictions: DataFrame, groups: int) -> dict[str, object]:
    """Each model's errors, summed by user. Users whose indices are `groups` apart share a sum."""
    sums = [
        F.expr(f"array(sum(pow({name} - rating, 2)), sum(abs({name} - rating))) AS {name}")
        for name in predictions.columns[2:]
    ]
    by_group = predictions.groupBy((F.col("userIndex") % groups).alias("group"))
    return {
        "variance": predictions.selectExpr("var_pop(rating)").collect()[0][0],
        "groups": [
            row.asDict() for row in by_group.agg(F.count("*").alias("rows"), *sums).collect()
        ],
    }


def levels_of(predictions: DataFrame, ratings: DataFrame) -> object:
    """The model's errors by true rating, or by tenths of the scale when `ratings` have many."""
    level = F.col("rating")
    scale = ratings.select(F.countDistinct(level), F.min(level), F.max(level))
    distinct, low, high = scale.collect()[0]
    if distinct > MOST_RATING_LEVELS:
        width = (high - low) / 10
        tenth = F.least(F.greatest(F.floor((level - low) / width), F.lit(0)), F.lit(9))
        level = low + width * (tenth + 0.5)
    levels = predictions.groupBy(level.alias("level")).agg(
        F.count("*").alias("count"),
        F.avg("als").alias("meanPrediction"),
        F.expr("sqrt(avg(pow(als - rating, 2))) AS rmse"),
    )
    return [row.asDict() for row in sorted(levels.withColumnRenamed("level", "rating").collect())]
