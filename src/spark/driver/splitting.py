"""Divides events, and merges each side by itself, by the rules of src/spark/splitRules.ts."""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from fitting import INDICES
from request import Cut, DataRules


class Split:
    """`events` are those of the training side. `train` and `test` have one row a pair."""

    def __init__(
        self, events: DataFrame, held_out: DataFrame, rules: DataRules, include_seen: bool
    ) -> None:
        self.events, self.rules, self.include_seen = events, rules, include_seen
        self.train = _merge(events, rules).localCheckpoint()
        seen = self.train.select(*INDICES, F.lit(True).alias("seen"))
        pairs = _merge(held_out, rules).join(seen, INDICES, "left").localCheckpoint()
        self.test = pairs if include_seen else pairs.where("seen IS NULL")
        warm = self.test.join(self.train, "userIndex", "semi").join(self.train, "itemIndex", "semi")
        held, repeats = pairs.selectExpr("count(*)", "count(seen)").collect()[0]
        self.size = {
            "train": self.train.count(),
            "test": held if include_seen else held - repeats,
            "warm": warm.count() if held else 0,
            "repeats": repeats,
        }

    def cut(self, cut: Cut) -> Split:
        """Divides the training side further."""
        self.events.createOrReplaceTempView("events")
        marked = self.events.withColumn("heldOut", F.expr(cut["heldOut"]).eqNullSafe(True))
        # A draw is cheap to repeat, but marks that took a sort are worth their memory.
        if cut["byTime"]:
            marked = marked.localCheckpoint()
        events = marked.where("NOT heldOut")
        if cut["prunes"]:
            # Only ratings go. A pair below the threshold may yet pass it in an earlier fold.
            ratings = _merge(events, self.rules)
            dropped = ratings.join(_core(ratings, self.rules), INDICES, "anti")
            events = events.join(dropped, INDICES, "anti").localCheckpoint()
        return Split(events, marked.where("heldOut"), self.rules, self.include_seen)

    def query(self, sql: str) -> object:
        for name, rows in (("events", self.events), ("train", self.train), ("test", self.test)):
            rows.createOrReplaceTempView(name)
        return self.events.sparkSession.sql(sql).collect()[0]


def prune(events: DataFrame, rules: DataRules) -> DataFrame:
    """The events of the users and items that have enough ratings, or any at all."""
    ratings = _core(_merge(events, rules), rules)
    kept = events.join(ratings, "userIndex", "semi").join(ratings, "itemIndex", "semi")
    return kept.localCheckpoint()


def _core(ratings: DataFrame, rules: DataRules) -> DataFrame:
    """Leaving out an item can take a user below the minimum, so this repeats until both hold."""
    while rules["enough"]:
        # Cuts the query plan, which would otherwise grow with every round.
        marked = ratings.withColumn("enough", F.expr(rules["enough"])).localCheckpoint()
        ratings = marked.where("enough")
        if marked.where("NOT enough").count() == 0:
            break
    return ratings


def _merge(events: DataFrame, rules: DataRules) -> DataFrame:
    pairs = events.groupBy("user", "item", *INDICES)
    return pairs.agg(F.expr(rules["merge"]).alias("rating")).where("rating IS NOT NULL")
