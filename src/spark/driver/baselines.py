"""The baselines of src/models. Their scores are rows of userIndex, itemIndex and score."""

from __future__ import annotations

from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

from fitting import INDICES
from request import BiasFit, Recency
from splitting import Split


def fit_biases(train: DataFrame, mean: float, how: BiasFit) -> tuple[DataFrame, DataFrame]:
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


def same_for_all(users: DataFrame, items: DataFrame, score: str) -> DataFrame:
    """The `depth` best items for each user, when everyone's order is the same."""
    place = F.row_number().over(Window.orderBy(F.desc(score), "itemIndex"))
    places = users.selectExpr("userIndex", "explode(sequence(1, depth)) AS place")
    ranked = places.join(items.withColumn("place", place), "place")
    return ranked.select(*INDICES, F.col(score).cast("double").alias("score"))


def by_recency(
    split: Split, users: DataFrame, items: DataFrame, how: Recency
) -> dict[str, DataFrame]:
    """`trending` and `repeat`. Scores are rounded to float32, so that they tie as local ones do."""
    events = split.events.join(split.train, INDICES, "semi")
    scored = {}
    if how["trending"]:
        trends = events.groupBy("itemIndex").agg(F.expr(f"float({how['trending']}) AS trend"))
        scored["trending"] = same_for_all(users, trends, "trend")
    if how["repeat"]:
        share = f"float({how['popularityWeight']}D * n / max(n) OVER ()) AS popularity"
        popularity = items.selectExpr("itemIndex", share)
        own = events.join(users, "userIndex", "semi").groupBy(*INDICES)
        weights = own.agg(F.expr(f"float({how['repeat']}) AS weight")).join(popularity, "itemIndex")
        both = weights.selectExpr(*INDICES, "double(popularity + weight) AS score").union(
            same_for_all(users, popularity, "popularity")
        )
        scored["repeat"] = both.groupBy(*INDICES).agg(F.max("score").alias("score"))
    return scored
