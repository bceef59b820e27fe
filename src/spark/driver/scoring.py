"""Scores a model and the baselines on held-out rows, by the definitions of src/evaluation."""

from __future__ import annotations

from functools import reduce

from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

from fitting import INDICES, Fitted, Moments, top_unseen
from request import BiasFit, Measures, Settings

MOST_RATING_LEVELS = 21
# Past this many user-item scores, a sample of the users is ranked.
MOST_SCORES = 500_000_000
SAMPLED_USERS = (2000, 100_000)
# Errors are summed by user for the margin of a difference. Past this many, users share a sum.
MOST_CLUSTERS = 20_000


class Trial:
    """One model on one split."""

    def __init__(
        self,
        train: DataFrame,
        test: DataFrame,
        moments: Moments,
        fitted: Fitted,
        settings: Settings,
        measures: Measures,
    ) -> None:
        self.train, self.test, self.moments, self.fitted = train, test, moments, fitted
        self.settings, self.measures = settings, measures
        has_biases = measures["baselines"] and not settings["implicitPrefs"]
        self.biases = _fit_biases(train, moments.mean, measures["biases"]) if has_biases else None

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

    def lists(self) -> dict[str, object] | None:
        """Where each model's top-k lists hit. None if no user has a relevant test row."""
        k, implicit = self.measures["k"], self.settings["implicitPrefs"]
        least = self.measures["relevantFrom"]
        if least is None:
            least = 2.0**-149 if implicit else self.moments.mean
        relevant = self.test.where(F.col("rating") >= F.lit(least).cast("float"))
        interest = F.expr("count_if(rating > 0)" if implicit else "count(*)")
        items = self.train.groupBy("itemIndex").agg(F.count("*").alias("n"), interest.alias("fans"))
        items = items.localCheckpoint()
        item_count = items.count()

        depths = self.train.groupBy("userIndex").agg((F.count("*") + k).cast("int").alias("depth"))
        eligible = relevant.groupBy("userIndex").count().join(depths, "userIndex").localCheckpoint()
        eligible_count = eligible.count()
        if eligible_count == 0:
            return None
        size = min(max(MOST_SCORES // item_count, SAMPLED_USERS[0]), SAMPLED_USERS[1])
        users = eligible.orderBy(F.xxhash64("userIndex")).limit(size).localCheckpoint()

        scored = {"als": self.fitted.best_items(users)}
        if self.biases:
            scored["bias"] = _same_for_all(users, self.biases[1], "itemBias")
        if self.measures["baselines"]:
            scored["popular"] = _same_for_all(users, items, "fans")
        labelled = [frame.withColumn("model", F.lit(name)) for name, frame in scored.items()]
        lists = top_unseen(reduce(DataFrame.union, labelled), self.train, k, "model")
        lists = lists.localCheckpoint()
        hits = lists.join(relevant, INDICES, "semi").groupBy("model", "userIndex")
        spread = lists.join(items, "itemIndex").groupBy("model")
        return {
            "eligibleUsers": eligible_count,
            "users": users.select("userIndex", "count").collect(),
            "hits": hits.agg(F.collect_list("rank")).collect(),
            "spread": spread.agg(
                F.countDistinct("itemIndex") / item_count, F.percentile_approx("n", 0.5)
            ).collect(),
        }

    def _predict(self, rows: DataFrame) -> DataFrame:
        rows = self.fitted.predict(rows)
        clips = self.settings["clip"]
        return rows.withColumn("als", self.moments.clip(F.col("als"))) if clips else rows


def errors_of(predictions: DataFrame, ratings: DataFrame | None) -> dict[str, object]:
    """Each model's errors. Given all `ratings`, also the errors by user and by rating."""
    rows = predictions.localCheckpoint()
    models = rows.columns[2:]
    sums = [
        f"named_struct('mse', avg(pow({name} - rating, 2)), 'mae', avg(abs({name} - rating)))"
        for name in models
    ]
    variance, *errors = rows.selectExpr("var_pop(rating)", *sums).collect()[0]
    answer = {"variance": variance, "models": {n: e.asDict() for n, e in zip(models, errors)}}
    if ratings is None:
        return answer

    squares = {name: F.pow(F.col(name) - F.col("rating"), 2) for name in models}
    clusters = rows.groupBy(F.col("userIndex") % MOST_CLUSTERS).agg(
        F.count("*").alias("rows"), *(F.sum(squares[name]).alias(name) for name in models)
    )
    level = F.col("rating")
    distinct, low, high = ratings.select(F.countDistinct(level), F.min(level), F.max(level)).head(
        1
    )[0]
    if distinct > MOST_RATING_LEVELS:
        width = (high - low) / 10
        tenth = F.least(F.greatest(F.floor((level - low) / width), F.lit(0)), F.lit(9))
        level = low + width * (tenth + 0.5)
    levels = rows.groupBy(level.alias("rating")).agg(
        F.count("*").alias("count"),
        F.avg("als").alias("meanPrediction"),
        F.sqrt(F.avg(squares["als"])).alias("rmse"),
    )
    return {
        **answer,
        "clusters": [row.asDict() for row in clusters.select("rows", *models).collect()],
        "byRating": [row.asDict() for row in sorted(levels.collect())],
    }


def _fit_biases(train: DataFrame, mean: float, how: BiasFit) -> tuple[DataFrame, DataFrame]:
    """Ridge regression by alternating: bias = sum of residuals / (n + damping), items first."""

    def solve(side: str, other: str, known: DataFrame) -> DataFrame:
        residual = F.col("rating") - mean - F.col(f"{other}Bias")
        bias = F.sum(residual) / (F.count("*") + how["damping"])
        rows = train.join(known, f"{other}Index")
        return rows.groupBy(f"{side}Index").agg(bias.alias(f"{side}Bias"))

    users = train.select("userIndex").distinct().withColumn("userBias", F.lit(0.0))
    for _ in range(how["sweeps"]):
        items = solve("item", "user", users).localCheckpoint()
        users = solve("user", "item", items)
    return users.localCheckpoint(), items


def _same_for_all(users: DataFrame, items: DataFrame, score: str) -> DataFrame:
    """The `depth` best items for each user, when everyone's order is the same."""
    place = F.row_number().over(Window.orderBy(F.desc(score), "itemIndex"))
    places = users.selectExpr("userIndex", "explode(sequence(1, depth)) AS place")
    ranked = places.join(items.withColumn("place", place), "place")
    return ranked.select(*INDICES, F.col(score).cast("double").alias("score"))
