"""Where a fitted model goes: back to the caller, or into Parquet on the cluster."""

from __future__ import annotations

import math

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from caller import hand_over
from fitting import Fitted, depths_of, top_lists

RATINGS_PER_PARTITION = 500_000
NUMBERS_PER_PARTITION = 2_000_000


def hand_back(fitted: Fitted, rows: DataFrame, files: dict[str, str]) -> None:
    """Writes the factors and the users' histories as JSON Lines."""
    for side in ("user", "item"):
        factors = _factors(fitted, rows, side)
        parts = math.ceil(factors.count() * fitted.model.rank / NUMBERS_PER_PARTITION)
        in_order = factors.repartitionByRange(parts, side).sortWithinPartitions(side)
        hand_over(in_order.select(_json(side, "features")), files[side])

    # A user's lines travel as one value, which spares Python an object for each rating.
    lines = F.concat_ws("\n", F.collect_list(_json("user", "item", "rating")))
    parts = math.ceil(rows.count() / RATINGS_PER_PARTITION)
    histories = rows.repartition(parts, "user").groupBy("user").agg(lines.alias("lines"))
    hand_over(histories.select("lines"), files["ratings"])


def hand_back_details(details: DataFrame, rows: DataFrame, path: str) -> None:
    """Writes the title and categories of each rated item as JSON Lines."""
    known = [F.first(name, ignorenulls=True).alias(name) for name in ("title", "categories")]
    rated = details.groupBy("item").agg(*known).join(rows, "item", "semi")
    hand_over(rated.select(_json("item", "title", "categories")), path)


def leave_as_parquet(
    fitted: Fitted, rows: DataFrame, folder: str, k: int, include_seen: bool
) -> None:
    """With the scaling folded in, a score is the dot product of the two `features`."""
    for side, unit, extra in (("user", fitted.unit, fitted.offset), ("item", 1.0, 1.0)):
        features = F.expr(f"transform(features, x -> x * {unit!r}D)")
        if fitted.offset:
            features = F.concat(features, F.array(F.lit(extra)))
        factors = _factors(fitted, rows, side).withColumn("features", features.cast("array<float>"))
        factors.write.parquet(f"{folder}/{side}Factors")

    scored = fitted.best_items(depths_of(rows, k, include_seen))
    lists = top_lists(scored, None if include_seen else rows, k)
    named = lists.join(_ids(rows, "user"), "userIndex").join(_ids(rows, "item"), "itemIndex")
    named.select("user", "item", "rank", "score").write.parquet(f"{folder}/recommendations")


def _ids(rows: DataFrame, side: str) -> DataFrame:
    return rows.select(side, f"{side}Index").distinct()


def _factors(fitted: Fitted, rows: DataFrame, side: str) -> DataFrame:
    factors = fitted.model.userFactors if side == "user" else fitted.model.itemFactors
    indexed = factors.withColumnRenamed("id", f"{side}Index")
    return indexed.join(_ids(rows, side), f"{side}Index").select(side, "features")


def _json(*columns: str) -> Column:
    return F.to_json(F.struct(*columns))
